import { defineConfig } from "vitest/config";

// These tests need system packages: pgbouncer, openssl and postgresql.
export default defineConfig({
  test: {
    include: ["test/system/**/*.test.ts"],
    globalSetup: ["test/support/postgres-server.ts"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
