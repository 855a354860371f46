// Which warehouses should open, before demand is known? Benders decomposition keeps that choice in the master, and
// solves the shipping of each scenario as a small problem of its own.
import { Model, solve } from "clearcut";
import { solveTwoStage, TwoStageModel } from "clearcut/benders";

const sites = [
  { name: "Leeds", rent: 420, capacity: 70, shipping: [2, 5, 7, 4, 8] },
  { name: "Derby", rent: 380, capacity: 60, shipping: [4, 2, 5, 6, 6] },
  { name: "Luton", rent: 510, capacity: 90, shipping: [7, 4, 2, 8, 3] },
  { name: "Perth", rent: 260, capacity: 45, shipping: [5, 8, 9, 1, 9] },
];
const forecasts = [
  { name: "slump", probability: 0.3, demand: [12, 15, 20, 8, 10] },
  { name: "steady", probability: 0.6, demand: [20, 25, 30, 15, 20] },
  { name: "boom", probability: 0.1, demand: [35, 40, 50, 30, 35] },
];
const PRICE_OF_SHORTAGE = 25;

// First an ordinary model, for one forecast.
const model = new Model();
const open = sites.map(({ name }) => model.addVariable({ name, type: "binary" }));
const ship = sites.map(({ shipping }) => shipping.map(() => model.addVariable()));
const short = forecasts[1].demand.map(() => model.addVariable());
sites.forEach(({ capacity }, site) => {
  model.addConstraint([...ship[site].map((amount) => [1, amount]), [-capacity, open[site]]], { upper: 0 });
});
const served = forecasts[1].demand.map((demand, town) =>
  model.addConstraint([...ship.map((from) => [1, from[town]]), [1, short[town]]], { lower: demand }),
);
model.minimize([
  ...sites.map(({ rent }, site) => [rent, open[site]]),
  ...sites.flatMap(({ shipping }, site) => shipping.map((price, town) => [price, ship[site][town]])),
  ...short.map((amount) => [PRICE_OF_SHORTAGE, amount]),
]);

function report(title, result) {
  if (result.status !== "optimal") throw new Error(`${title} ended with the status ${result.status}`);
  const chosen = open.filter((site) => result.value(site) === 1).map(({ name }) => name);
  console.log(`${title}: open ${chosen.join(", ")} at a cost of ${result.objective.toFixed(1)}`);
}

// Any model can be decomposed: its integers go to the master.
report("One forecast", solve(model, { benders: true }));

// A scenario lists only what it changes.
const plan = new TwoStageModel(model, open);
for (const { name, probability, demand } of forecasts) {
  plan.addScenario({ name, probability, sides: served.map((row, town) => [row, { lower: demand[town] }]) });
}
report("On average", solveTwoStage(plan));
report("At worst", solveTwoStage(plan, { risk: "worst-case" }));
