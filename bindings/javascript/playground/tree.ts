// The globals as nested lists. Whatever a program has made is put in as text.

import type { GlobalNode, Globals } from "./messages.js";

/** A node with more children starts closed. */
const MOST_SHOWN = 20;

function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, ...contents: (Node | string)[]) {
  const element = document.createElement(tag);
  element.append(...contents);
  return element;
}

function item({ label, children }: GlobalNode): HTMLElement {
  if (children.length === 0) {
    return make("li", label);
  }
  const details = make("details", make("summary", label), make("ul", ...children.map(item)));
  details.open = children.length <= MOST_SHOWN;
  return make("li", details);
}

export function note(text: string): HTMLElement {
  return Object.assign(make("div", text), { className: "note" });
}

export function drawGlobals({ nodes, isWhole }: Globals): HTMLElement[] {
  if (nodes.length === 0) {
    return [note("The program has left no globals.")];
  }
  const list = make("ul", ...nodes.map(item));
  return isWhole ? [list] : [list, note("There are more than can be shown.")];
}
