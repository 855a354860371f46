// Joins the modules that tsc emits into the few chunks that the package ships, since loading hundreds of files takes
// longer than most solves. All entry points share their chunks, so each class exists once. Nothing is minified.
import { readFileSync } from "node:fs";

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
};

export default {
  input: [...entryPoints, "./dist/cli/main.js"],
  platform: "node",
  preserveEntrySignatures: "strict",
  // V8 reads and checks an imported constant at every use, also in the innermost loops.
  optimization: { inlineConst: { mode: "all", pass: 2 } },
  output: {
    dir: "dist/bundle",
    cleanDir: true,
    chunkFileNames: "chunks/[name].js",
    minifyInternalExports: false,
    topLevelVar: false,
    codeSplitting: { groups: Object.entries(CHUNKS).map(([name, test]) => ({ name, test })) },
  },
};
