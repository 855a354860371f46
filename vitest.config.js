import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const dist = fileURLToPath(new URL("dist/", import.meta.url));

export default defineConfig({
  // The tests name the source's modules, and get them as tsc has compiled them, loaded by Node itself. Vitest's own
  // loader makes every use of an import a getter call, which would double the time of the solver's loops.
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: dist }] },
  test: {
    include: ["test/**/*.test.{ts,js}"],
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 60_000,
    server: { deps: { external: [dist] } },
  },
});
