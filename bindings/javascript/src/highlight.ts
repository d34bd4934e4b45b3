import type { Item } from "./wire.js";

export type Role = "Command" | "Comment" | "Function" | "Global" | "Label" | "Number" | "String" | "Variable";

/** A part of a routine, by its offsets in the JavaScript string. */
export interface Span {
  from: number;
  to: number;
  role: Role;
}

/** The engine's offsets are in order, and count bytes of UTF-8. */
export function toSpans(source: string, parts: Item): Span[] {
  let [units, bytes] = [0, 0];
  const advance = (target: number): number => {
    while (bytes < target) {
      const code = source.codePointAt(units) ?? 0;
      bytes += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
      units += code < 0x10000 ? 1 : 2;
    }
    return units;
  };
  return (parts as [number, number, Role][]).map(([from, to, role]) => ({
    from: advance(from),
    to: advance(to),
    role,
  }));
}
