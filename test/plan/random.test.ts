// Random schemas go through random changes, with rows in their tables. For a long run:
//   SEQUENCES=2000 SEED=7 npx vitest run test/plan/random.test.ts
// Add SHRINK=1 to reduce a failure to its simplest form.
import fc from "fast-check";
import { test } from "vitest";
import { scratchDatabase } from "../support/postgres";
import { play, sequence } from "./random/play";

test(
  "any changes migrate to the schema of a fresh database, keep the values, and revert",
  { timeout: 0 },
  async () => {
    const { client } = await scratchDatabase();
    const fresh = (await scratchDatabase()).client;
    const property = fc.asyncProperty(sequence, async (steps) => {
      const story: string[] = [];
      await play(client, fresh, steps, story).catch((cause) => {
        throw new Error(`With these models:\n\n${story.join("\n\n")}\n`, { cause });
      });
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.SEQUENCES ?? 40),
      // Shrinking takes many runs, so it is asked for once there is a failure to look at.
      endOnFailure: !process.env.SHRINK,
      reporter: (details) => {
        if (details.failed) throw details.errorInstance;
      },
    });
  },
);
