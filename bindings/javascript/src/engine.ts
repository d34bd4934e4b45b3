import { compile, standardOutput } from "#platform";
import { Context } from "./context.js";
import { toError, type MError } from "./errors.js";
import { toSpans, type Span } from "./highlight.js";
import { Instance, type Answerer } from "./instance.js";
import type { Interrupt } from "./interrupt.js";
import { choice, toFields, type Dialect, type Options } from "./options.js";
import { toItem, toText, toValue, type Given, type Value } from "./values.js";
import type { Item } from "./wire.js";

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function with no `return` gives the empty string
export type HostFunction = (...values: Value[]) => Given | null | undefined | void;

/** Text that has been compiled once. Any engine may run it. */
export class Program {
  readonly source: string;
  readonly dialect: Dialect;

  /** @internal */
  constructor(source: string, dialect: Dialect) {
    this.source = source;
    this.dialect = dialect;
  }
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** A failure is not kept, since a fetch may succeed the next time. */
function ownModule(): Promise<WebAssembly.Module> {
  compiled ??= compile().catch((error: unknown) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}

function writerFor({ output }: Options): (bytes: Uint8Array) => void {
  if (!output) {
    return standardOutput();
  }
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return (bytes) => {
    output(decoder.decode(bytes, { stream: true }));
  };
}

function answererFor(options: Options, functions: Map<string, HostFunction>, works: (() => void)[]): Answerer {
  const write = writerFor(options);
  return (instance, topic, [subject, items]) => {
    if (topic === "call") {
      const values = (items as Item[]).map((item) => toValue(item, instance));
      return toItem(functions.get(subject as string)?.(...values) ?? "", instance);
    }
    if (topic === "resolve") {
      const source = options.resolver?.(subject as string);
      return source == null ? undefined : toText(source);
    }
    if (topic === "write") {
      write(subject as Uint8Array);
    } else {
      works.at(-1)?.();
    }
    return undefined;
  };
}

/** One M process, with its own memory. Its globals last as long as it does. */
export class Engine extends Context {
  readonly #instance: Instance;
  readonly #functions: Map<string, HostFunction>;
  /** The numbers by which the instance knows programs. */
  readonly #programs = new WeakMap<Program, number>();
  #dialect: Dialect = "gtm";

  private constructor(instance: Instance, functions: Map<string, HostFunction>, works: (() => void)[]) {
    super(instance, works);
    this.#instance = instance;
    this.#functions = functions;
  }

  static async create(options: Options = {}): Promise<Engine> {
    const [fields, functions] = [toFields(options), new Map<string, HostFunction>()];
    const works: (() => void)[] = [];
    const module = options.module ?? (await ownModule());
    const instance = await Instance.create(module, answererFor(options, functions, works), options.interruptWhen);
    instance.request("create", ...fields);
    const engine = new Engine(instance, functions, works);
    engine.#dialect = options.dialect ?? "gtm";
    if (typeof options.routines === "object") {
      for (const [name, source] of Object.entries(options.routines)) {
        engine.load(name, source);
      }
    }
    return engine;
  }

  /** The dialect of the text given to `eval`, `exec` and `compile`. A routine keeps its own. */
  get dialect(): Dialect {
    return this.#dialect;
  }

  set dialect(dialect: Dialect) {
    this.#instance.requestOutside("setDialect", choice(toText(dialect), "gtm", "objectscript"));
    this.#dialect = dialect;
  }

  /** Checks an expression, or commands that may end in `QUIT value`, for `run`. */
  compile(source: string): Program {
    const program = new Program(source, this.#dialect);
    this.#idOf(program);
    return program;
  }

  #idOf(program: Program): number {
    let id = this.#programs.get(program);
    if (id === undefined) {
      id = this.#instance.requestOutside("compile", toText(program.dialect), toText(program.source)) as number;
      this.#programs.set(program, id);
      this.#instance.holdFor(program, id);
    }
    return id;
  }

  /** Runs a program. */
  run(program: Program): Value {
    return toValue(this.#instance.request("use", this.#idOf(program)), this.#instance);
  }

  /** Adds a routine. Its name may end in `.m`, `.mac`, `.inc` or `.cls`. */
  load(name: string, source: string): void {
    this.#instance.requestOutside("load", toText(name), toText(source));
  }

  /** Runs an entry reference such as `^routine` as a program, with `commandLine` in `$ZCMDLINE`. */
  runEntry(entry: string, commandLine = ""): void {
    this.#instance.requestOutside("runEntry", toText(entry), toText(commandLine));
  }

  /** The status of the HALT or ZHALT that ended the last run, if one did. */
  get exitStatus(): number | undefined {
    return this.#instance.requestOutside("exitStatus") as number | undefined;
  }

  /** Stores the nodes of a text in ZWR, all of them or none, and counts them. Nothing in it is run. */
  importGlobals(text: string | Uint8Array): number {
    return this.#instance.requestOutside("importGlobals", text instanceof Uint8Array ? text : toText(text)) as number;
  }

  /** Globals in ZWR: those named, with `*` as a wildcard, or all. */
  exportGlobals(...names: string[]): string | Uint8Array {
    return this.#instance.requestOutside("exportGlobals", ...names.map(toText)) as string | Uint8Array;
  }

  /**
   * Makes a function callable as `$&name(…)`. It may use this engine, and sees the caller's variables there. What it
   * throws becomes an M error. M cannot wait for a promise.
   */
  register(name: string, callback: HostFunction): void {
    if (typeof callback !== "function") {
      throw new TypeError("a function was expected");
    }
    this.#instance.requestOutside("register", toText(name));
    this.#functions.set(name, callback);
  }

  /** What has been written since the last call, with `captureOutput`. */
  takeOutput(): string | Uint8Array {
    return this.#instance.requestOutside("takeOutput") as string | Uint8Array;
  }

  /** A handle to stop this engine with. */
  interruptHandle(): Interrupt {
    return this.#instance.interrupt;
  }

  /** Every error and warning in what `load` takes. It is not loaded, and only `#if` and `##expression` are run. */
  check(name: string, source: string): MError[] {
    return (this.#instance.requestOutside("check", toText(name), toText(source)) as Item[]).map((item) =>
      toError(item),
    );
  }

  /** The parts of a routine in this engine's dialect, as the parser sees them. */
  highlight(source: string): Span[] {
    return toSpans(source, this.#instance.requestOutside("highlight", toText(source)));
  }

  /** Ends an unfinished line of output, and lets the engine's memory go. */
  close(): void {
    if (this.#instance.isOpen) {
      this.#instance.requestOutside("close");
    }
  }
}
