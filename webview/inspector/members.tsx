import { type ReactNode, useState } from "react";
import { moveRow, removal, startRow, submitDraft } from "../actions/edit";
import { gesture } from "../actions/gesture";
import { freeName, localName } from "../actions/names";
import { select } from "../actions/navigate";
import { IconButton, TextField } from "../controls";
import type { Card, MemberGroup } from "../protocol";
import { isWritten } from "../state/selection";
import { Line } from "./line";
import { plain } from "./option-field";
import { Section } from "./option-list";
import { type Entered, NewDeclarationForm } from "./template-form";

const SUFFIXES: Readonly<Record<string, string>> = {
  index: "idx",
  unique: "key",
  "primary-key": "pkey",
  "foreign-key": "fkey",
  exclude: "excl",
  check: "check",
};

/** A name such as PostgreSQL would choose. */
function suggestedName(card: Card, member: string, { kind, values }: Entered): string {
  const columns = typeof values.fields === "object" ? values.fields.map(plain) : [];
  const stem = [localName(card.name), ...columns, SUFFIXES[member] ?? SUFFIXES[kind] ?? member];
  return freeName(
    stem.join("_").replaceAll("-", "_"),
    card.rows.map(({ name }) => name),
  );
}

interface Props {
  readonly card: Card;
  readonly list: MemberGroup;
  readonly disabled: boolean;
}

export function Members({ card, list, disabled }: Props): ReactNode {
  const { member, title, templates } = list;
  const [adding, setAdding] = useState(false);
  const rows = card.rows.filter((row) => row.kind === member && row.change?.kind !== "removed");
  const isField = member === "field";
  const onClick = (): void => (isField ? startRow(card) : setAdding(true));
  const onAdd = (entered: Entered): Promise<boolean> =>
    gesture({
      kind: "add-member",
      model: card.name,
      member,
      name: entered.name || suggestedName(card, member, entered),
      type: `:${entered.kind}`,
      options: entered.options,
    });
  return (
    <Section title={title} add={{ label: `Add ${isField ? "column" : member}`, disabled, onClick }}>
      <ul>
        {rows.map((row) => (
          <Line
            key={row.name}
            {...row}
            muted={!isWritten(row)}
            onOpen={() => select({ cards: [card.id], row })}
            onDelete={
              disabled || !isWritten(row) ? undefined : () => gesture(removal({ card, row }))
            }
          />
        ))}
      </ul>
      {adding && !disabled && (
        <NewDeclarationForm
          {...{ templates, onAdd }}
          isNameOptional
          onClose={() => setAdding(false)}
        />
      )}
    </Section>
  );
}

export function Choices({ card, disabled }: { card: Card; disabled: boolean }): ReactNode {
  const rows = card.rows.filter(isWritten);
  return (
    <Section title="Choices" add={{ label: "Add choice", disabled, onClick: () => startRow(card) }}>
      <ul className="choices">
        {rows.map((row, index) => (
          <li key={row.name} className="line">
            <TextField
              label={`Choice ${index + 1}`}
              value={row.name}
              disabled={disabled}
              onCommit={(name) => submitDraft({ kind: "row", card: card.id, row }, name, "")}
            />
            <IconButton
              label={`Move ${row.name} up`}
              icon="arrow-up"
              disabled={disabled || index === 0}
              onClick={() => moveRow(card, row, index - 1)}
            />
            <IconButton
              label={`Delete ${row.name}`}
              icon="trash"
              disabled={disabled}
              onClick={() => void gesture(removal({ card, row }))}
            />
          </li>
        ))}
      </ul>
    </Section>
  );
}
