// Runs the built package on the public test problems: npm run corpus -- FOLDER [PART...] [--full]
// A part is a file in parts/ whose default export maps { shared, full } to cases of the form { name, check }.
// A check throws when the answer is wrong. Without --full, a part leaves out the cases that take long.
import { existsSync, readdirSync } from "node:fs";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { full: { type: "boolean" } } });
const [shared, ...chosen] = positionals;
if (shared === undefined || !existsSync(`${shared}/corpus`)) {
  console.error("Name the folder that holds corpus/ and pooling/: npm run corpus -- FOLDER [PART...] [--full]");
  process.exit(2);
}

const allParts = readdirSync(new URL("parts", import.meta.url)).map((file) => file.replace(/\.js$/, ""));
let passed = 0;
let failed = 0;
for (const part of chosen.length > 0 ? chosen : allParts) {
  const { default: cases } = await import(`./parts/${part}.js`);
  for await (const { name, check } of await cases({ shared, full: values.full === true })) {
    const start = performance.now();
    try {
      const note = (await check()) ?? "";
      console.log(`ok    ${part} ${name} (${((performance.now() - start) / 1000).toFixed(2)} s) ${note}`);
      passed++;
    } catch (error) {
      console.log(`FAIL  ${part} ${name}: ${error.stack}`);
      failed++;
    }
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
