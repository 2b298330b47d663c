// The format of models.layout.json: sorted, in whole numbers and one table a line, so that two
// branches that move different tables merge by themselves.
import * as v from "valibot";
import { compareText } from "../../schema/names";
import { coordinateSchema, EMPTY_LAYOUT, GROUP_COLORS, type Layout } from "./layout";

const VERSION = 1;

export type LayoutReading = { readonly layout: Layout } | { readonly problem: string };

/** An object as its entries. `v.record` would drop a table named `constructor`. */
function entries<Value>(
  value: v.GenericSchema<unknown, Value>,
): v.GenericSchema<unknown, [string, Value][]> {
  return v.pipe(
    v.optional(v.unknown(), {}),
    v.check((input) => typeof input === "object" && input !== null && !Array.isArray(input)),
    v.transform((input) => Object.entries(input as object)),
    v.array(v.tuple([v.string(), value])),
  );
}

const placesSchema = entries(
  v.strictObject({ x: coordinateSchema, y: coordinateSchema, group: v.optional(v.string()) }),
);

// Strict, because writing the file again would lose whatever was not understood.
const fileSchema = v.strictObject({
  version: v.optional(v.literal(VERSION)),
  groups: v.optional(entries(v.strictObject({ color: v.picklist(GROUP_COLORS) })), {}),
  tables: v.optional(placesSchema, {}),
  types: v.optional(placesSchema, {}),
});

export function readLayout(text: string): LayoutReading {
  if (text.trim() === "") return { layout: EMPTY_LAYOUT };
  if (/^(<{7}|={7}|>{7})/m.test(text)) return { problem: "It holds a merge conflict." };
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    return { problem: "It is not valid JSON." };
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.minValue(VERSION + 1)) }), json)) {
    return { problem: "A newer Tablewright wrote it." };
  }
  const result = v.safeParse(fileSchema, json);
  if (!result.success || Array.isArray(json)) {
    const section = result.issues?.[0].path?.[0].key;
    return {
      problem: section ? `Its "${String(section)}" is not as expected.` : "It is no layout.",
    };
  }
  const { groups, tables, types } = result.output;
  return {
    layout: {
      groups: groups.map(([name, { color }]) => ({ name, color })),
      places: [
        ...tables.map(([name, place]) => ({ id: `table:${name}`, ...place })),
        ...types.map(([name, place]) => ({ id: `type:${name}`, ...place })),
      ],
    },
  };
}

export function printLayout({ places, groups }: Layout): string {
  const placesOf = (prefix: string): [string, string][] =>
    places
      .filter(({ id }) => id.startsWith(prefix))
      .map(({ id, x, y, group }) => {
        const member = group === undefined ? "" : `, "group": ${JSON.stringify(group)}`;
        return [id.slice(prefix.length), `"x": ${Math.round(x)}, "y": ${Math.round(y)}${member}`];
      });
  const used = groups.filter(({ name }) => places.some(({ group }) => group === name));
  const sections = [
    `  "version": ${VERSION}`,
    printSection(
      "groups",
      used.map(({ name, color }) => [name, `"color": "${color}"`]),
    ),
    printSection("tables", placesOf("table:")),
    printSection("types", placesOf("type:")),
  ];
  return `{\n${sections.join(",\n")}\n}\n`;
}

function printSection(title: string, rows: readonly (readonly [string, string])[]): string {
  if (rows.length === 0) return `  "${title}": {}`;
  const lines = rows
    .toSorted(([left], [right]) => compareText(left, right))
    .map(([name, body]) => `    ${JSON.stringify(name)}: { ${body} }`);
  return `  "${title}": {\n${lines.join(",\n")}\n  }`;
}
