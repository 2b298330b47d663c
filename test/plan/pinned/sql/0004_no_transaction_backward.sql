-- FORWARD
CREATE INDEX book_name_idx ON book (name);

-- BACKWARD
-- NO TRANSACTION
DROP INDEX CONCURRENTLY book_name_idx;
