// The process's side of a command: its streams, its live line and Ctrl-C.
import type { InputPlace } from "../model/index.js";
import type { Host } from "./command.js";

const CLEAR_LINE = "\r\x1b[K";
const MILLISECONDS_BETWEEN_UPDATES = 50;
/** One Ctrl-C can arrive twice, from the terminal and again through npx. After this long, another ends the process. */
const MILLISECONDS_OF_ONE_INTERRUPT = 1000;

/** A warning or an error, as `--json` shows it. */
export interface Notice {
  readonly message: string;
  readonly file: string | null;
  readonly line: number | null;
}

export function noticeOf(message: string, { file, line }: InputPlace): Notice {
  return { message, file: file ?? null, line: line ?? null };
}

export class Terminal implements Host {
  readonly json: boolean;
  readonly warnings: Notice[] = [];
  private readonly quiet: boolean;
  private interruption: AbortController | undefined = undefined;
  private hasLiveLine = false;
  private lastUpdate = -Infinity;

  constructor(json: boolean, quiet: boolean) {
    this.json = json;
    this.quiet = quiet;
    // A reader such as `head` may close the pipe early, which is no fault.
    for (const stream of [process.stdout, process.stderr]) {
      stream.on("error", (error: NodeJS.ErrnoException) => {
        if (error.code !== "EPIPE") throw error;
      });
    }
  }

  catchInterrupt(): AbortSignal {
    if (this.interruption !== undefined) return this.interruption.signal;
    const interruption = (this.interruption = new AbortController());
    const interrupt = (): void => {
      interruption.abort();
      setTimeout(() => process.off("SIGINT", interrupt), MILLISECONDS_OF_ONE_INTERRUPT).unref();
    };
    process.on("SIGINT", interrupt);
    return interruption.signal;
  }

  progress(line: string): void {
    const { stderr } = process;
    if (this.quiet || !stderr.isTTY || performance.now() - this.lastUpdate < MILLISECONDS_BETWEEN_UPDATES) return;
    stderr.write(CLEAR_LINE + printable(line).slice(0, (stderr.columns || 80) - 1));
    this.hasLiveLine = true;
    this.lastUpdate = performance.now();
  }

  log(line: string): void {
    if (!this.quiet) this.writeLine(process.stderr, line);
  }

  warn(message: string, place: InputPlace = {}): void {
    const warning = noticeOf(message, place);
    this.warnings.push(warning);
    this.printNotice("warning", warning);
  }

  printNotice(label: string, { message, file, line }: Notice): void {
    const place =
      file === null ? (line === null ? "" : `line ${line}: `) : `${file}${line === null ? "" : `:${line}`}: `;
    this.writeLine(process.stderr, `${label}: ${place}${message}`);
  }

  print(content: string | Uint8Array): void {
    if (typeof content === "string") return this.writeLine(process.stdout, content);
    this.clearLiveLine();
    process.stdout.write(content);
  }

  private writeLine(stream: NodeJS.WriteStream, text: string): void {
    this.clearLiveLine();
    stream.write(printable(text.endsWith("\n") ? text : `${text}\n`));
  }

  private clearLiveLine(): void {
    if (this.hasLiveLine) process.stderr.write(CLEAR_LINE);
    this.hasLiveLine = false;
  }
}

/** Names come from users' files, and a terminal would obey control characters in them. The escapes are also JSON's. */
function printable(text: string): string {
  return text.replace(
    /\r(?!\n)|[^\P{Cc}\t\n\r]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
