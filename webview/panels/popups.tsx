import {
  type KeyboardEvent,
  type ReactNode,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { CARD_ICONS, classes } from "../canvas/describe";
import { focusCanvas } from "../canvas/viewport";
import { Icon } from "../controls";
import { type Popup, setState, useStore } from "../state/store";
import { Help, prettyKeys } from "./help";
import { search } from "./search";

function close(): void {
  setState({ popup: undefined });
  focusCanvas();
}

function closeAnd(run: () => void): void {
  close();
  run();
}

/** The active item of a list, moved by the arrow keys. */
function useActive(
  runs: readonly (() => void)[],
): [number, (index: number) => void, (event: KeyboardEvent) => void] {
  const [active, setActive] = useState(0);
  const keyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const run = runs[active];
    if (step) setActive((active + step + runs.length) % (runs.length || 1));
    else if (event.key === "Enter" && run) closeAnd(run);
    else if (event.key !== "Tab") return;
    event.preventDefault();
    event.stopPropagation();
  };
  return [active, setActive, keyDown];
}

function scrollTo(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

function Menu({ at, sections }: Extract<Popup, { kind: "menu" }>): ReactNode {
  const usable = sections.flat().filter(({ disabled }) => !disabled);
  const [active, setActive, keyDown] = useActive(usable.map(({ run }) => run));
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const menu = element.current;
    if (!menu) return;
    menu.style.left = `${Math.max(4, Math.min(at.x, innerWidth - menu.offsetWidth - 4))}px`;
    menu.style.top = `${Math.max(4, Math.min(at.y, innerHeight - menu.offsetHeight - 4))}px`;
    menu.focus();
  }, [at]);
  return (
    <div
      ref={element}
      className="menu widget"
      role="menu"
      tabIndex={-1}
      aria-activedescendant={`item-${active}`}
      onKeyDown={keyDown}
    >
      {sections.map((section, index) => (
        <div key={index} role="group">
          {section.map((item) => (
            <div
              key={item.label}
              id={item.disabled ? undefined : `item-${usable.indexOf(item)}`}
              ref={item === usable[active] ? scrollTo : undefined}
              role={item.checked === undefined ? "menuitem" : "menuitemcheckbox"}
              aria-label={item.label}
              aria-checked={item.checked}
              aria-disabled={item.disabled}
              className={classes("item", item === usable[active] && "active")}
              onPointerMove={() => item.disabled || setActive(usable.indexOf(item))}
              onClick={() => item.disabled || closeAnd(item.run)}
            >
              <Icon name={item.icon} />
              <span className="item-label">{item.label}</span>
              {item.checked && <Icon name="check" />}
              <span className="muted">{item.keys && prettyKeys(item.keys)}</span>
            </div>
          ))}
        </div>
      ))}
    </div>
  );
}

function Picker({ prompt, offers, pick }: Extract<Popup, { kind: "picker" }>): ReactNode {
  const cards = useStore((state) => state.cards);
  const [query, setQuery] = useState("");
  const matches = useMemo(() => search(cards.values(), query, offers), [cards, query, offers]);
  const [active, setActive, keyDown] = useActive(
    matches.map(
      ({ card, row }) =>
        () =>
          pick(card.id, row),
    ),
  );
  return (
    <div className="picker widget">
      <input
        type="text"
        role="combobox"
        aria-label={prompt}
        aria-expanded
        aria-controls="matches"
        aria-activedescendant={`match-${active}`}
        placeholder={prompt}
        spellCheck={false}
        autoFocus
        value={query}
        onKeyDown={keyDown}
        onChange={({ target }) => {
          setQuery(target.value);
          setActive(0);
        }}
      />
      <div id="matches" role="listbox" aria-label="Matches">
        {matches.map(({ card, row }, index) => (
          <div
            key={index}
            id={`match-${index}`}
            ref={index === active ? scrollTo : undefined}
            role="option"
            aria-selected={index === active}
            className={classes("item", index === active && "active")}
            onClick={() => closeAnd(() => pick(card.id, row))}
          >
            <Icon name={row ? "symbol-field" : CARD_ICONS[card.kind]} />
            <span className="item-label">
              {row && <span className="muted">{card.name}.</span>}
              {(row ?? card).name}
            </span>
            <span className="muted">{row?.detail ?? card.kind}</span>
          </div>
        ))}
        {matches.length === 0 && <div className="item muted">Nothing matches.</div>}
      </div>
    </div>
  );
}

export function Popups(): ReactNode {
  const popup = useStore((state) => state.popup);
  if (!popup) return null;
  return (
    <div
      className="backdrop"
      onPointerDown={({ target, currentTarget }) => target === currentTarget && close()}
      onContextMenu={(event) => event.preventDefault()}
      onKeyDown={(event) => {
        if (event.key !== "Escape") return;
        event.stopPropagation();
        close();
      }}
    >
      {popup.kind === "menu" && <Menu key={popup.sections[0]?.[0]?.label} {...popup} />}
      {popup.kind === "picker" && <Picker {...popup} />}
      {popup.kind === "help" && <Help onClose={close} />}
    </div>
  );
}
