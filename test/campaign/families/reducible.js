// Models whose structure the solver exploits before or instead of searching.
import { Draft, linear, sumOf } from "../draft.js";
import { list } from "../draw.js";

/** Identical machines take whole jobs and lots of a product. Each has a set-up cost, and overtime at a penalty. */
export function machines(draw) {
  const model = new Draft();
  const shift = draw.price(8, 12);
  const hours = list(draw.integer(2, 4), () => draw.price(1, 7));
  if (draw.chance(0.3)) hours[1] = hours[0];
  const [hoursPerLot, setUp, overtime] = [draw.price(1, 4), draw.money(), draw.pick([draw.large(), draw.price(1, 90)])];
  const park = list(3, () => {
    const [jobs, lots, isOn] = [hours.map(() => model.binary(0)), model.integer(0, 0, 3), model.binary(setUp)];
    const load = [...jobs.map((column, job) => [hours[job], column]), [hoursPerLot, lots]];
    model.atMost([...load, [-shift, isOn], [-1, model.continuous(overtime)]], 0);
    return { jobs, lots };
  });
  const mustRunAll = draw.chance(0.5);
  hours.forEach((_, job) => {
    const places = sumOf(park.map(({ jobs }) => jobs[job]));
    model.equal(mustRunAll ? places : [...places, [1, model.continuous(draw.money())]], 1);
  });
  model.atLeast(sumOf(park.map(({ lots }) => lots)), draw.integer(2, 7));
  return { model };
}

/** Jobs go to unlike machines, and the latest finish costs. Times come in one unit, though now and then one doesn't. */
export function makespan(draw) {
  const model = new Draft();
  const unit = draw.pick([0.01, 0.1, 0.25, 1, 15]);
  const time = () => unit * draw.integer(1, 12) + (draw.chance(0.04) ? 0.003 : 0);
  const finish = model.continuous(draw.money(), draw.chance(0.2) ? time() : 0);
  const [jobs, hasCosts] = [draw.integer(3, 4), draw.chance(0.4)];
  const park = list(3, () => list(jobs, () => model.binary(hasCosts ? draw.price(0, 50) : 0)));
  for (const takes of park)
    model.atMost([...takes.map((column) => [time(), column]), [-draw.pick([1, 1, 2]), finish]], 0);
  if (draw.chance(0.5)) {
    const energy = park.flat().map((column) => [draw.price(1, 9), column]);
    model.atMost([...energy, [-draw.large(), model.binary(draw.money())]], draw.price(10, 35));
  }
  for (let job = 0; job < jobs; job++) model.equal(sumOf(park.map((takes) => takes[job])), 1);
  return { model };
}

/** Sites ship to meet a demand. Some exclude each other, and a pair that is open shares a cost or a saving. */
export function products(draw) {
  const model = new Draft();
  const sites = list(5, () => ({ isOpen: model.binary(draw.price(5, 90)), ships: model.continuous(draw.price(0, 9)) }));
  for (const { isOpen, ships } of sites) model.atMost(linear(1, ships, -draw.large(), isOpen), 0);
  for (let customer = 0; customer < 2; customer++)
    model.atLeast(sumOf(draw.some(sites, 2, 4).map(({ ships }) => ships)), draw.price(1, 30));
  const pairs = list(draw.integer(3, 5), () => {
    const [x, y] = draw.some(sites, 2, 2).map(({ isOpen }) => isOpen);
    const both = model.continuous(draw.sign() * draw.price(1, 120), 0, 1);
    model.atMost(linear(1, both, -1, x), 0);
    model.atMost(linear(1, both, -1, y), 0);
    if (draw.chance(0.9)) model.atLeast(linear(1, both, -1, x, -1, y), -1);
    return [draw.price(0.5, 2), both];
  });
  model.atMost(pairs, draw.price(1, 4));
  for (let k = draw.integer(0, 3); k > 0; k--)
    model.atMost(sumOf(draw.some(sites, 2, 2).map(({ isOpen }) => isOpen)), 1);
  const [first, second, third, fourth] = draw.shuffled(sites).map(({ isOpen }) => isOpen);
  if (draw.chance(0.4)) {
    model.equal(linear(1, first, 1, second, 1, third), 2);
    model.atMost(linear(3, first, 3, second, 2, fourth, ...pairs[0]), 7);
  }
  return { model };
}

/** Jobs of two kinds share a machine. Two of them may overlap only at a penalty. */
export function twins(draw) {
  const model = new Draft();
  const kinds = list(2, () => ({ time: draw.price(0.5, 6), cost: draw.price(1, 50), release: draw.price(0, 3) }));
  const [horizon, bigM, penalty] = [draw.price(8, 25), draw.pick([31, 1e3, draw.large()]), draw.money()];
  const jobs = list(draw.integer(3, 4), () => draw.pick(kinds));
  const starts = jobs.map(({ cost, release }) => model.continuous(cost, release, horizon));
  const precedes = (first, second) => {
    const isBefore = model.binary(0);
    model.atMost(linear(1, starts[first], -1, starts[second], bigM, isBefore), bigM - jobs[first].time);
    return isBefore;
  };
  for (let a = 0; a < jobs.length; a++)
    for (let b = 0; b < a; b++) model.equal(sumOf([precedes(a, b), precedes(b, a), model.continuous(penalty)]), 1);
  return { model };
}
