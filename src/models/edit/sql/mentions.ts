// Where SQL that is written as text names a declaration. Only what is certain is found.
import type { Span } from "../../../edn/node";
import { sqlNameOf, sqlPathOf } from "../../../schema/names";
import { isWritten, type MentionTarget } from "../../../schema/sql-names/mention";
import { resolveSql } from "../../../schema/sql-names/resolve";
import { schemaNames } from "../../../schema/sql-names/schema-names";
import { ancestorsOf } from "../../../schema/table-parts";
import { tableNameOf } from "../../lookup";
import type { Address } from "../../model-edit";
import type { ModelsFile, Reference } from "../../models-file";
import { fieldAt, objectAt } from "../addresses";
import { mayName, spanInFile, type SqlText, sqlTextsOf } from "./sql-texts";

/** The span is in the SQL. */
export interface SqlUse extends Span {
  readonly in: SqlText;
  readonly target: Address;
}

export function sqlMentionsOf(file: ModelsFile, target: Address): Reference[] {
  return mentionsOf(file, [target]).map((mention) => {
    const span = spanInFile(file.document.text, mention.in.node, mention);
    return { ...span, target, owner: mention.in.owner };
  });
}

export function mentionsOf(file: ModelsFile, addresses: readonly Address[]): SqlUse[] {
  const sqlNames = addresses.flatMap((address) => sqlNameAt(file, address) ?? []);
  const texts = sqlTextsOf(file).filter((text) => mayName(text, sqlNames));
  if (texts.length === 0) return [];
  const names = schemaNames(file.schema);
  return texts.flatMap((text) => {
    const mentions = resolveSql(names, text.node.value, text.use).mentions.filter(isWritten);
    return mentions.flatMap(({ of, start, end, isDoubtful }) => {
      const target = addresses.find((address) => isAt(file, of.target, address));
      if (!target || isDoubtful) return [];
      // One name may mean several columns, as NEW.title does if several tables' triggers run it.
      const isShared =
        text.use.role === "body" &&
        mentions.some((other) => other.start === start && !isAt(file, other.of.target, target));
      return isShared ? [] : { start, end, in: text, target };
    });
  });
}

/** What SQL calls a field or a top-level object. Nothing else is named in the models' SQL. */
function sqlNameAt(file: ModelsFile, address: Address): string | undefined {
  if (address.kind === "field") {
    const field = fieldAt(file, address);
    return field && sqlNameOf(field);
  }
  const object = "model" in address ? undefined : objectAt(file.schema, address);
  return object && sqlPathOf(object).name;
}

function isAt(file: ModelsFile, target: MentionTarget | undefined, address: Address): boolean {
  if (target?.name !== address.name) return false;
  if (address.kind === "model") return target.kind === "table" || target.kind === "view";
  if (address.kind !== "field" || target.kind !== "field") return address.kind === target.kind;
  const table = file.schema.tables.get(target.table);
  const line = table ? [table, ...ancestorsOf(file.schema, table)] : [];
  return line.some(({ name }) => name === tableNameOf(file, address.model));
}
