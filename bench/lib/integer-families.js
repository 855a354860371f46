// Seeded integer programs of the kinds that people write, to check and time the solver on something other than MIPLIB.
import { list, sum, total, Workbench } from "./workbench.js";

const FAMILIES = {
  "bin-packing"({ between, binary, atMost, exactly }, size) {
    const weights = list(2 * size, () => between(20, 70));
    const bins = list(1.3 * size, () => ({ isUsed: binary(1), holds: weights.map(() => binary()) }));
    for (const { isUsed, holds } of bins)
      atMost([...holds.map((column, k) => [weights[k], column]), [-100, isUsed]], 0);
    weights.forEach((_, k) => exactly(sum(bins.map(({ holds }) => holds[k])), 1));
  },

  colouring({ between, binary, atMost, exactly }, size) {
    const isUsed = list(3 + size / 2, () => binary(1));
    const vertices = list(3 * size, () => isUsed.map(() => binary()));
    vertices.forEach((own, k) => {
      exactly(sum(own), 1);
      for (const other of vertices.slice(0, k).filter(() => between(0, 9) < 3)) {
        isUsed.forEach((used, colour) =>
          atMost(
            [
              [1, own[colour]],
              [1, other[colour]],
              [-1, used],
            ],
            0,
          ),
        );
      }
    });
  },

  "job-shop"({ between, binary, amount, atLeast, random }, size) {
    const makespan = amount(1);
    const machines = list(5, () => []);
    for (let job = 0; job < 2 + size / 2; job++) {
      const order = list(5, (k) => k);
      random.shuffle(order);
      const steps = order.map((machine) => ({ machine, start: amount(), time: between(1, 30) }));
      steps.forEach((step, k) => {
        atLeast(
          [
            [1, steps[k + 1]?.start ?? makespan],
            [-1, step.start],
          ],
          step.time,
        );
        for (const other of machines[step.machine]) {
          const isFirst = binary();
          atLeast(
            [
              [1, other.start],
              [-1, step.start],
              [-10_000, isFirst],
            ],
            step.time - 10_000,
          );
          atLeast(
            [
              [1, step.start],
              [-1, other.start],
              [10_000, isFirst],
            ],
            other.time,
          );
        }
        machines[step.machine].push(step);
      });
    }
  },

  "lot-sizing"({ between, binary, amount, atMost, exactly }, size) {
    const periods = list(size + 2, () => []);
    for (let item = 0; item < size / 2; item++) {
      const setUpCost = between(100, 600);
      let stock = [];
      for (const made of periods) {
        const [output, left] = [amount(), amount(between(1, 3))];
        exactly([...stock, [1, output], [-1, left]], between(0, 100));
        atMost(
          [
            [1, output],
            [-1e6, binary(setUpCost)],
          ],
          0,
        );
        made.push(output);
        stock = [[1, left]];
      }
    }
    for (const made of periods) atMost(sum(made), 45 * size);
  },

  "set-cover"({ between, binary, atLeast }, size) {
    const sets = list(30 * size, () => binary(between(5, 20)));
    for (let element = 0; element < 15 * size; element++)
      atLeast(sum(sets.filter(() => between(0, 2.5 * size) === 0)), 1);
  },

  assignment({ between, binary, atMost, exactly }, size) {
    const agents = list(5, () =>
      list(4 * size, () => between(5, 25)).map((need) => [need, binary(40 - need + between(-5, 5))]),
    );
    for (const jobs of agents) atMost(jobs, Math.floor(0.16 * total(jobs.map(([need]) => need))));
    agents[0].forEach((_, job) => exactly(sum(agents.map((jobs) => jobs[job][1])), 1));
  },

  "network-design"({ between, binary, amount, atMost, exactly }, size) {
    const nodes = list(2 * size, () => []);
    nodes.forEach((from, k) => {
      for (const hop of [1, between(2, nodes.length - 1), between(2, nodes.length - 1)]) {
        const flow = amount(between(1, 9) / 4);
        atMost(
          [
            [1, flow],
            [-20 * nodes.length, binary(between(50, 200))],
          ],
          0,
        );
        from.push([-1, flow]);
        nodes[(k + hop) % nodes.length].push([1, flow]);
      }
    });
    for (const balance of nodes.slice(1)) exactly(balance, between(0, 1) * between(1, 20));
  },

  knapsacks({ between, binary, atMost }, size) {
    const items = list(4 * size, () => list(5, () => between(1, 1000)));
    const taken = items.map((weights) => binary(-Math.floor(total(weights) / 5) - between(0, 500)));
    for (let k = 0; k < 5; k++)
      atMost(
        items.map((weights, item) => [weights[k], taken[item]]),
        600 * size,
      );
  },

  rostering({ between, integer, atLeast, atMost }, size) {
    const hours = 6 * size;
    const shifts = list(2 * hours, (k) => ({
      first: k >> 1,
      length: between(5, 9),
      staff: integer(between(80, 130) / 10),
    }));
    const covers = ({ first, length }, hour) => (hour - first + hours) % hours < length && hour !== first + 3;
    for (let hour = 0; hour < hours; hour++) {
      atLeast(sum(shifts.filter((shift) => covers(shift, hour)).map(({ staff }) => staff)), between(5, 40));
    }
    atMost(
      shifts.map(({ length, staff }) => [length - 7.5, staff]),
      0,
    );
  },
};

export const FAMILY_NAMES = Object.keys(FAMILIES);

/** A size of 4 takes milliseconds, and one of 10 a second or so. */
export function generate(family, size, seed) {
  const workbench = new Workbench(seed);
  FAMILIES[family](workbench, size);
  return workbench.builder.build();
}
