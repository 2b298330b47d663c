import type { Comparison } from "../../database/drift/compare";
import type { Place } from "../../database/introspection/place";
import { topLevelPlace } from "../../database/introspection/places-of";
import { unmanagedCasualties } from "../../database/drift/unmanaged";
import type { Statement } from "../../plan/statement";
import type { Hints } from "../../schema/hints";

/** What the models do not manage and the statements would drop, such as `policy p, with table t`. */
export function casualtiesOf(
  comparison: Comparison,
  statements: readonly Statement[],
  hints: Hints,
): Promise<string[]> {
  const { actual, target, inspection } = comparison;
  const { defaultSchema } = inspection.survey.catalog;
  const moves = [...target.tables.values()].flatMap((table) => {
    const from = hints.renames.find(({ kind, to }) => kind === "table" && to === table.name)?.from;
    const old = actual.tables.get(from ?? table.name);
    return old ? [[old, table].map((one) => topLevelPlace("relation", one, defaultSchema))] : [];
  });
  const renamed = (place: Place): Place => {
    const [, to] =
      moves.find(([from]) => from?.schema === place.schema && from?.name === place.parent) ?? [];
    return to ? { ...place, schema: to.schema, parent: to.name } : place;
  };
  return unmanagedCasualties(comparison, statements, renamed);
}
