-- FORWARD
BEGIN ISOLATION LEVEL SERIALIZABLE;
SET LOCAL statement_timeout = '1min';
ALTER TABLE book ALTER COLUMN id SET NOT NULL;
DELETE FROM book WHERE data ?? 'spam';
UPDATE book SET year = 2000;
ALTER TABLE book ALTER COLUMN year TYPE bigint;
ALTER TABLE book ADD COLUMN author_id integer REFERENCES author, ADD COLUMN token uuid DEFAULT gen_random_uuid();
ALTER TABLE book ADD CONSTRAINT book_year_check CHECK (year > 0);
CREATE UNIQUE INDEX book_id_idx ON book (id);
ALTER TABLE book RENAME COLUMN title TO name;
COMMIT;

-- BACKWARD
ALTER TABLE book RENAME COLUMN name TO title;
DROP INDEX book_id_idx;
ALTER TABLE book DROP CONSTRAINT book_year_check, DROP COLUMN author_id, DROP COLUMN token;
ALTER TABLE book ALTER COLUMN year TYPE integer, ALTER COLUMN id DROP NOT NULL;
