import { type KeyboardEvent, type ReactNode, useId, useState } from "react";
import { completeType } from "../actions/column-type";
import { useStore } from "../state/store";
import { classes } from "./describe";

const MAX_SHOWN = 8;

interface Props {
  readonly value: string;
  readonly autoFocus?: boolean;
  readonly disabled?: boolean;
  readonly onChange: (value: string) => void;
  /** Called on Enter, with the completed text. */
  readonly onEnter: (value: string) => void;
  readonly onBlur?: () => void;
}

export function TypeInput(props: Props): ReactNode {
  const { value, autoFocus, disabled, onChange, onEnter, onBlur } = props;
  const types = useStore((state) => state.types);
  const listId = useId();
  const [list, setList] = useState<{ filter: string; active: number }>();
  const matches = list ? completeType(list.filter, types) : [];
  const active = list && matches[list.active];
  const first = Math.max(0, (list?.active ?? 0) - MAX_SHOWN + 1);

  const accept = (text: string): void => {
    setList(undefined);
    onChange(text);
  };
  const keyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      const next = ((list?.active ?? -1) + step + matches.length) % (matches.length || 1);
      setList({ filter: list?.filter ?? "", active: next });
    } else if (event.key === "Enter") {
      accept(active?.label ?? value);
      onEnter(active?.label ?? value);
    } else if (event.key === "Tab" && !event.shiftKey && active && active.label !== value) {
      accept(active.label);
    } else return;
    event.preventDefault();
  };
  return (
    <span className="type-input">
      <input
        type="text"
        role="combobox"
        aria-label="Type"
        aria-expanded={matches.length > 0}
        aria-controls={listId}
        aria-activedescendant={active && `${listId}-${list.active}`}
        placeholder="text"
        spellCheck={false}
        value={value}
        autoFocus={autoFocus}
        disabled={disabled}
        onKeyDown={keyDown}
        onFocus={({ target }) => {
          target.select();
          setList({ filter: "", active: -1 });
        }}
        onChange={({ target }) => {
          onChange(target.value);
          setList({ filter: target.value, active: target.value === "" ? -1 : 0 });
        }}
        onBlur={() => {
          setList(undefined);
          onBlur?.();
        }}
      />
      {matches.length > 0 && (
        <ul id={listId} role="listbox" aria-label="Types" className="suggestions widget">
          {matches.slice(first, first + MAX_SHOWN).map((choice, index) => (
            <li
              key={choice.edn}
              id={`${listId}-${first + index}`}
              role="option"
              aria-selected={choice === active}
              className={classes(choice === active && "active")}
              onMouseDown={(event) => {
                event.preventDefault();
                accept(choice.label);
                onEnter(choice.label);
              }}
            >
              <code>{choice.label}</code>
              <span>{choice.doc}</span>
            </li>
          ))}
        </ul>
      )}
    </span>
  );
}
