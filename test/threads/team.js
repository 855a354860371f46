// Simulated teams for the source's own classes, with a count of what their threads have sent.
import { THREADS } from "../../src/model/index.js";
import { RunningJob } from "../../src/threads/helper-job.js";
import { LeadTeam } from "../../src/threads/lead-team.js";
import { simulatedThreads } from "../support/simulated-threads.js";

export class Traffic {
  jobs = new Set();
  /** By the kind of message, from helpers alone. */
  fromHelpers = { solution: 0, news: 0, offer: 0, nogood: 0, report: 0 };

  team(size, grain) {
    return simulatedThreads({ THREADS, LeadTeam, RunningJob }, size, grain, (packet) => this.count(packet));
  }

  count({ kind, job, counts, message }) {
    if (kind === "open") this.jobs.add(job);
    if (counts === undefined) return;
    this.fromHelpers[message.kind ?? "report"]++;
    if (message.tree?.offer) this.fromHelpers.offer++;
    this.fromHelpers.nogood += message.nogoods?.length ?? 0;
  }
}
