// The import module `system`, which the library's `src/system/host.rs` describes.

/** `getRandomValues` fills no more at a time. */
const MOST_RANDOM = 65536;
/** What an argument takes on the stack, in JavaScript engines of 64 bits. */
const ARGUMENT_BYTES = 8;

function sleep(milliseconds: number): void {
  const end = performance.now() + milliseconds;
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  } catch {
    while (performance.now() < end) {
      // A page that is not isolated has no shared memory, and so no way to block.
    }
  }
}

let ballast: number[] = [];

/** Only trying tells: a call with so many arguments throws if they do not fit. */
export function hasStack(bytes: number): boolean {
  if (ballast.length !== bytes / ARGUMENT_BYTES) {
    ballast = Array.from({ length: bytes / ARGUMENT_BYTES }, () => 0);
  }
  try {
    Reflect.apply(Function.prototype, undefined, ballast);
    return true;
  } catch {
    return false;
  }
}

export function systemImports(memory: () => WebAssembly.Memory): WebAssembly.ModuleImports {
  return {
    uptime: () => performance.now(),
    unix_time: () => Date.now(),
    zone_offset: (milliseconds: number) => Math.round(-60 * new Date(milliseconds).getTimezoneOffset()),
    sleep,
    has_stack: hasStack,
    fill_random(start: number, length: number) {
      const bytes = new Uint8Array(memory().buffer, start >>> 0, length);
      for (let offset = 0; offset < length; offset += MOST_RANDOM) {
        crypto.getRandomValues(bytes.subarray(offset, offset + MOST_RANDOM));
      }
    },
  };
}
