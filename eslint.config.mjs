import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";
import noImportCycle from "./scripts/eslint/no-import-cycle.mjs";

const CORE = ["edn", "schema", "models", "migrations", "plan"];
const ENGINE = [...CORE, "database", "project"];
const FOLDERS = [...ENGINE, "language", "diagram", "cli", "extension"];

/** The layers of docs/architecture.md: what each folder of `src` may import. */
const MAY_IMPORT = {
  edn: [],
  schema: [],
  models: ["edn", "schema"],
  migrations: ["edn", "schema", "models"],
  plan: ["schema"],
  database: ["schema", "plan"],
  project: ENGINE,
  language: ENGINE,
  diagram: ENGINE,
  cli: ENGINE,
  extension: [...ENGINE, "diagram"],
};

/** The rules for the files that are `depth` folders below a layer's own. */
function layer(folder, allowed, depth) {
  const up = `\\.\\./`.repeat(depth + 1);
  const forbidden = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^${up}(${forbidden.join("|")})(/|$)`,
      message: `src/${folder} may not import that layer; see docs/architecture.md.`,
    },
  ];
  if (folder !== "extension") {
    patterns.push({ regex: "^vscode$", message: "Only src/extension imports vscode." });
  }
  if (CORE.includes(folder)) {
    patterns.push({
      regex: `^(node:.*|pg|${builtinModules.join("|")})$`,
      message: `src/${folder} does no I/O.`,
    });
  }
  return {
    files: [`src/${folder}/${"*/".repeat(depth)}*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  { ignores: ["dist", ".cache", ".vscode-test", "test-results"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.ts", "webview/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { "no-import-cycle": noImportCycle } } },
    rules: {
      "local/no-import-cycle": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
    },
  },
  { files: ["test/**/*.ts"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  Object.entries(MAY_IMPORT).flatMap(([folder, allowed]) =>
    [0, 1, 2, 3].map((depth) => layer(folder, allowed, depth)),
  ),
  {
    files: ["webview/**/*.{ts,tsx}"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^(\\.\\./)+src/",
              allowTypeImports: true,
              message: "The webview takes only types from src.",
            },
            {
              regex: "^(\\.\\./)+src/(?!diagram/protocol$)",
              message: "The webview takes its types from src/diagram/protocol.ts.",
            },
          ],
        },
      ],
    },
  },
);
