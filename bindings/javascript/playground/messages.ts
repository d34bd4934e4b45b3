// What the page and its workers say to each other.

import type { Dialect, Span } from "mlite";

export interface Source {
  dialect: Dialect;
  text: string;
}

export interface Request {
  /** Checking runs the code of `#if` and `##expression`. Highlighting runs nothing. */
  task: "highlight" | "check" | "run";
  source: Source;
  module: WebAssembly.Module;
}

/** Lines and columns count from 1, and columns and widths count characters. */
export interface Problem {
  line: number;
  column: number;
  width: number;
  message: string;
  isWarning: boolean;
}

export interface Analysis {
  spans: Span[];
  problems: Problem[];
}

export interface GlobalNode {
  /** Its name or its last subscript, and any value, as M writes them. */
  label: string;
  children: GlobalNode[];
}

export interface Globals {
  nodes: GlobalNode[];
  isWhole: boolean;
}

export interface Ending {
  kind: "ending";
  milliseconds: number;
  report?: string;
  problem?: Problem;
  globals?: Globals;
}

export type Progress = { kind: "output"; text: string } | Ending;
