/** Stops an engine: from one of its callbacks, or from another thread that has been sent `buffer`. */
export class Interrupt {
  /** It is shared wherever there is a `SharedArrayBuffer`. `new Interrupt(buffer)` is then the same handle. */
  readonly buffer: ArrayBufferLike;
  readonly #flag: Int32Array;

  constructor(buffer?: ArrayBufferLike) {
    this.buffer = buffer ?? (typeof SharedArrayBuffer === "function" ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
    this.#flag = new Int32Array(this.buffer);
  }

  /** Ends the script that is running, or else the next one. */
  interrupt(): void {
    Atomics.store(this.#flag, 0, 1);
  }

  /** @internal */
  isPending(): boolean {
    return Atomics.load(this.#flag, 0) === 1;
  }

  /** @internal */
  clear(): void {
    Atomics.store(this.#flag, 0, 0);
  }
}
