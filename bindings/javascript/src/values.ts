// Values and trees, between JavaScript and M.

import type { Instance } from "./instance.js";
import type { Digits, Item } from "./wire.js";

/** A decimal number with more digits than a JavaScript number keeps. */
export class Decimal {
  readonly text: string;

  constructor(text: string) {
    if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) {
      throw new SyntaxError(`${JSON.stringify(text)} is not a decimal number`);
    }
    this.text = text;
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}

/** An argument of `Engine.call` that passes the local variable of this name by reference. */
export class Reference {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** An ObjectScript object. It lives at least until this is closed, or collected as garbage. */
export class MObject {
  readonly #owner: Instance;
  #id: number | undefined;

  /** @internal */
  constructor(owner: Instance, id: number) {
    this.#owner = owner;
    this.#id = id;
    owner.holdFor(this, id);
  }

  /** @internal */
  idIn(instance: Instance): number {
    if (this.#id === undefined || instance !== this.#owner) {
      throw new TypeError("the object is closed, or is another engine's");
    }
    return this.#id;
  }

  #use(...fields: Item[]): Item {
    return this.#owner.request("use", this.idIn(this.#owner), ...fields);
  }

  get className(): string {
    return this.#use("class") as string;
  }

  call(method: string, ...values: (Given | Reference)[]): Value {
    return toValue(this.#use("call", toText(method), ...toArguments(values, this.#owner)), this.#owner);
  }

  get(property: string): Value {
    return toValue(this.#use("get", toText(property)), this.#owner);
  }

  set(property: string, value: Given): void {
    this.#use("set", toText(property), toItem(value, this.#owner));
  }

  /** Gives up this hold on the object. */
  close(): void {
    if (this.#id !== undefined) {
      this.#owner.release(this, this.#id);
      this.#id = undefined;
    }
  }
}

/**
 * What M gives. A number is a `number` if that prints with the same digits, and otherwise a `bigint` or a `Decimal`.
 * A string that is not UTF-8 is a `Uint8Array`.
 */
export type Value = string | Uint8Array | number | bigint | Decimal | MObject;

/** What M takes. A boolean is 1 or 0. */
export type Given = Value | boolean;

/** A node's children by their subscripts. Its own value is under the key `""`. */
export interface Tree {
  [subscript: string]: Value | Tree;
}

/** An array has children from 1. `null` and `undefined` leave no node. */
export type GivenTree = Given | GivenChild[] | Map<Given, GivenChild> | { [subscript: string]: GivenChild };
type GivenChild = GivenTree | null | undefined;

/** More than a variable has subscripts, which ends an object that holds itself. */
const DEEPEST = 256;

export function toItem(value: unknown, owner: Instance): Item {
  if (typeof value === "string" || typeof value === "number" || value instanceof Uint8Array) {
    return value;
  }
  if (typeof value === "boolean") {
    return Number(value);
  }
  if (typeof value === "bigint" || value instanceof Decimal) {
    return { digits: value.toString().toUpperCase() };
  }
  if (value instanceof MObject) {
    return { id: value.idIn(owner) };
  }
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  throw new TypeError(`an M value cannot be of the type ${kind}`);
}

export function toArguments(values: (Given | Reference)[], owner: Instance): Item[] {
  return values.map((value) => (value instanceof Reference ? [toText(value.name)] : toItem(value, owner)));
}

/** For a name or for source, which a caller without types could give as anything. */
export function toText(text: unknown): string {
  if (typeof text !== "string") {
    throw new TypeError(`a string was expected, and not ${typeof text}`);
  }
  return text;
}

function significantDigits(numeral: string): string {
  return numeral.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
}

function toNumber(digits: string): number | bigint | Decimal {
  // Only ObjectScript's $DOUBLE has these.
  if (digits.includes("N")) {
    return Number(digits.replace("INF", "Infinity"));
  }
  const number = Number(digits);
  if (/^-?\d+$/.test(digits)) {
    return Number.isSafeInteger(number) ? number : BigInt(digits);
  }
  return significantDigits(String(number)) === significantDigits(digits) ? number : new Decimal(digits);
}

export function toValue(item: Item, owner: Instance): Value {
  if (typeof item !== "object" || item instanceof Uint8Array) {
    return item as Value;
  }
  return "id" in item ? new MObject(owner, item.id) : toNumber((item as Digits).digits);
}

function childrenOf(tree: unknown): Iterable<[unknown, unknown]> | undefined {
  if (tree instanceof Map) {
    return tree as Map<unknown, unknown>;
  }
  if (Array.isArray(tree)) {
    return Array.from(tree, (child, index) => [index + 1, child]);
  }
  if (typeof tree !== "object" || tree === null) {
    return undefined;
  }
  const prototype: unknown = Object.getPrototypeOf(tree);
  return prototype === Object.prototype || prototype === null ? Object.entries(tree) : undefined;
}

/** A branch is a list of pairs. */
export function treeToItem(tree: unknown, owner: Instance, depth = 0): Item {
  const children = childrenOf(tree);
  if (!children) {
    return toItem(tree, owner);
  }
  if (depth === DEEPEST) {
    throw new RangeError("the value nests deeper than a variable has subscripts");
  }
  const pairs: Item[] = [];
  for (const [subscript, child] of children) {
    if (child !== null && child !== undefined) {
      pairs.push([toItem(subscript, owner), treeToItem(child, owner, depth + 1)]);
    }
  }
  return pairs;
}

/** A node's own value, and then its children. */
export type Node = [Item, ...[Item, Node][]];

export function toTree([own, ...children]: Node, owner: Instance): Tree {
  const pairs: [string, Value | Tree][] = own === undefined ? [] : [["", toValue(own, owner)]];
  for (const [subscript, child] of children) {
    if (subscript instanceof Uint8Array) {
      throw new TypeError("a subscript that is not UTF-8 cannot be an object's key: walk this node with children()");
    }
    // A number keeps M's own spelling, so that it names the same node when it is given back.
    const key = typeof subscript === "string" ? subscript : (subscript as Digits).digits;
    pairs.push([key, child.length === 1 ? toValue(child[0], owner) : toTree(child, owner)]);
  }
  // Unlike assignment, this takes "__proto__" for a key like any other.
  return Object.fromEntries(pairs);
}
