// What passes between the calling thread and a worker. Every worker is started by the calling thread, helpers included,
// since not all platforms let a worker start another. A lead and its helper then talk over a channel of their own.
import type { PlainError } from "./errors.js";
import type { Port } from "./platform.js";

export type ToWorker =
  /** Makes it the lead of a call. */
  | { readonly kind: "call"; readonly name: string; readonly input: unknown; readonly threads: number }
  /** Asks it to end its call with what it has. */
  | { readonly kind: "stop" }
  /** Makes it a helper of the lead at the other end of the port. */
  | { readonly kind: "help"; readonly port: Port };

export type FromWorker =
  | { readonly kind: "ready" }
  | { readonly kind: "update"; readonly update: unknown }
  | { readonly kind: "wants-helper"; readonly port: Port }
  | { readonly kind: "done"; readonly output: unknown }
  | { readonly kind: "failed"; readonly error: PlainError };
