-- FORWARD
CREATE TYPE shelf AS ENUM ('top', 'bottom');
CREATE TABLE book (id integer, title text, year integer, data jsonb, shelf shelf);
CREATE TABLE author (id integer PRIMARY KEY);
CREATE FUNCTION one() RETURNS integer LANGUAGE plpgsql AS $$
BEGIN
  -- BACKWARD
  RETURN 1;
END $$;
INSERT INTO book (id, title) VALUES (1, 'A; B');

-- BACKWARD
DROP FUNCTION one;
DROP TABLE book, author;
DROP TYPE shelf;
