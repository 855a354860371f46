// The two ways to start a worker. The first loads its script from beside this one, which works unbundled, with Vite, and
// under a policy that allows only the site's own scripts. Where a bundler has left that file behind, as esbuild does,
// the second starts it from a copy of its text.
import { type Launcher, nodeThreads, type Thread, threadOf, type WebWorker } from "../threads/index.js";

declare const Worker: (new (address: unknown, options?: object) => WebWorker) | undefined;

function inNode(address: () => URL): Thread {
  const threads = nodeThreads();
  if (threads === undefined) throw new Error("this platform has no workers");
  // Some of the process's flags, such as --input-type, would keep a worker from starting.
  return threadOf(new threads.Worker(address(), { execArgv: [] }));
}

function fromFile(): Thread {
  if (typeof Worker === "undefined")
    return inNode(() => new URL(import.meta.url.replace(/[^/]*$/, "clearcut-worker.js")));
  // Bundlers look for exactly this form.
  return threadOf(new Worker(new URL("./clearcut-worker.js", import.meta.url), { type: "module" }));
}

let textAddress: string | undefined;

async function fromText(): Promise<Thread> {
  if (typeof Worker === "undefined" && nodeThreads() === undefined) throw new Error("this platform has no workers");
  const { WORKER_SOURCE } = await import("./worker-source.js");
  if (typeof Worker === "undefined")
    return inNode(() => new URL(`data:text/javascript,${encodeURIComponent(WORKER_SOURCE)}`));
  textAddress ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  return threadOf(new Worker(textAddress, { type: "module" }));
}

export const LAUNCHERS: Launcher[] = [fromFile, fromText];
