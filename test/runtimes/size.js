// Reports what each entry point adds to a user's bundle, minified and gzipped, and checks that bundlers can leave out the rest.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { bundle, entryPoints } from "./lib/packing.js";

/** Gzipped kilobytes. */
const AIMS = { "clearcut/lp": 60 };

/** A bundle, and which of these parts it holds. Each part is a class or function at the heart of one layer. */
const CONTENTS = {
  "clearcut/lp": ["Simplex"],
  clearcut: ["Simplex", "branchAndBound"],
  "readModel alone": ["readMps"],
  "verify alone": ["verify"],
  everything: ["Simplex", "branchAndBound", "readMps", "verify", "certify", "designPools"],
};

export default function ({ installed: { folder } }) {
  const exportAll = (name, k) => `export * as part${k} from "${name}";`;
  const sources = {
    ...Object.fromEntries(entryPoints().map((name) => [name, `export * from "${name}";`])),
    everything: entryPoints().map(exportAll).join("\n"),
    "solveLp and Model alone": `export { Model, solveLp } from "clearcut/lp";`,
    "readModel alone": `export { readModel } from "clearcut/formats";`,
    "verify alone": `export { verify } from "clearcut/audit";`,
  };
  for (const [name, source] of Object.entries(sources)) {
    const code = bundle(folder, source);
    const [minified, gzipped] = [Buffer.from(code), gzipSync(code, { level: 9 })].map(({ length }) => length / 1000);
    const aim = name in AIMS ? `, ${gzipped < AIMS[name] ? "within" : "OVER"} the aim of ${AIMS[name]} kB` : "";
    const kilobytes = (size) => `${size.toFixed(1).padStart(5)} kB`;
    console.log(`      ${name.padEnd(24)} ${kilobytes(minified)}, gzipped ${kilobytes(gzipped)}${aim}`);
  }
  for (const [name, expected] of Object.entries(CONTENTS)) {
    const code = bundle(folder, sources[name], { minify: false });
    const held = CONTENTS.everything.filter((part) =>
      new RegExp(`^(var|class|function\\*?) ${part}\\b`, "m").test(code),
    );
    assert.deepEqual(held, expected, `${name} holds ${held.join(", ")}.`);
  }
}
