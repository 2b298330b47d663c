// The edits that give SQL the new names, and keep its meaning and the names of its columns.
import { groupBy } from "../group-by";
import { quoteName, quotePath, quoteText } from "../sql-quote";
import { isWritten, type Mention, type Nameable } from "./mention";
import type { Resolution } from "./resolve";

export interface SqlEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A mention of a renamed object that cannot be edited automatically. */
export interface Unfollowed {
  readonly mention: Mention;
  /**
   * `using` or `natural`: the join compares columns whose names now differ. `doubt`: the name may
   * mean something else. `taken`: the new name already means something else there.
   */
  readonly reason: "using" | "natural" | "doubt" | "taken";
}

export interface Followed {
  readonly edits: readonly SqlEdit[];
  readonly unfollowed: readonly Unfollowed[];
}

export function followRenames(sql: string, { mentions, localNames }: Resolution): Followed {
  const edits: SqlEdit[] = [];
  const unfollowed: Unfollowed[] = [];
  // One name may mention several objects, as in USING. All must then be renamed alike.
  const byStart = groupBy(mentions.filter(isWritten), ({ start }) => start);
  for (const all of byStart.values()) {
    const mention = all.find(({ isFormer }) => isFormer) ?? all.find(isCaptured);
    if (!mention) continue;
    const reason = obstacle(mention, all, localNames);
    if (reason) unfollowed.push({ mention, reason });
    else edits.push(...editsOf(sql, mention));
  }
  const joined = mentions.filter(({ form }) => form === "natural");
  for (const mention of joined.filter(({ of }) => of.former)) {
    const isAlike = ({ of, start }: Mention): boolean =>
      start !== mention.start ||
      (of.former ?? of.path).name !== mention.of.former?.name ||
      of.path.name === mention.of.path.name;
    if (!joined.every(isAlike)) unfollowed.push({ mention, reason: "natural" });
  }
  return { edits, unfollowed };
}

/** Whether a rename has given another column in scope the name of this unqualified one. */
function isCaptured({ of, bare }: Mention): boolean {
  const isRival = (other: Nameable): boolean =>
    other.path.name === of.path.name && (other.former ?? of.former) !== undefined;
  return bare?.rivals().some(isRival) ?? false;
}

function obstacle(
  mention: Mention,
  all: readonly Mention[],
  localNames: ReadonlySet<string>,
): Unfollowed["reason"] | undefined {
  const { of, form, bare } = mention;
  if (all.some((other) => other.of.path.name !== of.path.name)) {
    return form === "using" ? "using" : "doubt";
  }
  if (all.some(({ isDoubtful }) => isDoubtful)) return "doubt";
  const isRelation = of.target?.kind === "table" || of.target?.kind === "view";
  const isHidden = isRelation && of.former?.name !== of.path.name && localNames.has(of.path.name);
  return isHidden || (isCaptured(mention) && !bare?.qualifier) ? "taken" : undefined;
}

function editsOf(sql: string, mention: Mention): SqlEdit[] {
  const { of, start, end, form, bare, label, itemEnd, isFormer } = mention;
  const qualifier = bare?.qualifier && isCaptured(mention) ? bare.qualifier.path.name : undefined;
  const path =
    form === "path" || form === "text" ? of.path : { schema: qualifier, name: of.path.name };
  const text = form === "text" ? quoteText(quotePath(path)) : quotePath(path);
  if (isFormer && label?.name === of.path.name) return [{ start, end: label.end, text }];
  const oldName = of.former?.name ?? of.path.name;
  if (itemEnd === undefined || !isFormer || oldName === of.path.name) return [{ start, end, text }];
  // A query's columns keep their names, as a view's do when PostgreSQL renames one underneath.
  const alias = ` as ${form === "name" ? sql.slice(start, end) : quoteName(oldName)}`;
  if (itemEnd === end) return [{ start, end, text: text + alias }];
  return [
    { start, end, text },
    { start: itemEnd, end: itemEnd, text: alias },
  ];
}
