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
export function bundle(folder, contents, options = {}) {
  const settings = { bundle: true, minify: true, format: "esm", platform: "neutral", target: "es2022", ...options };
  const stdin = { contents, resolveDir: folder };
  const { outputFiles, warnings } = buildSync({ ...settings, stdin, write: false, logLevel: "silent" });
  if (warnings.length > 0) throw new Error(`The bundler warns: ${warnings[0].text}`);
  return outputFiles[0].text;
}

/** The names that users import. */
export function entryPoints() {
  const { name, exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  return Object.keys(exports)
    .filter((path) => exports[path].types !== undefined)
    .map((path) => name + path.slice(1));
}
