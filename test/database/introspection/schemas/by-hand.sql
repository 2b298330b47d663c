-- Written by hand over many years, with legacy names and much of what PostgreSQL offers.
CREATE SCHEMA extensions;
CREATE EXTENSION btree_gist WITH SCHEMA extensions;
CREATE EXTENSION pgcrypto WITH SCHEMA extensions;
CREATE EXTENSION cube;
CREATE EXTENSION earthdistance;
CREATE SCHEMA "Human Resources";
CREATE SCHEMA archive;
CREATE SCHEMA reports;

CREATE DOMAIN "Name" AS varchar(50) COLLATE "C" NOT NULL;
CREATE DOMAIN "Flag" AS boolean NOT NULL DEFAULT false;
CREATE DOMAIN percent AS numeric(5, 2) DEFAULT 0 CHECK (VALUE BETWEEN 0 AND 100) CONSTRAINT not_thirteen CHECK (VALUE <> 13);
CREATE DOMAIN small_percent AS percent CONSTRAINT "Is Small" CHECK (VALUE < 10);
COMMENT ON DOMAIN percent IS 'Of a hundred';
CREATE TYPE "Human Resources"."Mood" AS ENUM ('so so', 'it''s "fine"', '', 'Größe');
CREATE TYPE nothing_yet AS ENUM ();
CREATE SEQUENCE ticket AS smallint INCREMENT BY -2 MINVALUE -100 MAXVALUE 50 START WITH 10 CACHE 3 CYCLE;
COMMENT ON SEQUENCE ticket IS 'Counts down';

CREATE FUNCTION area(side numeric) RETURNS numeric LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS 'SELECT side * side';
CREATE FUNCTION area(width numeric, height numeric, scale numeric DEFAULT 1.5) RETURNS numeric LANGUAGE sql IMMUTABLE AS 'SELECT width * height';
CREATE FUNCTION "isEven"(integer) RETURNS boolean LANGUAGE sql IMMUTABLE RETURN $1 % 2 = 0;
CREATE FUNCTION total(VARIADIC amounts integer[], OUT sum bigint, OUT count bigint) LANGUAGE sql STABLE
  SECURITY DEFINER SET search_path = '' SET work_mem = '8MB' AS $$ SELECT sum(a), count(*) FROM unnest(amounts) a $$;
COMMENT ON FUNCTION total IS 'Adds up';

CREATE TABLE "Human Resources"."Employee" (
  "BusinessEntityID" serial CONSTRAINT "PK_Employee" PRIMARY KEY WITH (fillfactor = 80),
  "First Name" "Name",
  first_name text,
  "current_date" date DEFAULT current_date,
  "2fa" "Flag" DEFAULT true,
  "naïve-größe" "Human Resources"."Mood"[] DEFAULT '{}',
  gender char(1) CHECK (upper(gender) IN ('M', 'F', 'X')),
  code bpchar,
  letter "char",
  bits bit(3) DEFAULT B'101',
  span interval year to month,
  pause interval(2) DEFAULT '1 hour',
  rounded numeric(4, -2),
  token uuid DEFAULT extensions.gen_random_uuid(),
  bonus percent DEFAULT 5,
  hours smallint CHECK (hours BETWEEN -40 AND 240 AND "isEven"(hours)),
  rank integer CHECK (rank NOT BETWEEN 4 AND 6 OR rank IN (hours, 5 + hours, 7)),
  born date CHECK (born BETWEEN '1930-01-01' AND now() - INTERVAL '18 years'),
  boss integer REFERENCES "Human Resources"."Employee" MATCH FULL ON UPDATE CASCADE,
  side numeric,
  surface numeric GENERATED ALWAYS AS (area(side)) STORED,
  CHECK (EXTRACT(year FROM born) > 1900),
  CHECK (CASE WHEN hours > 0 THEN rank IS NOT NULL ELSE true END),
  CHECK (trim(first_name) <> '' AND first_name SIMILAR TO '[A-Z]%')
) WITH (autovacuum_vacuum_scale_factor = 0.05, toast.autovacuum_enabled = false);
COMMENT ON TABLE "Human Resources"."Employee" IS 'Everybody; with "quotes",
a line break and a \ backslash';
COMMENT ON COLUMN "Human Resources"."Employee"."First Name" IS 'As given';
COMMENT ON CONSTRAINT "PK_Employee" ON "Human Resources"."Employee" IS 'The key';

CREATE TABLE "Room" (id integer PRIMARY KEY);
CREATE TABLE room (
  floor integer,
  building integer,
  name text,
  number integer DEFAULT nextval('ticket'),
  PRIMARY KEY (building, floor),
  UNIQUE NULLS NOT DISTINCT (name) INCLUDE (number) DEFERRABLE
);
CREATE UNLOGGED TABLE booking (
  building integer NOT NULL,
  floor integer,
  stay daterange,
  place earth,
  cancelled boolean DEFAULT false,
  FOREIGN KEY (building, floor) REFERENCES room ON DELETE SET NULL (floor),
  EXCLUDE USING gist (floor WITH =, stay WITH &&) WHERE (NOT cancelled)
);
CREATE INDEX booking_stay_idx ON booking (stay);
COMMENT ON INDEX booking_stay_idx IS 'For the calendar';

CREATE TABLE log (id serial PRIMARY KEY, at date NOT NULL, line text DEFAULT 'none', CHECK (id > 0) NO INHERIT);
CREATE TABLE tagged (tag text CHECK (tag <> ''));
CREATE TABLE archive.log_2020 (CHECK (at < '2021-01-01'), reason text) INHERITS (log, tagged);
CREATE TABLE archive.log_2021 (id integer NOT NULL, line text DEFAULT 'old') INHERITS (log);
ALTER TABLE archive.log_2020 ALTER line DROP DEFAULT, ALTER tag SET NOT NULL;
COMMENT ON COLUMN archive.log_2020.at IS 'In 2020';
CREATE TABLE owner_of_ids (id serial);
CREATE TABLE borrower_of_ids (id integer DEFAULT nextval('owner_of_ids_id_seq'));

CREATE TABLE reading (at timestamptz NOT NULL, region text, value bigint, UNIQUE (at, region)) PARTITION BY RANGE (at);
CREATE TABLE reading_old PARTITION OF reading FOR VALUES FROM (MINVALUE) TO ('2025-01-01 00:00+01');
CREATE TABLE reading_new PARTITION OF reading FOR VALUES FROM ('2025-01-01 00:00+01') TO (MAXVALUE) PARTITION BY LIST (region);
CREATE TABLE reading_north PARTITION OF reading_new (PRIMARY KEY (value)) FOR VALUES IN ('n', 'ne', NULL);
CREATE TABLE reading_rest PARTITION OF reading_new DEFAULT;
CREATE INDEX ON reading_old (value) WHERE value > 0;
CREATE TABLE remark (at timestamptz, region text, FOREIGN KEY (at, region) REFERENCES reading (at, region));
CREATE TABLE word (text text) PARTITION BY LIST (lower(left(text, 1)));
CREATE TABLE word_a PARTITION OF word FOR VALUES IN ('a');

CREATE VIEW reports.staff (id, "Full Name") WITH (security_barrier) AS
  SELECT "BusinessEntityID", "First Name" FROM "Human Resources"."Employee" WHERE hours BETWEEN 1 AND 40 AND rank > 0
  WITH LOCAL CHECK OPTION;
CREATE VIEW sources AS
  SELECT 'room' AS source, name FROM room WHERE floor > 0 AND number BETWEEN 1 AND 5
  UNION ALL SELECT 'log', NULL FROM log WHERE EXISTS (SELECT 'x' FROM log);
CREATE RECURSIVE VIEW a_countdown (n) AS VALUES (3) UNION ALL SELECT n - 1 FROM a_countdown WHERE n > 0;
CREATE VIEW a_ranking AS SELECT *, rank() OVER (ORDER BY name ROWS 1 PRECEDING) FROM sources ORDER BY 1 LIMIT 10;
COMMENT ON VIEW sources IS 'Where names come from';

CREATE FUNCTION rooms(above integer) RETURNS SETOF room LANGUAGE sql STABLE AS 'SELECT * FROM room WHERE floor > above';
CREATE FUNCTION a_names() RETURNS TABLE (name text) LANGUAGE sql SET search_path = public, archive AS 'SELECT name FROM sources';
CREATE PROCEDURE tidy(INOUT removed integer DEFAULT NULL) LANGUAGE sql
BEGIN ATOMIC
  DELETE FROM booking WHERE cancelled;
  SELECT 1;
END;
CREATE FUNCTION archive.noted() RETURNS trigger LANGUAGE plpgsql AS $body$ BEGIN RAISE DEBUG $$%$$, TG_ARGV; RETURN NULL; END $body$;
CREATE TRIGGER "Note Changes" AFTER UPDATE ON room FOR EACH ROW WHEN (OLD.* IS DISTINCT FROM NEW.*) EXECUTE FUNCTION archive.noted('it''s', 2);
CREATE TRIGGER note_names AFTER UPDATE ON room FOR EACH ROW WHEN (OLD.name IS DISTINCT FROM NEW.name) EXECUTE FUNCTION archive.noted();
CREATE TRIGGER note_all AFTER UPDATE ON room REFERENCING OLD TABLE AS before NEW TABLE AS after FOR EACH STATEMENT EXECUTE FUNCTION archive.noted();
CREATE TRIGGER note_truncate BEFORE TRUNCATE ON room EXECUTE FUNCTION archive.noted();
CREATE TRIGGER skip_same BEFORE UPDATE ON reading FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();
CREATE CONSTRAINT TRIGGER note_late AFTER INSERT OR DELETE ON booking DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION archive.noted();
CREATE TRIGGER note_instead INSTEAD OF INSERT ON sources FOR EACH ROW EXECUTE FUNCTION archive.noted();
