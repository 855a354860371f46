/** Ends the attempt at a proof. Its message tells the user why there is none. */
export class Unproven extends Error {}
