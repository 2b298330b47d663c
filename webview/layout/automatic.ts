import ELK from "elkjs/lib/elk-api";
import type { Point } from "../geometry/box";
import { startWorker } from "../host";
import type { CardId } from "../protocol";
import type { AssemblyJob } from "./assemble";
import { elkGraphs, placedBy } from "./elk-graphs";
import { graphOf } from "./graph";
import type { Cards, Spots } from "./place-new-cards";

function failureOf(worker: Worker): Promise<never> {
  return new Promise((_, reject) => {
    worker.addEventListener("error", ({ message }) => reject(new Error(message)));
  });
}

/** A new place for every card, found in workers that end with it. Groups stay together. */
export async function automaticSpots(cards: Cards, spots: Spots, aspect: number): Promise<Spots> {
  const workers = await Promise.all([startWorker("elk-worker"), startWorker("geometry-worker")]);
  const [elkWorker, geometry] = workers;
  const work = async (): Promise<Map<CardId, Point>> => {
    const elk = new ELK({ workerFactory: () => elkWorker, algorithms: ["layered"] });
    const { vertices, links } = graphOf(cards, spots);
    const graphs = await Promise.all(
      elkGraphs(vertices, links, aspect).map((one) => elk.layout(one)),
    );
    geometry.postMessage({ clusters: graphs.map(placedBy), links, aspect } satisfies AssemblyJob);
    return new Promise((resolve) => {
      geometry.onmessage = ({ data }: MessageEvent<Map<CardId, Point>>) => resolve(data);
    });
  };
  try {
    const places = await Promise.race([work(), ...workers.map(failureOf)]);
    return new Map([...places].map(([id, place]) => [id, { ...spots.get(id), ...place }]));
  } finally {
    for (const worker of workers) worker.terminate();
  }
}
