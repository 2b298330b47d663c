// Histories that Automigrate wrote, on databases as it leaves them.
import { renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { leftoverObjects } from "../../src/database/review/leftover-facts";
import { rehearseOn } from "../../src/database/review/rehearse";
import { sqlChecksum } from "../../src/database/sql/checksum";
import { readSqlMigration } from "../../src/database/sql/sql-migration";
import { withLeftoversOf } from "../../src/migrations/automigrate/leftovers";
import { planMigration } from "../../src/plan/plan";
import { statementsOf } from "../../src/plan/stage";
import { adoptDrift } from "../../src/project/drift/adopt-drift";
import { checkDrift } from "../../src/project/drift/check-drift";
import { loadHistory } from "../../src/project/history/history";
import { loadRunnable } from "../../src/project/migrate/database-history";
import { listMigrations } from "../../src/project/migrate/list";
import { loadModels } from "../../src/project/models-source";
import { pushModels } from "../../src/project/push/push";
import { squashMigrations } from "../../src/project/squash/squash";
import { NO_HINTS } from "../../src/schema/hints";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { sessionOn } from "../database/support";
import { catalogOf } from "../support/catalog";
import { answering, testProject } from "./support";

interface Past {
  readonly models: string;
  readonly files: Record<string, string>;
  /** What Automigrate runs for them. */
  readonly sql: string;
}

const RECORDS = `create table automigrate_migrations (id serial not null primary key,
  name varchar(256) not null unique, created_at timestamp default now())`;

function projectOf({ models, files, sql }: Past) {
  const paths = Object.entries(files).map(([name, text]) => [`migrations/${name}`, text]);
  const project = testProject({ "models.edn": models, ...Object.fromEntries(paths) });
  const newDatabase = async () => {
    const database = await project.newDatabase();
    const { connection } = database;
    const questioner = answering({ confirm: async () => true });
    return {
      ...database,
      catalog: () => catalogOf(database.client),
      goTo: (number?: number) => database.migrate({ number, questioner }),
      drift: () => checkDrift(project.project, connection),
      push: () => pushModels(project.project, connection, { questioner, show: () => {} }),
    };
  };
  return {
    ...project,
    async ours() {
      const database = await newDatabase();
      await database.goTo();
      return database;
    },
    async theirs() {
      const database = await newDatabase();
      await database.client.query(`${sql}; ${RECORDS}`);
      for (const name of Object.keys(files)) {
        const record = "insert into automigrate_migrations (name) values ($1)";
        await database.rows(record, [name.split(".")[0]]);
      }
      return database;
    },
    /** As `verify` does, but on the test server, which starts sooner. */
    async rehearse() {
      const migrated = loadHistory(project.project).schemaAt();
      const schema = withLeftoversOf(migrated, loadModels(project.project).schema);
      const { stages } = planMigration(EMPTY_SCHEMA, schema, NO_HINTS);
      const session = await sessionOn((await project.newDatabase()).url);
      const [migrations, leftovers] = [loadRunnable(project.project), leftoverObjects(schema)];
      return (await rehearseOn(session, migrations, stages, undefined, leftovers)).problems;
    },
  };
}

const create = (fields: string) => `({:action :create-table, :model-name :t, :fields {${fields}}})`;
const alter = (options: string, changes: string) =>
  `({:action :alter-column, :field-name :id, :model-name :t, :options ${options}, :changes ${changes}})`;

/** The same files as the first release of Tablewright printed them. */
function released(past: Past): Past {
  const files = Object.entries(past.files).map(([name, text]) => [name, text.replaceAll(",", "")]);
  return { ...past, files: Object.fromEntries(files) };
}

const fromSerial = (type: string): Past => ({
  models: `{:t [[:id :${type}] [:n :text]]}`,
  files: {
    "0001_create.edn": create(":id {:type :serial}, :n {:type :text}"),
    "0002_alter.edn": alter(`{:type :${type}}`, `{:type {:from :serial, :to :${type}}}`),
  },
  sql: `create table t (id serial, n text); alter table t alter id type ${type} using id::${type}`,
});
const SERIAL = fromSerial("bigint");

const KEY: Past = {
  models: "{:t [[:id :integer] [:n :text]]}",
  files: {
    "0001_create.edn": create(":id {:primary-key true, :type :integer}, :n {:type :text}"),
    "0002_alter.edn": alter("{:type :integer}", "{:primary-key {:from true, :to :EMPTY}}"),
  },
  sql: `create table t (id integer constraint t_pkey primary key, n text);
    alter table t drop constraint t_pkey`,
};

const NULLABLE_AGAIN: Past = {
  models: "{:t [[:id :integer {:null true}] [:n :text]]}",
  files: {
    ...KEY.files,
    "0003_null.edn": alter("{:null true, :type :integer}", "{:null {:from :EMPTY, :to true}}"),
  },
  sql: `${KEY.sql}; alter table t alter id drop not null`,
};

const OWN_DEFAULT: Past = {
  models: "{:t [[:id :bigint {:default 0}] [:n :text]]}",
  files: {
    ...SERIAL.files,
    "0003_default.edn": alter("{:default 0, :type :bigint}", "{:default {:from :EMPTY, :to 0}}"),
  },
  sql: `${SERIAL.sql}; alter table t alter id set default 0`,
};

const tidiedByHand = (past: Past, forward: string, backward: string): Past => ({
  ...past,
  files: { ...past.files, "0003_tidy.sql": `${forward}\n-- BACKWARD\n${backward}` },
  sql: `${past.sql}; ${forward}`,
});

const COMMENT: Past = {
  models: `{:t [[:id :integer {:comment "user''s"}] [:n :text]]}`,
  files: {
    "0001_create.edn": create(`:id {:comment "user''s", :type :integer}, :n {:type :text}`),
  },
  sql: "create table t (id integer, n text); comment on column t.id is 'user''s'",
};

const SYMBOLS: Past = {
  models: `{:t {:fields [[:id :integer {:check [and [> id 0] [not= id 7]]}] [:n :text]]
                :indexes [[:i :btree {:fields [:n] :where [in n ["a" "b"]]}]]}}`,
  files: {
    "0001_create.edn": create(
      ":id {:check [and [> id 0] [not= id 7]], :type :integer}, :n {:type :text}",
    ),
    "0002_index.edn": `({:action :create-index, :index-name :i, :model-name :t,
      :options {:fields [:n], :where [in n ["a" "b"]], :type :btree}})`,
  },
  sql: `create table t (id integer constraint t_id_check check ((id > 0) and (id <> 7)), n text);
    create index i on t (n) where n in ('a', 'b')`,
};

const QUESTION_MARKS: Past = {
  models: `{:t [[:id :jsonb {:check [:raw "id ?? 'k'"]}] [:n :text]]}`,
  files: {
    "0001_create.edn": create(`:id {:check [:raw "id ?? 'k'"], :type :jsonb}, :n {:type :text}`),
    "0002_index_v1.2.sql": `-- FORWARD
      create index i on t (n) where id ??| array['??'] and id @?? '$.k';
      -- BACKWARD
      delete from t where id??'gone'; drop index i;`,
  },
  sql: `create table t (id jsonb constraint t_id_check check (id ? 'k'), n text);
    create index i on t (n) where id ?| array['??'] and id @? '$.k'`,
};

test.each(
  Object.entries({
    "a serial that became a bigint": SERIAL,
    "a serial that became text": fromSerial("text"),
    "a former serial with a default of its own": OWN_DEFAULT,
    "a key that was removed": KEY,
    "a former key that was made nullable": NULLABLE_AGAIN,
    "a leftover sequence that SQL widened": tidiedByHand(
      SERIAL,
      "alter sequence t_id_seq as bigint",
      "alter sequence t_id_seq as integer",
    ),
    "a leftover NOT NULL that SQL dropped": tidiedByHand(
      KEY,
      "alter table t alter id drop not null",
      "alter table t alter id set not null",
    ),
    "a doubled apostrophe": COMMENT,
    "symbols in conditions": SYMBOLS,
    "doubled question marks": QUESTION_MARKS,
  }),
)("%s is the same database for us", async (_, past) => {
  const project = projectOf(past);
  const database = await project.theirs();
  const catalog = await database.catalog();
  expect((await project.make(past.models)).migration).toBeUndefined();
  expect(new Set(await database.states())).toEqual(new Set(["applied"]));
  const drift = await database.drift();
  expect(drift).toMatchObject({ differences: [], restoreSql: "" });
  expect(await adoptDrift(project.project, drift)).toEqual({ adopted: [], refused: [] });
  expect(await database.push()).toMatchObject({ changed: false });
  expect(await project.rehearse()).toEqual([]);

  const fresh = await project.ours();
  expect(await fresh.catalog()).toEqual(catalog);
  for (let number = Object.keys(past.files).length - 1; number >= 0; number--) {
    await Promise.all([database.goTo(number), fresh.goTo(number)]);
    expect(await database.catalog()).toEqual(await fresh.catalog());
    expect((await database.drift()).differences).toEqual([]);
  }
});

describe("a serial that became a bigint", () => {
  const insert = async (database: { rows: (sql: string) => Promise<unknown[][]> }, table = "t") =>
    String((await database.rows(`insert into ${table} default values returning *`))[0]?.[0]);

  test.each([
    ["a serial again", "{:t [[:id :serial] [:n :text]]}", "t"],
    ["a bigserial", "{:t [[:id :bigserial] [:n :text]]}", "t"],
    ["an identity", "{:t [[:id :bigint {:identity :always}] [:n :text]]}", "t"],
    ["a numeric", "{:t [[:id :numeric] [:n :text]]}", "t"],
    [
      "renamed, with a new serial in its place",
      "{:t [[:old :bigint {:migrate {:renamed-from :id}}] [:n :text] [:id :serial]]}",
      "t",
    ],
    [
      "moved with its table",
      "{:s.u {:fields [[:id :bigint] [:n :text]] :migrate {:renamed-from :t}}}",
      "s.u",
    ],
    [
      "stated with its sequence",
      `{:t [[:id :bigint {:default [:nextval "t_id_seq"]}] [:n :text]]
        :db/sequences [[:t-id-seq {:owned-by :t/id}]]}`,
      "t",
    ],
  ])("counts on as %s, and after reverting that", async (_, models, table) => {
    const project = projectOf(SERIAL);
    const database = await project.theirs();
    const catalog = await database.catalog();
    await database.rows("select setval('t_id_seq', 40)");
    await project.make(models);
    await database.goTo();
    expect(await insert(database, table)).toBe("41");
    expect((await database.drift()).differences).toEqual([]);
    expect(await project.rehearse()).toEqual([]);
    await database.goTo(2);
    expect(await insert(database)).toBe("42");
    expect(await database.catalog()).toEqual(catalog);
  });

  test.each([
    ["dropped", "{:t [[:n :text]]}"],
    [
      "a uuid",
      "{:t [[:id :uuid {:migrate {:using [:gen_random_uuid] :using-back 1}}] [:n :text]]}",
    ],
  ])("is restored after it was %s", async (_, models) => {
    const project = projectOf(SERIAL);
    const database = await project.theirs();
    const catalog = await database.catalog();
    await insert(database);
    await project.make(models);
    await database.goTo();
    expect((await database.drift()).differences).toEqual([]);
    await database.goTo(2);
    expect(await database.catalog()).toEqual(catalog);
    expect(await database.rows("insert into t default values returning id")).toEqual([["2"]]);
  });

  test("keeps its default through a push that renames it, and through the next", async () => {
    const project = projectOf(SERIAL);
    const database = await project.theirs();
    const models = "{:t [[:key :bigint {:migrate {:renamed-from :id}}] [:n :text]]}";
    project.write("models.edn", models);
    expect(await database.push()).toMatchObject({ changed: true });
    expect(await database.push()).toMatchObject({ changed: false });
    expect(await insert(database)).toBe("1");
  });

  test("is named by drift, and stays out of the repair and adoption of other drift", async () => {
    const project = projectOf(SERIAL);
    const database = await project.theirs();
    await database.rows("comment on column t.id is 'by hand'");
    const drift = await database.drift();
    expect(drift.notes).toEqual([expect.stringContaining("t.id still takes its default")]);
    expect(drift.restoreSql).not.toMatch(/DROP/);
    await adoptDrift(project.project, drift);
    expect(project.read("models.edn")).toBe(`{:t [[:id :bigint {:comment "by hand"}] [:n :text]]}`);
  });

  test("is squashed only once the models say what it is", async () => {
    const project = projectOf(SERIAL);
    const squash = async () => squashMigrations(project.project);
    await expect(squash()).rejects.toThrow("t.id");
    await project.make("{:t [[:id :bigserial] [:n :text]]}");
    expect((await squash()).replaced).toHaveLength(3);
  });
});

test.each([
  ["a serial", SERIAL, "{:t [[:id :bigserial] [:n :text]]}", "bigint f"],
  ["a key", KEY, "{:t [[:id :integer {:null false}] [:n :text]]}", "integer f"],
  ["a comment", COMMENT, `{:t [[:id :integer {:comment "user's"}] [:n :text]]}`, "f user''s"],
])(
  "our own earlier file about %s keeps its meaning, whoever ran it",
  async (_, past, next, end) => {
    const project = projectOf(released(past));
    const databases = [await project.ours(), await project.theirs()] as const;
    const built = await databases[0].catalog();
    expect(built).toHaveLength(3);
    expect(built[0]?.replace(/\s+/g, " ").trim().slice(-end.length)).toBe(end);
    for (const database of databases) {
      expect((await database.drift()).differences).toEqual([]);
      expect(await database.push()).toMatchObject({ changed: false });
    }
    await project.make(next);
    for (const database of databases) await database.goTo();
    expect(await databases[1].catalog()).toEqual(await databases[0].catalog());
    expect(await project.rehearse()).toEqual([]);
    await databases[0].goTo(Object.keys(past.files).length);
    expect(await databases[0].catalog()).toEqual(built);
  },
);

test("renaming a column reaches the symbols that name it", async () => {
  const project = projectOf(SYMBOLS);
  await project.make(SYMBOLS.models, { edits: ["rename-column t id price"] });
  expect(project.read("models.edn")).toContain("[and [> price 0] [not= price 7]]");
});

describe("?? in a SQL migration", () => {
  test("stays in strings, quoted names, comments and bodies, and in the checksum", async () => {
    const sql = `select '??', "a??", $$ x ?? y $$ /* ?? */, a OPERATOR(public.??) b`;
    expect(statementsOf((await readSqlMigration(sql)).forward)).toMatchObject([{ sql }]);
    expect(sqlChecksum("select a ?? 'b'")).not.toBe(sqlChecksum("select a ? 'b'"));
  });

  test("is an operator that the history defines", async () => {
    const files = {
      "0001_a.sql": "create operator ?? (leftarg = int, rightarg = int, function = int4pl)",
      "0002_b.sql": "create table sum as select 1 ?? 2",
    };
    const database = await projectOf({ models: "{}", files, sql: "" }).ours();
    expect(await database.rows("table sum")).toEqual([[3]]);
  });
});

describe("a file with a dot in its name", () => {
  const past: Past = {
    models: "{}",
    files: {
      "0001_table.sql": "create table t (n int)\n-- BACKWARD\ndrop table t",
      "0002_seed_v1.2.sql":
        "-- NO TRANSACTION\n-- FORWARD\ninsert into t values (1); vacuum t;\n-- BACKWARD\ndelete from t",
    },
    sql: "create table t (n int); insert into t values (1)",
  };
  const records = "select name from automigrate_migrations order by created_at, id";
  const NAMES = [["0001_table"], ["0002_seed_v1"]];

  test.each(["0002_seed_v1", "0002_seed_v1.2"])("is applied when recorded as %s", async (name) => {
    const project = projectOf(past);
    const database = await project.theirs();
    await database.rows("update automigrate_migrations set name = $1 where id = 2", [name]);
    expect((await listMigrations(project.project, database.connection)).problems).toEqual([]);
    expect(await database.goTo()).toEqual([]);
    expect(await database.rows(records)).toEqual(NAMES);
    expect(await database.rows("table t")).toEqual([[1]]);
    expect(await database.goTo(1)).toEqual(["0002_seed_v1.2"]);
    expect(await database.rows(records)).toEqual(NAMES.slice(0, 1));
  });

  test("is recorded as Automigrate would, and found again under another number", async () => {
    const project = projectOf(past);
    const database = await project.ours();
    expect(await database.rows(records)).toEqual(NAMES);
    const path = (name: string) => join(project.project.migrationsDir, name);
    renameSync(path("0002_seed_v1.2.sql"), path("0003_seed_v1.2.sql"));
    expect(await database.goTo()).toEqual([]);
    expect(await database.rows(records)).toEqual([["0001_table"], ["0003_seed_v1"]]);
  });
});
