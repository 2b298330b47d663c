import ELK, { type ElkNode } from "elkjs/lib/elk-api";
import type { Point } from "../geometry/box";
import { startWorker, type WorkerName } from "../host";
import type { CardId } from "../protocol";
import type { AssemblyJob } from "./assemble";
import { clustersOf } from "./clusters";
import { elkGraphs, placedBy } from "./elk-graphs";
import { graphOf, type Placed } from "./graph";
import type { Cards, Spots } from "./place-new-cards";

/** Runs one job in a worker, which ends with it. */
async function inWorker<Result>(
  name: WorkerName,
  job: (worker: Worker) => Promise<Result>,
): Promise<Result> {
  const worker = await startWorker(name);
  const failure = new Promise<never>((_, reject) => {
    worker.addEventListener("error", ({ message }) => reject(new Error(message)));
  });
  try {
    return await Promise.race([job(worker), failure]);
  } finally {
    worker.terminate();
  }
}

async function inLayers(graphs: readonly ElkNode[]): Promise<Placed[][]> {
  if (graphs.length === 0) return [];
  return inWorker("elk-worker", (worker) => {
    const elk = new ELK({ workerFactory: () => worker, algorithms: ["layered"] });
    return Promise.all(graphs.map(async (graph) => placedBy(await elk.layout(graph))));
  });
}

/** A new place for every card. Groups stay together. */
export async function automaticSpots(cards: Cards, spots: Spots, aspect: number): Promise<Spots> {
  const places = await inWorker("geometry-worker", async (worker) => {
    const { vertices, links } = graphOf(cards, spots);
    const { wholes, neighbourhoods } = clustersOf(vertices, links);
    const layered = await inLayers(elkGraphs(wholes, links, aspect));
    worker.postMessage({ layered, neighbourhoods, links, aspect } satisfies AssemblyJob);
    return new Promise<Map<CardId, Point>>((resolve) => {
      worker.onmessage = ({ data }: MessageEvent<Map<CardId, Point>>) => resolve(data);
    });
  });
  return new Map([...places].map(([id, place]) => [id, { ...spots.get(id), ...place }]));
}
