// Maps the schema's objects back to the text. Everything here is computed on demand.
import { contains } from "../../edn/edit";
import { valueIn } from "../../edn/edit-insert";
import type { KeywordNode, Node, Problem, Span } from "../../edn/node";
import { printFlat } from "../../edn/print";
import type { Name } from "../../schema/names";
import { memoize } from "../../schema/memoize";
import type { Schema } from "../../schema/schema";
import { declarerOf } from "../declarer";
import type { Origins } from "../expand/draft";
import { type Finding, keyOf, type DeclarationPath } from "../finding";
import { type Address, isAddress, modelAround, type Owner } from "../model-edit";
import { changeTo, error } from "../problems";
import type { ReadCache } from "../read-cache";
import type { FileSource, ModelEntry } from "../read/read-file";
import { extentOf, mentionTest, touches } from "./narrowing";
import { type Use, usesIn } from "./uses";
import { itemsOf, type Written, writtenAtTopLevel, writtenInModel } from "./written";

/** Something that the user wrote down by name. A view is a `model`. */
export interface Declaration {
  readonly address: Address;
  readonly nameNode: KeywordNode;
  /** A model's vector or map, or the `[name kind options]` vector of anything else. */
  readonly form: Node;
}

/** A use of a name. The span is the name alone: `:author/id` holds two references. */
export interface Reference extends Span {
  readonly target: Address;
  /** The declaration that contains the use. */
  readonly owner: Address;
}

export class SourceMap {
  private readonly inModel = memoize((entry: ModelEntry) =>
    writtenInModel(entry, this.tableOf(entry.source.name)),
  );
  private atTopLevel: ReadonlyMap<string, Written> | undefined;

  constructor(
    private readonly file: FileSource,
    private readonly schema: Schema,
    readonly origins: Origins,
    private readonly cache: ReadCache,
  ) {}

  /** The table that a model's members are in. It differs from the model only with `:extends`. */
  tableOf(model: Name): Name {
    return this.origins.joins.get(model) ?? model;
  }

  /** The declaration of an object of the schema. A derived one has none. */
  find(owner: Owner): Written | undefined {
    const { kind, name } = owner;
    if ("model" in owner) {
      const table = this.tableOf(owner.model);
      for (const model of [owner.model, table, ...(this.origins.contributors.get(table) ?? [])]) {
        const found = this.declaredBy(model).find(
          ({ address }) =>
            address.name === name &&
            address.kind === kind &&
            "model" in address &&
            this.tableOf(address.model) === table,
        );
        if (found) return found;
      }
      return undefined;
    }
    if (kind === "model") return this.declaredBy(name)[0];
    const model = kind === "type" ? this.schema.types.get(name)?.model : undefined;
    if (model !== undefined) {
      return this.declaredBy(model).find(
        ({ address }) => address.kind === kind && address.name === name,
      );
    }
    this.atTopLevel ??= new Map(
      writtenAtTopLevel(this.file.topLevel)
        .map((own) => [keyOf(own.address), own] as const)
        .reverse(),
    );
    return this.atTopLevel.get(keyOf(owner));
  }

  /** The narrowest span that the text has for a path. That of a derived object is its trait. */
  spanOf(path: DeclarationPath): Span {
    const model = modelAround(path.owner);
    const entry = model === undefined ? undefined : this.file.models.get(model);
    const base = entry?.nameNode.start ?? 0;
    const known = this.cache.spans.get(path);
    if (known && known.source === entry?.source)
      return { start: base + known.start, end: base + known.end };

    const [span] = this.locate(path).spans;
    if (entry?.form && span.start >= base && span.end <= entry.form.end) {
      this.cache.spans.set(path, {
        source: entry.source,
        start: span.start - base,
        end: span.end - base,
      });
    }
    return span;
  }

  /** One problem for each time that the finding's name is used at its path. */
  problemsOf({ at, code, message, changeTo: text }: Finding): Problem[] {
    const { spans, isExact } = this.locate(at);
    return spans.map((span) =>
      error(span, code, message, text === undefined || !isExact ? undefined : changeTo(span, text)),
    );
  }

  /** The declarations that touch the span, with their models. Other models are not read. */
  declarationsIn(span: Span): Declaration[] {
    return this.touching(span).flatMap(({ address, nameNode, form }) =>
      isAddress(address) ? { address, nameNode, form } : [],
    );
  }

  referencesIn(span: Span): Reference[] {
    return this.referencesFrom(this.touching(span)).filter((reference) => touches(reference, span));
  }

  /** It looks only into the models whose text has the name. */
  referencesTo(target: Address): Reference[] {
    const mayRefer = mentionTest(target, this.file.text, this.schema, this.origins);
    const key = keyOf(target);
    return this.referencesFrom(this.writtenWhere(mayRefer)).filter(
      (own) => keyOf(own.target) === key,
    );
  }

  private referencesFrom(all: readonly Written[]): Reference[] {
    const references: Reference[] = [];
    for (const written of all) {
      const owner = written.address;
      if (!isAddress(owner)) continue;
      for (const use of usesIn(written)) {
        const target = this.targetOf(use, owner);
        if (target) references.push({ start: use.start, end: use.end, target, owner });
      }
    }
    return references.sort((left, right) => left.start - right.start);
  }

  private declaredBy(model: Name): readonly Written[] {
    const entry = this.file.models.get(model);
    return entry ? this.inModel(entry) : [];
  }

  private touching(span: Span): Written[] {
    return this.writtenWhere((entry) => touches(extentOf(entry), span)).filter((written) =>
      touches(extentOf(written), span),
    );
  }

  /** What is declared at the top level, and in the models that pass the test. */
  private writtenWhere(test: (entry: ModelEntry) => boolean): Written[] {
    const inModels = [...this.file.models.values()].filter(test).flatMap(this.inModel);
    return [...writtenAtTopLevel(this.file.topLevel), ...inModels].sort(
      (left, right) => left.nameNode.start - right.nameNode.start,
    );
  }

  private targetOf({ kind, name, model }: Use, owner: Address): Address | undefined {
    if (kind === "function")
      return this.schema.functions.has(name) || this.find({ kind, name })
        ? { kind, name }
        : undefined;
    if (kind !== "field") return { kind, name };
    const scope = model ?? modelAround(owner);
    if (scope === undefined) return undefined;
    const table = this.schema.tables.get(this.tableOf(scope));
    const declarer = table ? declarerOf(this.schema, table, name).name : scope;
    const address = { kind, model: declarer === this.tableOf(scope) ? scope : declarer, name };
    return (this.find(address)?.address as Address | undefined) ?? { kind, model: declarer, name };
  }

  private locate(path: DeclarationPath): Located {
    const origin = this.origins.derived.size > 0 && this.origins.derived.get(keyOf(path.owner));
    if (origin) return { spans: [this.spanOf(origin)], isExact: false };
    const written = this.find(path.owner);
    if (!written) return { spans: [{ start: 0, end: 0 }], isExact: false };
    const node = partAt(written, path);
    const [first, ...more] = node ? this.within(node, written, path) : [];
    return first
      ? { spans: [first, ...more], isExact: true }
      : { spans: [node ?? written.nameNode], isExact: false };
  }

  private within(
    node: Node,
    written: Written,
    { owner, use, declares, atom }: DeclarationPath,
  ): Span[] {
    if (use)
      return usesIn(written).filter(
        (own) => own.kind === use.kind && own.name === use.name && contains(node, own),
      );
    if (atom !== undefined) return atomsIn(node, atom).slice(-1);
    if (declares === undefined) return [node];
    return this.declaredBy(owner.name)
      .filter(({ address, nameNode }) => address.name === declares && contains(node, nameNode))
      .map(({ nameNode }) => nameNode);
  }
}

interface Located {
  readonly spans: readonly [Span, ...Span[]];
  /** False if the text lacks what the path names, and the span is of something around it. */
  readonly isExact: boolean;
}

function partAt(written: Written, { second, option, item }: DeclarationPath): Node | undefined {
  if (second) return written.second;
  if (option === undefined) return written.nameNode;
  const value = valueIn(written.options, option);
  return item === undefined ? value : itemsOf(value)[item];
}

function atomsIn(node: Node, text: string): Node[] {
  if ("items" in node) return node.items.flatMap((item) => atomsIn(item, text));
  return printFlat(node) === text ? [node] : [];
}
