// A team whose helpers take turns in the calling thread, so that a synchronous solve can have any number of them. A result
// depends only on counted work, so it must equal that of real workers. With a small grain, even tiny models are shared.

/**
 * Returns the options that give a solve such a team. `parts` has THREADS, LeadTeam and RunningJob, from the build that is
 * to solve. `onPacket` sees all that the threads send.
 */
export function simulatedThreads({ THREADS, LeadTeam, RunningJob }, size, grain, onPacket = () => {}) {
  function connect(run) {
    const jobs = new Map();
    const copyOf = (packet) => (onPacket(packet), structuredClone(packet));
    const transport = {
      post(_, packet) {
        if (packet.kind !== "open") return jobs.get(packet.line)?.job.accept(copyOf(packet));
        const job = new RunningJob(
          copyOf(packet),
          (own) => team.accept(copyOf(own)),
          function* () {
            yield;
          },
        );
        jobs.set(packet.line, { job, task: job.work() });
      },
      *sleep() {
        for (const [line, { job, task }] of jobs) {
          job.run.poll();
          if (task.next().done) jobs.delete(line);
        }
        yield* [];
      },
    };
    const team = new LeadTeam(run, size, transport, grain);
    return { team, onPause: () => team.announce() };
  }
  return { [THREADS]: connect };
}
