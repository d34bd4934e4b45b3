import type { Item } from "./wire.js";

export type Dialect = "gtm" | "objectscript";

/** Each starts anew at each call of the engine. */
export interface Limits {
  /** The longest that a run may take, in milliseconds. */
  timeout?: number;
  /** The most steps of a run. A step is a pass of a loop, a call, or about as much work in a builtin. */
  maxSteps?: number;
  /** The most bytes that variables, globals, compiled code and captured output may take: 1 GiB, or less. */
  maxMemory?: number;
  /** The most levels of DO, XECUTE and `$$`. The default is 10,000. */
  maxDepth?: number;
}

/** The settings of an engine. */
export interface Options extends Limits {
  /** The dialect of the text given to `eval`, `exec` and `compile`. The default is `"gtm"`. */
  dialect?: Dialect;
  /** What a character is. The default is `"utf8"`. */
  charset?: "utf8" | "bytes";
  /** Whether `&` and `!` skip an operand that has side effects, as GT.M does by default. */
  shortCircuit?: boolean;
  /** Source, by names such as `DEMO.m`, `Demo.mac`, `Demo.inc` and `Package.Name.cls`. */
  routines?: Record<string, string>;
  /** Is asked for the source of such a name when that is first needed. */
  resolver?: (name: string) => string | null | undefined;
  /** Interrupts a script when it gives true. It is asked every few thousand steps. */
  interruptWhen?: () => boolean;
  /** What READ reads. */
  input?: string | Uint8Array;
  /** Takes what WRITE writes, in the place of standard output or a browser's console. */
  output?: (text: string) => void;
  /** Keeps what is written for `takeOutput`. */
  captureOutput?: boolean;
  /** The most bytes in a string. The default is each dialect's own limit. */
  maxString?: number;
  /** The compiled `mlite/mlite.wasm`, for a host that finds the file in its own way. */
  module?: WebAssembly.Module;
}

/** WebAssembly has 4 GiB, and running out of that cannot be caught. */
const MOST_MEMORY = 2 ** 30;

const LIMITS = ["timeout", "maxSteps", "maxMemory", "maxDepth"] as const;
const KNOWN = [
  ...["dialect", "charset", "shortCircuit", "routines", "resolver", "interruptWhen", "input", "output"],
  ...["captureOutput", "maxString", "module", ...LIMITS],
];
/** Those of the other bindings that cannot be had here. */
const LACKING = new Map([
  ["database", "WebAssembly has no files, so globals are in memory"],
  ["grant", "WebAssembly has no files, processes, sockets or environment to grant"],
]);

export function choice(word: string | undefined, ...choices: [string, string]): string {
  if (word !== undefined && !choices.includes(word)) {
    throw new RangeError(`${JSON.stringify(word)} is none of ${JSON.stringify(choices)}`);
  }
  return word ?? choices[0];
}

function limit(name: string, given: unknown): number | undefined {
  if (given !== undefined && (typeof given !== "number" || !(given >= 0))) {
    throw new RangeError(`${name} is not a number from 0 up`);
  }
  if (name === "maxMemory" && given !== undefined && given > MOST_MEMORY) {
    throw new RangeError("maxMemory is more than 1 GiB, which is all that WebAssembly has room for");
  }
  return given;
}

/** A setting that is misspelt must not pass for one that is left out. */
export function requireKnown(options: object, known: readonly string[]): void {
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) {
      throw new TypeError(`there is no option ${name}: ${LACKING.get(name) ?? `there are ${known.join(", ")}`}`);
    }
  }
}

export function limitsToFields(limits: Limits): Item[] {
  requireKnown(limits, LIMITS);
  return LIMITS.map((name) => limit(name, limits[name]));
}

/** Checks the options, and gives them in the order in which `rust/lib.rs` takes them. */
export function toFields(options: Options): Item[] {
  requireKnown(options, KNOWN);
  const { timeout, maxSteps, maxMemory = MOST_MEMORY, maxDepth } = options;
  const { input = "", routines, output, captureOutput } = options;
  if (typeof input !== "string" && !((input as unknown) instanceof Uint8Array)) {
    throw new TypeError("input is neither a string nor a Uint8Array");
  }
  if (routines !== undefined && (typeof routines !== "object" || Array.isArray(routines))) {
    throw new TypeError("WebAssembly has no folders: give routines as an object of sources, or give a resolver");
  }
  if (output && captureOutput) {
    throw new TypeError("output and captureOutput cannot both be given");
  }
  return [
    choice(options.dialect, "gtm", "objectscript"),
    choice(options.charset, "utf8", "bytes"),
    options.shortCircuit ? 1 : 0,
    input,
    captureOutput ? 1 : 0,
    options.resolver ? 1 : 0,
    ...limitsToFields({ timeout, maxSteps, maxMemory, maxDepth }),
    limit("maxString", options.maxString),
  ];
}
