// Gives every surviving object its new name, and frees the names that new objects need.
import { hashedName } from "../schema/generated-names";
import type { SqlPath } from "../schema/names";
import { quoteName, quotePath } from "../schema/sql-quote";
import { breaksCode } from "./hazards";
import type { Id } from "./identity";
import {
  type DatabaseObject,
  type Locate,
  type CatalogName,
  statement,
} from "./objects/database-object";
import { grantUsage, setSchemaSql } from "./objects/environment";
import type { Statement } from "./statement";

interface Occupant {
  readonly id: Id;
  readonly catalogName: CatalogName;
  /** Its final name. An object that is dropped later has none. */
  readonly goal: SqlPath | undefined;
  path: SqlPath;
}

export interface Renaming {
  readonly statements: readonly Statement[];
  /** Where everything is afterwards. */
  readonly locate: Locate;
}

function slotsOf({ label, namespaces, parent }: CatalogName, { schema, name }: SqlPath): string[] {
  return namespaces.map((namespace) => {
    const isShared = ["relation", "type", "function"].includes(namespace);
    const key = namespace === "own" ? label : namespace;
    return JSON.stringify([key, isShared ? schema : parent?.id, name]);
  });
}

/** A test for whether an object holds a name that one of `wanting` needs. */
export function wantsNameOf(
  wanting: Iterable<DatabaseObject>,
): (holder: DatabaseObject) => boolean {
  let wanted: Set<string> | undefined;
  const slots = ({ catalogName }: DatabaseObject): string[] =>
    catalogName ? slotsOf(catalogName, catalogName.path) : [];
  return (holder) => {
    const taken = (wanted ??= new Set([...wanting].flatMap(slots)));
    return slots(holder).some((slot) => taken.has(slot));
  };
}

export function locateIn(objects: ReadonlyMap<Id, DatabaseObject>): Locate {
  return (id) => {
    const catalogName = objects.get(id)?.catalogName;
    if (!catalogName) throw new Error(`The planner has no name for ${id}.`);
    return catalogName.path;
  };
}

/** `standing` are the objects that exist at this point, and `after` those that will in the end. */
export function planRenames(
  standing: readonly DatabaseObject[],
  after: ReadonlyMap<Id, DatabaseObject>,
): Renaming {
  const statements: Statement[] = [];
  const occupants = new Map<Id, Occupant>();
  const holders = new Map<string, Occupant>();
  const settle = (occupant: Occupant, path: SqlPath): void => {
    for (const slot of slotsOf(occupant.catalogName, occupant.path)) {
      if (holders.get(slot) === occupant) holders.delete(slot);
    }
    occupant.path = path;
    for (const slot of slotsOf(occupant.catalogName, path)) holders.set(slot, occupant);
  };
  const isTaken = (occupant: Occupant, path: SqlPath, by: (other: Occupant) => boolean): boolean =>
    slotsOf(occupant.catalogName, path).some((slot) => {
      const holder = holders.get(slot);
      return holder !== undefined && holder !== occupant && by(holder);
    });
  const locate: Locate = (id) => occupants.get(id)?.path ?? locateIn(after)(id);

  const rename = (occupant: Occupant, name: string): void => {
    const isFinal = name === occupant.goal?.name;
    const sql = renameSql(occupant, name, locate);
    const hazards = isFinal ? renameHazards(occupant, locate) : [];
    const locksItselfOnly = ["INDEX", "SEQUENCE"].includes(occupant.catalogName.label);
    statements.push(
      statement(sql, {
        hazards,
        subject: subjectOf(occupant),
        ...(locksItselfOnly && { letsReadsPass: true }),
      }),
    );
    const { parent, renameCopies } = occupant.catalogName;
    if (parent && renameCopies) {
      statements.push(
        statement(renameCopies(quotePath(locate(parent.id)), occupant.path.name, name)),
      );
    }
    settle(occupant, { ...occupant.path, name });
  };
  const moveAside = (occupant: Occupant): void =>
    rename(occupant, hashedName(occupant.path.name, occupant.id));

  const isWanted = wantsNameOf(after.values());
  const inTheWay: Occupant[] = [];
  for (const object of standing) {
    const { id, catalogName } = object;
    if (!catalogName) continue;
    const occupant = {
      id,
      catalogName,
      goal: after.get(id)?.catalogName?.path,
      path: catalogName.path,
    };
    occupants.set(id, occupant);
    if (!occupant.goal && isWanted(object)) inTheWay.push(occupant);
  }
  const everyone = [...occupants.values()];
  const changesSchema = ({ catalogName, goal, path }: Occupant): boolean =>
    !catalogName.parent && goal !== undefined && goal.schema !== path.schema;
  const changesName = ({ goal, path }: Occupant): boolean =>
    goal !== undefined && goal.name !== path.name;
  if (inTheWay.length === 0 && !everyone.some((one) => changesSchema(one) || changesName(one))) {
    return { statements, locate };
  }
  for (const occupant of everyone) settle(occupant, occupant.path);
  inTheWay.forEach(moveAside);

  for (const mover of everyone.filter(changesSchema)) {
    const schema = mover.goal?.schema;
    const group = [
      mover,
      ...everyone.filter(({ catalogName }) => catalogName.parent?.id === mover.id),
    ];
    for (const one of group) if (isTaken(one, { ...one.path, schema }, () => true)) moveAside(one);
    const sql = setSchemaSql(targetSql(mover), schema);
    statements.push(
      statement(sql, { hazards: renameHazards(mover, locate), subject: subjectOf(mover) }),
    );
    for (const one of group) settle(one, { ...one.path, schema });
    const isNew = after.has(`schema ${schema}`) && !occupants.has(`schema ${schema}`);
    if (isNew && mover.catalogName.label === "TABLE") statements.push(grantUsage(mover.path));
  }

  // Renames can form a chain, or a cycle, which a temporary name breaks.
  for (
    let waiting = everyone.filter(changesName);
    waiting[0];
    waiting = waiting.filter(changesName)
  ) {
    const emitted = statements.length;
    for (const occupant of waiting) {
      const { goal } = occupant;
      if (goal && !isTaken(occupant, goal, changesName)) rename(occupant, goal.name);
    }
    const blocker = waiting.find(({ path, catalogName }) => path.name === catalogName.path.name);
    if (statements.length === emitted) moveAside(blocker ?? waiting[0]);
  }
  return { statements, locate };
}

function subjectOf({ catalogName }: Occupant): Statement["subject"] {
  return catalogName.subject ?? { table: catalogName.parent?.name };
}

function targetSql({ catalogName, path }: Occupant): string {
  return `${catalogName.label} ${quotePath(path)}${catalogName.signature ?? ""}`;
}

function renameSql(occupant: Occupant, name: string, locate: Locate): string {
  const { label, parent, namespaces } = occupant.catalogName;
  const [from, to] = [quoteName(occupant.path.name), quoteName(name)];
  if (parent && (label === "COLUMN" || label === "CONSTRAINT")) {
    return `ALTER ${parent.label} ${quotePath(locate(parent.id))} RENAME ${label} ${from} TO ${to}`;
  }
  if (parent && namespaces.includes("own")) {
    return `ALTER ${label} ${from} ON ${quotePath(locate(parent.id))} RENAME TO ${to}`;
  }
  return `ALTER ${targetSql(occupant)} RENAME TO ${to}`;
}

function renameHazards({ catalogName }: Occupant, locate: Locate): Statement["hazards"] {
  if (!catalogName.isQueried) return [];
  const { schema, name } = catalogName.path;
  const within = catalogName.parent ? locate(catalogName.parent.id).name : schema;
  return [
    breaksCode(
      `Code that still says ${within === undefined ? name : `${within}.${name}`} fails.`,
      "Deploy the code with the migration, or add the new name first and remove the old one later.",
    ),
  ];
}
