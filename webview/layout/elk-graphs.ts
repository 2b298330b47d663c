import type { ElkNode } from "elkjs/lib/elk-api";
import { GAP } from "../geometry/free-place";
import { type Link, linksAmong, type Placed, type Vertex } from "./graph";

/** A layout of more cards is nearly always folded afterwards, so a rough one will do. */
const FEW = 24;
const HASTY = {
  "elk.layered.thoroughness": "1",
  "elk.layered.layering.strategy": "LONGEST_PATH",
  "elk.layered.crossingMinimization.greedySwitch.type": "OFF",
};

/** One graph for each cluster. Edges are routed later, so ELK is asked only for places. */
export function elkGraphs(
  clusters: readonly (readonly Vertex[])[],
  links: readonly Link[],
  aspect: number,
): ElkNode[] {
  return clusters.map((cluster) => {
    const pairs = new Map(
      linksAmong(cluster, links).map((link) => [`${link.from} ${link.to}`, link]),
    );
    return {
      id: "cluster",
      layoutOptions: {
        "elk.algorithm": "layered",
        "elk.direction": "RIGHT",
        "elk.edgeRouting": "POLYLINE",
        "elk.aspectRatio": String(aspect),
        "elk.spacing.nodeNode": String(GAP.height),
        "elk.spacing.componentComponent": "80",
        "elk.layered.spacing.nodeNodeBetweenLayers": String(GAP.width + 20),
        "elk.layered.nodePlacement.strategy": "SIMPLE",
        ...(cluster.length > FEW && HASTY),
      },
      children: cluster.map(({ id, width, height }) => ({ id, width, height })),
      // What is referred to stands to the left of what refers to it.
      edges: [...pairs].map(([id, { from, to }]) => ({ id, sources: [to], targets: [from] })),
    };
  });
}

export function placedBy({ children = [] }: ElkNode): Placed[] {
  return children.map(({ id, x = 0, y = 0, width = 0, height = 0 }) => ({
    id,
    x,
    y,
    width,
    height,
  }));
}
