// Finds Debian's Chromium, installs it if it is missing, and starts it cut off from everything but this machine.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { run } from "./tools.js";

const DEBIAN_PATH = "/usr/bin/chromium";

/** It forbids eval, WebAssembly, and workers from anything but the site's own files. */
export const STRICT_POLICY = "default-src 'none'; script-src 'self'; worker-src 'self'";

export async function launchChromium() {
  const executablePath = process.env.CHROMIUM ?? DEBIAN_PATH;
  if (executablePath === DEBIAN_PATH && !existsSync(DEBIAN_PATH)) install();
  const { chromium } = await import("playwright-core");
  const args = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args });
}

/** Serves the files, by their paths, under the policy. Opens "/", and returns what `read` gives there. */
export async function onPage(browser, files, policy, read) {
  const server = createServer(({ url }, response) => {
    const type = `${url.endsWith(".js") ? "text/javascript" : "text/html"}; charset=utf-8`;
    response.writeHead(files.has(url) ? 200 : 404, { "Content-Type": type, "Content-Security-Policy": policy });
    response.end(files.get(url));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return await page.evaluate(read);
  } finally {
    await page.close();
    server.close();
  }
}

function install() {
  if (process.getuid?.() !== 0) {
    throw new Error(`Chromium is missing. Run "sudo apt-get install chromium", or set CHROMIUM to its path.`);
  }
  run("apt-get", ["update", "-qq"]);
  run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", "chromium", "fonts-dejavu-core"]);
}
