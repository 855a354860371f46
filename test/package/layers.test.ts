// The architecture's rules, checked on the source text.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";

/** From the top. A file may import from its own layer and from those below. */
const LAYERS = [
  ["web", "src/cli"],
  ["src/index.ts", "src/public"],
  ["src/parallel"],
  ["src/threads"],
  ["src/compat"],
  ["src/solve"],
  ["src/pooling"],
  ["src/formats"],
  ["src/certify"],
  ["src/benders"],
  ["src/bnb"],
  ["src/lp"],
  ["src/presolve"],
  ["src/domain"],
  ["src/exact"],
  ["src/barrier"],
  ["src/simplex"],
  ["src/audit"],
  ["src/model"],
];

const root = fileURLToPath(new URL("../..", import.meta.url));
const files = ["src", "web"]
  .flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  )
  .filter((path) => path.endsWith(".ts"))
  .map((path) => ({
    path,
    code: readFileSync(join(root, path), "utf8").replace(/\/\*[^]*?\*\/|(?<=^|\s)\/\/.*/g, ""),
  }));
const imports = files.flatMap(({ path, code }) =>
  Array.from(code.matchAll(/(?:^import |\bfrom |\bimport\()"([\w.:/@-]+)"[;)]/gm), ([, name]) => ({
    from: path,
    to: name.startsWith(".") ? posix.join(posix.dirname(path), name).replace(/\.js$/, ".ts") : name,
  })),
);
const folderOf = (path) => LAYERS.flat().find((folder) => path === folder || path.startsWith(`${folder}/`));
const depthOf = (path) => LAYERS.findIndex((layer) => layer.includes(folderOf(path)));
const internal = imports.filter(({ to }) => folderOf(to) !== undefined);

describe("the source", () => {
  it("has every file in a layer", () => {
    expect(files.filter(({ path }) => depthOf(path) < 0).map(({ path }) => path)).toEqual([]);
    expect(internal.length).toBeGreaterThan(files.length);
  });

  it("imports only down the layers", () => {
    expect(internal.filter(({ from, to }) => depthOf(to) < depthOf(from))).toEqual([]);
  });

  it("reaches another folder through an index", () => {
    const isDoor = (path) => path.endsWith("/index.ts") || folderOf(path) === "src/public";
    expect(internal.filter(({ from, to }) => folderOf(from) !== folderOf(to) && !isDoor(to))).toEqual([]);
  });

  it("has no cycle of imports, not even of types", () => {
    // An import can be on a cycle only if its target imports something and its source is imported. The rest peel away.
    let left = internal;
    for (let count = Infinity; left.length < count;) {
      count = left.length;
      const importers = new Set(left.map(({ from }) => from));
      const imported = new Set(left.map(({ to }) => to));
      left = left.filter(({ from, to }) => importers.has(to) && imported.has(from));
    }
    expect(left).toEqual([]);
  });

  it("doesn't yield in the head of a for-of loop, which QuickJS fails to compile", () => {
    expect(
      files
        .filter(({ code }) => /\bfor \([^;\n]* of [^;\n{]*\byield\b[^;\n]*(\{|\))$/m.test(code))
        .map(({ path }) => path),
    ).toEqual([]);
  });

  it("imports no package, and Node only in the command line", () => {
    const outside = imports.filter(({ to }) => folderOf(to) === undefined);
    expect(outside.filter(({ from, to }) => !(to.startsWith("node:") && folderOf(from) === "src/cli"))).toEqual([]);
  });

  it("uses no host global, and no function whose last bit varies by engine, below the faces", () => {
    const forbidden =
      /\bMath\.(random|exp|expm1|log\w*|pow|cbrt|hypot|a?(sin|cos|tan)h?)\b|\b(process|Buffer|console|WebAssembly)\.|new Text(De|En)coder/;
    const offenders = files.filter(({ path, code }) => depthOf(path) > 0 && forbidden.test(code));
    expect(offenders.map(({ path, code }) => `${path}: ${code.match(forbidden)[0]}`)).toEqual([]);
  });
});
