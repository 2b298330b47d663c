import type { Name, SqlPath } from "../../schema/names";
import type { Table } from "../../schema/schema";
import type { Change } from "../change";
import type { Id } from "../identity";
import type { SequencePlan } from "../sequence-plan";
import type { Side } from "../side";
import type { Label } from "./database-object";

/** The table or view that a member belongs to, with what planning the member needs. */
export interface MemberOwner {
  readonly change: Change;
  readonly side: Side;
  readonly id: Id;
  readonly name: Name;
  readonly label: Label;
  readonly path: SqlPath;
  readonly sql: string;
  readonly table?: Table;
  /** A member's id is made from its definition, so an equal member with a new name is a rename. */
  readonly memberId: (kind: string, definition: string) => Id;
}

export type TableRelation = MemberOwner & {
  readonly table: Table;
  readonly sequencePlan: SequencePlan;
};

export function memberIds(owner: Id): MemberOwner["memberId"] {
  const counts = new Map<Id, number>();
  return (kind, definition) => {
    const id = `${owner} ${kind} ${definition}`;
    const count = counts.get(id) ?? 0;
    counts.set(id, count + 1);
    return count === 0 ? id : `${id} #${count}`;
  };
}

/** What a unique key provides, and a foreign key needs. */
export function keyId(table: Id, columns: readonly Id[]): Id {
  return `key of ${table} on ${columns.toSorted().join()}`;
}

export function primaryKeyId(table: Id): Id {
  return `primary key of ${table}`;
}

/**
 * A key's `reads`. PostgreSQL rebuilds a key's index on a change of type, which a foreign key that
 * depends on it prevents. A foreign key over the converted column is dropped anyway, but no foreign
 * key covers a column that is only in the key's INCLUDE.
 */
export function includedColumns({ side, table }: MemberOwner, names: readonly Name[] = []): Id[] {
  return table ? names.map((name) => side.column(table, name)) : [];
}
