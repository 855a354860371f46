// Puts the package into empty projects, and bundles from there, so that only what is published is tested.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT, run } from "./tools.js";

/** Makes a project that has nothing but the package, from a tarball's path or a URL. Returns its folder. */
export function installInto(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "user", private: true, type: "module" }));
  run("npm", ["install", source], folder);
  cpSync(join(ROOT, "test/runtimes/workload"), join(folder, "workload"), { recursive: true });
  return folder;
}

export function installPacked(scratch) {
  run("npm", ["pack", "--pack-destination", scratch]);
  const tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );
  return { tarball, folder: installInto(join(scratch, "from-tarball"), tarball) };
}

/** For no platform in particular, so that it fails if the code imports a module of Node's. */
function build(folder, contents, format) {
  const options = { bundle: true, minify: true, platform: "neutral", target: "es2022", write: false, metafile: true };
  const result = buildSync({ ...options, format, logLevel: "silent", stdin: { contents, resolveDir: folder } });
  if (result.warnings.length > 0) throw new Error(`The bundler warns: ${result.warnings[0].text}`);
  return result;
}

export function bundle(folder, contents, format = "esm") {
  return build(folder, contents, format).outputFiles[0].text;
}

/** The folders of the package that contribute code to a bundle. */
export function foldersInBundle(folder, contents) {
  const [{ inputs }] = Object.values(build(folder, contents, "esm").metafile.outputs);
  const used = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  return new Set(used.map((path) => /clearcut\/dist\/([^/]+)/.exec(path)?.[1]));
}

/** The names that users import. */
export function entryPoints() {
  const { name, exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  return Object.keys(exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => name + path.slice(1));
}
