// The objects of a design that SQL can touch, each under a key that stays through every change.
import { type Design, hasDefault, ownsSequence, modelWith, type Model, sqlName } from "./design";
import { SAMPLE_COLUMNS, type Samples } from "./samples";
import { SEQUENCES } from "./scene";

export interface Snapshot {
  design: Design;
  samples?: Samples;
}

export interface Entry {
  key: string;
  kind: "table" | "foreign table" | "view" | "materialized view" | "sequence" | "type" | "function";
  /** Its name in SQL. An owned sequence has that of its table, and `field` that of its column. */
  name: string;
  field?: string;
  /** Keys by quoted name. */
  columns?: Record<string, string>;
  triggers?: Record<string, string>;
}

/** SQL for an owned sequence. The column may own the design's declared sequence besides. */
export const ownedSequenceSql = (table: string, column: string) => `(
  select objid::regclass from pg_depend
  join pg_attribute on (attrelid, attnum) = (refobjid, refobjsubid)
  join pg_class s on (s.tableoid, s.oid, relkind) = (classid, objid, 'S')
  where refclassid = 'pg_class'::regclass and refobjid = ${table}::regclass
    and attname = (parse_ident(${column}))[1] and relname not in ('${SEQUENCES.join("', '")}'))`;

/** Of two triggers of a kind, the product cannot know which became which. */
function triggersOf({ members }: Model) {
  return members.filter(
    (one) =>
      one.kind.startsWith("trigger") &&
      !members.some((other) => other !== one && other.kind === one.kind),
  );
}

function tableEntries(model: Model): Entry[] {
  // A table that becomes foreign, or stops being so, is dropped for good.
  const kind = model.server ? "foreign table" : "table";
  const key = `${kind} ${model.id}`;
  const keyed = (items: Model["columns"] | Model["members"]) =>
    Object.fromEntries(items.map((item) => [sqlName(item), `part ${item.id}`]));
  const table: Entry = {
    key,
    kind,
    name: sqlName(model),
    columns: keyed(model.columns),
    triggers: keyed(triggersOf(model)),
  };
  const sequences = model.columns.filter(ownsSequence).map((column): Entry => ({
    key: `sequence ${column.id} of ${key}`,
    kind: "sequence",
    name: table.name,
    field: sqlName(column),
  }));
  const child: Entry | undefined = model.child && {
    ...table,
    key: `child ${model.id}`,
    kind: "table",
    name: sqlName(model.child),
  };
  return [table, ...(child ? [child] : []), ...sequences];
}

export function inventoryOf({ design, samples }: Snapshot): Entry[] {
  const views = design.views.map((view): Entry => ({
    key: `view ${view.id}`,
    kind: view.materialized ? "materialized view" : "view",
    name: sqlName(view),
    columns: view.column ? { '"shown"': "shown" } : {},
    triggers: view.hasMember && !view.materialized ? { '"i"': "i" } : {},
  }));
  const sampleTables = Object.entries(SAMPLE_COLUMNS).map(([name, columns]): Entry => ({
    key: name,
    kind: "table",
    name,
    columns: Object.fromEntries(columns.map((column) => [`"${column}"`, column])),
  }));
  const single = (kind: Entry["kind"], key: string, name: string, exists: unknown): Entry[] =>
    exists ? [{ key, kind, name }] : [];
  return [
    ...design.models.flatMap(tableEntries),
    ...views,
    ...design.types.flatMap((type) => single("type", `type ${type.id}`, sqlName(type), true)),
    ...single("function", "routine", `${sqlName(design.routine)}()`, hasDefault(design, "call")),
    ...single("sequence", "sequence", sqlName(design.sequence), hasDefault(design, "sequence")),
    ...single("function", "shift", "shift(integer)", samples),
    ...(samples ? sampleTables : []),
  ];
}

/** Without a hint, a sequence under a new name is another sequence. */
export function keepsSequence(earlier: Design, later: Design) {
  return earlier.sequence.name === later.sequence.name || later.sequence.increment > 1;
}

/** The keys that mean the same object on both sides. A column's or trigger's follows its table's. */
export function lastingKeys(earlier: Snapshot, later: Snapshot) {
  const keysOf = (snapshot: Snapshot) =>
    inventoryOf(snapshot).flatMap(({ key, columns, triggers }) => [
      key,
      ...[columns, triggers].flatMap((parts = {}) =>
        Object.values(parts).map((part) => `${key} ${part}`),
      ),
    ]);
  const olds = new Set(keysOf(earlier));
  const keys = new Set(keysOf(later).filter((key) => olds.has(key)));
  // PostgreSQL demands that a sequence has the owner of its table, and a new table has a new one.
  const goesToNewTable = [earlier, later].some(({ design }) => {
    const model = modelWith(design, design.sequence.owner);
    return model && !keys.has(tableEntries(model)[0].key);
  });
  if (goesToNewTable || !keepsSequence(earlier.design, later.design)) keys.delete("sequence");
  return keys;
}
