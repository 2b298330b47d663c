// What SQL migrations did to the schema. It is part of the history, though no models have it.
import type { AlterTableCmd, ColumnDef, Node, ObjectType, RangeVar } from "libpg-query";
import { isMemberKind, type ObjectKind } from "../../schema/kinds";
import { isNameToken, sqlTokens } from "../../schema/sql-tokens";
import { type SqlParser, SqlSyntaxError } from "../sql/parser";
import { walk } from "../introspection/expressions/syntax";
import {
  type AddressKindOf,
  isGlobalKind,
  type MemberAddressKind,
  type ObjectAddress,
  memberAddress,
  addressKey,
} from "../introspection/object-address";

export interface ForwardSql {
  readonly name: string;
  /** Its forward part. */
  readonly sql: string;
}

/** `extra`, `missing`, `changed` for any aspect, or the label of one aspect. */
type Effect = readonly [address: ObjectAddress, ...effects: string[]];

/** Stands for the name of an index or constraint that PostgreSQL chose. */
const UNNAMED = "";

type Path = Omit<ObjectAddress, "kind">;

/** How SQL refers to the objects of one kind. */
interface Syntax {
  /** As in `DROP`, `COMMENT ON` and `RENAME`. */
  readonly types: readonly ObjectType[];
  /** The statements that create or alter one, each with where that object is. */
  readonly definedBy: {
    readonly [One in Node as keyof One]?: (statement: One[keyof One]) => Path | undefined;
  };
}

const SYNTAX: Readonly<Record<AddressKindOf<ObjectKind>, Syntax>> = {
  // Schemas and extensions that the models lack are never drift.
  schema: { types: [], definedBy: {} },
  extension: { types: [], definedBy: {} },
  server: {
    types: [],
    definedBy: {
      CreateForeignServerStmt: ({ servername = "" }) => ({ name: servername }),
      AlterForeignServerStmt: ({ servername = "" }) => ({ name: servername }),
    },
  },
  type: {
    types: ["OBJECT_TYPE", "OBJECT_DOMAIN"],
    definedBy: {
      CreateEnumStmt: ({ typeName }) => dottedPath(typeName),
      AlterEnumStmt: ({ typeName }) => dottedPath(typeName),
      CreateDomainStmt: ({ domainname }) => dottedPath(domainname),
      AlterDomainStmt: ({ typeName }) => dottedPath(typeName),
    },
  },
  sequence: {
    types: ["OBJECT_SEQUENCE"],
    definedBy: {
      CreateSeqStmt: ({ sequence }) => rangePath(sequence),
      AlterSeqStmt: ({ sequence }) => rangePath(sequence),
    },
  },
  function: {
    types: ["OBJECT_FUNCTION", "OBJECT_PROCEDURE", "OBJECT_ROUTINE"],
    definedBy: {
      CreateFunctionStmt: ({ funcname }) => dottedPath(funcname),
      AlterFunctionStmt: ({ func }) => dottedPath(func?.objname),
    },
  },
  relation: {
    types: ["OBJECT_TABLE", "OBJECT_FOREIGN_TABLE", "OBJECT_VIEW", "OBJECT_MATVIEW"],
    definedBy: {
      CreateStmt: ({ relation }) => rangePath(relation),
      CreateForeignTableStmt: ({ base }) => rangePath(base?.relation),
      CreateTableAsStmt: ({ into }) => rangePath(into?.rel),
      SelectStmt: ({ intoClause }) => intoClause && rangePath(intoClause.rel),
      ViewStmt: ({ view }) => rangePath(view),
    },
  },
  // `alteration` reads the commands of ALTER TABLE, which define these two.
  column: { types: ["OBJECT_COLUMN"], definedBy: {} },
  constraint: { types: ["OBJECT_TABCONSTRAINT"], definedBy: {} },
  index: {
    types: ["OBJECT_INDEX"],
    definedBy: { IndexStmt: ({ relation, idxname = UNNAMED }) => memberPath(relation, idxname) },
  },
  trigger: {
    types: ["OBJECT_TRIGGER"],
    definedBy: { CreateTrigStmt: ({ relation, trigname = "" }) => memberPath(relation, trigname) },
  },
};

const KINDS = Object.keys(SYNTAX) as readonly (keyof typeof SYNTAX)[];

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

/** Gives the name of the migration that accounts for an effect on an object, if one does. */
export function doneByHand(
  parser: SqlParser,
  migrations: readonly ForwardSql[],
  defaultSchema: string,
): (address: ObjectAddress, effect: string) => string | undefined {
  const effects = new Map<string, string>();
  const mentions = new Map<string, string>();
  // An index is dropped, renamed and commented on without its table.
  const keyOf = (address: ObjectAddress, effect: string): string => {
    const parent =
      address.kind === "index" && address.name !== UNNAMED ? undefined : address.parent;
    const schema = isGlobalKind(address.kind) ? undefined : (address.schema ?? defaultSchema);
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

function* statementsOf(parser: SqlParser, sql: string): Generator<Node> {
  try {
    for (const { node } of parser.split(sql)) yield node;
  } catch (error) {
    if (!(error instanceof SqlSyntaxError)) throw error;
  }
}

function rangePath(range: RangeVar | undefined): Path {
  return { schema: range?.schemaname, name: range?.relname ?? "" };
}

function memberPath(range: RangeVar | undefined, name: string): Path {
  return { schema: range?.schemaname, parent: range?.relname ?? "", name };
}

/** From a dotted name, such as that in `DROP` or `COMMENT ON`. */
function dottedPath(object: Node | readonly Node[] | undefined, kind = ""): Path {
  const parts: string[] = [];
  const name = object && "ObjectWithArgs" in object ? object.ObjectWithArgs.objname : object;
  walk(name, (key, value) => key === "sval" && parts.unshift(String(value)));
  const [last = "", second, third] = parts;
  const namesTable = kind === "column" || (isMemberKind(kind) && kind !== "index");
  return namesTable
    ? { name: last, parent: second, schema: third }
    : { name: last, schema: second };
}

function kindOf(type: ObjectType | undefined): ObjectAddress["kind"] | undefined {
  return type && KINDS.find((kind) => SYNTAX[kind].types.includes(type));
}

const made = (address: ObjectAddress): Effect[] => [[address, "extra", "changed"]];

function effectsOf(node: Node): Effect[] {
  const [type, statement] = Object.entries(node)[0] as [keyof Syntax["definedBy"], never];
  for (const kind of KINDS) {
    const path = SYNTAX[kind].definedBy[type]?.(statement);
    if (path) return made({ kind, ...path });
  }
  if ("AlterTableStmt" in node) {
    const table = { kind: "relation", ...rangePath(node.AlterTableStmt.relation) } as const;
    return (node.AlterTableStmt.cmds ?? []).flatMap((one) =>
      "AlterTableCmd" in one ? alteration(table, one.AlterTableCmd) : [],
    );
  }
  if ("DropStmt" in node) {
    const { removeType, objects = [] } = node.DropStmt;
    const kind = kindOf(removeType);
    return kind ? objects.map((object) => [{ kind, ...dottedPath(object, kind) }, "missing"]) : [];
  }
  if ("CommentStmt" in node) {
    const { objtype, object } = node.CommentStmt;
    const kind = kindOf(objtype);
    return kind ? [[{ kind, ...dottedPath(object, kind) }, "comment"]] : [];
  }
  if ("RenameStmt" in node) {
    const { renameType, relation: range, object, subname, newname = "" } = node.RenameStmt;
    const kind = kindOf(renameType);
    if (!kind) return [];
    const whole = { kind, ...(range ? rangePath(range) : dottedPath(object, kind)) };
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
