import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    // These need system packages or VS Code, and have scripts of their own.
    exclude: ["test/editor/**", "test/system/**"],
    globalSetup: ["test/support/postgres-server.ts"],
    // Most tests wait for PostgreSQL, so no core need be kept free.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
