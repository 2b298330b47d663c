import { type ReactNode, useState } from "react";
import { Button, type Commit, Dropdown, TextField } from "../controls";
import type { EdnText, FormOption, Template } from "../protocol";
import { ChoiceField, ednOf } from "./option-field";
import { OptionList } from "./option-list";

type Values = Readonly<Record<string, FormOption["value"]>>;

interface Props {
  readonly template: Template;
  readonly onAdd: (options: Record<string, EdnText>, values: Values) => Promise<boolean>;
  readonly onClose: () => void;
  readonly children?: ReactNode;
}

/** A `Commit` that always accepts, for a value that is only kept in the form's state. */
function taking(set: (value: string) => void): Commit<string> {
  return (value) => {
    set(value);
    return true;
  };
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

export interface Entered {
  readonly name: string;
  /** The name of its template. */
  readonly kind: string;
  readonly options: Record<string, EdnText>;
  readonly values: Values;
}

interface NewDeclarationProps {
  readonly templates: readonly Template[];
  /** Well-known names to choose from. */
  readonly names?: readonly EdnText[];
  readonly isNameOptional?: boolean;
  readonly onAdd: (entered: Entered) => Promise<boolean>;
  readonly onClose: () => void;
}

/** Also asks for a name, and for a kind where there are several. */
export function NewDeclarationForm(props: NewDeclarationProps): ReactNode {
  const { templates, names, isNameOptional, onAdd, onClose } = props;
  // Most tables have their primary key already, so it is seldom the constraint that is wanted.
  const [kind, setKind] = useState(
    templates.find(({ name }) => name !== "primary-key")?.name ?? "",
  );
  const [name, setName] = useState("");
  const template = templates.find((one) => one.name === kind);
  if (!template) return null;
  const nameProps = { label: "Name", value: name, onCommit: taking(setName) };
  return (
    <TemplateForm
      {...{ template, onClose }}
      onAdd={(options, values) => onAdd({ name: name.trim(), kind, options, values })}
    >
      <div className="fields">
        {names ? (
          <div className="field">
            <ChoiceField {...nameProps} choices={names} open />
          </div>
        ) : isNameOptional ? (
          <TextField {...nameProps} placeholder="Chosen for you if empty" />
        ) : (
          <TextField {...nameProps} autoFocus />
        )}
        {templates.length > 1 && (
          <div className="field">
            <span className="field-label">Kind</span>
            <Dropdown
              label="Kind"
              value={kind}
              choices={templates.map(({ name }) => [name, name])}
              onCommit={taking(setKind)}
            />
          </div>
        )}
      </div>
    </TemplateForm>
  );
}
