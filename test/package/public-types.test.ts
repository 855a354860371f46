// Everything that the entry points export, and every type that those mention, is a promise to users.
// After a deliberate addition, accept the new snapshot with `npx vitest run -u test/package`.
import { readFileSync } from "node:fs";
import { parseAst } from "rolldown/parseAst";
import { expect, it } from "vitest";

const root = new URL("../../", import.meta.url);
const modules = new Map();

/** A declaration file's own declarations by name, and where each of its other names comes from. */
function moduleAt(url) {
  if (modules.has(url.href)) return modules.get(url.href);
  const code = readFileSync(url, "utf8");
  const module = { url, declarations: new Map(), origins: new Map(), exported: [], stars: [] };
  for (const statement of parseAst(code, { lang: "dts" }).body) {
    const source = statement.source && new URL(statement.source.value.replace(/\.js$/, ".d.ts"), url);
    if (statement.type === "ExportAllDeclaration") module.stars.push(source);
    if (statement.type === "ExportDefaultDeclaration") {
      module.origins.set("default", [url, statement.declaration.name]);
      module.exported.push("default");
    }
    for (const { imported, exported, local } of statement.specifiers ?? []) {
      if (source) module.origins.set((exported ?? local).name, [source, (imported ?? local).name]);
      if (exported) module.exported.push(exported.name);
    }
    const node = statement.declaration ?? statement;
    const name = (node.declarations?.[0] ?? node).id?.name;
    if (name === undefined) continue;
    const text = code
      .slice(node.start, node.end)
      .replace(/\s*\/\*[^]*?\*\//g, "")
      .replace(/\n\s*private .*/g, "");
    module.declarations.set(name, [...(module.declarations.get(name) ?? []), text.replace(/^declare /, "")]);
  }
  modules.set(url.href, module);
  return module;
}

/** Adds the declaration of a name, and of each name in it, to `found`. Returns whether the module has the name. */
function collect(url, name, found) {
  const module = moduleAt(url);
  const text = module.declarations.get(name)?.join("\n");
  if (text === undefined) {
    const origin = module.origins.get(name);
    return origin ? collect(...origin, found) : module.stars.some((star) => collect(star, name, found));
  }
  if (found.has(text)) return true;
  found.set(text, name);
  const mentioned = text.replace(/"[^"]*"/g, "").match(/\b[A-Z]\w*|(?<=typeof )\w+/g) ?? [];
  for (const word of mentioned)
    if (module.declarations.has(word) || module.origins.has(word)) collect(url, word, found);
  return true;
}

it("keeps the public types as they were promised", async () => {
  const { exports } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
  const found = new Map();
  const lists = [];
  for (const [path, { types }] of Object.entries(exports)) {
    if (types === undefined) continue;
    const url = new URL(types, root);
    const names = moduleAt(url).exported.toSorted();
    expect(names.filter((name) => !collect(url, name, found))).toEqual([]);
    lists.push(`// clearcut${path.slice(1)}\n${names.map((name) => `//   ${name}`).join("\n")}`);
  }
  const declarations = [...found].sort(([a, aName], [b, bName]) => (`${aName} ${a}` < `${bName} ${b}` ? -1 : 1));
  await expect(`${[...lists, ...declarations.map(([text]) => text)].join("\n\n")}\n`).toMatchFileSnapshot(
    "public-types.txt",
  );
});
