import { type MemberKind, membersOf, objectsOf, relationOf } from "../../schema/kinds";
import { type Name, type Named, toKeyword, toName } from "../../schema/names";
import type { Derivable, Field, Schema } from "../../schema/schema";
import { tableNameOf } from "../lookup";
import type { Address, Owner } from "../model-edit";
import type { Declaration, ModelsFile } from "../models-file";
import type { Written } from "../source-map/written";
import { nearest } from "../problems";
import { refuse } from "./edit-result";

export function modelAddress(name: Name): Address {
  return { kind: "model", name };
}

export function modelOf(address: Owner): Name | undefined {
  return "model" in address ? address.model : undefined;
}

export function sameAddress(left: Owner, right: Owner): boolean {
  return left.name === right.name && left.kind === right.kind && modelOf(left) === modelOf(right);
}

/** Such as "field book.author-id". */
export function describeAddress(address: Owner): string {
  const model = modelOf(address);
  const owner = model !== undefined && address.kind === "field" ? `${toKeyword(model)}.` : "";
  return `${address.kind} ${owner}${toKeyword(address.name)}`;
}

/** A member of a model that `:extends` another is found through either model. */
export function findDeclaration(file: ModelsFile, address: Address): Declaration | undefined {
  const written = file.sourceMap.find(address);
  return written && { ...written, address: written.address as Address };
}

export function requireDeclaration(file: ModelsFile, address: Address): Declaration {
  return findDeclaration(file, address) ?? refuseMissing(file, address);
}

export function requireWritten(file: ModelsFile, owner: Owner): Written {
  return file.sourceMap.find(owner) ?? refuseMissing(file, owner);
}

function refuseMissing(file: ModelsFile, address: Owner): never {
  const origin = objectAt(file.schema, address)?.derivedFrom;
  if (origin !== undefined) {
    refuse(`The ${describeAddress(address)} comes from :${origin}. Change that, or write it out.`);
  }
  const model = modelOf(address);
  if (model !== undefined) requireDeclaration(file, modelAddress(model));
  const known = file.declarations
    .filter(({ address: other }) => other.kind === address.kind && modelOf(other) === model)
    .map(({ nameNode }) => nameNode.name);
  return refuse(
    `There is no ${describeAddress(address)}.${didYouMean(toKeyword(address.name), known)}`,
  );
}

/** The object that already has this name, whether it is written or derived. */
function holderOf(file: ModelsFile, address: Owner): (Named & Derivable) | undefined {
  const inTable =
    "model" in address ? { ...address, model: tableNameOf(file, address.model) } : address;
  return objectAt(file.schema, inTable) ?? file.sourceMap.find(address)?.address;
}

export function refuseIfTaken(file: ModelsFile, address: Owner): void {
  const holder = holderOf(file, address);
  if (!holder) return;
  const origin = holder.derivedFrom === undefined ? "" : `, which :${holder.derivedFrom} makes`;
  refuse(`The ${describeAddress(address)} exists already${origin}. Choose another name.`);
}

/** `base`, with a number after it if the model has a member of that name. */
export function freeName(file: ModelsFile, kind: MemberKind, model: Name, base: string): string {
  let name = base;
  for (let number = 2; holderOf(file, { kind, model, name: toName(name) }); number++) {
    name = `${base}-${number}`;
  }
  return name;
}

export function didYouMean(word: string, known: Iterable<string>): string {
  const meant = nearest(word, known);
  return meant === undefined ? "" : ` Did you mean ${meant}?`;
}

export function fieldAt(file: ModelsFile, address: Address): Field | undefined {
  if (address.kind !== "field") return undefined;
  const table = file.schema.tables.get(tableNameOf(file, address.model));
  return table?.fields.find(({ name }) => name === address.name);
}

/** What an address stands for in a schema. A member's `model` must be its table. */
export function objectAt(schema: Schema, address: Owner): (Named & Derivable) | undefined {
  const { name } = address;
  if ("model" in address) {
    const members = membersOf(relationOf(schema, address.model), address.kind);
    return members.find((member) => member.name === name);
  }
  const { kind } = address;
  return kind === "model" ? relationOf(schema, name) : objectsOf(schema, kind).get(name);
}
