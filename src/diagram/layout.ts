import * as v from "valibot";

export const GROUP_COLORS = ["blue", "green", "orange", "purple", "red", "yellow"] as const;

/** Beyond this a browser can no longer place a box exactly. */
const FARTHEST = 5_000_000;

export const coordinateSchema = v.pipe(v.number(), v.minValue(-FARTHEST), v.maxValue(FARTHEST));

const placeSchema = v.object({
  id: v.pipe(v.string(), v.regex(/^(table|type):/)),
  x: coordinateSchema,
  y: coordinateSchema,
  group: v.optional(v.string()),
});

const groupSchema = v.object({ name: v.string(), color: v.picklist(GROUP_COLORS) });

/** A group has no place of its own: it is drawn around the cards that name it. */
export const layoutSchema = v.object({
  places: v.array(placeSchema),
  groups: v.array(groupSchema),
});

export type Layout = v.InferOutput<typeof layoutSchema>;
export type Group = v.InferOutput<typeof groupSchema>;
export type GroupColor = Group["color"];

export const EMPTY_LAYOUT: Layout = { places: [], groups: [] };
