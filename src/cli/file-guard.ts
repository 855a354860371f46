// Keeps a command from overwriting a file that it reads, or from writing two outputs to one file. Every read and write
// passes through it, so it also covers files that no argument names, such as the companions of an SMPS core file.
import { fstatSync, readlinkSync, realpathSync, type BigIntStats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { InputError } from "../model/index.js";

/** An output is `planned` before the work starts, and `written` from when it is opened. */
type Role = "read" | "planned" | "written";

interface Use {
  readonly role: Role;
  readonly label: string;
}

const STANDARD_OUTPUT = 1;

/** By a file's identity. There is none outside a command. */
let uses: Map<string, Use> | undefined;
/** The one input that the command may replace. */
let updated: string | undefined;

/** Runs a command under the guard. Standard output counts as an output if it is redirected to a file. */
export async function guardingFiles<Result>(command: () => Promise<Result>): Promise<Result> {
  uses = new Map();
  try {
    record(identityOf(fstatSync(STANDARD_OUTPUT, { bigint: true })), { role: "written", label: "standard output" });
    return await command();
  } finally {
    uses = updated = undefined;
  }
}

/** `descriptor` is the open file. Throws if it is also an output. */
export function guardInput(label: string, descriptor: number): void {
  if (label !== updated) record(identityOf(fstatSync(descriptor, { bigint: true })), { role: "read", label });
}

/** Lets a file be read as `input` and then replaced as `output`, if those are one file. Call it before the reading. */
export function allowUpdate(input: string, output: string): void {
  if (input !== "-" && identityAt(input) === identityAt(output)) updated = input;
}

/** Throws if the file is an input or another output. */
export function guardOutput(path: string, role: "planned" | "written"): void {
  record(identityAt(path), { role, label: path });
}

/** A file that has been replaced has a new identity, by which a later output may reach it. */
export function noteReplaced(path: string): void {
  const identity = identityAt(path);
  if (identity !== undefined) uses?.set(identity, { role: "written", label: path });
}

export function refuseIfSameFile(output: string, other: string): void {
  const identity = identityAt(output);
  if (identity !== undefined && other !== "-" && identity === identityAt(other)) throw clash(output, other);
}

/** Where a write to the path lands, with every link followed, also one to a file that doesn't exist yet. */
export function destinationOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false }) !== undefined) return realpathSync.native(path);
  const folder = realpathSync.native(dirname(path));
  let target: string;
  try {
    target = readlinkSync(path);
  } catch {
    return join(folder, basename(path));
  }
  return destinationOf(isAbsolute(target) ? target : folder + sep + target);
}

function record(identity: string | undefined, use: Use): void {
  if (identity === undefined) return;
  const earlier = uses?.get(identity);
  const isSecondRead = earlier?.role === "read" && use.role === "read";
  const isAsPlanned = earlier?.role === "planned" && use.role === "written" && earlier.label === use.label;
  if (earlier !== undefined && !isSecondRead && !isAsPlanned) {
    throw use.role === "read" ? clash(earlier.label, use.label) : clash(use.label, earlier.label);
  }
  uses?.set(identity, use);
}

function clash(output: string, other: string): InputError {
  const alias = other === output ? "" : ` as ${other}`;
  return new InputError(`The command already uses this file${alias}, and would overwrite it. Name another.`, {
    file: output,
  });
}

/** A path whose folder is missing has none, and fails when it is used. */
function identityAt(path: string): string | undefined {
  const status = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (status !== undefined) return identityOf(status);
  return statSync(dirname(path), { throwIfNoEntry: false }) && destinationOf(path);
}

/** Devices and pipes have none, since a write destroys nothing there. Nor have files where the system doesn't number them. */
function identityOf(status: BigIntStats): string | undefined {
  return status.isFile() && status.ino !== 0n ? `${status.dev}:${status.ino}` : undefined;
}
