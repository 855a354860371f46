import { runWorkload } from "./index.js";

console.log(await runWorkload());
