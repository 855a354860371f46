// Keeps the auditor's pages true to the source. After a change of a tolerance: npx vitest run test/audit/internals -u
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const ROOT = new URL("../../", import.meta.url);
const read = (path: string) => readFileSync(new URL(path, ROOT), "utf8");

test("every file that the tour names exists", () => {
  let folder = "";
  const paths = read("docs/internals.md")
    .split("\n")
    .flatMap((line) => {
      folder = /^\| algorithm \| in `(.*)`/.exec(line)?.[1] ?? folder;
      const named = Array.from(line.matchAll(/`([\w/-]+(?:\.ts|\/))`/g), ([, path]) => path);
      return named.map((path) => (path.startsWith("src/") ? path : folder + path));
    });
  expect(paths.length).toBeGreaterThan(80);
  expect(paths.filter((path) => !existsSync(new URL(path, ROOT)))).toEqual([]);
});

test("the page of tolerances is what the source says", async () => {
  const files = readdirSync(new URL("src", ROOT), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith("tolerances.ts"))
    .map((path) => `src/${path.replaceAll("\\", "/")}`)
    .sort((a, b) => Number(b.includes("model")) - Number(a.includes("model")) || (a < b ? -1 : 1));
  const sections = files.map((file) => {
    let reason = "";
    const declarations = read(file).matchAll(/(?:\/\*\*((?:(?!\*\/)[^])*)\*\/\s*)?export const (\w+)[^=]*= ([^;]*);/g);
    const rows = Array.from(declarations, ([, comment, name, value]) => {
      reason =
        comment
          ?.replace(/\s*\n\s*\*?\s*/g, " ")
          .trim()
          .replaceAll("|", "\\|") ?? reason;
      return `| \`${name}\` | ${value} | ${reason} |\n`;
    });
    return `\n## \`${file}\`\n\n| name | value | reason |\n|---|---|---|\n${rows.join("")}`;
  });
  const opening =
    "# Tolerances\n\nEvery tolerance, with the reason that the source gives for it. A [certificate](certificates.md) depends on none.\n";
  await expect(opening + sections.join("")).toMatchFileSnapshot("../../docs/tolerances.md");
});
