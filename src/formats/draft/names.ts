// A list of names with a hash index, which finds a name where it stands in the file's text. Reading is mostly looking up
// names, and waiting for memory: a look-up here touches two compact arrays, where a Map would follow scattered strings.
import { scramble } from "../../model/index.js";

export const NOT_FOUND = -1;

// The fields of a slot. An empty slot has a length of 0.
const HASH = 0;
const LENGTH = 1;
const FIRST_CHARACTER = 2;
const INDEX = 3;
const SLOT_SIZE = 4;

const INITIAL_SLOTS = 16;
const MAX_LOAD = 0.7;

export class Names {
  /** "" is no name, and is never found. */
  readonly list: string[] = [];
  /** Open addressing with linear probing. */
  private slots = new Int32Array(SLOT_SIZE * INITIAL_SLOTS);
  /** The names end to end. */
  private characters = new Uint16Array(INITIAL_SLOTS);
  private characterCount = 0;

  get length(): number {
    return this.list.length;
  }

  /** The index of the name that runs from `start` to `end` of the text, or NOT_FOUND. */
  find(text: string, start: number = 0, end: number = text.length): number {
    const slot = this.slotFor(hashOf(text, start, end), text, start, end);
    return this.slots[slot + LENGTH] === 0 ? NOT_FOUND : this.slots[slot + INDEX];
  }

  has(name: string): boolean {
    return this.find(name) !== NOT_FOUND;
  }

  /** Appends a name that isn't in the list, and returns its index. */
  add(name: string): number {
    this.makeRoom(name.length);
    const { slots, characters } = this;
    const hash = hashOf(name, 0, name.length);
    const slot = this.slotFor(hash, name, 0, name.length);
    slots[slot + HASH] = hash;
    slots[slot + LENGTH] = name.length;
    slots[slot + FIRST_CHARACTER] = this.characterCount;
    slots[slot + INDEX] = this.list.length;
    for (let k = 0; k < name.length; k++) characters[this.characterCount++] = name.charCodeAt(k);
    return this.list.push(name) - 1;
  }

  /** Undoes the last `add`. No name has probed past its slot since, so emptying the slot hides none. */
  undoAdd(): void {
    const name = this.list.pop() as string;
    this.slots[this.slotFor(hashOf(name, 0, name.length), name, 0, name.length) + LENGTH] = 0;
    this.characterCount -= name.length;
  }

  /** The slot that holds the name, or the empty one where it belongs. */
  private slotFor(hash: number, text: string, start: number, end: number): number {
    const { slots, characters } = this;
    const mask = slots.length - SLOT_SIZE;
    for (let slot = hash & mask; ; slot = (slot + SLOT_SIZE) & mask) {
      if (slots[slot + LENGTH] === 0) return slot;
      if (slots[slot + HASH] !== hash || slots[slot + LENGTH] !== end - start) continue;
      const shift = slots[slot + FIRST_CHARACTER] - start;
      let k = start;
      while (k < end && characters[k + shift] === text.charCodeAt(k)) k++;
      if (k === end) return slot;
    }
  }

  private makeRoom(nameLength: number): void {
    const { slots, characters } = this;
    const needed = this.characterCount + nameLength;
    if (needed > characters.length) (this.characters = new Uint16Array(2 * needed)).set(characters);
    if (SLOT_SIZE * this.list.length < MAX_LOAD * slots.length) return;
    this.slots = new Int32Array(2 * slots.length);
    for (let old = 0; old < slots.length; old += SLOT_SIZE) {
      if (slots[old + LENGTH] === 0) continue;
      const empty = this.slotFor(slots[old + HASH], "", 0, 0);
      for (let field = 0; field < SLOT_SIZE; field++) this.slots[empty + field] = slots[old + field];
    }
  }
}

/** FNV-1a (Fowler, Noll and Vo), mixed so that its low bits depend on every character. */
function hashOf(text: string, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let k = start; k < end; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
  return scramble(hash) | 0;
}
