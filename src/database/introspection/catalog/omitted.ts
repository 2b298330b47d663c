// What introspection omits: ignored objects, those that cannot be modelled, and all that depends
// on one of them.
import { type ObjectAddress, collationKey, addressKey } from "../object-address";
import { type DependencyGraph, reachable } from "./dependency-graph";
import { type Inventory, type Item, describeItem } from "./inventory";
import { type DependencyRow, type ObjectId, classId } from "./rows";

export interface OmittedObject {
  readonly id: ObjectId;
  /** Such as `aggregate group_concat(text)`. */
  readonly description: string;
  readonly reason: "ignored" | "object" | "detail" | "unlisted";
  /** What is left out because it needs this. */
  readonly dependants: readonly string[];
  /** The statement that removes it, where it could be the broken form of a modelled object. */
  readonly removal?: string;
}

export interface Omitted {
  readonly objects: readonly OmittedObject[];
  /** The objects that are left out. */
  readonly ids: ReadonlySet<ObjectId>;
  /** Columns and domains that are kept without their collation. */
  readonly uncollated: ReadonlySet<ObjectId>;
}

export function findOmitted(inventory: Inventory): Omitted {
  const { catalog, items, graph, declared } = inventory;
  const isDeclared = (id: ObjectId): boolean => {
    const item = items.get(id);
    return item !== undefined && declared.has(addressKey(item.address));
  };
  const next = (id: ObjectId): ObjectId[] =>
    cascadeFrom(id, inventory).filter((one) => !isDeclared(one));

  const ids = new Set<ObjectId>();
  const uncollated = new Set<ObjectId>();
  const objects = rootsOf(inventory, isDeclared).map((root): OmittedObject => {
    if (root.reason === "detail" || root.reason === "unlisted") return { ...root, dependants: [] };
    const cascade = reachable([root.id], next);
    for (const id of cascade) ids.add(id);
    const dependants = [...cascade].flatMap((id) => {
      const item = id === root.id ? undefined : items.get(id);
      return item && !isImplied(id, item, cascade, root, graph)
        ? [describeItem(item, catalog)]
        : [];
    });
    if (!isCollation(root.id)) return { ...root, dependants: dependants.sort() };
    for (const { dependant } of graph.dependantsOf(root.id)) {
      const item = items.get(dependant);
      if (!item || !hasOwnCollation(item) || declared.has(collationKey(item.address))) continue;
      uncollated.add(dependant);
      dependants.push(`the collation of ${describeItem(item, catalog)}`);
    }
    return { ...root, dependants: dependants.sort() };
  });
  return { objects, ids, uncollated };
}

type Root = Omit<OmittedObject, "dependants">;

/** Any other member, such as a trigger, is code that the user would miss. */
const STRUCTURE: readonly ObjectAddress["kind"][] = ["column", "default", "constraint", "index"];

/** Whether it is a part of an omitted object, and so needs no line of its own. */
function isImplied(
  id: ObjectId,
  { address, owner }: Item,
  cascade: ReadonlySet<ObjectId>,
  root: Root,
  graph: DependencyGraph,
): boolean {
  const isOfOmittedColumn = ({ needs, kind }: DependencyRow): boolean =>
    kind !== "n" && cascade.has(needs);
  if (address.kind === "default" && graph.needsOf(id).some(isOfOmittedColumn)) return true;
  if (owner && !STRUCTURE.includes(address.kind) && root.reason !== "ignored") return false;
  return address.kind === "sequence" || (owner !== undefined && cascade.has(owner));
}

function rootsOf(inventory: Inventory, isDeclared: (id: ObjectId) => boolean): Root[] {
  const { catalog, items, graph, isIgnored } = inventory;
  const ignored = new Map([...items].filter(([, item]) => isIgnored(item.address)));
  const belongsToIgnored = (id: ObjectId): boolean =>
    ignored.has(id) ||
    graph
      .needsOf(id)
      .some(({ needs, kind }) => ignored.has(needs) && (kind === "a" || isSchema(needs)));
  const ofItem = (id: ObjectId, reason: Root["reason"], prefix = ""): Root[] => {
    const item = items.get(id);
    return item ? [{ id, reason, description: prefix + describeItem(item, catalog) }] : [];
  };
  const isForeign = (oid: string | undefined): boolean => !!oid && !items.has(classId(oid));
  const onExtensionTables = [
    ...catalog.constraints
      .filter((row) => isForeign(row.target))
      .map((row) => `pg_constraint:${row.oid}`),
    ...catalog.relations
      .filter((row) => row.parents?.some(isForeign))
      .map((row) => classId(row.oid)),
  ];
  return [
    ...[...ignored]
      .filter(([id, { owner }]) => !isDeclared(id) && !(owner && ignored.has(owner)))
      .flatMap(([id]) => ofItem(id, "ignored")),
    ...catalog.unmodelled.map(({ extent, ...row }): Root => {
      if (!belongsToIgnored(row.id)) return { ...row, reason: extent };
      return { ...row, reason: extent === "object" ? "ignored" : "unlisted" };
    }),
    ...catalog.relations
      .filter((row) => row.query !== undefined && needsItself(classId(row.oid), graph))
      .flatMap((row) => ofItem(classId(row.oid), "object", "the circular definition of ")),
    ...onExtensionTables.flatMap((id) =>
      ofItem(id, "object", "the link to an extension's table in "),
    ),
  ];
}

/** `CREATE OR REPLACE` can make a view call a function that returns the rows of that very view. */
function needsItself(view: ObjectId, graph: DependencyGraph): boolean {
  const needsOf = (id: ObjectId): ObjectId[] => {
    const rules = graph
      .dependantsOf(id)
      .flatMap(({ dependant, kind }) =>
        kind === "i" && dependant.startsWith("pg_rewrite:") ? dependant : [],
      );
    const needs = [id, ...rules].flatMap((part) => graph.needsOf(part).map((edge) => edge.needs));
    return needs.filter((need) => need !== id);
  };
  return reachable(needsOf(view), needsOf).has(view);
}

const isCollation = (id: ObjectId): boolean => id.startsWith("pg_collation:");
const isSchema = (id: ObjectId): boolean => id.startsWith("pg_namespace:");
const hasOwnCollation = ({ address }: Item): boolean => ["column", "type"].includes(address.kind);

/** What cannot exist without the object: much as `DROP … CASCADE` would find. */
function cascadeFrom(id: ObjectId, { items, graph }: Inventory): ObjectId[] {
  // An ignored schema or extension is provided by somebody else, so its users can be modelled.
  if (isSchema(id) || id.startsWith("pg_extension:")) return [];
  const wholesOf = (part: ObjectId): ObjectId[] =>
    // A foreign key has a part for each partition of its target, and outlives any of them.
    part.startsWith("pg_constraint:") || part.startsWith("pg_trigger:")
      ? []
      : graph.needsOf(part).flatMap(({ needs, kind }) => (kind === "i" ? [needs] : []));
  const dependants = graph.dependantsOf(id).map((edge) => edge.dependant);
  if (!isCollation(id)) return [...dependants, ...wholesOf(id)];
  // A dependant that only gets the collation from a column can be built without it.
  return dependants.filter((dependant) =>
    [dependant, ...wholesOf(dependant)].some((one) => items.get(one)?.sql?.includes(" COLLATE ")),
  );
}
