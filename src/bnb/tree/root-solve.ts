// A root LP may take most of the time that a user allows. Its pauses are therefore used: the caller's own search gives turns
// to whatever needs no LP, and a heuristic's search gives up once its budget is spent.
import type { BoundOutcome } from "../../lp/index.js";
import type { Task } from "../../model/index.js";
import type { HeuristicScheduler } from "../heuristics/index.js";
import type { Abandonment, RootSupervisor } from "../relaxation/node-lp.js";
import type { SearchParts } from "./search-parts.js";
import type { SideWork } from "./side-work.js";

const WORK_BETWEEN_TURNS = 20_000_000;

export function rootSupervisorOf(
  { run, solveState, settings, nesting, domain }: SearchParts,
  heuristics: HeuristicScheduler | undefined,
  side: SideWork,
): RootSupervisor {
  function* giveUp(): Task<Abandonment> {
    yield;
    return "stopped";
  }

  /** A solution may be so good that the bound or propagation rules out a better one. The LP is then of no more use. */
  function* giveTurns(): Task<Abandonment | undefined> {
    if (heuristics !== undefined) yield* heuristics.run("before-root");
    if (side.isDue) yield* side.takeTurn();
    if (solveState.isStopped) return "stopped";
    if (solveState.canPrune(solveState.bound)) return "pruned";
    const mark = domain.mark();
    const isOpen = !domain.isGloballyEmpty && domain.propagate();
    domain.backtrack(mark);
    return isOpen ? undefined : "infeasible";
  }

  /** Runs `solve`, and `act` after each `interval` of its work. If `act` returns a state, the solve is abandoned. */
  function* interrupted(
    solve: Task<BoundOutcome>,
    interval: number,
    act: () => Task<Abandonment | undefined>,
  ): Task<BoundOutcome | Abandonment> {
    let alarm = run.work + interval;
    try {
      run.setAlarm(alarm);
      for (let step = solve.next(); ; step = solve.next()) {
        if (step.done) return step.value;
        yield;
        if (run.work < alarm || run.stop !== undefined) continue;
        run.setAlarm(Infinity);
        const before = run.work;
        const state = yield* act();
        run.workAside += run.work - before;
        if (state !== undefined) return state;
        run.setAlarm((alarm = run.work + interval));
      }
    } finally {
      run.setAlarm(Infinity);
      (solve as Task<unknown>).return(undefined);
    }
  }

  if (nesting.level > 0) return (solve) => interrupted(solve, solveState.workEnd + 1 - run.work, giveUp);
  return settings.isOutermost ? (solve) => interrupted(solve, WORK_BETWEEN_TURNS, giveTurns) : (solve) => solve;
}
