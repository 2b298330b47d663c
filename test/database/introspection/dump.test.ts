import { expect, test } from "vitest";
import { withSession } from "../../../src/database/connection/open-session";
import {
  ScriptError,
  introspectScript,
  readDump,
} from "../../../src/database/dump/introspect-script";
import { loadSqlParser } from "../../../src/database/sql/parser";
import { printModels } from "../../../src/models/print-models";
import { buildEmbeddedDatabase } from "../../support/embedded-database";
import { scratchDatabase } from "../../support/postgres";
import { SCOPE, compared, databaseWith, messagesOf, on, sampleSql } from "./support";

const DUMP = String.raw`--
-- PostgreSQL database dump
--

\restrict k3J9

SET transaction_timeout = 0;
SET default_with_oids = true;
SELECT pg_catalog.set_config('search_path', '', false);
ALTER TABLE ONLY public.note DROP CONSTRAINT note_pkey;
DROP TABLE public.note;
CREATE DATABASE shop WITH TEMPLATE = template0;
\connect shop
CREATE SCHEMA public;
ALTER SCHEMA public OWNER TO "some one";
CREATE FUNCTION public.odd() RETURNS text LANGUAGE sql AS $$ SELECT ';
\not a command;
COPY x FROM stdin;
' $$;
CREATE TABLE public.note (id integer NOT NULL, text text);
ALTER TABLE public.note OWNER TO "some one";
CREATE PROCEDURE public.add_two() LANGUAGE sql BEGIN ATOMIC
INSERT INTO public.note VALUES (1, 'a');
INSERT INTO public.note VALUES (2, 'b');
END;
COPY public.note (id, text) FROM stdin;
1	it's $$ "open
2	\N
\.

INSERT INTO public.note VALUES (1, 'twice;
\over');
SELECT pg_catalog.setval('public.gone_seq', 2, true);
ALTER TABLE ONLY public.note ADD CONSTRAINT note_pkey PRIMARY KEY (id);
GRANT SELECT ON TABLE public.note TO reader;
\i more.sql
\unrestrict k3J9
`;

async function fromScript(text: string) {
  const script = readDump(await loadSqlParser(), text);
  const { url } = await scratchDatabase();
  return on(url, (session) => introspectScript(session, script, SCOPE));
}

test.each(["\n", "\r\n"])(
  "a dump's meta-commands, owners, grants and rows are passed over (%j)",
  async (lineEnd) => {
    const text = DUMP.replaceAll("\n", lineEnd);
    const { schema, remarks } = await fromScript(text);
    expect([...schema.functions.keys()]).toEqual(["add_two", "odd"]);
    expect(schema.functions.get("odd")?.body).toContain("\\not a command;");
    expect(schema.functions.get("add_two")?.body.match(/INSERT/g)).toHaveLength(2);
    expect(printModels(schema)).toContain("[:id :integer {:primary-key true}]");
    expect(remarks).toEqual([
      {
        offset: text.indexOf("\\i more"),
        message: "The file that this line includes was not read.",
      },
    ]);
  },
);

test("a table that cannot be created stops the import, and anything less is listed", async () => {
  const text = "create table a (id integer);\ncreate index on a (nope);";
  expect((await fromScript(text)).remarks).toEqual([
    { offset: 29, message: 'This was left out: column "nope" does not exist.' },
  ]);
  const failure = await fromScript("create table a (id intger);").catch((error: unknown) => error);
  expect(failure).toBeInstanceOf(ScriptError);
  expect(failure).toMatchObject({
    offset: 19,
    message: expect.stringContaining('type "intger" does not exist'),
  });
});

test("the embedded database reads a dump as a server does, and stands in for extensions that it lacks", async () => {
  buildEmbeddedDatabase();
  const sql = sampleSql("by-hand") + sampleSql("django");
  const lacking = `
    CREATE EXTENSION IF NOT EXISTS vector WITH SCHEMA public;
    CREATE EXTENSION postgres_fdw;
    CREATE TABLE public.item (plain public.vector, embedding public.vector(3) NOT NULL, more public.vector(3)[]);
    CREATE INDEX ON public.item USING hnsw (embedding public.vector_l2_ops);
    CREATE SERVER elsewhere FOREIGN DATA WRAPPER postgres_fdw OPTIONS (dbname 'old');
    CREATE USER MAPPING FOR app SERVER elsewhere OPTIONS (password 'hunter2');
    CREATE POLICY mine ON public.item TO app USING (true);`;
  const script = readDump(await loadSqlParser(), sql + lacking);
  const found = await withSession({ kind: "embedded" }, {}, (session) =>
    introspectScript(session, script, SCOPE),
  );
  const models = printModels(found.schema);
  expect(models.replace(/\s+/g, " ")).toContain(
    ':item [[:plain [:raw "vector"]] [:embedding [:raw "vector(3)"] {:null false}] [:more [:raw "vector(3)"] {:array "[]"}]]',
  );
  expect(found.remarks.map(({ message }) => message)).toEqual([
    expect.stringContaining("(vector, postgres_fdw), import from a database"),
    expect.stringContaining("a connection to another server"),
  ]);
  expect(found.unmodelled.map(({ description }) => description)).toEqual([
    "policy mine on table item",
  ]);
  expect(messagesOf(await compared((await databaseWith(sql)).url, models))).toEqual([
    "extension vector is missing",
    "extension postgres_fdw is missing",
    "server elsewhere is missing",
    "table item is missing",
  ]);
});
