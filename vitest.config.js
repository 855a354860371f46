import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/**/*.test.{ts,js}"], isolate: false, testTimeout: 60_000 },
});
