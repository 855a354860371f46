import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const distance = (a, b) => Math.round(Math.hypot(a[0] - b[0], a[1] - b[1]));

/** The dynamic program of Held and Karp: the shortest path from the last place through a subset to each of its members. */
function shortestTour(places) {
  const count = places.length - 1;
  const lengths = places.map((a) => Int32Array.from(places, (b) => distance(a, b)));
  const shortest = new Int32Array(count << count);
  for (let subset = 1; subset < 1 << count; subset++) {
    for (let last = 0; last < count; last++) {
      const rest = subset ^ (1 << last);
      if (rest > subset) continue;
      let best = rest === 0 ? lengths[count][last] : 1e9;
      for (let before = 0; before < count; before++) {
        if ((rest >> before) & 1) best = Math.min(best, shortest[rest * count + before] + lengths[before][last]);
      }
      shortest[subset * count + last] = best;
    }
  }
  return Math.min(...shortest.subarray(-count).map((length, last) => length + lengths[last][count]));
}

test("the travelling salesman's tour is the shortest", () => {
  const output = execFileSync(process.execPath, ["examples/travelling-salesman.js"], { encoding: "utf8" });
  const [, length, forbidden] = output.match(/^optimal: length (\d+), after forbidding (\d+) loops/).map(Number);
  const tour = [...output.matchAll(/\((\d+), (\d+)\)/g)].map((match) => match.slice(1).map(Number));
  expect(new Set(tour.map(String)).size).toBe(18);
  expect(tour.reduce((sum, place, k) => sum + distance(place, tour.at(k - 1)), 0)).toBe(length);
  expect(length).toBe(shortestTour(tour));
  expect(forbidden).toBeGreaterThan(0);
});
