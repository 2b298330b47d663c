import { type Definitions, MEMBER_KINDS, type MemberKind, membersOf } from "../../schema/kinds";
import { compareText } from "../../schema/names";
import type { Table, View } from "../../schema/schema";
import type { DatabaseObject } from "./database-object";
import type { MemberOwner } from "./relation";
import { indexObjects } from "./table-index";
import { triggerObject } from "./trigger";

const MEMBER_OBJECTS: {
  readonly [Kind in MemberKind]: (
    relation: MemberOwner,
    member: Definitions[Kind],
  ) => DatabaseObject | DatabaseObject[];
} = {
  // CREATE TABLE includes these two, so `tableObjects` plans them.
  field: () => [],
  constraint: () => [],
  index: indexObjects,
  trigger: triggerObject,
};

/** A table's members are planned in the order of their names, and a view's as they are written. */
export function memberObjects(relation: MemberOwner, owner: Table | View): DatabaseObject[] {
  return MEMBER_KINDS.flatMap(<Kind extends MemberKind>(kind: Kind) =>
    membersOf(owner, kind)
      .toSorted((a, b) => (relation.table ? compareText(a.name, b.name) : 0))
      .flatMap((member) => MEMBER_OBJECTS[kind](relation, member)),
  );
}
