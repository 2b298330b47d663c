import { CompletionItemKind } from "vscode-languageserver";
import { TRAITS } from "../../models/language/language";
import { toName } from "../../schema/names";
import { type Candidate, literalCandidate, wordCandidate } from "./candidate";
import * as declarations from "./declarations";
import * as names from "./declared-names";
import * as expressions from "./expressions";
import { foreignKeyCandidates } from "./foreign-keys";
import { mapCandidates, optionCandidates } from "./options";
import { type CompletionRequest, takenNames } from "./request";
import { mapSnippet, opensSlot, valueSnippet, withoutStops } from "./snippets";
import * as types from "./types";

/** Everything that can stand in the slot under the cursor. */
export function candidatesFor(request: CompletionRequest): Candidate[] {
  const { site } = request;
  const { slot } = site;
  switch (slot.kind) {
    case "file":
      return declarations.fileCandidates();
    case "file-key":
      return declarations.fileKeyCandidates(request);
    case "model":
      return declarations.modelCandidates();
    case "declaration":
      return declarations.declarationCandidates(request, slot.of);
    case "new-name":
      return declarations.newNameCandidates(request, slot.of);
    case "trait":
      return declarations.traitCandidates(request);
    case "trait-name":
      return TRAITS.map(wordCandidate);
    case "option":
      return optionCandidates(site, slot.options);
    case "map":
      return mapCandidates(slot.options);
    case "flag":
      return (slot.inverted ? ["false", "true"] : ["true", "false"]).map((one) =>
        literalCandidate(one),
      );
    case "choice":
    case "word": {
      const taken = site.option?.value.kind === "choices" ? takenNames(site) : undefined;
      return slot.choices.filter(({ name }) => !taken?.has(toName(name))).map(wordCandidate);
    }
    case "column-type":
      return types.typeCandidates(request);
    case "type-head":
      return types.typeHeadCandidates();
    case "size":
      return types.sizeCandidates(slot.size);
    case "type-name":
      return types.typeNameCandidates(request, slot.of);
    case "foreign-key":
      return foreignKeyCandidates(request);
    case "name":
      return names.nameCandidates(request, slot.of);
    case "former-name":
      return names.formerNameCandidates(request);
    case "sequence-name":
      return names.sequenceNameCandidates(request);
    case "enum-choice":
      return names.choiceHintCandidates(request);
    case "field":
      return expressions.fieldCandidates(request, slot.model);
    case "index-element":
      return [
        ...expressions.fieldCandidates(request),
        shape(mapSnippet(slot.options), "with an order or operator class"),
        ...expressions.callCandidates(request),
      ];
    case "expression":
      return expressions.expressionCandidates(request, slot.strings === "text");
    case "operand":
      return expressions.operandCandidates(request, slot.beside);
    case "operator":
      return expressions.operatorCandidates(request);
    case "exclude-element":
      return [shape('[${#} "${#:=}"]', "a field and its operator")];
    case "named-map":
      return [shape(`[\${#} ${mapSnippet(slot.options)}]`, "a name and its options")];
    case "exclude-operator":
      return [literalCandidate('"="', "equal"), literalCandidate('"&&"', "overlapping")];
    case "array":
      return [
        literalCandidate('"[]"', "one dimension"),
        literalCandidate('"[][]"', "two dimensions"),
      ];
    case "bounds":
      return [
        shape(`"from ('\${#}') to ('\${#}')"`, "for :range"),
        shape(`"in ('\${#}')"`, "for :list"),
        shape('"with (modulus ${#:4}, remainder ${#:0})"', "for :hash"),
        literalCandidate(":default", "all other rows"),
      ];
    case "fields-of":
    case "operands":
      return [shape("[${#}]", "a vector")];
    case "any":
      return [];
    default:
      // The rest are strings, numbers and collections, of which only the outline is known.
      return site.option && !site.word
        ? [shape(valueSnippet(site.option), site.option.example)]
        : [];
  }
}

function shape(snippet: string, detail: string): Candidate {
  const label = withoutStops(snippet.replaceAll("${#}", "…"));
  return {
    label,
    kind: CompletionItemKind.Snippet,
    detail,
    snippet,
    continues: opensSlot(snippet),
  };
}
