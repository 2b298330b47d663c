import { type ReactNode, useState } from "react";
import { Checkbox, type Commit, Dropdown, IconButton, TextField } from "../controls";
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
  if (control.kind !== "text") return value;
  // A query or a body keeps its lines in the file.
  const lines = value.split("\n").map((line) => JSON.stringify(line).slice(1, -1));
  return `"${lines.join("\n")}"`;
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
            <IconButton
              label={`Remove ${plain(item)}`}
              icon="close"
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
        // The picked item is added to the list, so the dropdown always resets to its first line.
        onCommit={async (item) => (await onCommit([...items, item])) && false}
      />
    </>
  );
}

const OTHER = "other";

/** Where the choices are `open`, the last one swaps the list for a field that takes anything. */
export function ChoiceField(props: {
  label: string;
  value: string;
  disabled?: boolean;
  choices: readonly EdnText[];
  open?: boolean;
  onCommit: Commit<string>;
}): ReactNode {
  const { label, value, disabled, choices, open, onCommit } = props;
  const [typing, setTyping] = useState(false);
  // SQL is edited rather than picked, so it gets a text field and not a dropdown.
  if (open && value.startsWith('"')) {
    return (
      <TextField
        {...{ label, disabled }}
        value={JSON.parse(value) as string}
        code
        onCommit={(text) => onCommit(asWord(text.trim()))}
      />
    );
  }
  if (typing) {
    const commit = async (text: string): Promise<boolean> => {
      const word = text.trim();
      const taken = await onCommit(word.startsWith('"') ? word : asWord(word));
      if (taken) setTyping(false);
      return taken;
    };
    return (
      <div onBlur={() => setTyping(false)}>
        <TextField
          label={label}
          value=""
          placeholder={plain(value)}
          code
          autoFocus
          onCommit={commit}
        />
      </div>
    );
  }
  return (
    <>
      <span className="field-label">{label}</span>
      <Dropdown
        {...{ label, value, disabled }}
        choices={[
          ["", "—"],
          ...withValue(choices, value),
          ...(open ? [[OTHER, "Other…"] as const] : []),
        ]}
        onCommit={(choice) => {
          if (choice !== OTHER) return onCommit(choice);
          setTyping(true);
          return true;
        }}
      />
    </>
  );
}

/** One word is a keyword, and anything longer, such as `setof book`, is SQL. */
function asWord(text: string): EdnText {
  if (/^(:|$)/.test(text)) return text;
  return /^[\w.-]+$/.test(text) ? `:${text}` : JSON.stringify(text);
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
      return <ChoiceField {...{ label, value, disabled, onCommit }} {...control} />;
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
  const { name, within, doc, control } = props.option;
  return (
    <div
      className={`field ${control.kind}`}
      title={doc}
      data-option={within ? `${within} ${name}` : name}
    >
      <Control {...props} />
    </div>
  );
}
