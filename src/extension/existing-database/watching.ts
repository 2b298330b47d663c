import type { Watching } from "../../project/migrate/progress";
import { withProgress } from "../ui/progress";

/** Runs a use case under a notification that shows what it waits for, and can cancel it. */
export function watched<Result>(
  title: string,
  work: (watching: Watching) => Promise<Result>,
): Promise<Result> {
  return withProgress(title, ({ signal, report }) =>
    work({
      signal,
      onProgress: (event) => ("message" in event ? report(event.message) : undefined),
    }),
  );
}
