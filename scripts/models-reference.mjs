// Fills the tables of docs/models.md from the language's table. The prose around them is kept.
// Usage: node scripts/models-reference.mjs [--check]
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import prettier from "prettier";

const PAGE = fileURLToPath(new URL("../docs/models.md", import.meta.url));

async function loadLanguage() {
  const { outputFiles } = await build({
    stdin: {
      contents: 'export * from "./language/language"; export * from "./advice/advise";',
      resolveDir: fileURLToPath(new URL("../src/models", import.meta.url)),
    },
    bundle: true,
    format: "esm",
    write: false,
  });
  const source = Buffer.from(outputFiles[0].contents).toString("base64");
  return import(`data:text/javascript;base64,${source}`);
}

const code = (text) => `\`${text}\``;

function table(heads, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [heads, heads.map(() => "---"), ...rows].map(line).join("\n");
}

function optionRow({ name, doc, example, required, value }) {
  const isClosed = ["choice", "choices", "partition-by"].includes(value.kind);
  const choices =
    isClosed && `From ${value.choices.map((own) => code(`:${own.name}`)).join(", ")}.`;
  const meaning = [required && "**Required.**", doc, choices].filter(Boolean).join(" ");
  return [code(`:${name}`), code(example), meaning];
}

function options(list) {
  return table(["Option", "Example", "Meaning"], list.map(optionRow));
}

function variants(list) {
  const section = ({ name, doc, example, options: own }) =>
    [
      `### ${code(`:${name}`)}`,
      doc,
      `\`\`\`edn\n${example}\n\`\`\``,
      own.length > 0 && options(own),
    ]
      .filter(Boolean)
      .join("\n\n");
  return list.map(section).join("\n\n");
}

function words(head, list) {
  return table(
    [head, "Meaning"],
    list.map(({ name, doc, example }) => [code(example ?? `:${name}`), doc]),
  );
}

function typeRow({ name, doc, sizes }) {
  const limits = sizes.map((size) => `${size.name} ${size.min} to ${size.max}`);
  return [code(`:${name}`), limits.join(", "), doc];
}

function tablesOf(language) {
  const { optionsOf, DECLARATIONS, MODEL_OPTIONS } = language;
  const inside = (list, name) => list.find((own) => own.name === name).value.options;
  const migrate = [
    ...inside(optionsOf("field"), "migrate"),
    inside(optionsOf("type", "enum"), "migrate").at(-1),
  ];
  return {
    "top-level": table(
      ["Key", "Meaning"],
      language.TOP_LEVEL_OPTIONS.map(({ name, doc }) => [code(`:${name}`), doc]),
    ),
    naming: options(language.NAMING_OPTIONS),
    table: options(optionsOf("table")),
    view: options(optionsOf("view")),
    foreign: options(inside(MODEL_OPTIONS, "foreign")),
    overrides: options(inside(MODEL_OPTIONS, "overrides")),
    types: table(["Type", "Sizes", "Meaning"], language.COLUMN_TYPES.map(typeRow)),
    "type-forms": words("Form", language.TYPE_FORMS),
    "index-methods": table(
      ["Method", "Extension", "Meaning"],
      language.INDEX_METHODS.map(({ name, doc, extension }) => [
        code(`:${name}`),
        extension ? code(`:${extension}`) : "",
        doc,
      ]),
    ),
    "index-elements": options(inside(optionsOf("index"), "fields")),
    constraints: variants(language.CONSTRAINT_KINDS),
    timings: words("Timing", DECLARATIONS.trigger.second.value.choices),
    "user-types": variants(language.TYPE_KINDS),
    domains: `\`\`\`clojure\n{:db/types [${language.READY_MADE_DOMAINS.map(({ example }) => example).join("\n            ")}]}\n\`\`\``,
    ...Object.fromEntries(
      Object.entries(DECLARATIONS)
        .filter(([, form]) => !form.variants)
        .map(([kind, form]) => [kind, options(form.options)]),
    ),
    operators: words("Form", language.OPERATORS),
    functions: words("Call", language.FUNCTIONS),
    traits: variants(language.TRAITS),
    hints: options(migrate),
    advice: table(
      ["Rule", "Finds"],
      language.ADVICE_RULES.map(({ id, doc }) => [code(id), doc]),
    ),
  };
}

/** The page as it should be. */
async function currentPage() {
  const tables = tablesOf(await loadLanguage());
  const page = readFileSync(PAGE, "utf8").replace(
    /<!-- generated: (\S+) -->[^]*?<!-- end -->/g,
    (_, name) => {
      if (!tables[name]) throw new Error(`docs/models.md asks for the unknown table ${name}.`);
      return `<!-- generated: ${name} -->\n\n${tables[name]}\n\n<!-- end -->`;
    },
  );
  const missing = Object.keys(tables).find((name) => !page.includes(`generated: ${name} -->`));
  if (missing) {
    throw new Error(
      `docs/models.md needs a section with <!-- generated: ${missing} --><!-- end -->.`,
    );
  }
  return prettier.format(page, { ...(await prettier.resolveConfig(PAGE)), filepath: PAGE });
}

const page = await currentPage();
if (page === readFileSync(PAGE, "utf8")) {
  console.log("docs/models.md is current.");
} else if (process.argv.includes("--check")) {
  console.error("docs/models.md is out of date. Run: node scripts/models-reference.mjs");
  process.exitCode = 1;
} else {
  writeFileSync(PAGE, page);
  console.log("Wrote docs/models.md.");
}
