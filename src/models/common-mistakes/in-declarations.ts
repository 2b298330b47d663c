import { insertion, textOf } from "../../edn/edit";
import type { Node } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { toKeyword, toName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { primaryKeyOf } from "../../schema/table-parts";
import { keyword } from "../check/unknown-name";
import { indexOf } from "../codec/option-index";
import { builtinTypeNamed } from "../language/language";
import { itemsOf, knownOptionsOf, type Written } from "../source-map/written";
import { error } from "../problems";
import {
  joining,
  repair,
  rewrite,
  type CommonMistake,
  spanning,
  type Surroundings,
} from "./common-mistake";
import { isType } from "./in-files";

/** A mistake in the items of `[name kind options]` themselves. */
export function formMistake(written: Written, around: Surroundings): CommonMistake | undefined {
  const { address, nameNode, second, options } = written;
  if (address.kind === "model") return undefined;
  if (address.kind === "index" && !second && options) {
    const message = `The index :${nameNode.name} has no method. The usual one is :btree.`;
    const fix = { title: "Add :btree", edits: [insertion(nameNode.end, " :btree")] };
    return { problem: error(nameNode, "missing-kind", message, fix), covers: nameNode };
  }
  const ofField =
    address.kind === "field" &&
    (spacedName(written, around) ?? sizeMistake(written, around) ?? typeMistake(written, around));
  return ofField || bracesMistake(written, around);
}

/** `[:first name :text]`. */
function spacedName(
  { nameNode, form }: Written,
  { text }: Surroundings,
): CommonMistake | undefined {
  const rest = itemsOf(form).slice(1);
  const count = rest.findIndex(({ kind }) => kind !== "symbol");
  const [last, type] = [rest[count - 1], rest[count]];
  if (!last || !isType(type)) return undefined;
  const words = [nameNode.name, ...rest.slice(0, count).map((word) => textOf(text, word))];
  return rewrite(
    spanning(nameNode, last),
    "bad-name",
    "A name has no spaces.",
    `:${words.filter(Boolean).join("-")}`,
    form,
  );
}

/** `:varchar(255)`, `:varchar 255`, `(:varchar 255)`, `[:varchar "255"]` and `:text[]`. */
function sizeMistake({ form, second }: Written, { text }: Surroundings): CommonMistake | undefined {
  if (!second) return undefined;
  const rest = itemsOf(form).slice(2);
  const [next] = rest;
  if (next?.kind === "vector" && next.items.length === 0) {
    const type = `[:array ${textOf(text, second)}]`;
    return rewrite(spanning(second, next), "bad-value", "An array's type is a vector.", type);
  }
  const loose = rest.slice(
    0,
    rest.findLastIndex(({ kind }) => kind === "number" || kind === "list") + 1,
  );
  const [head, ...sizes] = [second, ...loose].flatMap((node) =>
    "items" in node ? node.items : node,
  );
  const numbers = sizes.map((size) => (size.kind === "string" ? size.value : printFlat(size)));
  const takes = head?.kind === "keyword" ? (builtinTypeNamed(head.name)?.sizes.length ?? 0) : 0;
  if (
    !head ||
    numbers.length === 0 ||
    numbers.length > takes ||
    !numbers.every((size) => /^\d+$/.test(size))
  )
    return undefined;
  const meant = `[${printFlat(head)} ${numbers.join(" ")}]`;
  if (loose.length === 0 && meant === printFlat(second)) return undefined;
  return rewrite(
    spanning(second, loose.at(-1) ?? second),
    "bad-size",
    "A type and its size go together in a vector.",
    meant,
  );
}

/** A model, an enum's name or its choices, where the type should be. */
function typeMistake(
  { nameNode, form, second, options }: Written,
  { schema }: Surroundings,
): CommonMistake | undefined {
  const [head, first] = second?.kind === "vector" ? second.items : [second];
  if (!second || head?.kind !== "keyword" || builtinTypeNamed(head.name)) return undefined;
  if (head.name === "enum" && first?.kind !== "keyword") {
    const name = `:${nameNode.name}-kind`;
    const message = `An enum is declared apart, under :types or :db/types, as [${name} :enum {:choices ["a" "b"]}]. The field's type is then [:enum ${name}].`;
    return { problem: error(second, "bad-value", message), covers: form };
  }
  const name = toName(head.name);
  const declared = second === head ? schema.types.get(name) : undefined;
  if (declared) {
    return rewrite(
      head,
      "unknown-type",
      `:${head.name} is a type of the models.`,
      `[:${declared.kind} :${head.name}]`,
    );
  }
  const target = second === head ? keyOfModel(name, schema) : undefined;
  if (!target) return undefined;
  const opening =
    options?.kind === "map" ? { start: options.start, end: options.start + 1 } : undefined;
  const edit = {
    ...spanning(head, opening ?? head),
    text: `{:foreign-key ${target}${opening ? " " : "}"}`,
  };
  const message = `:${head.name} is a model, not a type. To refer to it, write {:foreign-key ${target}}.`;
  return {
    problem: error(head, "unknown-type", message, { title: `Refer to ${target}`, edits: [edit] }),
    covers: head,
  };
}

/** The target of a foreign key to a model whose primary key is one field. */
export function keyOfModel(name: string, schema: Schema): string | undefined {
  const table = schema.tables.get(name);
  const [key, ...more] = table ? primaryKeyOf(table) : [];
  return key === undefined || more.length > 0 ? undefined : `${keyword(name)}/${toKeyword(key)}`;
}

/** Options without their braces, or in two pairs of them. */
function bracesMistake(written: Written, { text }: Surroundings): CommonMistake | undefined {
  const items = itemsOf(written.form);
  const rest = written.options ? items.slice(items.indexOf(written.options)) : [];
  const [first, second] = rest;
  if (first?.kind === "map" && second?.kind === "map") {
    return repair(
      second,
      "All options go in one map. Join this one to the first.",
      "Join the maps",
      joining(text, first, second),
    );
  }
  const { byName } = indexOf(knownOptionsOf(written));
  const optionAt = (node: Node | undefined): string | undefined =>
    node?.kind === "keyword" ? byName.get(node.name)?.option.value.kind : undefined;
  if (!first || !optionAt(first) || rest.some(({ kind }) => kind === "map")) return undefined;
  const words = rest.map((node, index) => {
    const lacksValue = optionAt(node) === "flag" && rest[index + 1]?.kind !== "boolean";
    return textOf(text, node) + (lacksValue ? " true" : "");
  });
  return rewrite(
    spanning(first, rest.at(-1) ?? first),
    "bad-value",
    "Options go in braces.",
    `{${words.join(" ")}}`,
    written.form,
  );
}
