import { useEffect } from "react";
import { useStoreApi } from "reactflow";
import { select } from "../actions/navigate";
import { overlaps } from "../geometry/box";
import { sceneOf } from "../state/scene";
import { getState } from "../state/store";

/** Selects what Shift+drag covers. reactflow would find only the cards that are in the DOM. */
export function useBoxSelection(): void {
  const flow = useStoreApi();
  useEffect(
    () =>
      flow.subscribe(({ userSelectionRect: rect, transform: [left, top, zoom] }, before) => {
        if (!rect || rect === before.userSelectionRect) return;
        const [x, y] = [(rect.x - left) / zoom, (rect.y - top) / zoom];
        const box = { x, y, width: rect.width / zoom, height: rect.height / zoom };
        const state = getState();
        const cards = [...sceneOf(state).shapes]
          .filter(([, shape]) => overlaps(shape, box))
          .map(([id]) => id);
        if (String(cards) !== String(state.selection.cards)) select({ cards });
      }),
    [flow],
  );
}
