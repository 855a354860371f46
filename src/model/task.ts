/** A computation that can pause. run.ts says when it does, and drivers.ts takes it to its end. */
export type Task<Result> = Generator<void, Result, void>;
