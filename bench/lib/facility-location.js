// Facility location models for the Benders benchmark and the corpus suite.
import { readFileSync } from "node:fs";
import { Model } from "../../dist/index.js";
import { Random } from "../../dist/model/index.js";
import { TwoStageModel } from "../../dist/public/benders.js";

/** An OR-Library warehouse problem. Each share of a customer's demand is also bounded by its warehouse's being open. */
export function readWarehouses(path) {
  const numbers = readFileSync(path, "utf8").trim().split(/\s+/).map(Number);
  let position = 0;
  const take = (count) => numbers.slice(position, (position += count));
  const [warehouseCount, customerCount] = take(2);
  const model = new Model();
  const objective = [];
  const warehouses = Array.from({ length: warehouseCount }, () => {
    const [capacity, fixedCost] = take(2);
    const open = model.addVariable({ type: "binary" });
    objective.push([fixedCost, open]);
    return { open, load: [[-capacity, open]] };
  });
  for (let customer = 0; customer < customerCount; customer++) {
    const [demand, ...costs] = take(1 + warehouseCount);
    const shares = warehouses.map(({ open, load }, warehouse) => {
      const share = model.addVariable();
      objective.push([costs[warehouse], share]);
      load.push([demand, share]);
      model.addConstraint(
        [
          [1, share],
          [-1, open],
        ],
        { upper: 0 },
      );
      return [1, share];
    });
    model.addConstraint(shares, { equal: 1 });
  }
  for (const { load } of warehouses) model.addConstraint(load, { upper: 0 });
  model.minimize(objective);
  return model;
}

/**
 * Sites and customers at random places in the unit square, with shipping priced by distance, three times as much
 * capacity as mean demand, and a price on unmet demand. Each scenario draws every demand from 50% to 150% of its mean.
 * `classes` are those of the build that is to solve it.
 */
export function randomFacilityLocation({ sites, customers, scenarios, seed = 1 }, classes = { Model, TwoStageModel }) {
  const random = new Random(seed);
  const uniform = (least, most) => least + (most - least) * random.next();
  const place = () => [random.next(), random.next()];
  const model = new classes.Model();
  const objective = [];
  const meanDemand = 20;
  const facilities = Array.from({ length: sites }, () => {
    const capacity = Math.round((uniform(0.5, 1.5) * 3 * meanDemand * customers) / sites);
    const open = model.addVariable({ type: "binary" });
    objective.push([Math.round(uniform(20, 40) * Math.sqrt(capacity)), open]);
    return { at: place(), open, load: [[-capacity, open]] };
  });
  const demands = Array.from({ length: customers }, () => {
    const [x, y] = place();
    const unmet = model.addVariable();
    objective.push([30, unmet]);
    const supply = facilities.map(({ at, load }) => {
      const shipped = model.addVariable();
      const [across, up] = [at[0] - x, at[1] - y];
      objective.push([Math.round(1000 * Math.sqrt(across * across + up * up)) / 100, shipped]);
      load.push([1, shipped]);
      return [1, shipped];
    });
    const mean = meanDemand * uniform(0.25, 1.75);
    return { mean, row: model.addConstraint([...supply, [1, unmet]], { lower: mean }) };
  });
  for (const { load } of facilities) model.addConstraint(load, { upper: 0 });
  model.minimize(objective);
  const twoStage = new classes.TwoStageModel(
    model,
    facilities.map(({ open }) => open),
  );
  for (let scenario = 0; scenario < scenarios; scenario++) {
    twoStage.addScenario({
      sides: demands.map(({ mean, row }) => [row, { lower: Math.round(mean * uniform(0.5, 1.5)) }]),
    });
  }
  return twoStage;
}
