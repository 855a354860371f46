// Files in and out, all within the browser.
import { decodeText, MAX_FILE_BYTES, tooLarge } from "../src/formats/index.js";
import { loadTable, type TableSource } from "../src/formats/table/index.js";
import { byId } from "./dom.js";

/** A file's content at the moment it was chosen. */
export interface ChosenFile {
  readonly name: string;
  /** Fails if the file is too large or can't be read. */
  readonly bytes: () => Promise<Uint8Array<ArrayBuffer>>;
}

/** Long enough for any browser to have started the download. */
const DOWNLOAD_MILLISECONDS = 60_000;

/** A file input inside a label that also takes drops. `onChange` runs when a file is chosen or removed. */
export class FileField {
  file: ChosenFile | undefined;
  private readonly zone: HTMLElement;
  private readonly remover: HTMLButtonElement;

  constructor(id: string, onChange: () => void) {
    const input = byId<HTMLInputElement>(id);
    this.zone = input.closest(".drop")!;
    this.remover = this.zone.appendChild(
      Object.assign(document.createElement("button"), { type: "button", hidden: true }),
    );
    const choose = (file: File | undefined): void => {
      this.set(file);
      // Lets the same file be chosen again after it was corrected.
      input.value = "";
      onChange();
    };
    input.addEventListener("change", () => input.files?.length && choose(input.files[0]));
    this.remover.addEventListener("click", () => {
      input.focus();
      choose(undefined);
    });
    this.zone.addEventListener("dragover", () => this.zone.classList.add("over"));
    this.zone.addEventListener("dragleave", () => this.zone.classList.remove("over"));
    this.zone.addEventListener("drop", (event) => {
      this.zone.classList.remove("over");
      if (event.dataTransfer?.files.length) choose(event.dataTransfer.files[0]);
    });
  }

  set(file: File | undefined): void {
    let bytes: Promise<Uint8Array<ArrayBuffer>> | undefined;
    this.file = file && { name: file.name, bytes: () => (bytes ??= readBytes(file)) };
    this.remover.hidden = file === undefined;
    this.remover.textContent = `${file?.name} ✕`;
    this.remover.ariaLabel = `Remove ${file?.name}`;
  }
}

/** A browser opens a file that is dropped anywhere, which would throw away all that was entered. */
export function catchDrops(): void {
  for (const type of ["dragover", "drop"] as const) {
    addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  }
}

export async function tableIn(file: ChosenFile, sheet?: string): Promise<TableSource> {
  const inflate = (deflated: Uint8Array, size: number): Promise<Uint8Array> =>
    decompress(deflated, "deflate-raw", size);
  return loadTable(await file.bytes(), { inflate, sheet });
}

/** Unzips a .gz file on the way. */
export async function textOf(file: ChosenFile): Promise<string> {
  const bytes = await file.bytes();
  const isGzipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return decodeText(isGzipped ? await decompress(bytes, "gzip", MAX_FILE_BYTES) : bytes);
}

export function download(name: string, content: string | Uint8Array<ArrayBuffer>): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

async function readBytes(file: File): Promise<Uint8Array<ArrayBuffer>> {
  if (file.size > MAX_FILE_BYTES) throw tooLarge();
  return new Uint8Array(await file.arrayBuffer());
}

async function decompress(bytes: Uint8Array, format: CompressionFormat, mostBytes: number): Promise<Uint8Array> {
  const reader = new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream(format)).getReader();
  const damaged = (): never => {
    throw new Error("The compressed data is damaged or cut off. Copy the file again.");
  };
  const chunks: BlobPart[] = [];
  for (let total = 0; ;) {
    const { value } = await reader.read().catch(damaged);
    if (value === undefined) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    total += value.length;
    if (total > mostBytes) throw tooLarge("Once decompressed, the file");
    chunks.push(value);
  }
}
