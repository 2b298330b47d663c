import type { ReactNode } from "react";
import { Button, Checkbox, type Commit, Dropdown, TextField } from "../controls";
import type { EdnText, FormOption } from "../protocol";

/** A keyword without its colon. Anything else is shown as it is written. */
export function plain(edn: EdnText): string {
  return edn.replace(/^:/, "");
}

/** The choices of a dropdown, with the present value even if it is none of them. */
export function withValue(choices: readonly EdnText[], value: EdnText): [string, string][] {
  const all = value === "" || choices.includes(value) ? choices : [value, ...choices];
  return all.map((choice) => [choice, plain(choice)]);
}

/** The EDN for what a control holds. Null removes the option. */
export function ednOf({ control }: FormOption, value: FormOption["value"]): EdnText | null {
  if (value === undefined || value.length === 0) return null;
  if (typeof value !== "string") return `[${value.join(" ")}]`;
  return control.kind === "text" ? JSON.stringify(value) : value;
}

interface Props {
  readonly option: FormOption;
  readonly disabled: boolean;
  readonly onCommit: Commit<FormOption["value"]>;
}

function ListField({
  option,
  disabled,
  onCommit,
  choices,
}: Props & { choices: readonly EdnText[] }): ReactNode {
  const items = typeof option.value === "object" ? option.value : [];
  const rest = choices.filter((choice) => !items.includes(choice));
  return (
    <>
      <span className="field-label">{option.label}</span>
      <div className="chips">
        {items.map((item, index) => (
          <span key={item} className="chip">
            {plain(item)}
            <Button
              label={`Remove ${plain(item)}`}
              icon="close"
              look="icon"
              disabled={disabled}
              onClick={() => void onCommit(items.toSpliced(index, 1))}
            />
          </span>
        ))}
      </div>
      <Dropdown
        label={`Add to ${option.label}`}
        value=""
        disabled={disabled || rest.length === 0}
        choices={[["", "Add…"], ...withValue(rest, "")]}
        // The pick joins the list, so the dropdown always goes back to its first line.
        onCommit={async (item) => (await onCommit([...items, item])) && false}
      />
    </>
  );
}

function Control(props: Props): ReactNode {
  const { option, disabled, onCommit } = props;
  const { label, control } = option;
  const value = typeof option.value === "string" ? option.value : "";
  switch (control.kind) {
    case "flag":
      return (
        <Checkbox
          {...{ label, disabled }}
          value={value === control.on}
          onCommit={(on) => onCommit(on ? control.on : undefined)}
        />
      );
    case "choice":
      return (
        <>
          <span className="field-label">{label}</span>
          <Dropdown
            {...{ label, value, disabled, onCommit }}
            choices={[["", "—"], ...withValue(control.choices, value)]}
          />
        </>
      );
    case "list":
      return <ListField {...props} choices={control.choices} />;
    case "text": {
      const multiline = control.multiline || value.includes("\n");
      return (
        <TextField {...{ label, value, disabled, onCommit, multiline }} code={control.multiline} />
      );
    }
    case "edn":
      return (
        <TextField
          {...{ label, value, disabled }}
          code
          placeholder={`e.g. ${control.example}`}
          onCommit={(text) => onCommit(text.trim())}
        />
      );
  }
}

export function OptionField(props: Props): ReactNode {
  const { name, doc, control } = props.option;
  return (
    <div className={`field ${control.kind}`} title={doc} data-option={name}>
      <Control {...props} />
    </div>
  );
}
