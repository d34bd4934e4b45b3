// As much of an engine's globals as a page can show.

import { MObject, type Engine, type Value } from "mlite";
import type { GlobalNode, Globals } from "./messages.js";

const MOST_NODES = 2000;
const MOST_CHARACTERS = 200;

function literal(value: Value): string {
  if (value instanceof Uint8Array) {
    return `$ZCHAR(${value.subarray(0, MOST_CHARACTERS).join(",")}${value.length > MOST_CHARACTERS ? ",…" : ""})`;
  }
  if (value instanceof MObject) {
    return value.className;
  }
  if (typeof value !== "string") {
    return value.toString().replace(/^(-?)0\./, "$1.");
  }
  const shown = `"${value.slice(0, MOST_CHARACTERS).replaceAll('"', '""')}"`;
  const escaped = shown.replace(/\p{Cc}/gu, (control) => `"_$CHAR(${String(control.charCodeAt(0))})_"`);
  return escaped.replaceAll('_""_', "_").replace(/^""_|_""$/g, "") + (value.length > MOST_CHARACTERS ? "…" : "");
}

export function readGlobals(engine: Engine): Globals {
  let room = MOST_NODES;

  function read(name: string, path: Value[], key: string): GlobalNode {
    const value = engine.get(name, ...path);
    const node: GlobalNode = { label: value === undefined ? key : `${key} = ${literal(value)}`, children: [] };
    for (const [subscript] of engine.entries(name, { at: path })) {
      if (--room < 0) {
        break;
      }
      node.children.push(read(name, [...path, subscript], literal(subscript)));
    }
    return node;
  }

  const after = (name: string) => engine.eval(`$order(${name})`) as string;
  const nodes: GlobalNode[] = [];
  let name = engine.eval("$data(^%)") ? "^%" : after("^%");
  while (name && --room >= 0) {
    nodes.push(read(name, [], name));
    name = after(name);
  }
  return { nodes, isWhole: room >= 0 };
}
