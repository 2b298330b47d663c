-- PostgreSQL accepts all of this, although little of it is wise.
CREATE EXTENSION unaccent WITH SCHEMA pg_catalog;
CREATE TYPE public.path AS ENUM ('north', 'south');
CREATE DOMAIN zip AS text DEFAULT 0;

CREATE TABLE loose (
  way public.path DEFAULT 'north',
  digits varchar(5) DEFAULT 0,
  flag text DEFAULT false,
  whole integer DEFAULT 0.5,
  short varchar(2) DEFAULT 'too long',
  stamp text DEFAULT now(),
  "else" boolean CHECK (CASE WHEN "else" THEN true END),
  "raw" text CHECK ('a' IN ("raw", flag)),
  "a.b/c" zip,
  "new" integer CHECK ("new" > -2147483648 AND -"new" < 99999999999999999999),
  "?" real DEFAULT 'NaN',
  never timestamptz DEFAULT 'infinity',
  bytes bytea DEFAULT '\x00ff',
  cash money DEFAULT 0,
  grid integer[][] DEFAULT ARRAY[[1, 2], [3, 4]],
  nothing text[] DEFAULT ARRAY[]::text[],
  class regclass DEFAULT 'pg_class'
);

-- Each of these seems to need the other.
CREATE TABLE counter (n integer);
CREATE FUNCTION next_n() RETURNS integer LANGUAGE sql AS 'SELECT max(n) + 1 FROM counter';
CREATE FUNCTION is_small(counter) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT $1.n < 10';
ALTER TABLE counter ALTER n SET DEFAULT next_n(), ADD CHECK (is_small(counter));
CREATE VIEW b_first AS SELECT n AS a_second FROM counter;
CREATE VIEW a_second AS SELECT *, 1 AS z_third FROM b_first;
CREATE VIEW z_third AS SELECT * FROM a_second;
CREATE TABLE holder (copy counter, copies counter[]);

CREATE FUNCTION z_inner(text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CREATE FUNCTION a_outer(text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT public.z_inner($1)';
CREATE INDEX loose_outer ON loose (a_outer(flag));
CREATE FUNCTION plus(integer, integer) RETURNS integer LANGUAGE internal IMMUTABLE STRICT AS 'int4pl';
CREATE FUNCTION on_ddl() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN END';

CREATE MATERIALIZED VIEW "Big Numbers" AS SELECT n AS "The Number", n AS plain FROM counter;
CREATE INDEX "By Number" ON "Big Numbers" ("The Number" DESC, ("The Number" + plain)) WHERE "The Number" > 0;

CREATE TABLE parent (id integer GENERATED ALWAYS AS IDENTITY, n integer CONSTRAINT positive CHECK (n > 0));
CREATE TABLE adopted (n integer CONSTRAINT positive CHECK (n > 0), id integer NOT NULL, own text);
ALTER TABLE adopted INHERIT parent;
CREATE TABLE grandchild (PRIMARY KEY (id)) INHERITS (adopted);
CREATE TABLE twice_unique (a integer PRIMARY KEY, b integer UNIQUE REFERENCES twice_unique REFERENCES grandchild);
ALTER TABLE twice_unique ADD UNIQUE (a), ADD UNIQUE (b);
CREATE TABLE nullable_serial (id serial);
ALTER TABLE nullable_serial ALTER id DROP NOT NULL;
