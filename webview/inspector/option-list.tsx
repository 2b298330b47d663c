import { type ReactNode, useState } from "react";
import { IconButton } from "../controls";
import type { FormOption } from "../protocol";
import { OptionField } from "./option-field";

/** These are shown even while they are not set. The others are folded away. */
const EVERYDAY = [
  "primary-key",
  "null",
  "unique",
  "index",
  "default",
  "foreign-key",
  "check",
  "comment",
  "where",
  "materialized",
  "returns",
  "start",
];
/** A form of no more options than this folds none away. */
const FEW = 3;
export const RELATION_OPTIONS = ["foreign-key", "references", "on-delete", "on-update"];

export function Section(props: {
  title: string;
  /** The button in the title, which adds an item. */
  add?: { label: string; disabled: boolean; onClick: () => void };
  children: ReactNode;
}): ReactNode {
  return (
    <section aria-label={props.title}>
      <div className="section-title">
        <h3>{props.title}</h3>
        {props.add && <IconButton {...props.add} icon="add" />}
      </div>
      {props.children}
    </section>
  );
}

interface Props {
  readonly options: readonly FormOption[];
  readonly disabled: boolean;
  readonly onCommit: (option: FormOption, value: FormOption["value"]) => boolean | Promise<boolean>;
  readonly children?: ReactNode;
}

/** The children come before the options. */
export function OptionFields({ options, disabled, onCommit, children }: Props): ReactNode {
  return (
    <div className="fields">
      {children}
      {options.map((option) => (
        <OptionField
          key={option.label}
          {...{ option, disabled }}
          onCommit={(value) => onCommit(option, value)}
        />
      ))}
    </div>
  );
}

/** The children come between the everyday options and the folded ones. */
export function OptionList({ options, disabled, onCommit, children }: Props): ReactNode {
  // An option stays where it first stood, so that it does not jump away as it is set.
  const [setAtFirst] = useState(() =>
    options.filter(({ value }) => value !== undefined).map(({ label }) => label),
  );
  const refers = options.some(
    ({ name, value }) => name === "references" || (name === "foreign-key" && value),
  );
  const isInView = ({ name, label, required, within }: FormOption): boolean =>
    (within === undefined && (required === true || EVERYDAY.includes(name))) ||
    options.length <= FEW ||
    setAtFirst.includes(label) ||
    (refers && RELATION_OPTIONS.includes(name));
  const flagsFirst = (a: FormOption, b: FormOption): number =>
    Number(b.control.kind === "flag") - Number(a.control.kind === "flag");
  const fields = (some: readonly FormOption[]): ReactNode => (
    <OptionFields options={some.toSorted(flagsFirst)} {...{ disabled, onCommit }} />
  );
  const folded = (title: string, some: readonly FormOption[]): ReactNode =>
    some.length > 0 && <Folded title={title}>{fields(some)}</Folded>;
  const rest = options.filter((option) => !isInView(option));
  return (
    <>
      {fields(options.filter(isInView))}
      {children}
      {folded(
        "More options",
        rest.filter(({ within }) => within !== "migrate"),
      )}
      {folded(
        "Migration hints",
        rest.filter(({ within }) => within === "migrate"),
      )}
    </>
  );
}

function Folded({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {open && children}
    </details>
  );
}
