// Joins the modules that tsc emits into the few chunks that the package ships, since loading hundreds of files takes
// longer than most solves. All entry points share their chunks, so each class exists once. Nothing is minified.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

const { exports } = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));

/** Each entry point's module stands beside its types. */
const entryPoints = Object.values(exports)
  .filter(({ types }) => types !== undefined)
  .map(({ types }) => types.replace(/\.d\.ts$/, ".js"));

/** A chunk for each of these, from the bottom layer up. Each also takes what it imports and no earlier one has. */
const CHUNKS = {
  model: /dist.model./,
  audit: /dist.audit./,
  simplex: /dist.simplex./,
  lp: /dist.lp./,
  search: /dist.(bnb|benders|solve)./,
  certify: /dist.certify./,
  formats: /dist.formats.(?!table)/,
  pooling: /dist.(pooling|formats)./,
  threads: /dist.threads./,
  parallel: /dist.parallel.(?!clearcut-worker|portable-call|worker-source)/,
};

// V8 reads and checks an imported constant at every use, also in the innermost loops.
const optimization = { inlineConst: { mode: "all", pass: 2 } };

// The one exception to "nothing is minified": a second copy of the worker, as a text for bundlers that leave its file behind.
const WORKER = "./dist/parallel/clearcut-worker.js";
const { output } = await build({ input: WORKER, optimization, write: false, output: { format: "iife", minify: true } });
writeFileSync("dist/parallel/worker-source.js", `export const WORKER_SOURCE = ${JSON.stringify(output[0].code)};\n`);

/** The worker's script exports nothing, but TypeScript wants declarations even for a bare import. */
const workerTypes = {
  name: "worker-types",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: "chunks/clearcut-worker.d.ts", source: "export {};\n" });
  },
};

export default {
  input: [...entryPoints, "./dist/cli/main.js", WORKER],
  platform: "node",
  preserveEntrySignatures: "strict",
  optimization,
  plugins: [workerTypes],
  output: {
    dir: "dist/bundle",
    cleanDir: true,
    // The chunk that starts the worker looks for it in its own folder.
    entryFileNames: ({ name }) => (name === "clearcut-worker" ? "chunks/[name].js" : "[name].js"),
    chunkFileNames: "chunks/[name].js",
    minifyInternalExports: false,
    topLevelVar: false,
    codeSplitting: { groups: Object.entries(CHUNKS).map(([name, test]) => ({ name, test })) },
  },
};
