import type { Instance } from "./instance.js";
import { limitsToFields, requireKnown, type Limits } from "./options.js";
import { toArguments, toItem, toText, toTree, toValue, treeToItem } from "./values.js";
import type { Given, GivenTree, MObject, Node, Reference, Tree, Value } from "./values.js";
import type { Item } from "./wire.js";

/** A walk below the node `at` subscripts. It begins at `start` or, if there is no such node, at the next on the way. */
export interface Walk<Start> {
  at?: readonly Given[];
  reverse?: boolean;
  start?: Start;
}

function subscriptsOf(options: { at?: readonly Given[] }, known: string[]): readonly Given[] {
  if (typeof options !== "object" || Array.isArray(options) || !Array.isArray(options.at ?? [])) {
    throw new TypeError("subscripts are given here as { at: [...] }");
  }
  requireKnown(options, ["at", ...known]);
  return options.at ?? [];
}

/** What an engine can do at any time: inside a host function or a transaction too. */
export class Context {
  readonly #instance: Instance;
  /** The callbacks that the engine may ask to have run, the innermost last. */
  readonly #works: (() => void)[];

  /** @internal */
  constructor(instance: Instance, works: (() => void)[]) {
    this.#instance = instance;
    this.#works = works;
  }

  #value(item: Item): Value {
    return toValue(item, this.#instance);
  }

  #values(items: Item): Value[] {
    return (items as Item[]).map((item) => this.#value(item));
  }

  #items(values: readonly Given[]): Item[] {
    return Array.from(values, (value) => toItem(value, this.#instance));
  }

  #atNode(verb: string, name: string, subscripts: readonly Given[], ...more: Item[]): Item {
    return this.#instance.request(verb, toText(name), this.#items(subscripts), ...more);
  }

  /** The value of an expression. */
  eval(expression: string): Value {
    return this.#value(this.#instance.request("eval", toText(expression)));
  }

  /** Runs commands. A HALT is no error here; see `exitStatus`. */
  exec(commands: string): void {
    this.#instance.request("exec", toText(commands));
  }

  /** Calls `label^routine` or `Package.Class.Method`. */
  call(entry: string, ...values: (Given | Reference)[]): Value {
    return this.#value(this.#instance.request("call", toText(entry), ...toArguments(values, this.#instance)));
  }

  /** Makes an object of a class. */
  new(className: string, ...values: (Given | Reference)[]): MObject {
    const object = this.call(`${className}.%New`, ...values);
    if (object === "") {
      throw new Error(`${className}.%OnNew has refused to make an object`);
    }
    return object as MObject;
  }

  /** The value of a local or a global, if it has one. */
  get(name: string, ...subscripts: Given[]): Value | undefined {
    const item = this.#atNode("get", name, subscripts);
    return item === undefined ? undefined : this.#value(item);
  }

  /** Gives a value to a variable, or to its node `at` subscripts. A tree replaces the node and all below it. */
  set(name: string, value: GivenTree, options: { at?: readonly Given[] } = {}): void {
    this.#atNode("set", name, subscriptsOf(options, []), treeToItem(value, this.#instance));
  }

  /** Removes a node and all below it. */
  kill(name: string, ...subscripts: Given[]): void {
    this.#atNode("kill", name, subscripts);
  }

  /** `$DATA`: 1 for a value, and 10 more for children. */
  data(name: string, ...subscripts: Given[]): number {
    return this.#atNode("data", name, subscripts) as number;
  }

  /** `$INCREMENT`. */
  increment(name: string, options: { at?: readonly Given[]; by?: Given } = {}): Value {
    const subscripts = subscriptsOf(options, ["by"]);
    return this.#value(this.#atNode("increment", name, subscripts, ...this.#items([options.by ?? 1])));
  }

  /** The subscripts of a node's children, in M's order. */
  children(name: string, ...subscripts: Given[]): Value[] {
    return this.#values(this.#atNode("children", name, subscripts));
  }

  /** A node and all below it as an object. A node that has children has its own value under the key `""`. */
  tree(name: string, ...subscripts: Given[]): Tree {
    return toTree(this.#atNode("tree", name, subscripts) as Node, this.#instance);
  }

  *#walk(verb: string, name: string, walk: Walk<unknown>, start: readonly Given[]): Generator<[Value[], Item]> {
    const subscripts = subscriptsOf(walk, ["reverse", "start"]);
    const id = this.#atNode(verb, name, subscripts, walk.reverse ? 1 : 0, this.#items(start)) as number;
    const holder = {};
    this.#instance.holdFor(holder, id);
    try {
      for (let entry = this.#instance.request("use", id); entry; entry = this.#instance.request("use", id)) {
        const [path, value] = entry as Item[];
        yield [this.#values(path), value];
      }
    } finally {
      this.#instance.release(holder, id);
    }
  }

  /** A node's children, one at a time, each with its value if it has one. */
  *entries(name: string, walk: Walk<Given> = {}): Generator<[Value, Value | undefined]> {
    for (const [path, item] of this.#walk("entries", name, walk, walk.start === undefined ? [] : [walk.start])) {
      yield [path[0] as Value, item === undefined ? undefined : this.#value(item)];
    }
  }

  /** Each node below that has a value, in the order of `$QUERY`. */
  *descendants(name: string, walk: Walk<readonly Given[]> = {}): Generator<[Value[], Value]> {
    for (const [path, item] of this.#walk("descendants", name, walk, walk.start ?? [])) {
      yield [path, this.#value(item)];
    }
  }

  #around<Result>(work: () => Result, verb: string, ...fields: Item[]): Result {
    let result: Result | undefined;
    this.#works.push(() => {
      result = work();
      if (result instanceof Promise) {
        throw new TypeError(`${verb} cannot wait for a promise`);
      }
    });
    try {
      this.#instance.request(verb, ...fields);
    } finally {
      this.#works.pop();
    }
    return result as Result;
  }

  /** Keeps what `work` writes to globals if it returns, and undoes that if it throws. */
  transaction<Result>(work: () => Result): Result {
    return this.#around(work, "transaction");
  }

  /** Each call that `work` makes has these limits in the place of the engine's. */
  withLimits<Result>(limits: Limits, work: () => Result): Result {
    return this.#around(work, "withLimits", ...limitsToFields(limits));
  }
}
