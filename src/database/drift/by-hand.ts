// What SQL migrations did to the schema. It is part of the history, though no models have it.
import type { AlterTableCmd, ColumnDef, Node, ObjectType, RangeVar } from "libpg-query";
import { isNameToken, sqlTokens } from "../../schema/sql-tokens";
import { type SqlParser, SqlSyntaxError } from "../sql/parser";
import { walk } from "../introspection/expressions/syntax";
import {
  type MemberAddressKind,
  type ObjectAddress,
  memberAddress,
  addressKey,
} from "../introspection/object-address";

export interface SqlMigration {
  readonly name: string;
  /** Its forward part. */
  readonly sql: string;
}

/** `extra`, `missing`, `changed` for any aspect, or the label of one aspect. */
type Effect = readonly [place: ObjectAddress, ...effects: string[]];

/** Stands for the name of an index or constraint that PostgreSQL chose. */
const UNNAMED = "";

const KINDS: Partial<Record<ObjectType, ObjectAddress["kind"]>> = {
  OBJECT_TABLE: "relation",
  OBJECT_FOREIGN_TABLE: "relation",
  OBJECT_VIEW: "relation",
  OBJECT_MATVIEW: "relation",
  OBJECT_COLUMN: "column",
  OBJECT_INDEX: "index",
  OBJECT_TABCONSTRAINT: "constraint",
  OBJECT_TRIGGER: "trigger",
  OBJECT_SEQUENCE: "sequence",
  OBJECT_TYPE: "type",
  OBJECT_DOMAIN: "type",
  OBJECT_FUNCTION: "function",
  OBJECT_PROCEDURE: "function",
  OBJECT_ROUTINE: "function",
};

const COLUMN_EFFECTS: Readonly<Record<string, readonly string[]>> = {
  AT_DropColumn: ["missing"],
  AT_ColumnDefault: ["default"],
  AT_SetNotNull: ["nullability"],
  AT_DropNotNull: ["nullability"],
  AT_AlterColumnType: ["type", "collation"],
  AT_AddIdentity: ["identity", "sequence"],
  AT_SetIdentity: ["identity", "sequence"],
  AT_DropIdentity: ["identity", "sequence"],
  AT_DropExpression: ["generated value"],
  AT_SetExpression: ["generated value"],
};

/** Gives the name of the migration that accounts for an effect on a place, if one does. */
export function doneByHand(
  parser: SqlParser,
  migrations: readonly SqlMigration[],
  defaultSchema: string,
): (address: ObjectAddress, effect: string) => string | undefined {
  const effects = new Map<string, string>();
  const mentions = new Map<string, string>();
  // An index is dropped, renamed and commented on without its table.
  const keyOf = (address: ObjectAddress, effect: string): string => {
    const parent =
      address.kind === "index" && address.name !== UNNAMED ? undefined : address.parent;
    const schema = address.kind === "server" ? undefined : (address.schema ?? defaultSchema);
    return `${addressKey({ ...address, parent, schema })}\0${effect}`;
  };
  for (const { name, sql } of migrations) {
    for (const node of statementsOf(parser, sql)) {
      for (const [address, ...what] of effectsOf(node))
        for (const effect of what) effects.set(keyOf(address, effect), name);
      if (!("DoStmt" in node)) continue;
      walk(node, (key, code) => {
        for (const token of key === "sval" ? sqlTokens(String(code)) : []) {
          if (isNameToken(token)) mentions.set(token.value, name);
        }
      });
    }
  }
  return (address, effect) => {
    const exact = effects.get(keyOf(address, effect));
    if (exact !== undefined || effect === "missing") return exact;
    if (effect !== "extra") return effects.get(keyOf(address, "changed"));
    return effects.get(keyOf({ ...address, name: UNNAMED }, effect)) ?? mentions.get(address.name);
  };
}

function statementsOf(parser: SqlParser, sql: string): Node[] {
  try {
    return parser.split(sql).map(({ node }) => node);
  } catch (error) {
    if (error instanceof SqlSyntaxError) return [];
    throw error;
  }
}

function relation(
  range: RangeVar | undefined,
  kind: ObjectAddress["kind"] = "relation",
): ObjectAddress {
  return { kind, schema: range?.schemaname, name: range?.relname ?? "" };
}

/** From a dotted name, such as that in `DROP` or `COMMENT ON`. */
function placeOf(
  kind: ObjectAddress["kind"],
  object: Node | readonly Node[] | undefined,
): ObjectAddress {
  const parts: string[] = [];
  const name = object && "ObjectWithArgs" in object ? object.ObjectWithArgs.objname : object;
  walk(name, (key, value) => key === "sval" && parts.unshift(String(value)));
  const [last = "", second, third] = parts;
  const isMember = ["column", "constraint", "trigger"].includes(kind);
  return isMember
    ? { kind, name: last, parent: second, schema: third }
    : { kind, name: last, schema: second };
}

const made = (address: ObjectAddress): Effect[] => [[address, "extra", "changed"]];

function effectsOf(node: Node): Effect[] {
  if ("CreateStmt" in node) return made(relation(node.CreateStmt.relation));
  if ("CreateForeignTableStmt" in node)
    return made(relation(node.CreateForeignTableStmt.base?.relation));
  if ("CreateTableAsStmt" in node) return made(relation(node.CreateTableAsStmt.into?.rel));
  if ("SelectStmt" in node && node.SelectStmt.intoClause) {
    return made(relation(node.SelectStmt.intoClause.rel));
  }
  if ("ViewStmt" in node) return made(relation(node.ViewStmt.view));
  if ("CreateSeqStmt" in node) return made(relation(node.CreateSeqStmt.sequence, "sequence"));
  if ("AlterSeqStmt" in node) return made(relation(node.AlterSeqStmt.sequence, "sequence"));
  if ("CreateEnumStmt" in node) return made(placeOf("type", node.CreateEnumStmt.typeName));
  if ("AlterEnumStmt" in node) return made(placeOf("type", node.AlterEnumStmt.typeName));
  if ("CreateDomainStmt" in node) return made(placeOf("type", node.CreateDomainStmt.domainname));
  if ("AlterDomainStmt" in node) return made(placeOf("type", node.AlterDomainStmt.typeName));
  if ("CreateFunctionStmt" in node)
    return made(placeOf("function", node.CreateFunctionStmt.funcname));
  if ("AlterFunctionStmt" in node)
    return made(placeOf("function", node.AlterFunctionStmt.func?.objname));
  if ("CreateForeignServerStmt" in node)
    return made({ kind: "server", name: node.CreateForeignServerStmt.servername ?? "" });
  if ("AlterForeignServerStmt" in node)
    return made({ kind: "server", name: node.AlterForeignServerStmt.servername ?? "" });
  if ("IndexStmt" in node) {
    return made(
      memberAddress("index", relation(node.IndexStmt.relation), node.IndexStmt.idxname ?? UNNAMED),
    );
  }
  if ("CreateTrigStmt" in node) {
    return made(
      memberAddress(
        "trigger",
        relation(node.CreateTrigStmt.relation),
        node.CreateTrigStmt.trigname ?? "",
      ),
    );
  }
  if ("AlterTableStmt" in node) {
    const table = relation(node.AlterTableStmt.relation);
    return (node.AlterTableStmt.cmds ?? []).flatMap((one) =>
      "AlterTableCmd" in one ? alteration(table, one.AlterTableCmd) : [],
    );
  }
  if ("DropStmt" in node) {
    const { removeType, objects = [] } = node.DropStmt;
    const kind = removeType && KINDS[removeType];
    return kind ? objects.map((object) => [placeOf(kind, object), "missing"]) : [];
  }
  if ("CommentStmt" in node) {
    const { objtype, object } = node.CommentStmt;
    const kind = objtype && KINDS[objtype];
    return kind ? [[placeOf(kind, object), "comment"]] : [];
  }
  if ("RenameStmt" in node) {
    const { renameType, relation: range, object, subname, newname = "" } = node.RenameStmt;
    const kind = renameType && KINDS[renameType];
    if (!kind) return [];
    const whole = range ? relation(range, kind) : placeOf(kind, object);
    const old =
      subname === undefined ? whole : memberAddress(kind as MemberAddressKind, whole, subname);
    return [[old, "missing"], ...made({ ...old, name: newname })];
  }
  return [];
}

function alteration(
  table: ObjectAddress,
  { subtype = "AT_AddColumn", name = "", def }: AlterTableCmd,
): Effect[] {
  const constraint = (node: Node): Effect[] =>
    "Constraint" in node &&
    /UNIQUE|PRIMARY|FOREIGN|CHECK|EXCLUSION/.test(node.Constraint.contype ?? "")
      ? made(memberAddress("constraint", table, node.Constraint.conname ?? UNNAMED))
      : [];
  const onColumn = COLUMN_EFFECTS[subtype];
  if (onColumn) return [[memberAddress("column", table, name), ...onColumn]];
  switch (subtype) {
    case "AT_AddColumn": {
      const column: ColumnDef = def && "ColumnDef" in def ? def.ColumnDef : {};
      return [
        ...made(memberAddress("column", table, column.colname ?? "")),
        ...(column.constraints ?? []).flatMap(constraint),
      ];
    }
    case "AT_AddConstraint":
      return def ? constraint(def) : [];
    case "AT_DropConstraint":
      return [[memberAddress("constraint", table, name), "missing"]];
    case "AT_ValidateConstraint":
      return [[memberAddress("constraint", table, name), "NOT VALID"]];
    case "AT_SetRelOptions":
    case "AT_ResetRelOptions":
      return [[table, "list of storage parameters"]];
    case "AT_SetLogged":
    case "AT_SetUnLogged":
      return [[table, "UNLOGGED"]];
    default:
      return [];
  }
}
