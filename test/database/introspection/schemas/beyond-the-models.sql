-- What the models cannot say, and things that need it.
CREATE TYPE address AS (street text, city text);
CREATE TYPE float_range AS RANGE (subtype = float8);
CREATE COLLATION plain (locale = 'C');
CREATE TEXT SEARCH CONFIGURATION shop_words (COPY = simple);
CREATE FUNCTION join_text(text, text) RETURNS text LANGUAGE sql IMMUTABLE COST 5 AS 'SELECT concat($1, $2)';
CREATE AGGREGATE join_all(text) (SFUNC = join_text, STYPE = text);
CREATE OPERATOR ||| (LEFTARG = text, RIGHTARG = text, FUNCTION = join_text);
CREATE FUNCTION city_of(address) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT $1.city';

CREATE TABLE customer (
  id serial PRIMARY KEY,
  name varchar(40) COLLATE plain UNIQUE,
  greeting text DEFAULT ('hello' ||| '!'),
  home address,
  reach float_range,
  notes text
);
CREATE INDEX customer_city_idx ON customer (city_of(home));
CREATE INDEX customer_words_idx ON customer USING gin (to_tsvector('shop_words', notes));
CREATE INDEX customer_name_idx ON customer (lower(name));
CREATE VIEW all_names AS SELECT join_all(notes) AS names FROM customer;
CREATE VIEW shouted_names AS SELECT upper(names) FROM all_names;
CREATE VIEW customer_ids AS SELECT id FROM customer;

CREATE TABLE purchase (id integer PRIMARY KEY, customer_id integer REFERENCES customer, amount integer);
CREATE RULE keep_purchases AS ON DELETE TO purchase DO INSTEAD NOTHING;
ALTER TABLE purchase ENABLE ROW LEVEL SECURITY, REPLICA IDENTITY FULL, ALTER amount SET STATISTICS 500;
CREATE POLICY own_purchases ON purchase USING (customer_id > 0);
CREATE STATISTICS purchase_statistics ON customer_id, amount FROM purchase;
CREATE FUNCTION nothing() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TRIGGER sleeping BEFORE INSERT ON purchase FOR EACH ROW EXECUTE FUNCTION nothing();
ALTER TABLE purchase DISABLE TRIGGER sleeping;
