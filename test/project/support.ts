import { resolveConnection } from "../../src/project/connections/connection";
import { locateProject } from "../../src/project/locate-project";
import { makeMigration, type MakeOptions } from "../../src/project/make/make";
import { listMigrations } from "../../src/project/migrate/list";
import { migrateDatabase, type MigrateOptions } from "../../src/project/migrate/migrate";
import type { Questioner } from "../../src/project/questioner";
import { scratchDatabase } from "../support/postgres";
import { type Files, scratchFolder } from "../support/scratch-folder";

export const ID = "[:id :serial {:primary-key true}]";

/** Fails the test on any question but those that it is given answers to. */
export function answering(answers: Partial<Questioner> = {}): Questioner {
  const unexpected = async (question: unknown) => {
    throw new Error(`Unexpected question: ${JSON.stringify(question)}`);
  };
  return { isRename: unexpected, backfill: unexpected, confirm: unexpected, ...answers };
}

/** A project with `models.edn` and `migrations/` at its root. */
export function testProject(files: Files = {}) {
  const folder = scratchFolder({ "models.edn": "{}", ...files });
  const project = locateProject(folder.folder);
  return {
    ...folder,
    project,
    migrations: () => folder.list("migrations"),
    make(models: string, options: MakeOptions = {}) {
      folder.write("models.edn", models);
      return makeMigration(project, options);
    },
    async newDatabase() {
      const database = await scratchDatabase();
      const connection = resolveConnection(project, { kind: "url", url: database.url }, {});
      return {
        ...database,
        connection,
        /** Gives the names of the migrations that it ran. */
        async migrate(options: Partial<MigrateOptions> = {}) {
          const all = { questioner: answering(), ...options };
          return (await migrateDatabase(project, connection, all)).map(({ name }) => name);
        },
        async states() {
          return (await listMigrations(project, connection)).migrations.map(({ state }) => state);
        },
        async columns(table: string) {
          const sql = "select column_name from information_schema.columns where table_name = $1";
          return (await database.rows(`${sql} order by 1`, [table])).flat();
        },
      };
    },
  };
}
