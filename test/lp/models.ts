import { Model } from "../../src/public/lp.js";

/** The Wyndor Glass problem of Hillier and Lieberman: the optimum is 36 at (2, 6), with the duals 0, 1.5 and 1. */
export function glassModel() {
  const model = new Model();
  const doors = model.addVariable({ name: "doors" });
  const windows = model.addVariable({ name: "windows" });
  const frames = model.addConstraint([[1, doors]], { name: "frames", upper: 4 });
  const wood = model.addConstraint([[2, windows]], { name: "wood", upper: 12 });
  const glass = model.addConstraint(
    [
      [3, doors],
      [2, windows],
    ],
    { name: "glass", upper: 18 },
  );
  model.maximize([
    [3, doors],
    [5, windows],
  ]);
  return { model, doors, windows, frames, wood, glass };
}
