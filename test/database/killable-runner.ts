// A process for kills.test.ts to kill. It migrates to the number that it is given.
import { withSession } from "../../src/database/connection/open-session";
import { serverTarget } from "../../src/database/connection/server-target";
import { migrate } from "../../src/database/runner/migrate";
import { LEDGER_HISTORY } from "./ledger";

void withSession(serverTarget(process.env.DATABASE_URL, {}), {}, (session) =>
  migrate(session, LEDGER_HISTORY, { number: Number(process.argv[2]) }),
);
