// The inspector's page for all that is not a table: the top-level lists, views and naming rules.
import { contains } from "../../edn/edit";
import { valueIn } from "../../edn/edit-insert";
import type { Span } from "../../edn/node";
import { printFlat } from "../../edn/print";
import type { Action } from "../../migrations/action";
import {
  DECLARATIONS,
  EXTENSIONS,
  NAMING_OPTIONS,
  optionsOf,
  TOP_LEVEL_OPTIONS,
} from "../../models/language/language";
import { type AddableKind, isAddress, type Owner } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";
import { type Written, writtenAtTopLevel } from "../../models/source-map/written";
import { objectsOf, TOP_LEVEL_LISTS } from "../../schema/kinds";
import { cardIdOf } from "../cards";
import type { DatabaseForm, Form, Inspected, ListedObject, ObjectGroup, Template } from "../form";
import { capitalized, formOptions, keywordsOf, type FormContext } from "./form-options";
import { formOf, templateOf } from "./forms";
import { changeOf, REMOVED } from "./paint-changes";

type ListKind = Exclude<AddableKind, "partition">;

/** The option whose value is shown as an object's summary. */
const SUMMARIES: Partial<Record<ListKind, string>> = {
  sequence: "owned-by",
  function: "returns",
  server: "wrapper",
  extension: "schema",
};

function problemIn({ problems }: ModelsFile, span: Span): string | undefined {
  return problems.find((problem) => contains(span, problem))?.message;
}

function detailOf(object: ListKind, { second, options }: Written): string {
  if (object === "view") return valueIn(options, "materialized") ? "materialized" : "";
  const node = second ?? valueIn(options, SUMMARIES[object] ?? "");
  if (!node) return "";
  return node.kind === "string" ? node.value : printFlat(node).replace(/^:/, "");
}

function ownerOf(object: ListKind, name: string): Owner {
  return { kind: object === "view" ? "model" : object, name };
}

/** Views, and the types that models declare, stand outside the top-level lists. */
function writtenOf(file: ModelsFile, object: ListKind): Written[] {
  if (object === "view" || object === "type") {
    const names = [...objectsOf(file.schema, object).keys()];
    return names.flatMap((name) => file.sourceMap.find(ownerOf(object, name)) ?? []);
  }
  const [root] = file.document.forms;
  return root ? writtenAtTopLevel(root).filter(({ address }) => address.kind === object) : [];
}

function itemsOf(file: ModelsFile, object: ListKind, pending: readonly Action[]): ListedObject[] {
  const actions = pending.filter(({ kind }) => kind === object);
  const items = writtenOf(file, object).map((written): ListedObject => {
    const { address, form } = written;
    const own = actions.filter(({ name }) => name === address.name);
    return {
      address,
      detail: detailOf(object, written),
      card: isAddress(address) ? cardIdOf(address) : undefined,
      change: changeOf(own, "changed"),
      problem: problemIn(file, form),
    };
  });
  const removed = actions
    .filter(({ verb, name }) => verb === "drop" && !file.sourceMap.find(ownerOf(object, name)))
    .map(({ name }) => ({ address: ownerOf(object, name), detail: "", change: REMOVED }));
  return [...items, ...removed];
}

function templatesOf(object: ListKind, context: FormContext): Template[] {
  if (object === "view") {
    const doc = "A stored query, which uses the names in SQL.";
    return [templateOf({ name: object, doc, options: optionsOf(object) }, context)];
  }
  const { variants, doc, options } = DECLARATIONS[object];
  return (variants ?? [{ name: object, doc, options }]).map((one) => templateOf(one, context));
}

const LIST_KINDS: readonly ListKind[] = [
  ...TOP_LEVEL_OPTIONS.flatMap(({ value }) =>
    value.kind === "declarations" ? (value.of as ListKind) : [],
  ),
  "view",
];

function databaseForm(file: ModelsFile, pending: readonly Action[]): DatabaseForm {
  const scope = { schema: file.schema };
  const lists = LIST_KINDS.map((object): ObjectGroup => ({
    object,
    title: capitalized(TOP_LEVEL_LISTS[object]),
    templates: templatesOf(object, scope),
    names: object === "extension" ? keywordsOf(EXTENSIONS) : undefined,
    items: itemsOf(file, object, pending),
  }));
  const rules = valueIn(file.document.forms[0], "db/naming");
  return {
    address: { kind: "database" },
    lists,
    naming: formOptions(NAMING_OPTIONS, rules, scope),
  };
}

/** `pending` holds the changes to mark. What a trait made has no text, and so no form. */
export function formFor(
  file: ModelsFile,
  address: Inspected,
  pending: readonly Action[],
): Form | undefined {
  if (address.kind === "database") return databaseForm(file, pending);
  const written = file.sourceMap.find(address);
  if (!written) return undefined;
  const hasCard = isAddress(address) && cardIdOf(address) !== undefined;
  const problem = hasCard ? undefined : problemIn(file, written.form);
  return { ...formOf(file, written), address, problem };
}
