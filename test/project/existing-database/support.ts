import { resolveConnection } from "../../../src/project/connections/connection";
import { locateProject } from "../../../src/project/locate-project";
import { makeMigration } from "../../../src/project/make/make";
import { migrateDatabase } from "../../../src/project/migrate/migrate";
import { type PushOptions, pushModels } from "../../../src/project/push/push";
import { resetDatabase } from "../../../src/project/push/reset";
import type { Confirmation } from "../../../src/project/questioner";
import { scratchDatabase } from "../../support/postgres";
import { type Files, scratchFolder } from "../../support/scratch-folder";

/** A project with a database of its own, and a user who gives `answer` to every question. */
export async function projectWith(models: string, files: Files = {}) {
  const folder = scratchFolder({ "models.edn": models, ...files });
  const database = await scratchDatabase();
  const project = locateProject(folder.folder);
  const connection = resolveConnection(project, { kind: "url", url: database.url }, {});
  const user = {
    answer: true,
    asked: [] as Confirmation[],
    shown: [] as string[],
    warned: [] as string[],
  };
  const questioner = {
    confirm: async (question: Confirmation) => (user.asked.push(question), user.answer),
  };
  const show: PushOptions["show"] = (sql, warnings) => {
    user.shown.push(sql);
    user.warned.push(...warnings.map(({ message }) => message));
  };
  return {
    ...folder,
    database,
    project,
    connection,
    user,
    sql: (sql: string) => database.client.query(sql),
    rows: database.rows,
    async migrate(fake = false) {
      await makeMigration(project);
      await migrateDatabase(project, connection, { questioner, fake });
    },
    push(newModels?: string, options: Partial<PushOptions> = {}) {
      if (newModels !== undefined) folder.write("models.edn", newModels);
      return pushModels(project, connection, { questioner, show, ...options });
    },
    reset(newModels?: string) {
      if (newModels !== undefined) folder.write("models.edn", newModels);
      return resetDatabase(project, connection, { questioner, show });
    },
  };
}
