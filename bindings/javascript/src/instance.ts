// One instance of the WebAssembly: requests go in, and questions come out.

import { toError } from "./errors.js";
import { Interrupt } from "./interrupt.js";
import { hasStack, systemImports } from "./system.js";
import { Cursor, measure, type Item } from "./wire.js";

interface Exports {
  memory: WebAssembly.Memory;
  inbox(length: number): number;
  request(): number;
}

/** Answers a question of the engine's. */
export type Answerer = (instance: Instance, topic: string, details: Item[]) => Item;

/** The questions during which the engine serves requests. */
const LENDING = ["call", "work"];
/** What one more round from M to JavaScript and back may take. It is not asked for in the first rounds. */
const [STACK_RESERVE, UNASKED_DEPTH] = [192 << 10, 4];

function describe(thrown: unknown): string {
  try {
    return String(thrown).toWellFormed();
  } catch {
    return "it threw something that has no text";
  }
}

export class Instance {
  readonly interrupt = new Interrupt();
  readonly #answerer: Answerer;
  #exports: Exports | undefined;
  /** Why there are no exports. */
  #ending = new Error("the engine is closed");
  #isBusy = false;
  /** How many requests are under way. */
  #depth = 0;
  readonly #collector = new FinalizationRegistry((id: number) => {
    this.#forget(id);
  });
  #panic: string | undefined;
  /** What a callback last threw during this request. */
  #thrown: { topic: string; cause: unknown } | undefined;

  private constructor(answerer: Answerer) {
    this.#answerer = answerer;
  }

  static async create(module: WebAssembly.Module, answerer: Answerer, isStopped?: () => boolean): Promise<Instance> {
    const instance = new Instance(answerer);
    const { exports } = await WebAssembly.instantiate(module, {
      system: systemImports(() => instance.#open().memory),
      binding: {
        answer: instance.#answer.bind(instance),
        is_interrupted: () => instance.interrupt.isPending() || (isStopped && instance.#consult(isStopped)),
      },
    });
    instance.#exports = exports as unknown as Exports;
    return instance;
  }

  get isOpen(): boolean {
    return this.#exports !== undefined;
  }

  #consult(isStopped: () => unknown): boolean {
    try {
      return Boolean(isStopped());
    } catch (cause) {
      this.#thrown = { topic: "interrupt", cause };
      return true;
    }
  }

  /** Has the engine forget what it holds under `id`, once `holder` is garbage. */
  holdFor(holder: object, id: number): void {
    this.#collector.register(holder, id, holder);
  }

  /** The same at once. */
  release(holder: object, id: number): void {
    this.#forget(id);
    this.#collector.unregister(holder);
  }

  #forget(id: number): void {
    if (this.isOpen) {
      this.request("forget", id);
    }
  }

  #open(): Exports {
    if (!this.#exports) {
      throw new Error(this.#ending.message, { cause: this.#ending.cause });
    }
    return this.#exports;
  }

  #send(item: Item, length: number): void {
    const exports = this.#open();
    const address = exports.inbox(length);
    new Cursor(exports.memory, address).write(item);
  }

  /** An exception that passed through WebAssembly would leave the engine half-way, so each becomes an answer. */
  #answer(address: number): void {
    const [topic, ...details] = new Cursor(this.#open().memory, address).read() as [string, ...Item[]];
    let answer: Item;
    let length = measure(answer);
    try {
      if (topic === "panic") {
        this.#panic = details[0] as string;
      } else {
        this.#isBusy = !LENDING.includes(topic);
        answer = this.#answerer(this, topic, details);
        length = measure(answer);
      }
    } catch (cause) {
      this.#thrown = { topic, cause };
      answer = [describe(cause)];
      length = measure(answer);
    }
    this.#isBusy = true;
    this.#send(answer, length);
  }

  #exchange(request: Item[]): [Item, Item] {
    const [exports, length] = [this.#open(), measure(request)];
    if (this.#isBusy) {
      throw new Error("the engine is in use");
    }
    if (this.#depth >= UNASKED_DEPTH && !hasStack(STACK_RESERVE)) {
      throw new RangeError("callbacks nest deeper than the stack has room for");
    }
    this.#isBusy = true;
    this.#depth++;
    try {
      this.#send(request, length);
      const address = exports.request();
      return new Cursor(exports.memory, address).read() as [Item, Item];
    } catch (cause) {
      if (this.isOpen) {
        this.#ending = new Error(`the engine has failed, and cannot go on: ${this.#panic ?? describe(cause)}`, {
          cause,
        });
        this.#exports = undefined;
      }
      throw this.#ending;
    } finally {
      this.#isBusy = false;
      this.#depth--;
    }
  }

  /** For what needs the whole engine, which a callback does not have. */
  requestOutside(verb: string, ...fields: Item[]): Item {
    if (this.#depth > 0) {
      throw new Error(`the engine is in use: ${verb} cannot be called from a callback`);
    }
    return this.request(verb, ...fields);
  }

  request(verb: string, ...fields: Item[]): Item {
    const [failure, result] = this.#exchange([verb, ...fields]);
    const thrown = this.#thrown;
    this.#thrown = undefined;
    const error = failure === undefined ? undefined : toError(failure, thrown && { cause: thrown.cause });
    if (error?.kind === "Interrupted" && this.#depth === 0) {
      this.interrupt.clear();
    }
    if (verb === "close") {
      this.#exports = undefined;
    }
    // A script may trap what a host function throws, but not a failure of any other callback.
    if (thrown && thrown.topic !== "call") {
      throw thrown.cause;
    }
    if (error) {
      throw error;
    }
    return result;
  }
}
