// What stays outside the models: ignored objects, those that cannot be modelled, and all that
// could not be built without one of them.
import { type ObjectAddress, collationKey, addressKey } from "../object-address";
import { type DependencyGraph, reachable } from "./dependency-graph";
import { type Item, describeItem } from "./inventory";
import { type Catalog, type DependencyRow, type ObjectId, classId } from "./rows";

export interface Outsider {
  readonly id: ObjectId;
  /** Such as `aggregate group_concat(text)`. */
  readonly description: string;
  readonly reason: "ignored" | "object" | "detail" | "unlisted";
  /** What is left out because it needs this. */
  readonly dependants: readonly string[];
  /** The statement that removes it, where it could be the broken form of a modelled object. */
  readonly removal?: string;
}

export interface Outside {
  readonly outsiders: readonly Outsider[];
  /** The objects that are left out. */
  readonly ids: ReadonlySet<ObjectId>;
  /** Columns and domains that are kept without their collation. */
  readonly uncollated: ReadonlySet<ObjectId>;
}

export interface Survey {
  readonly catalog: Catalog;
  readonly items: ReadonlyMap<ObjectId, Item>;
  readonly graph: DependencyGraph;
  readonly isIgnored: (address: ObjectAddress) => boolean;
  /** The places that the models have. Such an object is never left out for what it needs. */
  readonly claims: { has(key: string): boolean };
}

export function findOutside(survey: Survey): Outside {
  const { catalog, items, graph, claims } = survey;
  const isClaimed = (id: ObjectId): boolean => {
    const item = items.get(id);
    return item !== undefined && claims.has(addressKey(item.address));
  };
  const next = (id: ObjectId): ObjectId[] => fallWith(id, survey).filter((one) => !isClaimed(one));

  const ids = new Set<ObjectId>();
  const uncollated = new Set<ObjectId>();
  const outsiders = rootsOf(survey, isClaimed).map((root): Outsider => {
    if (root.reason === "detail" || root.reason === "unlisted") return { ...root, dependants: [] };
    const fallen = reachable([root.id], next);
    for (const id of fallen) ids.add(id);
    const dependants = [...fallen].flatMap((id) => {
      const item = id === root.id ? undefined : items.get(id);
      return item && !goesWithoutSaying(id, item, fallen, root, graph)
        ? [describeItem(item, catalog)]
        : [];
    });
    if (!isCollation(root.id)) return { ...root, dependants: dependants.sort() };
    for (const { dependant } of graph.dependantsOf(root.id)) {
      const item = items.get(dependant);
      if (!item || !hasOwnCollation(item) || claims.has(collationKey(item.address))) continue;
      uncollated.add(dependant);
      dependants.push(`the collation of ${describeItem(item, catalog)}`);
    }
    return { ...root, dependants: dependants.sort() };
  });
  return { outsiders, ids, uncollated };
}

type Root = Omit<Outsider, "dependants">;

/** Any other member, such as a trigger, is code that the user would miss. */
const STRUCTURE: readonly ObjectAddress["kind"][] = ["column", "default", "constraint", "index"];

/** Whether it is a mere part of something that is left out, and so needs no line of its own. */
function goesWithoutSaying(
  id: ObjectId,
  { address, owner }: Item,
  fallen: ReadonlySet<ObjectId>,
  root: Root,
  graph: DependencyGraph,
): boolean {
  const isOfFallenColumn = ({ needs, kind }: DependencyRow): boolean =>
    kind !== "n" && fallen.has(needs);
  if (address.kind === "default" && graph.needsOf(id).some(isOfFallenColumn)) return true;
  if (owner && !STRUCTURE.includes(address.kind) && root.reason !== "ignored") return false;
  return address.kind === "sequence" || (owner !== undefined && fallen.has(owner));
}

function rootsOf(survey: Survey, isClaimed: (id: ObjectId) => boolean): Root[] {
  const { catalog, items, graph, isIgnored } = survey;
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
      .filter(([id, { owner }]) => !isClaimed(id) && !(owner && ignored.has(owner)))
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
function fallWith(id: ObjectId, { items, graph }: Survey): ObjectId[] {
  // To ignore these says that somebody else provides them, so their users can still be modelled.
  if (isSchema(id) || id.startsWith("pg_extension:")) return [];
  const wholesOf = (part: ObjectId): ObjectId[] =>
    // A foreign key has a part for each partition of its target, and outlives any of them.
    part.startsWith("pg_constraint:") || part.startsWith("pg_trigger:")
      ? []
      : graph.needsOf(part).flatMap(({ needs, kind }) => (kind === "i" ? [needs] : []));
  const dependants = graph.dependantsOf(id).map((edge) => edge.dependant);
  if (!isCollation(id)) return [...dependants, ...wholesOf(id)];
  // Most get a collation from a column, and do as well without it.
  return dependants.filter((dependant) =>
    [dependant, ...wholesOf(dependant)].some((one) => items.get(one)?.sql?.includes(" COLLATE ")),
  );
}
