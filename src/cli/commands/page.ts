// clearcut page: hands out the HTML file that the build made from web/.

import { defineCommand } from "../command.js";
import { textFlag } from "../flags.js";
import { readTextFile } from "../input.js";
import { writeFileWhole } from "../output.js";
import { packageFile } from "../package-file.js";

export const command = defineCommand({
  description:
    "Prints or saves one HTML file that designs and decodes pools and solves models in a browser. " +
    "It works offline, straight from disk, and sends nothing anywhere.",
  arguments: [],
  flags: { out: textFlag("FILE", "Save the page; without this it goes to standard output") },
  examples: ["clearcut page --out clearcut.html"],
  run(_, { out }) {
    const html = readTextFile(packageFile("dist/page.html"));
    if (out === undefined) return { json: { html }, text: Buffer.from(html) };
    writeFileWhole(out, html);
    return { json: { file: out }, text: `Saved ${out}. Open it in a browser.` };
  },
});
