import { sqlPathOf } from "../../schema/names";
import type { EnumType } from "../../schema/schema";
import { quotePath, quoteText } from "../../schema/sql-quote";
import type { Change } from "../change";
import { breaksCode } from "../hazards";
import { findById, type Side } from "../side";
import type { Statement } from "../statement";
import { withComment } from "./comment";
import { type DatabaseObject, statement } from "./database-object";

export function enumObjects(change: Change, side: Side, type: EnumType): DatabaseObject[] {
  const id = side.of("type", type.name);
  const path = sqlPathOf(type);
  const object: DatabaseObject = {
    kind: "type",
    id,
    role: "support",
    needs: [],
    catalogName: { label: "TYPE", path, namespaces: ["type"] },
    options: type.choices.map((value) => `${side === change.before ? "old" : "new"} ${value}`),
    create: () => [
      statement(
        `CREATE TYPE ${quotePath(path)} AS ENUM (${type.choices.map(quoteText).join(", ")})`,
      ),
    ],
    alter() {
      const old = findById(change.before, "type", id);
      return old?.kind === "enum" ? alterEnum(old, type, change.choicesOf(id)) : [];
    },
    drop: (locate) => [statement(`DROP TYPE ${quotePath(locate(id))}`)],
  };
  return withComment(object, type.comment);
}

/** Renames and adds values. For any other change the type is superseded. */
function alterEnum(
  old: EnumType,
  type: EnumType,
  renamed: ReadonlyMap<string, string>,
): Statement[] {
  const alter = `ALTER TYPE ${quotePath(sqlPathOf(type))}`;
  const kept = old.choices.map((value) => renamed.get(value) ?? value);
  const renames = [...renamed].map(([from, to]) =>
    statement(`${alter} RENAME VALUE ${quoteText(from)} TO ${quoteText(to)}`, {
      hazards: [
        breaksCode(
          `Code that still says ${quoteText(from)} fails.`,
          "Deploy the code with the migration.",
        ),
      ],
    }),
  );
  const additions = type.choices.flatMap((value, index) => {
    if (kept.includes(value)) return [];
    const next = type.choices.slice(index).find((later) => kept.includes(later));
    const position = next === undefined ? "" : ` BEFORE ${quoteText(next)}`;
    return statement(`${alter} ADD VALUE ${quoteText(value)}${position}`);
  });
  return [...renames, ...additions];
}
