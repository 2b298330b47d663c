import { expect } from "vitest";
import type { ScratchDatabase } from "../support/postgres";
import { CREATE_LEDGER, LEDGER_HISTORY } from "./ledger";
import { expectWholeOrNothing } from "./ledger-checks";
import { migrateAt } from "./support";

const RUNNERS = 16;
const NUMBERS = LEDGER_HISTORY.map(({ number }) => number);

/** From no migrations table at all to the end, back to the middle, and to the end again. */
export async function expectEachOnceInRaces({ client }: ScratchDatabase, url: string) {
  await client.query(CREATE_LEDGER);
  const race = async (number?: number) => {
    const runners = Array.from({ length: RUNNERS }, () =>
      migrateAt(url, LEDGER_HISTORY, { number }),
    );
    return (await Promise.all(runners)).flat().sort();
  };
  expect(await race()).toEqual(NUMBERS.map((number) => `+${number}`));
  expect(await expectWholeOrNothing(client)).toEqual(NUMBERS);
  expect(await race(2)).toEqual(NUMBERS.slice(2).map((number) => `-${number}`));
  expect(await expectWholeOrNothing(client)).toEqual([1, 2]);
  expect(await race()).toEqual(NUMBERS.slice(2).map((number) => `+${number}`));
  expect(await expectWholeOrNothing(client)).toEqual(NUMBERS);
}
