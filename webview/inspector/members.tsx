import { type ReactNode, useState } from "react";
import { moveRow, removal, startRow, submitDraft } from "../actions/edit";
import { gesture } from "../actions/gesture";
import { freeName, localName } from "../actions/names";
import { select } from "../actions/navigate";
import { Button, TextField } from "../controls";
import type { Card, MemberGroup } from "../protocol";
import { isWritten } from "../state/selection";
import { Line } from "./line";
import { plain } from "./option-field";
import { Section } from "./option-list";
import { KindField, taking, TemplateForm, type Values } from "./template-form";

const SUFFIXES: Readonly<Record<string, string>> = {
  index: "idx",
  unique: "key",
  "primary-key": "pkey",
  "foreign-key": "fkey",
  exclude: "excl",
  check: "check",
};

/** A name such as PostgreSQL would choose. */
function suggestedName(card: Card, member: string, kind: string, { fields }: Values): string {
  const columns = typeof fields === "object" ? fields.map(plain) : [];
  const stem = [localName(card.name), ...columns, SUFFIXES[member] ?? SUFFIXES[kind] ?? member];
  return freeName(
    stem.join("_").replaceAll("-", "_"),
    card.rows.map(({ name }) => name),
  );
}

function NewMember({
  card,
  list,
  onClose,
}: {
  card: Card;
  list: MemberGroup;
  onClose: () => void;
}): ReactNode {
  const { member, templates } = list;
  // Most tables have their primary key already, so it is seldom the constraint that is wanted.
  const [kind, setKind] = useState(
    templates.find(({ name }) => name !== "primary-key")?.name ?? "",
  );
  const [name, setName] = useState("");
  const template = templates.find((one) => one.name === kind);
  if (!template) return null;
  return (
    <TemplateForm
      template={template}
      onClose={onClose}
      onAdd={(options, values) =>
        gesture({
          kind: "add-member",
          model: card.name,
          member,
          name: name.trim() || suggestedName(card, member, kind, values),
          type: `:${kind}`,
          options,
        })
      }
    >
      <div className="fields">
        <TextField
          label="Name"
          value={name}
          placeholder="Chosen for you if empty"
          onCommit={taking(setName)}
        />
        <KindField {...{ kind, templates, setKind }} />
      </div>
    </TemplateForm>
  );
}

export function Members({
  card,
  list,
  disabled,
}: {
  card: Card;
  list: MemberGroup;
  disabled: boolean;
}): ReactNode {
  const [adding, setAdding] = useState(false);
  const rows = card.rows.filter(
    (row) => row.kind === list.member && row.change?.kind !== "removed",
  );
  const isField = list.member === "field";
  const add = (): void => (isField ? startRow(card) : setAdding(true));
  const label = `Add ${isField ? "column" : list.member}`;
  return (
    <Section
      title={list.title}
      action={<Button {...{ label, disabled }} icon="add" look="icon" onClick={add} />}
    >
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
        <NewMember card={card} list={list} onClose={() => setAdding(false)} />
      )}
    </Section>
  );
}

export function Choices({ card, disabled }: { card: Card; disabled: boolean }): ReactNode {
  const rows = card.rows.filter(isWritten);
  const add = (
    <Button
      label="Add choice"
      icon="add"
      look="icon"
      disabled={disabled}
      onClick={() => startRow(card)}
    />
  );
  return (
    <Section title="Choices" action={add}>
      <ul className="choices">
        {rows.map((row, index) => (
          <li key={row.name} className="line">
            <TextField
              label={`Choice ${index + 1}`}
              value={row.name}
              disabled={disabled}
              onCommit={(name) => submitDraft({ kind: "row", card: card.id, row }, name, "")}
            />
            <Button
              label={`Move ${row.name} up`}
              icon="arrow-up"
              look="icon"
              disabled={disabled || index === 0}
              onClick={() => moveRow(card, row, index - 1)}
            />
            <Button
              label={`Delete ${row.name}`}
              icon="trash"
              look="icon"
              disabled={disabled}
              onClick={() => void gesture(removal({ card, row }))}
            />
          </li>
        ))}
      </ul>
    </Section>
  );
}
