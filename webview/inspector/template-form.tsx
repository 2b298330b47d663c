import { type ReactNode, useState } from "react";
import { Button } from "../controls";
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

/** Asks for the options of a new member or trait, so that it is added whole, in one edit. */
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
    <div className="template" role="group" aria-label="New">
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
