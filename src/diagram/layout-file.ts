// The format of models.layout.json: sorted, in whole numbers and one table a line, so that two
// branches that move different tables merge by themselves.
import * as v from "valibot";
import { isCurlyQuote, isOddSpace } from "../edn/characters";
import { lineColumn } from "../edn/position";
import { compareText } from "../schema/names";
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
  const marker = text.search(/^(<{7}|={7}|>{7})/m);
  if (marker >= 0) return { problem: `It holds a merge conflict${onLine(text, marker)}.` };
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    return { problem: syntaxProblem(text, String(error)) };
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.minValue(VERSION + 1)) }), json)) {
    return { problem: "A newer Tablewright wrote it." };
  }
  const result = v.safeParse(fileSchema, json);
  if (!result.success || Array.isArray(json)) {
    const [section, entry, , key] = result.issues?.[0].path ?? [];
    if (!section) return { problem: "It is no layout." };
    const names = [section.key, Array.isArray(entry?.value) && entry.value[0], key?.key];
    const path = names.filter(Boolean).map((name) => JSON.stringify(name));
    return { problem: `Its ${path.join(" > ")} is not as expected.` };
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

function onLine(text: string, offset: number): string {
  return ` on line ${lineColumn(text, offset).line}`;
}

function syntaxProblem(text: string, reason: string): string {
  // Strings are matched only in order to skip them.
  for (const { 0: piece, index } of text.matchAll(/"(?:\\.|[^"\\\n])*"|[^\s -~]|[^\S\t\r\n ]/g)) {
    const code = piece.charCodeAt(0);
    if (isCurlyQuote(code)) return `It has a curly quote${onLine(text, index)}.`;
    if (isOddSpace(code)) return `It has a no-break or invisible space${onLine(text, index)}.`;
  }
  const position = /at position (\d+)/.exec(reason)?.[1];
  return `It is not valid JSON${position ? onLine(text, Number(position)) : ""}.`;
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
