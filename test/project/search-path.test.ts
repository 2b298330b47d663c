import { describe, expect, onTestFinished, test } from "vitest";
import { resolveConnection } from "../../src/project/connections/connection";
import { checkDrift } from "../../src/project/drift/check-drift";
import { importModels } from "../../src/project/import/import-models";
import { locateProject } from "../../src/project/locate-project";
import { makeMigration } from "../../src/project/make/make";
import { migrateDatabase } from "../../src/project/migrate/migrate";
import { previewMigrate } from "../../src/project/migrate/preview-migrate";
import { pushModels } from "../../src/project/push/push";
import { resetDatabase } from "../../src/project/push/reset";
import { seedDatabase } from "../../src/project/seed/seed";
import { rehearseOn } from "../../src/database/review/rehearse";
import { sessionOn } from "../database/support";
import { forward, generate, modelsOf } from "../support/engine";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { loadRunnable } from "../../src/project/migrate/database-history";
import { scratchDatabase } from "../support/postgres";
import { scratchFolder } from "../support/scratch-folder";

const questioner = { confirm: async () => true };
const direct = { questioner, show: () => {} };

async function setUp(migrationsTable?: string) {
  const folder = scratchFolder({ "models.edn": "{}" });
  const project = locateProject(folder.folder, { migrationsTable });
  const database = await scratchDatabase();
  const by = (path?: string) => {
    const url = path ? `${database.url}?options=-csearch_path=${path}` : database.url;
    const connection = resolveConnection(project, { kind: "url", url }, {});
    return {
      connection,
      migrate: async (number?: number, fake = false) =>
        (await migrateDatabase(project, connection, { questioner, number, fake })).length,
      push: () => pushModels(project, connection, direct),
      reset: () => resetDatabase(project, connection, direct),
      seed: () => seedDatabase(project, connection, { rows: 2 }),
      drift: async () =>
        (await checkDrift(project, connection)).differences.map(({ message }) => message),
      findings: async () =>
        (await previewMigrate(project, connection)).flatMap(({ findings = [] }) =>
          findings.map(({ message }) => message),
        ),
    };
  };
  const values = async (sql: string) => (await database.rows(sql)).flat();
  return {
    ...by(),
    by,
    project,
    database,
    values,
    write: folder.write,
    sql: (sql: string) => database.client.query(sql),
    make(models: string) {
      folder.write("models.edn", models);
      return makeMigration(project);
    },
    tables: () =>
      values(`select schemaname || '.' || tablename from pg_tables
        where schemaname !~ '^(pg_|information_)' and tablename !~ 'migrations|history' order by 1`),
    /** As the first release left its records. */
    forgetNotes: (table = "public.automigrate_migrations") =>
      database.client.query(`alter table ${table} drop column notes`),
  };
}

const INDEX = ":indexes [[:a-n :btree {:fields [:n] :concurrently true}]]";

describe("a schema named like the role", () => {
  test.each([undefined, "meta.history"])("captures no model (history: %s)", async (table) => {
    const { make, migrate, tables, write, drift, sql, values, findings, seed } = await setUp(table);
    await make("{:a [[:n :integer]] :postgres.a [[:n :integer]]}");
    await migrate();
    await sql("insert into public.a values (null)");
    const later = `{:a {:fields [[:n :integer]] ${INDEX}} :postgres.a [[:n :integer]] :b [[:n :integer]]}`;
    await make(later);
    write("migrations/0003_c.sql", "-- FORWARD\ncreate table c ();\n-- BACKWARD\ndrop table c;");
    await migrate();
    expect(await tables()).toEqual(["postgres.a", "public.a", "public.b", "public.c"]);
    expect(await values("select schemaname from pg_indexes where indexname = 'a_n'")).toEqual([
      "public",
    ]);
    expect(await drift()).toEqual([]);
    await make(later.replace("[:n :integer]", "[:n :integer {:null false}]"));
    expect(await findings()).toEqual([expect.stringContaining("1 row")]);
    await sql("delete from public.a");
    await seed();
    expect(await values("select count(*)::int from public.a")).toEqual([2]);
    await migrate(0);
    expect(await tables()).toEqual([]);
  });

  test.each([undefined, "meta.history"])(
    "made by hand beside a history without notes (%s)",
    async (table) => {
      const { make, migrate, tables, sql, drift, forgetNotes } = await setUp(table);
      await make("{:a [[:n :integer]]}");
      await migrate();
      await forgetNotes(table);
      await sql("create schema postgres");
      await make("{:a [[:n :integer]] :b [[:n :integer]]}");
      expect(await migrate()).toBe(1);
      expect(await tables()).toEqual(["public.a", "public.b"]);
      expect(await drift()).toEqual([]);
    },
  );

  test("keeps the models that an earlier release put into it", async () => {
    const { make, migrate, tables, sql, drift, forgetNotes } = await setUp();
    await make("{:a [[:n :integer]]}");
    await migrate();
    await forgetNotes();
    await sql("create schema postgres; alter table a set schema postgres");
    expect(await drift()).toEqual([]);
    await make("{:a [[:n :integer]] :b [[:n :integer]]}");
    await migrate();
    expect(await tables()).toEqual(["postgres.a", "postgres.b"]);
  });

  test("does not capture the SQL that mends drift", async () => {
    const { make, migrate, tables, sql, project, connection } = await setUp();
    await make("{:a [[:n :integer]]}");
    await migrate();
    await sql("drop table a; create schema postgres");
    await sql((await checkDrift(project, connection)).restoreSql);
    expect(await tables()).toEqual(["public.a"]);
  });

  test("is a tenant's if the role may not read public's history", async () => {
    const { make, migrate, tables, sql, project, database } = await setUp();
    await make("{:a [[:n :integer]]}");
    await migrate();
    const role = database.name;
    await sql(`create role ${role} login password 'secret'; create schema authorization ${role}`);
    onTestFinished(
      async () => void (await sql(`drop owned by ${role} cascade; drop role ${role}`)),
    );
    const url = database.url.replace(/\/\/.*@/, `//${role}:secret@`);
    await migrateDatabase(project, resolveConnection(project, { kind: "url", url }, {}), {
      questioner,
    });
    expect(await tables()).toEqual(["public.a", `${role}.a`]);
  });

  test("is the default one if it was there first", async () => {
    const { make, migrate, tables, sql } = await setUp();
    await sql("create schema postgres");
    await make("{:a [[:n :integer]]}");
    await migrate();
    expect(await tables()).toEqual(["postgres.a"]);
  });

  test("captures nothing in a push, a reset, or the history that follows them", async () => {
    const { write, push, reset, tables, make, migrate, values } = await setUp();
    write("models.edn", "{:a [[:n :integer]] :postgres.item [[:n :integer]]}");
    await push();
    expect((await push()).changed).toBe(false);
    const models = `{:a {:fields [[:n :integer]] ${INDEX}} :b [[:n :integer]] :postgres.item [[:n :integer]]}`;
    write("models.edn", models);
    await push();
    await reset();
    expect(await tables()).toEqual(["postgres.item", "public.a", "public.b"]);
    await make(models);
    await migrate(undefined, true);
    expect(await values("select count(*)::int from public.automigrate_migrations")).toEqual([1]);
  });

  test("does not disturb the rehearsal", async () => {
    const { make, project, database } = await setUp();
    const models = "{:a [[:n :integer]] :postgres.a [[:n :integer]]}";
    await make(models);
    const { stages } = forward(generate(EMPTY_SCHEMA, models));
    const session = await sessionOn(database.url);
    expect(await rehearseOn(session, loadRunnable(project), stages)).toMatchObject({
      outcome: "passed",
      problems: [],
    });
  });
});

describe("a tenant's schema ahead of public", () => {
  test("gets a history of its own, and leaves public alone", async () => {
    const { make, migrate, by, sql, tables, values, write, drift } = await setUp();
    await make("{:a [[:n :integer]] :gone [[:n :integer]]}");
    await make(`{:a {:fields [[:n :integer]] ${INDEX}}}`);
    write(
      "migrations/0003_c.sql",
      "-- FORWARD\ndrop table if exists c; create table c (n int);\n-- BACKWARD\ndrop table c;",
    );
    await migrate();
    await sql("insert into a values (null); insert into c values (1); create schema tenant");
    await make(`{:a {:fields [[:n :integer {:null false}]] ${INDEX}}}`);
    const tenant = by("tenant,public");
    expect(await tenant.findings()).toContain("not checked: the schema tenant does not have a yet");
    await expect(tenant.seed()).rejects.toThrow("migrate first");
    expect(await tenant.migrate()).toBe(4);
    expect(await tables()).toEqual(["public.a", "public.c", "tenant.a", "tenant.c"]);
    expect([await tenant.drift(), await drift()]).toEqual([[], []]);
    expect((await tenant.push()).changed).toBe(false);
    await tenant.reset();
    // As after a concurrent build that failed.
    await sql("drop index tenant.a_n");
    await tenant.migrate(0);
    expect(await tables()).toEqual(["public.a", "public.c"]);
    expect(await values("select (table a), (table c), to_regclass('a_n')::text")).toEqual([
      null,
      1,
      "a_n",
    ]);
  });

  test("is imported without public's tables, and uses public's extensions", async () => {
    const { make, migrate, by, sql, tables } = await setUp();
    await make('{:db/extensions [:citext] :a [[:n [:raw "citext"]]]}');
    await migrate();
    await sql("create schema tenant");
    const tenant = by("tenant,public");
    await tenant.migrate();
    expect(await tenant.drift()).toEqual([]);
    const other = scratchFolder({ "models.edn": "" });
    await importModels(locateProject(other.folder), { connection: tenant.connection });
    expect([...modelsOf(other.read("models.edn")).schema.tables.keys()]).toEqual(["a"]);
    await tenant.migrate(0);
    expect(await tables()).toEqual(["public.a"]);
  });

  test("is not warned of what hangs on public's objects", async () => {
    const { make, migrate, by, sql, findings } = await setUp();
    const models = (type: string) => `{:a [[:n :integer] [:g ${type}]]}`;
    await make(models(":integer {:generated [:+ :n 1]}"));
    await migrate();
    await sql("create index by_hand on a (g); create schema tenant");
    await make(models(":integer {:generated [:+ :n 2]}"));
    expect((await findings()).join()).toContain("by_hand");
    expect((await by("tenant,public").findings()).join()).not.toContain("by_hand");
  });

  test("is pushed to without touching a public that was pushed to", async () => {
    const { write, push, by, sql, tables } = await setUp();
    write("models.edn", "{:a [[:n :integer]]}");
    await push();
    await sql("create schema tenant");
    await by("tenant,public").push();
    expect((await by("tenant,public").push()).changed).toBe(false);
    expect(await tables()).toEqual(["public.a", "tenant.a"]);
  });

  test("takes a model and an extension that lose their schema", async () => {
    const { make, by, sql, tables, values } = await setUp();
    await sql("create schema tenant");
    await make('{:db/extensions [[:citext {:schema "old"}]] :old.a [[:n :integer]]}');
    await make(
      "{:db/extensions [:citext] :a {:fields [[:n :integer]] :migrate {:renamed-from :old.a}}}",
    );
    await by("tenant,public").migrate();
    expect(await tables()).toEqual(["tenant.a"]);
    expect(
      await values(
        "select extnamespace::regnamespace::text from pg_extension where extname = 'citext'",
      ),
    ).toEqual(["tenant"]);
  });

  test.each([true, false])("is none if the history created it (notes: %s)", async (hasNotes) => {
    const { make, by, tables, forgetNotes } = await setUp();
    const app = by("app,public");
    await make("{:a [[:n :integer]] :app.item [[:n :integer]]}");
    await app.migrate();
    if (!hasNotes) await forgetNotes();
    await make("{:a [[:n :integer]] :b [[:n :integer]] :app.item [[:n :integer]]}");
    expect(await app.migrate()).toBe(1);
    expect(await tables()).toEqual(["app.item", "public.a", "public.b"]);
  });

  test("with other tables is not guessed at, and both ways out work", async () => {
    const { make, migrate, by, sql, project, database, tables } = await setUp();
    await make("{:a [[:n :integer]]}");
    await migrate();
    await sql("create schema app; create table app.other ()");
    await expect(by("app,public").migrate()).rejects.toThrow(
      "--migrations-table app.automigrate_migrations",
    );
    expect(await by("public").migrate()).toBe(0);
    const own = { ...project, migrationsTable: "app.automigrate_migrations" };
    const url = `${database.url}?currentSchema=app,public`;
    await migrateDatabase(own, resolveConnection(own, { kind: "url", url }, {}), { questioner });
    expect(await tables()).toEqual(["app.a", "app.other", "public.a"]);
    expect(await by("app,public").migrate()).toBe(0);
  });
});

test("traits write beside their own table under any search path", async () => {
  const { make, migrate, by, sql, values } = await setUp();
  const models = (name: string, hint = "") => `{:actor [[:id :integer {:primary-key true}]]
    ${name} {:fields [[:id :integer {:primary-key true}] [:a :text {:sql-name "it's 100%"}]] ${hint}
             :traits [:timestamps [:actionstamps {:by :actor}] :versioned]}
    :log {:fields [[:n :integer]] :partition-by [:range :n] :traits [:versioned]}}`;
  await make(models(":t"));
  await make(models(":u", ":migrate {:renamed-from :t}"));
  await migrate();
  await sql('create schema "Tenant"');
  await by('"Tenant"').migrate();
  await sql(`create table public.part partition of "Tenant".log default;
    insert into "Tenant".u values (1, 'tenant'); update "Tenant".u set id = 2;
    insert into "Tenant".log values (7); delete from "Tenant".log;
    set search_path = '';
    insert into public.u values (1, 'public'); delete from public.u`);
  expect(
    await values(`select (select "it's 100%" from public.u_version), (select "it's 100%" from "Tenant".u_version),
      (select n from "Tenant".log_version), (select n from public.log_version)`),
  ).toEqual(["public", "tenant", 7, null]);
});
