import type { ModelsFile } from "../../models/models-file";
import { RENAMABLE_KINDS, type Rename } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import { MEMBER_KINDS } from "../../schema/kinds";
import { type Name, toName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { exists, renamesModel } from "../object-ref";
import { ProjectError } from "../project-error";

/** Reads each `model.old=new` or `old=new`. The model may go by its old name or by its new one. */
export function renamesFromFlags(
  flags: readonly string[],
  before: Schema,
  { schema: after, hints }: ModelsFile,
): Rename[] {
  const pairs = [...new Set(flags)].map(splitFlag);
  const topLevel = pairs.map(({ from, to }) => topLevelRename(from, to, before, after));
  const models = [...hints.renames, ...topLevel].flatMap((one) => one ?? []).filter(renamesModel);
  return pairs
    .map(({ flag, from, to }, index) => {
      const rename = topLevel[index] ?? memberRename(from, to, before, after, models);
      if (rename) return rename;
      throw new ProjectError(
        `--rename ${flag} fits no change: the migrations must have the old name, and the ` +
          "models the new one. Write model.old=new for a column, and old=new for a table.",
      );
    })
    .filter((rename) => !hints.renames.some((hinted) => isSame(hinted, rename)));
}

function splitFlag(flag: string): { flag: string; from: Name; to: Name } {
  const [from, to, extra] = flag.split("=").map((side) => toName(side.trim().replace(/^:/, "")));
  if (from && to && from !== to && extra === undefined) return { flag, from, to };
  throw new ProjectError(
    `--rename ${flag} is not understood. Write model.old=new for a column, and old=new for a table.`,
  );
}

function topLevelRename(from: Name, to: Name, before: Schema, after: Schema): Rename | undefined {
  const kind = RENAMABLE_KINDS.find(
    (one) => exists(before, { kind: one, name: from }) && exists(after, { kind: one, name: to }),
  );
  return kind && { kind, from, to };
}

function memberRename(
  source: Name,
  target: Name,
  before: Schema,
  after: Schema,
  models: readonly Rename[],
): Rename | undefined {
  const dot = source.lastIndexOf(".");
  if (dot < 0) return undefined;
  const [model, from] = [source.slice(0, dot), source.slice(dot + 1)];
  const to = target.slice(target.lastIndexOf(".") + 1);
  const moved = models.find((one) => one.to === model) ?? models.find((one) => one.from === model);
  const table = moved?.to ?? model;
  const kind = MEMBER_KINDS.find(
    (one) =>
      exists(before, { kind: one, table: moved?.from ?? model, name: from }) &&
      exists(after, { kind: one, table, name: to }),
  );
  return kind && { kind, table, from, to };
}
