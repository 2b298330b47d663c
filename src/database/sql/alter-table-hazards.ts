import type { AlterTableCmd, ColumnDef, Constraint } from "libpg-query";
import type { Hazard } from "../../plan/statement";
import {
  blocksReads,
  blocksWrites,
  breaksCode,
  duplicates,
  losesValues,
  missingValues,
  orphans,
} from "./hazard-kinds";
import type { SqlNode } from "./parser";
import { nodesIn, relationSql, textOf } from "./statement-kinds";

const VALIDATE_LATER = "Add it as NOT VALID, and validate it in a later migration.";

/** The common volatile functions. The parse tree cannot tell whether any other is volatile. */
const VOLATILE =
  /^(random|clock_timestamp|timeofday|nextval|gen_random_\w+|uuid_generate_v[14]\w*|uuidv[47])$/;

export function alterTableHazards(table: string, commands: readonly SqlNode[]): Hazard[] {
  return commands.flatMap((command) =>
    "AlterTableCmd" in command ? commandHazards(table, command.AlterTableCmd) : [],
  );
}

/** Whether it keeps readers out, however briefly it runs. */
export function locksExclusively(commands: readonly SqlNode[]): boolean {
  return commands.some((command) => {
    const { subtype = "AT_AddColumn", def } =
      "AlterTableCmd" in command ? command.AlterTableCmd : {};
    const addsReference = def && "Constraint" in def && def.Constraint.contype === "CONSTR_FOREIGN";
    return !addsReference && !/Validate|Statistics|Options|Trig|Cluster|Attach/.test(subtype);
  });
}

function rewrites(table: string, message: string): Hazard[] {
  return [{ kind: "rewrites-table", message }, blocksReads(table, "it is rewritten")];
}

function commandHazards(table: string, { subtype, name = "", def }: AlterTableCmd): Hazard[] {
  switch (subtype) {
    case "AT_AddColumn":
      return def && "ColumnDef" in def ? newColumnHazards(table, def.ColumnDef) : [];
    case "AT_DropColumn":
      return [losesValues(table, name), breaksCode(`${table}.${name}`)];
    case "AT_SetNotNull":
      return [missingValues(table, name, false), blocksReads(table, "its rows are checked")];
    case "AT_AlterColumnType":
      return [
        {
          kind: "can-fail",
          message: `Fails if a value of ${table}.${name} does not convert. A cast may also round or cut values.`,
        },
        ...rewrites(table, `Rewrites all of ${table}, unless the new type only widens the old.`),
      ];
    case "AT_AddConstraint":
      return def && "Constraint" in def ? constraintHazards(table, def.Constraint) : [];
    case "AT_ValidateConstraint":
      return [{ kind: "can-fail", message: `Fails if any row of ${table} breaks ${name}.` }];
    case "AT_SetLogged":
    case "AT_SetUnLogged":
    case "AT_SetTableSpace":
    case "AT_SetAccessMethod":
    case "AT_SetExpression":
      return rewrites(table, `Rewrites all of ${table}.`);
    default:
      return [];
  }
}

function newColumnHazards(table: string, column: ColumnDef): Hazard[] {
  const { colname = "", constraints = [], typeName } = column;
  const options = constraints.flatMap((node) => ("Constraint" in node ? node.Constraint : []));
  const has = (...kinds: readonly Constraint["contype"][]): boolean =>
    options.some(({ contype }) => kinds.includes(contype));
  const differsByRow =
    /^(small|big)?serial[248]?$/.test(textOf(typeName?.names?.at(-1)) ?? "") ||
    has("CONSTR_IDENTITY") ||
    options.some(({ contype, generated_kind: kind, raw_expr: value }) =>
      contype === "CONSTR_GENERATED"
        ? kind !== "v"
        : contype === "CONSTR_DEFAULT" && isVolatile(value),
    );
  if (differsByRow) return rewrites(table, `Rewrites all of ${table} to fill in ${colname}.`);
  const isEmpty = !has("CONSTR_DEFAULT", "CONSTR_GENERATED");
  return [
    ...(isEmpty && has("CONSTR_NOTNULL", "CONSTR_PRIMARY")
      ? [missingValues(table, colname, true)]
      : []),
    ...(has("CONSTR_CHECK") || (!isEmpty && has("CONSTR_FOREIGN"))
      ? [blocksReads(table, "its rows are checked", VALIDATE_LATER)]
      : []),
    ...(has("CONSTR_UNIQUE", "CONSTR_PRIMARY") ? [blocksReads(table, "its index is built")] : []),
  ];
}

function isVolatile(expression: SqlNode | undefined): boolean {
  return [...nodesIn(expression)].some(
    (part) => "FuncCall" in part && VOLATILE.test(textOf(part.FuncCall.funcname?.at(-1)) ?? ""),
  );
}

function constraintHazards(table: string, constraint: Constraint): Hazard[] {
  const names = (nodes: readonly SqlNode[] = []): string[] =>
    nodes.flatMap((node) => textOf(node) ?? []);
  const broken: Hazard = {
    kind: "can-fail",
    message: `Fails if any row of ${table} breaks ${constraint.conname ?? "the constraint"}.`,
  };
  if (constraint.skip_validation || constraint.indexname) return [];
  switch (constraint.contype) {
    case "CONSTR_CHECK":
    case "CONSTR_NOTNULL":
      return [broken, blocksReads(table, "its rows are checked", VALIDATE_LATER)];
    case "CONSTR_EXCLUSION":
      return [broken, blocksReads(table, "its index is built")];
    case "CONSTR_FOREIGN": {
      const target = relationSql(constraint.pktable);
      return [
        orphans(table, names(constraint.fk_attrs), target, names(constraint.pk_attrs)),
        blocksWrites(`${table} and ${target}`, "the rows are checked", VALIDATE_LATER),
      ];
    }
    case "CONSTR_PRIMARY":
    case "CONSTR_UNIQUE": {
      const advice = "Build a unique index concurrently first, then add it with USING INDEX.";
      const keys = names(constraint.keys);
      const required = constraint.contype === "CONSTR_PRIMARY" ? keys : [];
      return [
        duplicates(table, keys, constraint.nulls_not_distinct),
        ...required.map((key) => missingValues(table, key, false)),
        blocksReads(table, "its index is built", advice),
      ];
    }
    default:
      return [];
  }
}
