import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/**/*.test.{ts,js}"], isolate: false, maxWorkers: "100%", testTimeout: 60_000 },
});
