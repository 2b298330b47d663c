import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/editor/**/*.test.ts"],
    globalSetup: ["test/support/postgres-server.ts"],
    // Each file starts a VS Code and a browser of its own.
    fileParallelism: false,
    // The tests of a file share a window. After a failure the rest would only wait and fail too.
    bail: 1,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
  },
});
