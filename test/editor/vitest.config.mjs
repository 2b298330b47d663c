import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/editor/**/*.test.ts"],
    globalSetup: ["test/support/postgres-server.ts"],
    // Each file starts a VS Code and a browser of its own.
    fileParallelism: false,
    // A workbench now and then drops a key. The report marks a test that needed its second try.
    retry: 1,
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 90_000, interval: 100 } },
  },
});
