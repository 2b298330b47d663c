// What runs after the transaction: concurrent indexes are built, the indexes that they replace are
// dropped, and the new ones are renamed. So there is no moment without an index or its uniqueness.
import { hashedName } from "../schema/generated-names";
import type { SqlPath } from "../schema/names";
import { quoteName, quotePath } from "../schema/sql-quote";
import type { Id } from "./identity";
import { type DatabaseObject, type Locate, statement } from "./objects/database-object";
import { wantsNameOf } from "./renames";
import type { Statement } from "./statement";
import type { Objects } from "./take-down";
import { carryingAtOnce } from "./unmodelled/carry";
import type { PlannedObjects } from "./unmodelled/rebuilt";

export interface AfterCommit {
  /** The ids of the objects that are created, and of those that are dropped, after the commit. */
  readonly built: ReadonlySet<Id>;
  readonly dropped: ReadonlySet<Id>;
  /** The objects after the change, with a temporary name for each whose name is still taken. */
  readonly after: Objects;
  /** The drops and renames that follow the concurrent builds. */
  readonly finish: (locate: Locate) => Statement[];
  /** Drops what the migration may have left when it is reverted unfinished. */
  readonly tidy: (locate: Locate) => Statement[];
}

/** Derived from the name alone, so that reverting finds what an interrupted build left. */
function temporaryPath(path: SqlPath): SqlPath {
  return { ...path, name: hashedName(path.name, "concurrently") };
}

function isNamesake(old: DatabaseObject, object: DatabaseObject): boolean {
  return old.catalogName?.path.name === object.catalogName?.path.name;
}

/** Whether an index or key replaces the old one: by its name, or by keeping a column unique. */
function succeeds(old: DatabaseObject, object: DatabaseObject): boolean {
  if (old.owner !== object.owner) return false;
  const sharesColumn = old.uniqueColumns?.some((id) => object.uniqueColumns?.includes(id));
  return isNamesake(old, object) || sharesColumn === true;
}

/** `disturbed` are the columns whose values change. */
export function afterCommitOf(objects: PlannedObjects, disturbed: ReadonlySet<Id>): AfterCommit {
  const { change, before, after, dropped } = objects;
  const isIndexed = ({ kind }: DatabaseObject): boolean => kind === "index" || kind === "key";
  const creates = (id: Id): boolean => !before.has(id) || dropped.has(id);
  const created = [...after.values()].filter(({ id }) => creates(id));
  const coming = created.filter(
    (one) => isIndexed(one) && !before.has(one.id) && !creates(one.owner ?? one.id),
  );
  const going = [...dropped]
    .flatMap((id) => before.get(id) ?? [])
    .filter((one) => isIndexed(one) && !after.has(one.id) && !dropped.has(one.owner ?? one.id));

  // A foreign key is created in the transaction, and depends on whichever key exists then.
  const needed = new Set(
    created.flatMap(({ kind, needs }) => (kind === "foreign-key" ? needs : [])),
  );
  const isNeeded = ({ provides = [] }: DatabaseObject): boolean =>
    provides.some((key) => needed.has(key));
  const canWait = (old: DatabaseObject): boolean => {
    const { id, owner = id, catalogName, needs, reads = [] } = old;
    return (
      old.dropIfExists !== undefined &&
      !isNeeded(old) &&
      after.get(owner)?.catalogName?.path.schema === catalogName?.path.schema &&
      [...needs, ...reads].every((one) => !dropped.has(one) && !disturbed.has(one))
    );
  };
  // If the old unique index cannot stay until then, the new one is built in the transaction.
  const leavesNoGap = (index: DatabaseObject): boolean =>
    !index.uniqueColumns ||
    going.every((old) => !old.uniqueColumns || !succeeds(old, index) || canWait(old));
  const built = coming.filter((one) => one.concurrently && !isNeeded(one) && leavesNoGap(one));

  const isWanted = wantsNameOf(after.values());
  const waiting = going
    .filter(canWait)
    .filter(
      (old) =>
        built.some((index) => succeeds(old, index)) ||
        (old.concurrently && !old.uniqueColumns && !isWanted(old)),
    );
  const swaps = built.flatMap((index) => {
    const old = waiting.find((one) => succeeds(one, index) && isNamesake(one, index));
    const { catalogName } = index;
    return old && catalogName
      ? {
          old,
          index: {
            ...index,
            catalogName: { ...catalogName, path: temporaryPath(catalogName.path) },
          },
          name: catalogName.path.name,
        }
      : [];
  });
  const meanwhile =
    swaps.length === 0
      ? after
      : new Map([...after, ...swaps.map(({ index }) => [index.id, index] as const)]);

  const finish = (locate: Locate): Statement[] => [
    ...carryingAtOnce(
      { ...objects, after: meanwhile },
      new Map(swaps.map(({ old, index }) => [old.id, index])),
    ),
    ...waiting.flatMap((old) => old.dropIfExists?.(locate, true) ?? []),
    ...swaps.map(({ index, name }) =>
      statement(`ALTER INDEX ${quotePath(locate(index.id))} RENAME TO ${quoteName(name)}`),
    ),
  ];

  const tidy = (locate: Locate): Statement[] =>
    (change.direction === "backward" ? coming : [])
      .filter((object) => !built.includes(object))
      .flatMap((object) => {
        const index = going.find((one) => one.concurrently && succeeds(one, object));
        if (!index?.catalogName) return [];
        if (!isNamesake(index, object)) return object.dropIfExists?.(locate, false) ?? [];
        const path = temporaryPath(index.catalogName.path);
        return index.dropIfExists?.(() => path, false) ?? [];
      });

  return {
    built: withComments(built, after),
    dropped: withComments(waiting, before),
    after: meanwhile,
    finish,
    tidy,
  };
}

function withComments(indexes: readonly DatabaseObject[], objects: Objects): Set<Id> {
  const ids = new Set(indexes.map(({ id }) => id));
  if (ids.size === 0) return ids;
  for (const { id, kind, owner = id } of objects.values()) {
    if (kind === "comment" && ids.has(owner)) ids.add(id);
  }
  return ids;
}
