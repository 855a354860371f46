// Seeded linear programs of the kinds that people write, to time the simplex on something other than Netlib.
// Each family makes a feasible, bounded program with about the number of nonzeros asked for.
import { list, sum, total, Workbench } from "./workbench.js";

const distance = ([x, y], [u, v]) => 1 + Math.round(Math.sqrt((x - u) ** 2 + (y - v) ** 2));
const weighted = (columns, weightOf) => columns.map((column, k) => [weightOf(k), column]);

/** Some distinct items of a list. */
function sample({ between }, items, count) {
  const chosen = new Set();
  while (chosen.size < Math.min(count, items.length)) chosen.add(items[between(0, items.length - 1)]);
  return [...chosen];
}

/** A ring, which connects every node, and three more arcs from each node to nearby ones. */
function roadNetwork({ between }, nodes) {
  const reach = Math.ceil(Math.sqrt(nodes));
  const steps = () => [1, nodes - between(1, reach), between(2, reach), between(reach + 1, 2 * reach)];
  return list(nodes, (from) => steps().map((step) => ({ from, to: (from + step) % nodes }))).flat();
}

function conserveFlow({ exactly }, arcs, flows, supplies) {
  const terms = supplies.map(() => []);
  arcs.forEach(({ from, to }, k) => {
    terms[from].push([1, flows[k]]);
    terms[to].push([-1, flows[k]]);
  });
  supplies.forEach((supply, node) => exactly(terms[node], supply));
}

const FAMILIES = {
  /** Every source may ship to every sink, at a cost of their distance. */
  transportation({ between, amount, atMost, atLeast }, nonzeros) {
    const places = () => list(Math.sqrt(nonzeros / 2), () => [between(0, 999), between(0, 999)]);
    const [sources, sinks] = [places(), places()];
    const shipped = sources.map((source) => sinks.map((sink) => amount(distance(source, sink))));
    for (const fromSource of shipped) atMost(sum(fromSource), between(70, 169));
    sinks.forEach((_, sink) => atLeast(sum(shipped.map((fromSource) => fromSource[sink])), between(50, 149)));
  },

  /** Production planning: each period makes products on shared machines, and carries stock into the next. */
  staircase({ between, real, amount, ranged, atMost, exactly }, nonzeros) {
    const [products, machines, machinesPerProduct] = [40, 10, 3];
    let stocks = [];
    for (let period = 0; period < nonzeros / (products * (4 + machinesPerProduct)); period++) {
      const loads = list(machines, () => []);
      stocks = list(products, (product) => {
        const [made, bought, stock] = [amount(real(5, 15)), amount(real(40, 50)), ranged(real(0.5, 1.5), 0, 100)];
        for (let use = 0; use < machinesPerProduct; use++)
          loads[(product + 3 * use) % machines].push([real(1, 4), made]);
        exactly([...sum(period > 0 ? [made, bought, stocks[product]] : [made, bought]), [-1, stock]], between(10, 39));
        return stock;
      });
      for (const load of loads) atMost(load, between(800, 1299));
    }
  },

  assignment({ between, amount, exactly }, nonzeros) {
    const side = Math.sqrt(nonzeros / 2);
    const chosen = list(side, () => list(side, () => amount(between(1, 100))));
    chosen.forEach((tasks, k) => {
      exactly(sum(tasks), 1);
      exactly(sum(chosen.map((others) => others[k])), 1);
    });
  },

  "network-flow"(bench, nonzeros) {
    const { between, ranged } = bench;
    const supplies = list(nonzeros / 8, () => between(-10, 10));
    supplies[0] -= total(supplies);
    const arcs = roadNetwork(bench, supplies.length);
    const flows = arcs.map((_, k) => (k % 4 ? ranged(between(1, 50), 0, between(5, 40)) : ranged(60, 0, Infinity)));
    conserveFlow(bench, arcs, flows, supplies);
  },

  multicommodity(bench, nonzeros) {
    const { between, amount, atMost } = bench;
    const commodities = 12;
    const nodes = Math.ceil(nonzeros / (12 * commodities));
    const arcs = roadNetwork(bench, nodes);
    const costs = arcs.map(() => between(1, 30));
    const flows = list(commodities, () => costs.map(amount));
    for (const own of flows) {
      const supplies = list(nodes, () => (between(0, 9) === 0 ? -between(1, 9) : 0));
      const source = between(0, nodes - 1);
      supplies[source] -= total(supplies);
      conserveFlow(bench, arcs, own, supplies);
    }
    arcs.forEach((_, k) => atMost([...sum(flows.map((own) => own[k])), [-1, amount(100)]], between(10, 60)));
  },

  "set-cover"(bench, nonzeros) {
    const sets = list(nonzeros / 8, () => bench.ranged(bench.between(1, 100), 0, 1));
    list(sets.length / 8, () => bench.atLeast(sum(sample(bench, sets, 64)), 1));
  },

  /** A product mix: sparse rows of resources, all of which hold at zero. */
  packing(bench, nonzeros) {
    const { real, amount, atMost } = bench;
    const resources = list(nonzeros / 40, () => []);
    for (const made of list(nonzeros / 5, () => amount(-real(1, 10))))
      for (const uses of sample(bench, resources, 5)) uses.push([real(1, 10), made]);
    for (const uses of resources) atMost(uses, real(100, 1000));
  },

  /** A diet: every food has some of every nutrient. */
  dense({ real, ranged, atLeast }, nonzeros) {
    const foods = list(Math.sqrt(2 * nonzeros), () => ranged(real(1, 10), 0, 10));
    list(foods.length / 2, () =>
      atLeast(
        weighted(foods, () => real(0, 1) ** 3),
        real(15, 25),
      ),
    );
  },

  /** Least absolute deviations: free coefficients, and an error on either side of each observation. */
  regression({ real, amount, ranged, exactly }, nonzeros) {
    const coefficients = list(25, () => ranged(0, -Infinity, Infinity));
    const truth = coefficients.map(() => real(-1, 1));
    list(nonzeros / 27, () => {
      const features = truth.map(() => real(-1, 1));
      const observed = total(features.map((feature, k) => feature * truth[k])) + real(-1, 1) ** 3;
      exactly([...weighted(coefficients, (k) => features[k]), [1, amount(1)], [-1, amount(1)]], observed);
    });
  },

  /** The portfolio with the least conditional value at risk: many more rows than decisions. */
  portfolio({ real, amount, ranged, atLeast, exactly }, nonzeros) {
    const assets = list(40, () => ({ share: ranged(0, 0, 0.2), mean: real(0, 0.02), spread: real(0.02, 0.1) }));
    const shares = assets.map(({ share }) => share);
    const scenarios = nonzeros / 42;
    const threshold = ranged(1, -Infinity, Infinity);
    exactly(sum(shares), 1);
    atLeast(
      weighted(shares, (k) => assets[k].mean),
      0.011,
    );
    list(scenarios, () => {
      const market = real(-1, 1);
      const returns = weighted(shares, (k) => assets[k].mean + assets[k].spread * (market + real(-1, 1)));
      atLeast([...returns, ...sum([threshold, amount(10 / scenarios)])], 0);
    });
  },

  /** The relaxation of uncapacitated facility location, which is very degenerate. */
  location({ between, ranged, amount, atMost, exactly }, nonzeros) {
    const place = () => [between(0, 999), between(0, 999)];
    const sites = list(Math.sqrt(nonzeros / 9), () => ({ at: place(), isOpen: ranged(between(1000, 3000), 0, 1) }));
    for (const customer of list(3 * sites.length, place)) {
      const served = sites.map(({ at }) => amount(distance(at, customer)));
      exactly(sum(served), 1);
      served.forEach((share, k) =>
        atMost(
          weighted([share, sites[k].isOpen], (side) => 1 - 2 * side),
          0,
        ),
      );
    }
  },

  /** Batteries and ramp-limited generators meet an hourly demand: long chains of rows. */
  dispatch({ real, amount, ranged, within, exactly }, nonzeros) {
    const generators = list(8, () => ({ cost: real(10, 80), capacity: real(50, 150), ramp: real(10, 40) }));
    let [outputs, levels] = [[], []];
    for (let hour = 0; hour < nonzeros / 43; hour++) {
      const earlier = outputs;
      outputs = generators.map(({ cost, capacity }) => ranged(cost * real(0.9, 1.1), 0, capacity));
      earlier.forEach((before, k) =>
        within(
          weighted([outputs[k], before], (side) => 1 - 2 * side),
          -generators[k].ramp,
          generators[k].ramp,
        ),
      );
      const supply = sum([...outputs, amount(1000)]);
      levels = list(3, (battery) => {
        const [charged, drawn, level] = [ranged(0, 0, 30), ranged(0.1, 0, 30), ranged(0, 0, 150)];
        const change = weighted([charged, drawn, level], (k) => [0.9, -1.1, -1][k]);
        exactly(hour > 0 ? [...change, [0.999, levels[battery]]] : change, 0);
        supply.push([1, drawn], [-1, charged]);
        return level;
      });
      exactly(supply, 250 + 25 * Math.abs(12 - (hour % 24)) + real(0, 80));
    }
  },
};

export const FAMILY_NAMES = Object.keys(FAMILIES);

export function generate(family, nonzeros, seed = 1) {
  const bench = new Workbench(seed);
  FAMILIES[family](bench, nonzeros);
  return bench.builder.build();
}
