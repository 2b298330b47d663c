import { quoteName, quotePath, quoteText } from "../../schema/sql-quote";
import type { Id } from "../identity";
import { type CatalogName, type DatabaseObject, type Locate, statement } from "./database-object";

export function withComment(object: DatabaseObject, text: string | undefined): DatabaseObject[] {
  const { id, catalogName } = object;
  if (!text || !catalogName) return [object];
  return [object, commentObject(id, [id], text, (locate) => targetSql(id, catalogName, locate))];
}

export function commentObject(
  owner: Id,
  needs: readonly Id[],
  text: string,
  target: (locate: Locate) => string,
): DatabaseObject {
  const create: DatabaseObject["create"] = ({ locate }) => [
    statement(`COMMENT ON ${target(locate)} IS ${quoteText(text)}`),
  ];
  return {
    kind: "comment",
    id: `comment on ${needs.join(" ")}`,
    owner,
    needs,
    definition: text,
    canAlter: () => true,
    create,
    alter: (before, build) => (before.definition === text ? [] : create(build)),
    drop: (locate) => [statement(`COMMENT ON ${target(locate)} IS NULL`)],
  };
}

/** What follows COMMENT ON. */
export function targetSql(
  id: Id,
  { label, parent, namespaces, signature = "" }: CatalogName,
  locate: Locate,
): string {
  const path = locate(id);
  const within = parent && quotePath(locate(parent.id));
  if (label === "COLUMN") return `COLUMN ${within}.${quoteName(path.name)}`;
  if (label === "CONSTRAINT" || namespaces.includes("own")) {
    const on = parent?.label === "DOMAIN" ? "ON DOMAIN" : "ON";
    return `${label} ${quoteName(path.name)} ${on} ${within}`;
  }
  return `${label} ${quotePath(path)}${signature}`;
}
