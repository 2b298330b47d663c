import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { checkDrift } from "../../../src/project/drift/check-drift";
import { migrateDatabase } from "../../../src/project/migrate/migrate";
import { databaseOf, databaseWith, factsOf, imported } from "../../database/introspection/support";
import { projectWith } from "./support";

async function withRemoteTable() {
  const remote = await databaseWith(
    `create table "Old Orders" (id integer, "Total" numeric); insert into "Old Orders" values (1, 9.5)`,
  );
  const { hostname, port, username, password } = new URL(remote.url);
  const models = `{:db/extensions [:postgres-fdw]
    :db/servers [[:archive {:wrapper :postgres-fdw :options {:host "${hostname}" :port "${port}" :dbname "${remote.name}"}}]]
    :old-order {:foreign {:server :archive :options {:table-name "Old Orders"}}
                :fields [[:id :integer] [:total :numeric {:options {:column-name "Total"}}]]}
    :big-order {:view "select id from old_order where total > 5"}}`;
  const scene = await projectWith(models);
  await scene.migrate();
  await scene.sql(
    `create user mapping for current_user server archive options (user '${username}', password '${password}')`,
  );
  return { ...scene, remote, models, password };
}

test("a table of another database is read through postgres_fdw, and its changes keep the user mapping", async () => {
  const { project, connection, migrate, write, rows, sql, models } = await withRemoteTable();
  expect(await rows("select id from big_order")).toEqual([[1]]);
  write(
    "models.edn",
    models.replace(":port", ':fetch-size "5" :port').replace("[:id :integer]", "[:id :bigint]"),
  );
  await migrate();
  expect(await rows("select id, total from old_order")).toEqual([["1", "9.5"]]);
  expect((await checkDrift(project, connection)).differences).toEqual([]);

  await sql("alter server archive options (set fetch_size '6')");
  const { differences, restoreSql } = await checkDrift(project, connection);
  expect(differences.map(({ kind }) => kind)).toEqual(["server"]);
  await sql(restoreSql);
  await migrateDatabase(project, connection, {
    number: 1,
    questioner: { confirm: async () => true },
  });
  expect(await rows("select id from old_order")).toEqual([[1]]);
});

test("importing a foreign server takes no credential along", async () => {
  const { database, password } = await withRemoteTable();
  const found = await imported(database.url);
  expect(JSON.stringify(found)).not.toContain(password);
  expect(found.unmodelled.map(({ description }) => description)).toEqual([
    "user mapping for postgres on server archive",
  ]);
  expect(await factsOf((await databaseOf(found.models)).url)).toEqual(await factsOf(database.url));
});

test("a credential among a wrapper's options is left out, and named", async () => {
  const { url } = await databaseWith(`
    create foreign data wrapper directory;
    create extension file_fdw;
    alter extension file_fdw add foreign data wrapper directory;
    create server people foreign data wrapper directory options (host 'ldap', bind_password 'hunter2')`);
  const { models, unmodelled } = await imported(url);
  expect(models).toContain('{:host "ldap"}');
  expect(unmodelled).toEqual([
    { description: "the option bind_password of server people, a credential", dependants: [] },
  ]);
});

test("reset leaves the rows of the other database, and the user mapping", async () => {
  const { reset, rows } = await withRemoteTable();
  await reset();
  expect(await rows("select id from old_order")).toEqual([[1]]);
});

test("a file is read through file_fdw", async () => {
  // The server may run as another user.
  const folder = mkdtempSync(join(tmpdir(), "tablewright-file-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, "rates.csv"), "code,rate\nEUR,1.1\n", { mode: 0o644 });
  const { project, connection, migrate, rows, database } =
    await projectWith(`{:db/extensions [:file-fdw]
    :db/servers [[:files {:wrapper :file-fdw}]]
    :rate {:foreign {:server :files :options {:filename ${JSON.stringify(join(folder, "rates.csv"))} :format "csv" :header true}}
           :fields [[:code :text] [:rate :numeric]]}}`);
  await migrate();
  expect(await rows("select * from rate")).toEqual([["EUR", "1.1"]]);
  expect((await checkDrift(project, connection)).differences).toEqual([]);
  expect(await factsOf((await databaseOf((await imported(database.url)).models)).url)).toEqual(
    await factsOf(database.url),
  );
});
