// Finds Debian's Chromium, installs it if it is missing, and starts it cut off from everything but this machine.
import { existsSync } from "node:fs";
import { run } from "./tools.js";

const DEBIAN_PATH = "/usr/bin/chromium";

export async function launchChromium() {
  const executablePath = process.env.CHROMIUM ?? DEBIAN_PATH;
  if (executablePath === DEBIAN_PATH && !existsSync(DEBIAN_PATH)) install();
  const { chromium } = await import("playwright-core");
  const args = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args });
}

function install() {
  if (process.getuid?.() !== 0) {
    throw new Error(`Chromium is missing. Run "sudo apt-get install chromium", or set CHROMIUM to its path.`);
  }
  run("apt-get", ["update", "-qq"]);
  run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", "chromium", "fonts-dejavu-core"]);
}
