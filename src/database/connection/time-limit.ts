/** A signal that aborts with `signal`, or after `milliseconds`. */
export function withTimeLimit(signal: AbortSignal | undefined, milliseconds: number): AbortSignal {
  const timeout = AbortSignal.timeout(milliseconds);
  // Node collects a timeout that has no listener, and the combined signal then never aborts.
  timeout.addEventListener("abort", () => {});
  return signal ? AbortSignal.any([signal, timeout]) : timeout;
}
