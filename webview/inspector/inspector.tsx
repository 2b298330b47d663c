import { type ReactNode, useEffect, useState } from "react";
import { COMMANDS } from "../actions/commands";
import { typeEdits } from "../actions/edit";
import { gesture } from "../actions/gesture";
import { select } from "../actions/navigate";
import { describeCard, describeRow } from "../canvas/describe";
import { TypeInput } from "../canvas/type-input";
import { focusCanvas, showSelection } from "../canvas/viewport";
import { Button, Dropdown, Icon, TextField } from "../controls";
import { post } from "../host";
import { CommandButton } from "../panels/toolbar";
import type { Form, FormOption } from "../protocol";
import { addressOf, selectionKey, type Subject, subjectOf } from "../state/selection";
import { canEdit, setState, useStore } from "../state/store";
import { Choices, Members } from "./members";
import { ednOf, OptionField, withValue } from "./option-field";
import { OptionList, RELATION_OPTIONS } from "./option-list";
import { Traits } from "./traits";

function TypeField({ form, disabled }: { form: Form; disabled: boolean }): ReactNode {
  const { label = "Type", value = "", choices } = form.type ?? {};
  const [typed, setTyped] = useState<string>();
  const commit = (text = typed): void => {
    setTyped(undefined);
    if (text?.trim()) void gesture(...typeEdits(form.address, value, text));
  };
  return (
    <div className="field">
      <span className="field-label">{label}</span>
      {choices ? (
        <Dropdown
          {...{ label, value, disabled }}
          choices={withValue(choices, value)}
          onCommit={(type) => gesture({ kind: "set-type", target: form.address, type })}
        />
      ) : (
        <TypeInput
          value={typed ?? value}
          disabled={disabled}
          onChange={setTyped}
          onEnter={commit}
          onBlur={() => commit()}
        />
      )}
    </div>
  );
}

function FormView({ form, subject }: { form: Form; subject: Subject }): ReactNode {
  const { address: target, options, members, traits } = form;
  const { card, relation } = subject;
  const disabled = !useStore(canEdit);
  const commit = (option: FormOption, shown: FormOption["value"]): Promise<boolean> => {
    const value = ednOf(option, shown);
    return gesture(
      option.isHint
        ? { kind: "set-hint", target, hint: option.name, value }
        : { kind: "set-option", target, option: option.name, value },
    );
  };
  if (relation?.address) {
    return (
      <div className="fields">
        <p>{relation.description}</p>
        {options
          .filter(({ name }) => RELATION_OPTIONS.includes(name))
          .map((option) => (
            <OptionField
              key={option.name}
              {...{ option, disabled }}
              onCommit={(value) => commit(option, value)}
            />
          ))}
      </div>
    );
  }
  return (
    <>
      <div className="fields">
        <TextField
          label="Name"
          value={target.name}
          disabled={disabled}
          onCommit={(name) => gesture({ kind: "rename", target, name: name.trim() })}
        />
        {form.type && <TypeField form={form} disabled={disabled} />}
      </div>
      <OptionList options={options} disabled={disabled} onCommit={commit}>
        {card.kind === "enum" && <Choices card={card} disabled={disabled} />}
        {members.map((list) => (
          <Members key={list.member} {...{ card, list, disabled }} />
        ))}
        {traits && <Traits model={card.name} traits={traits} disabled={disabled} />}
      </OptionList>
    </>
  );
}

export function Inspector(): ReactNode {
  const subject = useStore(subjectOf);
  const latest = useStore((state) => state.form);
  const address = subject && addressOf(subject);
  const key = JSON.stringify(address);
  const chosen = useStore(({ selection }) => selectionKey(selection));
  const isLive = useStore(({ status }) => status?.showing.kind === "models");
  // The form stays while the one for its new name is on its way.
  const [kept, setKept] = useState<{ chosen: string; form: Form }>();
  const isFresh = latest !== undefined && JSON.stringify(latest.address) === key;
  if (isFresh && (kept?.form !== latest || kept.chosen !== chosen))
    setKept({ chosen, form: latest });
  const isThere =
    subject &&
    isLive &&
    subject.card.change?.kind !== "removed" &&
    subject.row?.change?.kind !== "removed";
  const form = isThere && kept?.chosen === chosen ? kept.form : undefined;
  useEffect(() => {
    post({ type: "inspect", address });
    return () => post({ type: "inspect" });
  }, [key]);
  // It takes its room from the canvas, maybe just where the selection was.
  useEffect(() => showSelection(), []);

  const part = subject && (subject.row ?? subject.card);
  const isInner = subject?.row !== undefined || subject?.relation !== undefined;
  return (
    <aside
      className="inspector"
      aria-label="Inspector"
      onKeyDown={({ key }) => key === "Escape" && focusCanvas()}
    >
      <div className="inspector-title">
        {subject && isInner && (
          <>
            <Button
              label={subject.card.name}
              look="quiet"
              title="Inspect the whole"
              onClick={() => select({ cards: [subject.card.id] })}
            />
            <Icon name="chevron-right" />
          </>
        )}
        <h2>
          {subject?.relation?.address
            ? "Foreign key"
            : (form?.title ?? (subject ? "" : "Inspector"))}
        </h2>
        <span className="spacer" />
        <CommandButton command={COMMANDS.reveal} />
        <CommandButton command={COMMANDS.remove} />
        <Button
          label="Close inspector"
          icon="close"
          look="icon"
          onClick={() => {
            setState({ inspecting: false });
            focusCanvas();
          }}
        />
      </div>
      <div className="inspector-body">
        {part?.problem && <p className="problem">{part.problem}</p>}
        {!subject && <p className="muted">Select a table, a column or a relation.</p>}
        {subject && form && <FormView key={chosen} form={form} subject={subject} />}
        {subject && !form && (
          <p className="muted late">
            {subject.row ? describeRow(subject.row) : describeCard(subject.card)}
          </p>
        )}
      </div>
    </aside>
  );
}
