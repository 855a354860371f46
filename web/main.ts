// The page's one script. It also runs as the worker, so that the file holds the engine only once.
import { catchDrops } from "./files.js";
import { serveJob } from "./jobs/serve.js";
import { useAsWorker } from "./jobs/start.js";
import { startPooling } from "./pooling/flow.js";
import { startSolver } from "./solver/flow.js";
import { startTabs } from "./tabs.js";

if (typeof document === "undefined") serveJob();
else {
  useAsWorker(document.currentScript!.textContent!);
  catchDrops();
  startTabs();
  startPooling();
  startSolver();
}
