// The SMPS format for two-stage stochastic programs.
export { readSmps, type SmpsOptions, type SmpsParts } from "./reader.js";
