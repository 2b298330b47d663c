import { type ReactNode, useState } from "react";
import { Button, type Commit, Dropdown } from "../controls";
import type { EdnText, FormOption, Template } from "../protocol";
import { ednOf } from "./option-field";
import { OptionList } from "./option-list";

export type Values = Readonly<Record<string, FormOption["value"]>>;

interface Props {
  readonly template: Template;
  readonly onAdd: (options: Record<string, EdnText>, values: Values) => Promise<boolean>;
  readonly onClose: () => void;
  readonly children?: ReactNode;
}

/** A `Commit` that always accepts, for a value that is only kept in the form's state. */
export function taking(set: (value: string) => void): Commit<string> {
  return (value) => {
    set(value);
    return true;
  };
}

export function KindField(props: {
  kind: string;
  templates: readonly Template[];
  setKind: (kind: string) => void;
}): ReactNode {
  return (
    <div className="field">
      <span className="field-label">Kind</span>
      <Dropdown
        label="Kind"
        value={props.kind}
        choices={props.templates.map(({ name }) => [name, name])}
        onCommit={taking(props.setKind)}
      />
    </div>
  );
}

/** The toolkit's controls get their height a frame later. */
function scrollTo(form: HTMLElement | null): void {
  requestAnimationFrame(() => form?.scrollIntoView({ block: "nearest" }));
}

/** Asks for the options of something new, so that it is added whole, in one edit. */
export function TemplateForm({ template, onAdd, onClose, children }: Props): ReactNode {
  const [values, setValues] = useState<Values>({});
  const add = async (): Promise<void> => {
    const entries = template.options.flatMap((option) => {
      const edn = ednOf(option, values[option.name]);
      return edn === null ? [] : [[option.name, edn] as const];
    });
    if (await onAdd(Object.fromEntries(entries), values)) onClose();
  };
  return (
    <div className="template" role="group" aria-label="New" ref={scrollTo}>
      {children}
      <p className="muted">{template.doc}</p>
      <OptionList
        options={template.options.map((option) => ({ ...option, value: values[option.name] }))}
        disabled={false}
        onCommit={({ name }, value) => {
          setValues((before) => ({ ...before, [name]: value }));
          return true;
        }}
      />
      <div className="actions">
        <Button label="Add" look="primary" onClick={() => void add()} />
        <Button label="Cancel" onClick={onClose} />
      </div>
    </div>
  );
}
