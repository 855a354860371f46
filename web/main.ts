// The page's one script. It also runs as each worker, so that the file holds the engine only once.
import { serve } from "../src/threads/index.js";
import { catchDrops } from "./files.js";
import { JOBS } from "./jobs/jobs.js";
import { useAsWorker } from "./jobs/start.js";
import { startPooling } from "./pooling/flow.js";
import { startSolver } from "./solver/flow.js";
import { startTabs } from "./tabs.js";

if (typeof document === "undefined") serve(JOBS);
else {
  useAsWorker(document.currentScript!.textContent!);
  catchDrops();
  startTabs();
  startPooling();
  startSolver();
}
