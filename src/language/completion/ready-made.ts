import { CompletionItemKind } from "vscode-languageserver";
import { appendItem, insertItem } from "../../edn/edit-insert";
import { isCollection } from "../../edn/node";
import { READY_MADE_DOMAINS } from "../../models/language/language";
import { toName } from "../../schema/names";
import { type Candidate, documentationOf } from "./candidate";
import { collectionAfter, type CompletionRequest } from "./request";
import { escaped } from "./snippets";

function undeclared({ schema }: CompletionRequest): typeof READY_MADE_DOMAINS {
  return READY_MADE_DOMAINS.filter(({ name }) => !schema.types.has(toName(name)));
}

/** For a list of types. */
export function readyMadeDeclarations(request: CompletionRequest): Candidate[] {
  return undeclared(request).map((domain) => ({
    label: `[:${domain.name} :domain …]`,
    filter: `:${domain.name}`,
    kind: CompletionItemKind.Snippet,
    detail: "ready-made domain",
    doc: documentationOf(domain),
    snippet: escaped(domain.example),
  }));
}

/** For a field's type. Taking one also declares it. */
export function readyMadeUses(request: CompletionRequest): Candidate[] {
  const { document, site } = request;
  const [root] = document.forms;
  // Not offered inside `:db/types`, where the new declaration would be inserted at the cursor.
  if (!isCollection(root) || !site.model) return [];
  const types = collectionAfter(root, "db/types");
  return undeclared(request).map((domain) => ({
    label: `[:domain :${domain.name}]`,
    filter: `:${domain.name} :domain`,
    kind: CompletionItemKind.Snippet,
    detail: "ready-made, added to :db/types",
    doc: documentationOf(domain),
    alsoEdits: isCollection(types)
      ? appendItem(document, types, domain.example, "line")
      : insertItem(document, root, 0, `:db/types [${domain.example}]`, "blank-line"),
  }));
}
