// The inputs for editing in place. They lie over the card, which need not be drawn again for them.
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { NEW_CARD, submitDraft } from "../actions/edit";
import type { Box } from "../geometry/box";
import { HEADER_HEIGHT, isColumn, ROW_HEIGHT } from "../geometry/card-size";
import { FRAME_TITLE_HEIGHT, type Scene, sceneOf } from "../state/scene";
import { isRow } from "../state/selection";
import { getState, type InlineEdit, setState, useStore } from "../state/store";
import { classes } from "./describe";
import { TypeInput } from "./type-input";
import { focusCanvas, rowBox, showBox } from "./viewport";

interface Setup {
  readonly box: Box;
  readonly label: string;
  readonly name?: string;
  /** The initial text of the second input, if there is one. */
  readonly detail?: string;
}

function setupOf(draft: InlineEdit, { shapes, frames }: Scene): Setup | undefined {
  if ("at" in draft) {
    const box = { ...draft.at, width: NEW_CARD.width, height: HEADER_HEIGHT };
    if (draft.kind === "new-table") return { box, label: "Table name" };
    return { box: { ...box, height: 2 * HEADER_HEIGHT }, label: "Enum name", detail: "" };
  }
  if (draft.kind === "group") {
    const frame = frames.find(({ name }) => name === draft.name);
    const size = { width: NEW_CARD.width, height: FRAME_TITLE_HEIGHT };
    return frame && { box: { ...frame, ...size }, label: "Group name", name: draft.name };
  }
  const shape = shapes.get(draft.card);
  if (!shape) return undefined;
  const { card, face } = shape;
  if (draft.kind === "rename-card") {
    return { box: { ...shape, height: HEADER_HEIGHT }, label: "Name", name: card.name };
  }
  const label = card.kind === "enum" ? "Choice" : "Column name";
  if (draft.kind === "row") {
    const { kind, name, detail } = draft.row;
    const box = rowBox(
      shape,
      face.rows.findIndex((row) => isRow(row, draft.row)),
    );
    return kind === "field" ? { box, label, name, detail } : { box, label: "Name", name };
  }
  if (card.kind === "enum") return { box: rowBox(shape, face.rows.length), label };
  return { box: rowBox(shape, face.rows.filter(isColumn).length), label, detail: "" };
}

function DraftForm({ draft, setup }: { draft: InlineEdit; setup: Setup }): ReactNode {
  const { box, label } = setup;
  const [name, setName] = useState(setup.name ?? "");
  const [detail, setDetail] = useState(setup.detail ?? "");
  const [refused, setRefused] = useState(false);
  const busy = useRef(false);
  const nameInput = useRef<HTMLInputElement>(null);
  const onType = draft.kind === "row" && draft.onType === true && setup.detail !== undefined;

  useEffect(() => showBox({ ...box, height: box.height + ROW_HEIGHT }, "readable"), [box.y]);
  useEffect(() => {
    if (!onType) nameInput.current?.focus({ preventScroll: true });
    if (!onType) nameInput.current?.select();
  }, [onType]);

  const close = (refocus: boolean): void => {
    busy.current = true;
    if (getState().draft === draft) setState({ draft: undefined });
    if (refocus) focusCanvas();
  };
  const submit = async (byKey: boolean, typed = detail): Promise<void> => {
    if (busy.current) return;
    if (name.trim() === "") return close(byKey);
    // New rows come one after another, so the inputs are ready for the next at once.
    const goesOn = byKey && draft.kind === "new-row";
    busy.current = !goesOn;
    if (goesOn) {
      setName("");
      setDetail("");
      nameInput.current?.focus();
    }
    const done = await submitDraft(draft, name.trim(), typed.trim());
    busy.current = false;
    setRefused(!done);
    if (done && !goesOn) close(byKey);
    if (done || !goesOn) return;
    setName(name);
    setDetail(typed);
  };
  const submitOnEnter = ({ key, nativeEvent }: KeyboardEvent): void => {
    if (key === "Enter" && !nativeEvent.isComposing) void submit(true);
  };
  return (
    <div
      className={classes("draft nopan nowheel", draft.kind, refused && "refused")}
      style={{ left: box.x, top: box.y, width: box.width, height: box.height }}
      onKeyDown={({ key }) => key === "Escape" && close(true)}
      onBlur={({ currentTarget, relatedTarget }) => {
        if (currentTarget.contains(relatedTarget)) return;
        if (refused) close(false);
        else void submit(false);
      }}
    >
      <input
        ref={nameInput}
        type="text"
        aria-label={label}
        aria-invalid={refused}
        placeholder={label}
        spellCheck={false}
        value={name}
        onChange={({ target }) => setName(target.value)}
        onKeyDown={submitOnEnter}
      />
      {draft.kind === "new-enum" ? (
        <input
          type="text"
          aria-label="Choices"
          placeholder="Choices, with commas"
          value={detail}
          onChange={({ target }) => setDetail(target.value)}
          onKeyDown={submitOnEnter}
        />
      ) : (
        setup.detail !== undefined && (
          <TypeInput
            value={detail}
            autoFocus={onType}
            onChange={setDetail}
            onEnter={(typed) => void submit(true, typed)}
          />
        )
      )}
    </div>
  );
}

export function DraftEditor(): ReactNode {
  const draft = useStore((state) => state.draft);
  const scene = useStore((state) => state.draft && sceneOf(state));
  const setup = draft && scene && setupOf(draft, scene);
  const isOrphan = draft !== undefined && !setup;
  useEffect(() => {
    if (!isOrphan) return;
    setState({ draft: undefined });
    if (document.hasFocus()) focusCanvas();
  }, [isOrphan]);
  return draft && setup && <DraftForm key={JSON.stringify(draft)} draft={draft} setup={setup} />;
}
