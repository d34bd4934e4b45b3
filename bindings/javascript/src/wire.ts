// What passes between JavaScript and WebAssembly. `rust/item.rs` is the other end, and has the format.

/** A decimal number, as its text. */
export interface Digits {
  digits: string;
}

/** An object, by the number under which the engine holds it. */
export interface Held {
  id: number;
}

export type Item = undefined | number | Digits | Held | string | Uint8Array | Item[];

const [NOTHING, FLOAT, DIGITS, TEXT, BYTES, LIST, OBJECT] = [0, 1, 2, 3, 4, 5, 6] as const;
const HEAD = 5;

const encoder = new TextEncoder();
// A byte-order mark is a character like any other in a value.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** No fewer bytes than the item takes. */
export function measure(item: Item): number {
  if (item === undefined || typeof item === "number") {
    return 9;
  }
  if (typeof item === "string") {
    if (!item.isWellFormed()) {
      throw new TypeError("the string has half of a surrogate pair, which UTF-8 cannot hold");
    }
    return HEAD + 3 * item.length;
  }
  if (Array.isArray(item)) {
    return item.reduce((sum: number, inner) => sum + measure(inner), HEAD);
  }
  if (item instanceof Uint8Array) {
    return HEAD + item.length;
  }
  return "id" in item ? 9 : HEAD + item.digits.length;
}

/** A place in WebAssembly's memory, from which items are read or at which they are written. */
export class Cursor {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #offset: number;

  constructor(memory: WebAssembly.Memory, address: number) {
    this.#bytes = new Uint8Array(memory.buffer);
    this.#view = new DataView(memory.buffer);
    // An address arrives as a signed number.
    this.#offset = address >>> 0;
  }

  /** Moves on, and gives the place that it has left. */
  #pass(length: number): number {
    this.#offset += length;
    return this.#offset - length;
  }

  #writeFloat(tag: number, float: number): void {
    this.#view.setUint8(this.#pass(1), tag);
    this.#view.setFloat64(this.#pass(8), float, true);
  }

  #writeHead(tag: number, length: number): void {
    this.#view.setUint8(this.#pass(1), tag);
    this.#view.setUint32(this.#pass(4), length, true);
  }

  #writeText(tag: number, text: string): void {
    const start = this.#offset + HEAD;
    const { written } = encoder.encodeInto(text, this.#bytes.subarray(start, start + 3 * text.length));
    this.#writeHead(tag, written);
    this.#pass(written);
  }

  write(item: Item): void {
    if (item === undefined) {
      this.#view.setUint8(this.#pass(1), NOTHING);
    } else if (typeof item === "number") {
      this.#writeFloat(FLOAT, item);
    } else if (typeof item === "string") {
      this.#writeText(TEXT, item);
    } else if (item instanceof Uint8Array) {
      this.#writeHead(BYTES, item.length);
      this.#bytes.set(item, this.#pass(item.length));
    } else if (Array.isArray(item)) {
      this.#writeHead(LIST, item.length);
      for (const inner of item) {
        this.write(inner);
      }
    } else if ("id" in item) {
      this.#writeFloat(OBJECT, item.id);
    } else {
      this.#writeText(DIGITS, item.digits);
    }
  }

  read(): Item {
    const tag = this.#view.getUint8(this.#pass(1));
    if (tag === NOTHING) {
      return undefined;
    }
    if (tag === FLOAT || tag === OBJECT) {
      const float = this.#view.getFloat64(this.#pass(8), true);
      return tag === FLOAT ? float : { id: float };
    }
    const length = this.#view.getUint32(this.#pass(4), true);
    if (tag === LIST) {
      return Array.from({ length }, () => this.read());
    }
    const start = this.#pass(length);
    const bytes = this.#bytes.subarray(start, start + length);
    if (tag === BYTES) {
      return bytes.slice();
    }
    return tag === DIGITS ? { digits: decoder.decode(bytes) } : decoder.decode(bytes);
  }
}
