import { InputError } from "../../model/index.js";

const MAX_MEGABYTES = 256;

/** The most that any reader takes, before and after decompression. About half of the longest string that V8 holds. */
export const MAX_FILE_BYTES = MAX_MEGABYTES * 1024 * 1024;

export function tooLarge(subject: string = "The file"): InputError {
  return new InputError(
    `${subject} is larger than ${MAX_MEGABYTES} MiB, the most that clearcut reads. ` +
      "Check that it is the right file, or make it smaller.",
  );
}
