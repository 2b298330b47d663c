import { type ReactNode, useState } from "react";
import { gesture } from "../actions/gesture";
import { Checkbox, IconButton } from "../controls";
import type { EdnText, ModelEdit, Template, TraitList } from "../protocol";
import { Section } from "./option-list";
import { TemplateForm } from "./template-form";

interface Props {
  readonly model: string;
  readonly traits: TraitList;
  readonly disabled: boolean;
}

function Trait({ model, traits, disabled, template }: Props & { template: Template }): ReactNode {
  const { name, doc } = template;
  const [asking, setAsking] = useState(false);
  const uses = traits.used.flatMap((use, index) => (use.name === name ? [{ ...use, index }] : []));
  const removal = (index: number): ModelEdit => ({ kind: "remove-trait", model, index });
  const add = (options?: Record<string, EdnText>): Promise<boolean> =>
    gesture({ kind: "add-trait", model, trait: name, options });
  const toggle = (on: boolean): boolean | Promise<boolean> => {
    setAsking(on && template.options.length > 0);
    if (on) return template.options.length > 0 || add();
    return gesture(...uses.map(({ index }) => removal(index)).reverse());
  };
  return (
    <li title={doc}>
      <Checkbox
        label={name}
        value={uses.length > 0 || asking}
        disabled={disabled}
        onCommit={toggle}
      />
      {uses.map(({ index, summary }) => (
        <div key={index} className="line trait-use">
          <code className="item-label">{summary}</code>
          <IconButton
            label={`Write out ${name}`}
            icon="unfold"
            disabled={disabled}
            onClick={() => void gesture({ kind: "expand-trait", model, index })}
          />
          {uses.length > 1 && (
            <IconButton
              label={`Remove ${name} ${summary}`}
              icon="trash"
              disabled={disabled}
              onClick={() => void gesture(removal(index))}
            />
          )}
        </div>
      ))}
      {asking && <TemplateForm template={template} onAdd={add} onClose={() => setAsking(false)} />}
    </li>
  );
}

export function Traits(props: Props): ReactNode {
  return (
    <Section title="Traits">
      <ul className="traits">
        {props.traits.available.map((template) => (
          <Trait key={template.name} {...props} template={template} />
        ))}
      </ul>
    </Section>
  );
}
