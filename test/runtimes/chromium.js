// Runs the workload in Chromium, in a page and in a worker, under a policy that forbids eval and WebAssembly.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { checkAnswers } from "./lib/answers.js";
import { bundle } from "./lib/packing.js";

const POLICY = "default-src 'none'; script-src 'self'; worker-src 'self'";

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
  const server = createServer(({ url }, response) => {
    const type = `${url.endsWith(".js") ? "text/javascript" : "text/html"}; charset=utf-8`;
    response.writeHead(files.has(url) ? 200 : 404, { "Content-Type": type, "Content-Security-Policy": POLICY });
    response.end(files.get(url));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const outputs = await page.evaluate(() => window.outputs);
    ["a page", "a worker"].forEach((place, k) => {
      const host = checkAnswers(`Chromium ${browser.version()}, in ${place}`, outputs[k], folder);
      assert.deepEqual(host, { hasEval: false, hasWebAssembly: false });
    });
  } finally {
    await page.close();
    server.close();
  }
}
