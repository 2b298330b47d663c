// The rule of eslint-plugin-import passes over `import type`, which ties files together just as well.
import { relative } from "node:path";

/** The project's files that a file imports, each with the statement that does. */
function importsOf(file, checker) {
  return file.statements.flatMap((statement) => {
    const { moduleSpecifier } = statement;
    if (!moduleSpecifier?.text.startsWith(".")) return [];
    const target = checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration;
    return target?.fileName ? [{ statement, target }] : [];
  });
}

function pathBetween(from, to, checker, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { target } of importsOf(from, checker)) {
    const rest = pathBetween(target, to, checker, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export default {
  meta: {
    type: "problem",
    messages: { cycle: "Import cycle: {{path}}. Move what both need into a file of its own." },
  },
  create: (context) => ({
    Program(node) {
      const { program, esTreeNodeToTSNodeMap, tsNodeToESTreeNodeMap } =
        context.sourceCode.parserServices;
      const checker = program.getTypeChecker();
      const file = esTreeNodeToTSNodeMap.get(node);
      const seen = new Set();
      for (const { statement, target } of importsOf(file, checker)) {
        const path = pathBetween(target, file, checker, seen);
        if (!path) continue;
        const names = path.map(({ fileName }) => relative(context.cwd, fileName));
        context.report({
          node: tsNodeToESTreeNodeMap.get(statement),
          messageId: "cycle",
          data: { path: names.join(" → ") },
        });
      }
    },
  }),
};
