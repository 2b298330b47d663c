import * as v from "valibot";
import {
  type Address,
  isReferenced,
  type ModelEdit,
  NON_MODEL_KINDS,
  type Owner,
  UNREFERENCED_KINDS,
} from "../models/model-edit";
import { MEMBER_KINDS } from "../schema/kinds";

const text = v.string();
const place = v.pipe(v.number(), v.integer(), v.minValue(0));
const member = v.picklist(MEMBER_KINDS);
const options = v.optional(v.record(text, text));

const addressSchema: v.GenericSchema<Address> = v.union([
  v.object({ kind: v.picklist(["model", ...NON_MODEL_KINDS.filter(isReferenced)]), name: text }),
  v.object({ kind: member, model: text, name: text }),
]);

const listedSchema = v.object({ kind: v.picklist(UNREFERENCED_KINDS), name: text });

export const ownerSchema: v.GenericSchema<Owner> = v.union([addressSchema, listedSchema]);

/** The edits that a gesture may ask for. Their names and EDN are checked when they are applied. */
export const modelEditSchema: v.GenericSchema<ModelEdit> = v.variant("kind", [
  v.object({ kind: v.literal("add-model"), name: text, bare: v.optional(v.literal(true)) }),
  v.object({
    kind: v.literal("add-object"),
    object: v.picklist(["view", "partition", ...NON_MODEL_KINDS]),
    name: text,
    type: v.optional(text),
    options,
  }),
  v.object({ kind: v.literal("duplicate-model"), model: text, name: text }),
  v.object({
    kind: v.literal("add-member"),
    model: text,
    member,
    name: text,
    type: text,
    options,
    after: v.optional(text),
  }),
  v.object({
    kind: v.literal("add-enum"),
    name: text,
    choices: v.pipe(v.array(text), v.readonly()),
  }),
  v.object({ kind: v.literal("rename"), target: addressSchema, name: text }),
  v.object({ kind: v.literal("remove"), target: addressSchema }),
  v.object({ kind: v.literal("unlist"), target: listedSchema }),
  v.object({ kind: v.literal("move-field"), model: text, name: text, to: place }),
  v.object({ kind: v.literal("set-type"), target: addressSchema, type: text }),
  v.object({
    kind: v.literal("set-option"),
    target: ownerSchema,
    within: v.optional(text),
    option: text,
    value: v.nullable(text),
  }),
  v.object({ kind: v.literal("set-naming"), option: text, value: v.nullable(text) }),
  v.object({ kind: v.picklist(["add-choice", "remove-choice"]), type: text, choice: text }),
  v.object({ kind: v.literal("rename-choice"), type: text, from: text, to: text }),
  v.object({
    kind: v.literal("add-foreign-key"),
    model: text,
    field: v.optional(text),
    target: text,
    targetField: v.optional(text),
  }),
  v.object({ kind: v.literal("add-trait"), model: text, trait: text, options }),
  v.object({ kind: v.picklist(["remove-trait", "expand-trait"]), model: text, index: place }),
]);
