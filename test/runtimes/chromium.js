// Runs the workload in Chromium, in a page and in a worker, under a policy that forbids eval and WebAssembly.
import assert from "node:assert/strict";
import { checkAnswers } from "./lib/answers.js";
import { onPage, STRICT_POLICY } from "./lib/chromium.js";
import { bundle } from "./lib/packing.js";

const PAGE_SCRIPT = `
import { runWorkload } from "./workload/index.js";
const worker = new Worker("/worker.js", { type: "module" });
const inWorker = new Promise((resolve, reject) => Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }));
window.outputs = Promise.all([runWorkload(), inWorker]);`;

const WORKER_SCRIPT = `
import { runWorkload } from "./workload/index.js";
runWorkload().then(postMessage, reportError);`;

export default async function ({ installed: { folder }, browser }) {
  const files = new Map([
    ["/", `<!doctype html><title>clearcut</title><script type="module" src="/page.js"></script>`],
    ["/page.js", bundle(folder, PAGE_SCRIPT)],
    ["/worker.js", bundle(folder, WORKER_SCRIPT)],
  ]);
  const outputs = await onPage(browser, files, STRICT_POLICY, () => window.outputs);
  ["a page", "a worker"].forEach((place, k) => {
    const host = checkAnswers(`Chromium ${browser.version()}, in ${place}`, outputs[k], folder);
    assert.deepEqual(host, { hasEval: false, hasWebAssembly: false });
  });
}
