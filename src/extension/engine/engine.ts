import { Worker } from "node:worker_threads";
import { Channel } from "./channel";
import type { jobs } from "./jobs";

type Jobs = typeof jobs;

/** Runs the functions of jobs.ts in a worker thread, so that the editor never waits for them. */
export class Engine {
  private started?: { readonly worker: Worker; readonly channel: Channel };

  constructor(private readonly script: string) {}

  /** Arguments and results are plain data. Arguments may also hold callbacks and a signal. */
  run<Name extends keyof Jobs>(
    name: Name,
    ...args: Parameters<Jobs[Name]>
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    this.started ??= this.start();
    return this.started.channel.call(name, args) as Promise<Awaited<ReturnType<Jobs[Name]>>>;
  }

  dispose(): void {
    void this.started?.worker.terminate();
  }

  private start(): { worker: Worker; channel: Channel } {
    const worker = new Worker(this.script);
    const channel = new Channel(worker);
    worker.on("error", (error) => channel.fail(error));
    worker.on("exit", () => {
      // The next job starts a new worker.
      this.started = undefined;
      channel.fail(new Error("Tablewright's background thread stopped."));
    });
    return { worker, channel };
  }
}
