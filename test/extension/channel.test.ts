import { once } from "node:events";
import { MessageChannel } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { ConnectionError } from "../../src/database/errors";
import { Channel } from "../../src/extension/engine/channel";
import { Cancelled, problemWithFile, ProjectError } from "../../src/project/project-error";

function connectedTo(job: (...args: never[]) => unknown) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  new Channel(port2, { job });
  return new Channel(port1);
}

const call = (job: (...args: never[]) => unknown, ...args: unknown[]) =>
  connectedTo(job).call("job", args);
const throwing = (error: unknown) => () => Promise.reject(error);

test("plain data and maps arrive as they were sent", async () => {
  const value = { list: [1, null, undefined, "a"], map: new Map([["key", { deep: false }]]) };
  expect(await call((same) => same, value)).toEqual(value);
});

test("a callback can be given a callback of its own", async () => {
  const job = ({ ask }) => ask({ validate: (text) => `not ${text}` });
  expect(await call(job, { ask: ({ validate }) => validate("this") })).toBe("not this");
});

test("aborting a signal reaches the job, before or after it starts", async () => {
  const job = async (signal: AbortSignal, started: () => void) => {
    const aborted = once(signal, "abort");
    started();
    await aborted;
    return "stopped";
  };
  const controller = new AbortController();
  expect(await call(job, controller.signal, () => controller.abort())).toBe("stopped");
  expect(await call((signal) => once(signal, "abort").then(() => 1), AbortSignal.abort())).toBe(1);
});

test("errors keep their class and their fields", async () => {
  const problems = [problemWithFile("/models.edn", "code", "Wrong.")];
  const placed = await call(throwing(new ProjectError(problems))).catch((error) => error);
  expect(placed).toBeInstanceOf(ProjectError);
  expect(placed).toMatchObject({ problems, message: "/models.edn: Wrong." });

  const refused = await call(throwing(new ConnectionError("password", "No."))).catch(
    (error) => error,
  );
  expect(refused).toBeInstanceOf(ConnectionError);
  expect(refused.kind).toBe("password");
});

test("a question that is cancelled cancels the job", async () => {
  await expect(call((ask) => ask(), throwing(new Cancelled()))).rejects.toBeInstanceOf(Cancelled);
});

test("a result that cannot be sent is an error, not a wait without end", async () => {
  await expect(call(() => () => {})).rejects.toThrow(/cloned/);
});

test("calls that are waiting fail when the other thread has gone", async () => {
  const channel = connectedTo(() => new Promise(() => {}));
  const waiting = channel.call("job", []);
  channel.fail(new Error("Gone."));
  await expect(waiting).rejects.toThrow("Gone.");
});
