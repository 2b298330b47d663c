// Edges are drawn here rather than by reactflow, which needs both cards in the DOM to find an
// edge's ends. So an edge shows even when its cards are far off screen.
import { memo, type ReactNode, useMemo } from "react";
import { useStore as useFlowStore } from "reactflow";
import { select } from "../actions/navigate";
import { type Box, overlaps } from "../geometry/box";
import { endsPath, labelPoint, linePath } from "../routing/edge-path";
import { type Edge, useEdges } from "../routing/routes";
import { spotlightOf } from "../state/selection";
import { getState, setState, useStore } from "../state/store";
import { CHANGE_SIGNS, classes } from "./describe";

/** React compares this many edges at a time, and most runs have not changed. */
const RUN = 64;

const EdgeView = memo(function EdgeView(props: { edge: Edge; look?: string }): ReactNode {
  const { route, wire } = props.edge;
  const { id, from, kind, change, description, address } = wire.relation;
  const line = linePath(route);
  const choose = (): void => select({ cards: [from], relation: id });
  const [x, y] = labelPoint(route);
  const label = change ? `${description}, ${change.note}` : description;
  return (
    <g
      role="img"
      aria-label={label}
      className={classes("edge", kind, change?.kind, props.look)}
      onContextMenu={choose}
      onClick={() => {
        choose();
        if (address && !getState().inspecting) setState({ inspecting: true });
      }}
    >
      <title>{label}</title>
      <path className="grip" d={line} />
      <path className="line" d={line} />
      <path className="ends" d={endsPath(route, wire.relation)} />
      {change && (
        <g className="edge-sign" transform={`translate(${x} ${y})`}>
          <circle r="8" />
          <text>{CHANGE_SIGNS[change.kind]}</text>
        </g>
      )}
    </g>
  );
});

const EdgeRun = memo(
  function EdgeRun({ edges, far }: { edges: readonly Edge[]; far: boolean }): ReactNode {
    if (!far || edges.length === 0)
      return edges.map((edge) => <EdgeView key={edge.wire.relation.id} edge={edge} />);
    return (
      <path className="far-edges" d={edges.map(({ route }) => `M${route.join(" ")}`).join("")} />
    );
  },
  (a, b) =>
    a.far === b.far &&
    a.edges.length === b.edges.length &&
    a.edges.every((edge, index) => edge === b.edges[index]),
);

interface Props {
  readonly area: Box;
  readonly far: boolean;
  /** The overview has painted all edges but those of the selected cards. */
  readonly painted: boolean;
}

export function EdgeLayer({ area, far, painted }: Props): ReactNode {
  const cards = useStore((state) => state.selection.cards);
  const edges = useEdges();
  const lit = useStore((state) => spotlightOf(state).relations);
  const selected = useStore((state) => state.selection.relation);
  // Keeps the lines' width on screen about constant, in steps, since each step repaints them.
  const scale = useFlowStore(({ transform }) => 2 ** Math.round(-Math.log2(transform[2])));
  const runs = useMemo(() => {
    const chosen = new Set(cards);
    const shown = ({ wire: { relation }, bounds }: Edge): boolean =>
      (!painted || chosen.has(relation.from) || chosen.has(relation.to)) &&
      overlaps(bounds, area) &&
      !lit.has(relation.id);
    return Array.from({ length: Math.ceil(edges.length / RUN) }, (_, index) =>
      edges.slice(index * RUN, (index + 1) * RUN).filter(shown),
    );
  }, [edges, area, lit, cards, painted]);
  return (
    <>
      <svg className={classes("edges", lit.size > 0 && "dimmed")} strokeWidth={scale}>
        {runs.map((run, index) => (
          <EdgeRun key={index} edges={run} far={far} />
        ))}
      </svg>
      <svg className={classes("edges", far && "far")} strokeWidth={2 * scale}>
        {edges
          .filter(({ wire }) => lit.has(wire.relation.id))
          .map((edge) => {
            const { id } = edge.wire.relation;
            return (
              <EdgeView key={id} edge={edge} look={id === selected ? "lit selected" : "lit"} />
            );
          })}
      </svg>
    </>
  );
}
