// Models whose structure the solver exploits before or instead of searching.
import { Draft, sumOf } from "../draft.js";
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
