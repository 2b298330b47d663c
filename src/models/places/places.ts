// The way from the schema back to the text. Everything here is worked out only when asked for.
import type { Node, Problem, Span } from "../../edn/node";
import { printFlat } from "../../edn/print";
import type { Name } from "../../schema/names";
import { remember } from "../../schema/remember";
import type { Schema } from "../../schema/schema";
import { declarerOf } from "../declarer";
import type { Origins } from "../expand/draft";
import { type Finding, keyOf, type Owner, type Place } from "../finding";
import type { Address } from "../model-edit";
import type { Declaration, Reference } from "../models-file";
import { changeTo, error } from "../problems";
import type { FileSource, ModelEntry } from "../read/read-file";
import { type Use, usesIn } from "./uses";
import {
  givenOptions,
  itemsOf,
  knownOptionsOf,
  type Written,
  writtenAtTopLevel,
  writtenInModel,
} from "./written";

export class Places {
  private readonly inModel = remember((entry: ModelEntry) =>
    writtenInModel(entry, this.tableOf(entry.source.name)),
  );
  private atTopLevel: ReadonlyMap<string, Written> | undefined;

  constructor(
    private readonly file: FileSource,
    private readonly schema: Schema,
    readonly origins: Origins,
  ) {}

  /** The table that a model's members are in. It is another only with `:extends`. */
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

  /** The narrowest span that the text has for a place. That of a derived object is its trait. */
  spanOf(place: Place): Span {
    return this.locate(place).span;
  }

  problemOf({ at, code, message, changeTo: text }: Finding): Problem {
    const { span, isExact } = this.locate(at);
    const fix = text === undefined || !isExact ? undefined : changeTo(span, text);
    return error(span, code, message, fix);
  }

  declarations(): Declaration[] {
    return this.all().flatMap(({ address, nameNode, form }) =>
      isAddress(address) ? { address, nameNode, form } : [],
    );
  }

  references(): Reference[] {
    const references: Reference[] = [];
    for (const written of this.all()) {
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

  private all(): Written[] {
    const inModels = [...this.file.models.values()].flatMap(this.inModel);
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
    const scope =
      model ?? ("model" in owner ? owner.model : owner.kind === "model" ? owner.name : undefined);
    if (scope === undefined) return undefined;
    const table = this.schema.tables.get(this.tableOf(scope));
    const declarer = table ? declarerOf(this.schema, table, name).name : scope;
    const address = { kind, model: declarer === this.tableOf(scope) ? scope : declarer, name };
    return (this.find(address)?.address as Address | undefined) ?? { kind, model: declarer, name };
  }

  private locate(place: Place): { readonly span: Span; readonly isExact: boolean } {
    const origin = this.origins.derived.get(keyOf(place.owner));
    if (origin) return { span: this.spanOf(origin), isExact: false };
    const written = this.find(place.owner);
    if (!written) return { span: { start: 0, end: 0 }, isExact: false };

    const { option, item, declares, use, atom } = place;
    const given =
      option === undefined ? undefined : givenOptions(written.options, knownOptionsOf(written));
    const part = place.second ? written.second : given?.find(([{ name }]) => name === option)?.[1];
    const node = item === undefined ? part : itemsOf(part)[item];
    const isInside = (span: Span): boolean =>
      !node || (span.start >= node.start && span.end <= node.end);
    let span: Span | undefined = place.second || option !== undefined ? node : written.nameNode;
    if (use)
      span = usesIn(written).find(
        (own) => own.kind === use.kind && own.name === use.name && isInside(own),
      );
    if (declares !== undefined) {
      span = this.declaredBy(place.owner.name).find(
        (own) => own.address.name === declares && isInside(own.nameNode),
      )?.nameNode;
    }
    if (atom !== undefined) span = node && lastAtom(node, atom);
    return { span: span ?? node ?? written.nameNode, isExact: span !== undefined };
  }
}

function isAddress(owner: Owner): owner is Address {
  return owner.kind !== "extension" && owner.kind !== "schema";
}

function lastAtom(node: Node, text: string): Node | undefined {
  if (!("items" in node)) return printFlat(node) === text ? node : undefined;
  return node.items.map((item) => lastAtom(item, text)).findLast((found) => found);
}
