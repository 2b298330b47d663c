import type { Span } from "../../edn/node";
import { sameAddress, findDeclaration } from "../../models/edit/addresses";
import { inSchema } from "../../models/lookup";
import type { Address } from "../../models/model-edit";
import { toKeyword } from "../../schema/names";
import type { Analysis } from "../analysis";
import { columnAt } from "../names";
import { codeBlock, inlineCode } from "../wording";
import { sqlOf } from "./sql-of";

const MOST_REFERRERS = 12;

/** The SQL that a named thing becomes, and what refers to it, as paragraphs of Markdown. */
export function describeName(analysis: Analysis, address: Address): string[] {
  const { file } = analysis;
  const sql = sqlOf(file.schema, inSchema(file, address));
  if (sql === "" && !findDeclaration(file, address)) return [];
  const derivedFrom = columnAt(file, address)?.field.derivedFrom;
  return [
    `${address.kind} ${inlineCode(pathOf(address))}`,
    ...(sql === "" ? [] : [codeBlock("sql", sql)]),
    ...(derivedFrom && !findDeclaration(file, address)
      ? [`Added by ${inlineCode(`:${derivedFrom}`)}.`]
      : []),
    ...referrers(analysis, address),
  ];
}

function pathOf(address: Address): string {
  const name = toKeyword(address.name);
  return "model" in address ? `:${toKeyword(address.model)}/${name}` : `:${name}`;
}

function referrers({ source, file }: Analysis, address: Address): string[] {
  const owners = new Map<string, Span>();
  for (const reference of file.sourceMap.referencesTo(address)) {
    const { owner } = reference;
    const label = `${owner.kind} ${inlineCode(pathOf(owner))}`;
    if (!sameAddress(owner, address) && !owners.has(label)) owners.set(label, reference);
  }
  if (owners.size === 0) return [];
  const lines = [...owners].slice(0, MOST_REFERRERS).map(([label, { start }]) => {
    return `- ${label}, line ${source.positionAt(start).line + 1}`;
  });
  const more = owners.size - lines.length;
  return ["Referred to by:", [...lines, ...(more > 0 ? [`- and ${more} more`] : [])].join("\n")];
}
