// The only module that imports the toolkit, which is no longer maintained.
import {
  VSCodeButton,
  VSCodeCheckbox,
  VSCodeDropdown,
  VSCodeOption,
  VSCodeTextArea,
  VSCodeTextField,
} from "@vscode/webview-ui-toolkit/react";
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from "react";
import { flushSync } from "react-dom";

type Reported = { readonly target: EventTarget | null };

export function Icon(props: { name: string; title?: string; className?: string }): ReactNode {
  const { name, title, className = "" } = props;
  return <i className={`codicon codicon-${name} ${className}`} title={title} aria-hidden />;
}

export interface ButtonProps {
  readonly label: string;
  readonly icon?: string;
  /** `icon` shows the icon alone, and `quiet` is the same flat button with its label. */
  readonly look?: "primary" | "secondary" | "icon" | "quiet";
  readonly title?: string;
  readonly disabled?: boolean;
  readonly pressed?: boolean;
  readonly onClick: (event: MouseEvent<HTMLElement>) => void;
  readonly children?: ReactNode;
}

export function Button(props: ButtonProps): ReactNode {
  const { label, icon, look = "secondary", title, disabled = false, pressed, onClick } = props;
  return (
    <VSCodeButton
      appearance={look === "quiet" ? "icon" : look}
      className={`button ${look}${pressed ? " pressed" : ""}${disabled ? " off" : ""}`}
      aria-label={label}
      aria-pressed={pressed}
      title={title ?? (look === "icon" ? label : "")}
      disabled={disabled}
      onClick={(event) => disabled || onClick(event)}
    >
      {icon && <Icon name={icon} />}
      {look !== "icon" && <span className="button-label">{label}</span>}
      {props.children}
    </VSCodeButton>
  );
}

export function IconButton(props: Omit<ButtonProps, "look"> & { icon: string }): ReactNode {
  return <Button {...props} look="icon" />;
}

/** The toolkit's ring is repainted on the main thread, which the first layout needs. */
export function Spinner(): ReactNode {
  return <i className="codicon codicon-loading spinner" role="progressbar" aria-label="Loading" />;
}

/** Returns whether the value was accepted. If not, the control shows the current value again. */
export type Commit<Value> = (value: Value) => boolean | Promise<boolean>;

interface FieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly disabled?: boolean;
  readonly onCommit: Commit<Value>;
}

/** The toolkit's controls hold a value of their own, and report even changes that React made. */
function useCommit<Value>(
  { value, onCommit }: FieldProps<Value>,
  property: "value" | "checked",
): (event: Reported) => void {
  const latest = useRef(value);
  latest.current = value;
  return ({ target }) => {
    if (!target) return;
    const entered = Reflect.get(target, property) as Value;
    if (entered === latest.current) return;
    void Promise.resolve(onCommit(entered)).then((taken) => {
      if (!taken) Reflect.set(target, property, latest.current);
    });
  };
}

export function Checkbox(props: FieldProps<boolean>): ReactNode {
  const { label, value, disabled } = props;
  return (
    <VSCodeCheckbox checked={value} disabled={disabled} onChange={useCommit(props, "checked")}>
      {label}
    </VSCodeCheckbox>
  );
}

export function Dropdown(
  props: FieldProps<string> & { choices: readonly (readonly [value: string, label: string])[] },
): ReactNode {
  const { label, value, disabled, choices } = props;
  const commit = useCommit(props, "value");
  // The dropdown fires a change for its first option on start-up, which must be ignored.
  const touched = useRef(false);
  const touch = (): void => void (touched.current = true);
  // The dropdown resets to its first option if a value and its option arrive together.
  const element = useRef<HTMLElement>(undefined);
  useEffect(() => {
    const frame = requestAnimationFrame(() => {
      if (element.current) Reflect.set(element.current, "value", value);
    });
    return () => cancelAnimationFrame(frame);
  }, [value]);
  return (
    <VSCodeDropdown
      ref={(dropdown: unknown) => {
        element.current = dropdown instanceof HTMLElement ? dropdown : undefined;
      }}
      aria-label={label}
      value={value}
      disabled={disabled}
      onPointerDown={touch}
      onFocus={touch}
      onChange={(event) => touched.current && commit(event)}
    >
      {choices.map(([choice, text]) => (
        <VSCodeOption key={choice} value={choice} selected={choice === value}>
          {text}
        </VSCodeOption>
      ))}
    </VSCodeDropdown>
  );
}

/** The toolkit's `autofocus` is read before React has set it. */
function focusOnceDrawn(field: unknown): void {
  if (field instanceof HTMLElement) requestAnimationFrame(() => field.focus());
}

/** Commits on Enter or on leaving. Refused text stays, marked, so that it can be corrected. */
export function TextField(
  props: FieldProps<string> & {
    placeholder?: string;
    code?: boolean;
    multiline?: boolean;
    autoFocus?: boolean;
  },
): ReactNode {
  const { label, value, disabled, placeholder = "", code, multiline, autoFocus, onCommit } = props;
  // Typed text is kept in state, or the next render would restore the old value.
  const [typed, setTyped] = useState<{ text: string; over: string; refused?: boolean }>();
  if (typed && typed.over !== value) setTyped(undefined);
  const textOf = ({ target }: Reported): string => String(target && Reflect.get(target, "value"));
  const commit = async (text: string): Promise<void> => {
    if (text === value) return setTyped(undefined);
    const refused = !(await onCommit(text));
    setTyped((now) => (now?.text !== text ? now : refused ? { ...now, refused } : undefined));
  };
  const shared = {
    className: `text-field${code ? " code" : ""}${typed?.refused ? " refused" : ""}`,
    value: typed?.text ?? value,
    disabled,
    placeholder,
    onInput: (event: Reported) => flushSync(() => setTyped({ text: textOf(event), over: value })),
    onChange: (event: Reported) => void commit(textOf(event)),
    onKeyDown: ({ key }: KeyboardEvent) => key === "Escape" && flushSync(() => setTyped(undefined)),
  };
  return multiline ? (
    <VSCodeTextArea {...shared} rows={code ? 6 : 2} resize="vertical">
      {label}
    </VSCodeTextArea>
  ) : (
    <VSCodeTextField {...shared} ref={autoFocus ? focusOnceDrawn : undefined}>
      {label}
    </VSCodeTextField>
  );
}
