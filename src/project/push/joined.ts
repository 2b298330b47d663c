import { objectsOf, schemaWith } from "../../schema/kinds";
import type { Schema } from "../../schema/schema";

/** The objects of both. Where both have one, it is that of the second. */
export function joined(first: Schema, second: Schema): Schema {
  return schemaWith((kind) => [first, second].flatMap((one) => [...objectsOf(one, kind).values()]));
}
