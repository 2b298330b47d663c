import { CompletionItemKind } from "vscode-languageserver";
import { TRAITS } from "../../models/language/language";
import { toName } from "../../schema/names";
import { type Candidate, literalCandidate, wordCandidate } from "./candidate";
import * as declarations from "./declarations";
import * as names from "./declared-names";
import * as expressions from "./expressions";
import { foreignKeyCandidates } from "./foreign-keys";
import { mapCandidates, optionCandidates } from "./options";
import { type Scope, takenNames } from "./scope";
import { mapSnippet, opensSlot, valueSnippet, withoutStops } from "./snippets";
import * as types from "./types";

/** Everything that can stand in the slot under the cursor. */
export function candidatesFor(scope: Scope): Candidate[] {
  const { site } = scope;
  const { slot } = site;
  switch (slot.kind) {
    case "file":
      return declarations.fileCandidates();
    case "file-key":
      return declarations.fileKeyCandidates(scope);
    case "model":
      return declarations.modelCandidates();
    case "declaration":
      return declarations.declarationCandidates(scope, slot.of);
    case "new-name":
      return declarations.newNameCandidates(scope, slot.of);
    case "trait":
      return declarations.traitCandidates(scope);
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
      return types.typeCandidates(scope);
    case "type-head":
      return types.typeHeadCandidates();
    case "size":
      return types.sizeCandidates(slot.size);
    case "type-name":
      return types.typeNameCandidates(scope, slot.of);
    case "foreign-key":
      return foreignKeyCandidates(scope);
    case "name":
      return names.nameCandidates(scope, slot.of);
    case "former-name":
      return names.formerNameCandidates(scope);
    case "sequence-name":
      return names.sequenceNameCandidates(scope);
    case "enum-choice":
      return names.choiceHintCandidates(scope);
    case "field":
      return expressions.fieldCandidates(scope, slot.model);
    case "index-element":
      return [
        ...expressions.fieldCandidates(scope),
        shape(mapSnippet(slot.options), "with an order or operator class"),
        ...expressions.callCandidates(scope),
      ];
    case "expression":
      return expressions.expressionCandidates(scope, slot.strings === "text");
    case "operand":
      return expressions.operandCandidates(scope, slot.beside);
    case "operator":
      return expressions.operatorCandidates(scope);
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
