import type { MessagePort, Worker } from "node:worker_threads";
import { reviveError, type SentError, sendableError } from "./sent-error";

type Callable = (...args: unknown[]) => unknown;

/** A function that the other thread offers by name, or one that it sent as an argument. */
type Callee = string | number;

type Message =
  | { readonly kind: "call"; readonly id: number; readonly callee: Callee; readonly args: unknown }
  | { readonly kind: "return"; readonly id: number; readonly value: unknown }
  | { readonly kind: "throw"; readonly id: number; readonly error: SentError }
  | { readonly kind: "abort"; readonly id: number };

const CALLBACK = "$callback";
const SIGNAL = "$signal";

/**
 * Calls functions across threads, the same way in both directions. Arguments may hold callbacks,
 * which answer with a promise, and an `AbortSignal`. Both work until the call has ended.
 */
export class Channel {
  private lastId = 0;
  private readonly callees: Map<Callee, Callable>;
  private readonly waiting = new Map<
    number,
    { resolve(value: unknown): void; reject(error: unknown): void }
  >();
  private readonly running = new Map<number, AbortController>();

  constructor(
    private readonly port: MessagePort | Worker,
    offered: object = {},
  ) {
    this.callees = new Map(Object.entries(offered));
    port.on("message", (message: Message) => this.receive(message));
  }

  async call(callee: Callee, args: readonly unknown[]): Promise<unknown> {
    const id = ++this.lastId;
    const callbacks: number[] = [];
    const signals: AbortSignal[] = [];
    const abort = (): void => this.send({ kind: "abort", id });
    const encoded = replaceIn(args, (value) => {
      if (value instanceof AbortSignal) return { [SIGNAL]: signals.push(value) };
      if (typeof value !== "function") return undefined;
      callbacks.push(++this.lastId);
      this.callees.set(this.lastId, value as Callable);
      return { [CALLBACK]: this.lastId };
    });
    try {
      return await new Promise((resolve, reject) => {
        this.waiting.set(id, { resolve, reject });
        this.send({ kind: "call", id, callee, args: encoded });
        for (const signal of signals) signal.addEventListener("abort", abort);
        if (signals.some((signal) => signal.aborted)) abort();
      });
    } finally {
      this.waiting.delete(id);
      for (const callback of callbacks) this.callees.delete(callback);
      for (const signal of signals) signal.removeEventListener("abort", abort);
    }
  }

  /** Ends the calls that are waiting, because the other thread has gone. */
  fail(error: Error): void {
    for (const { reject } of this.waiting.values()) reject(error);
  }

  private send(message: Message): void {
    this.port.postMessage(message);
  }

  private receive(message: Message): void {
    switch (message.kind) {
      case "call":
        return void this.answer(message.id, message.callee, message.args);
      case "return":
        return this.waiting.get(message.id)?.resolve(message.value);
      case "throw":
        return this.waiting.get(message.id)?.reject(reviveError(message.error));
      case "abort":
        return this.running.get(message.id)?.abort();
    }
  }

  private async answer(id: number, callee: Callee, encoded: unknown): Promise<void> {
    const controller = new AbortController();
    this.running.set(id, controller);
    const args = replaceIn(encoded, (value) => {
      if (!isPlainObject(value)) return undefined;
      if (SIGNAL in value) return controller.signal;
      const callback = value[CALLBACK];
      if (typeof callback !== "number") return undefined;
      return (...given: unknown[]) => this.call(callback, given);
    }) as unknown[];
    try {
      this.send({ kind: "return", id, value: await this.callees.get(callee)?.(...args) });
    } catch (error) {
      this.send({ kind: "throw", id, error: sendableError(error) });
    } finally {
      this.running.delete(id);
    }
  }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype
  );
}

/** A deep copy of arrays and plain objects, with whatever `replace` gives in place of a value. */
function replaceIn(value: unknown, replace: (value: unknown) => unknown): unknown {
  const replacement = replace(value);
  if (replacement !== undefined) return replacement;
  if (Array.isArray(value)) return value.map((item) => replaceIn(item, replace));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, replaceIn(item, replace)]),
  );
}
