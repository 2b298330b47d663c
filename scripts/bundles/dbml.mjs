// @dbml/core also parses six SQL dialects and Rails schemas, in 14 MB that are never called here.
import { bundleForNode } from "../bundle-for-node.mjs";

const withoutOtherParsers = {
  name: "without-other-parsers",
  setup(build) {
    build.onResolve({ filter: /^\.\/(ANTLR\/ASTGeneration\/index|deprecated\/)/ }, ({ path }) => ({
      path,
      namespace: "unused",
    }));
    const names = ["dbml", "mssql", "mysql", "postgres", "schemarb"].map(
      (dialect) => `require_${dialect}Parser`,
    );
    build.onLoad({ filter: /./, namespace: "unused" }, () => ({
      contents: [...names, "parse"].map((name) => `export const ${name} = () => ({});`).join(""),
    }));
  },
};

export default () =>
  bundleForNode("src/project/import/dbml-to-sql.ts", "dist/dbml.js", {
    plugins: [withoutOtherParsers],
  });
