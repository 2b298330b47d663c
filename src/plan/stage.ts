// A plan is a list of stages. They run in order, and each commits before the next begins.
import type { Statement } from "./statement";

export type Stage<Item extends Statement = Statement> =
  | { readonly kind: "transaction"; readonly statements: readonly Item[] }
  /** One statement outside a transaction. */
  | { readonly kind: "statement"; readonly statement: Item };

export function transaction<Item extends Statement>(statements: readonly Item[]): Stage<Item> {
  return { kind: "transaction", statements };
}

export function standalone<Item extends Statement>(statement: Item): Stage<Item> {
  return { kind: "statement", statement };
}

export function statementsIn<Item extends Statement>(stage: Stage<Item>): readonly Item[] {
  switch (stage.kind) {
    case "transaction":
      return stage.statements;
    case "statement":
      return [stage.statement];
  }
}

export function statementsOf<Item extends Statement>(plan: {
  readonly stages: readonly Stage<Item>[];
}): Item[] {
  return plan.stages.flatMap(statementsIn);
}

export function mapStatements(
  stages: readonly Stage[],
  change: (statement: Statement) => Statement,
): Stage[] {
  return stages.map((stage) =>
    stage.kind === "statement"
      ? standalone(change(stage.statement))
      : { ...stage, statements: stage.statements.map(change) },
  );
}

/** The statements of the transaction that the stages begin with, if they do, and the other stages. */
export function splitOpening(stages: readonly Stage[]): [readonly Statement[], readonly Stage[]] {
  const [first, ...rest] = stages;
  return first?.kind === "transaction" ? [first.statements, rest] : [[], stages];
}

/** Several plans as one. Their opening transactions become one, and their other stages follow it. */
export function combined(...plans: readonly (readonly Stage[])[]): Stage[] {
  const parts = plans.map(splitOpening);
  return [transaction(parts.flatMap(([first]) => first)), ...parts.flatMap(([, rest]) => rest)];
}
