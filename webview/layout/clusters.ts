// A layered layout of hundreds of tables is slow, and a strip too long to read. So a large schema
// is cut into neighbourhoods of closely related tables, which are laid out one by one.
import type { CardId } from "../protocol";
import type { Link, Vertex } from "./graph";

/** Up to this many cards are laid out as one. */
const MAX_WHOLE = 64;
const MAX_CLUSTER = 24;

export interface Clusters {
  /** The user's groups, and the rest if it is small. */
  readonly wholes: readonly (readonly Vertex[])[];
  /** Layers of these would nearly always be folded, so they are folded from the start. */
  readonly neighbourhoods: readonly (readonly Vertex[])[];
}

export function clustersOf(vertices: readonly Vertex[], links: readonly Link[]): Clusters {
  const groups = new Map<string, Vertex[]>();
  const clusterOf = new Map<CardId, Vertex[]>();
  for (const vertex of vertices) {
    if (vertex.group === undefined) clusterOf.set(vertex.id, [vertex]);
    else groups.set(vertex.group, [...(groups.get(vertex.group) ?? []), vertex]);
  }
  if (clusterOf.size <= MAX_WHOLE) {
    const wholes = [...groups.values(), [...clusterOf.values()].flat()];
    return { wholes: wholes.filter(({ length }) => length > 0), neighbourhoods: [] };
  }
  const loose = links.filter(({ from, to }) => clusterOf.has(from) && clusterOf.has(to));
  while (mergeClosest(clusterOf, loose));

  const clusters = [...new Set(clusterOf.values())];
  const alone = clusters.filter((cluster) => cluster.length === 1).flat();
  const batches = Array.from({ length: Math.ceil(alone.length / MAX_CLUSTER) }, (_, index) =>
    alone.slice(index * MAX_CLUSTER, (index + 1) * MAX_CLUSTER),
  );
  const related = clusters.filter((cluster) => cluster.length > 1);
  return { wholes: [...groups.values()], neighbourhoods: [...related, ...batches] };
}

/** One round, in which each cluster may join the neighbour that has most of its links. */
function mergeClosest(clusterOf: Map<CardId, Vertex[]>, links: readonly Link[]): boolean {
  const ties = new Map<Vertex[], Map<Vertex[], number>>();
  const tie = (a: Vertex[], b: Vertex[]): void => {
    const own = ties.get(a) ?? new Map<Vertex[], number>();
    ties.set(a, own.set(b, (own.get(b) ?? 0) + 1));
  };
  for (const { from, to } of links) {
    const [a, b] = [clusterOf.get(from), clusterOf.get(to)];
    if (!a || !b || a === b) continue;
    tie(a, b);
    tie(b, a);
  }
  const pairs = [...ties].flatMap(([a, own]) => {
    const total = [...own.values()].reduce((sum, count) => sum + count, 0);
    return [...own].map(([b, count]) => ({ a, b, share: count / total / a.length }));
  });
  pairs.sort((x, y) => y.share - x.share || x.b.length - y.b.length);

  const changed = new Set<Vertex[]>();
  for (const { a, b } of pairs) {
    if (changed.has(a) || b.length === 0 || a.length + b.length > MAX_CLUSTER) continue;
    for (const vertex of a) clusterOf.set(vertex.id, b);
    b.push(...a.splice(0));
    changed.add(a).add(b);
  }
  return changed.size > 0;
}
