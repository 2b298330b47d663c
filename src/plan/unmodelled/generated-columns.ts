// A generated column is dropped and computed anew whenever what it reads changes. Where SQL has
// made it a plain column, that would lose whatever was written to it since.
import { hasPagesSql, stopAtFirst } from "../safeguard";
import type { LatentHazard, Statement } from "../statement";
import { addressOf, valuesSql } from "./address";
import type { PlannedObjects } from "./rebuilt";

const WAY_OUT =
  "To keep its values, remove :generated in a migration before this one. To have them computed, drop the column and add it again as the models had it.";

export function generatedColumnsGuard(objects: PlannedObjects): Statement[] {
  const { change, before, dropped } = objects;
  const addresses = [...dropped].flatMap((id) => {
    const [object, column] = [before.get(id), change.before.columns.get(id)];
    const isComputedAnew =
      column?.field.generated && !column.table.foreign && change.after.columns.has(id);
    const address = object && isComputedAnew ? addressOf(object, before) : undefined;
    return address ? [address] : [];
  });
  if (addresses.length === 0) return [];
  // A table that never had rows is skipped, so that any history still builds a new database.
  const plain = `SELECT pg_describe_object(class, id, attnum) AS name
FROM (${valuesSql(addresses)}
) AS generated (class, id, field) JOIN pg_attribute ON (attrelid, attname) = (id, field)
WHERE attgenerated = '' AND ${hasPagesSql("id")}`;
  const hazard: LatentHazard = {
    kind: "can-fail",
    message: "Fails, since a generated column is a plain one here, and would lose its values.",
    advice: WAY_OUT,
    sql: plain,
  };
  const message = "% is not generated in this database, and would lose its values";
  return [
    stopAtFirst("Checks that no stored value is lost.", plain, { message, wayOut: WAY_OUT }, [
      hazard,
    ]),
  ];
}
