import type { Item } from "./wire.js";

/** What went wrong, broadly. */
export type ErrorKind =
  | "Syntax"
  | "Runtime"
  | "Limit"
  | "Interrupted"
  | "Halted"
  | "Permission"
  | "Conversion"
  | "Host"
  | "Conflict"
  | "OutputClosed";

type Maybe<T> = T | undefined;
type Fields = [
  kind: ErrorKind,
  code: string,
  message: string,
  hint: Maybe<string>,
  place: Maybe<string>,
  line: Maybe<number>,
  column: Maybe<number>,
  width: Maybe<number>,
  calls: string[],
  report: string,
  isWarning: number,
];

/** An M error that no trap took. The engine can go on being used. */
export class MError extends Error {
  override name = "MError";
  readonly kind: ErrorKind;
  /** GT.M's mnemonic, such as `UNDEF`, in both dialects. */
  readonly code: string;
  /** What a person might do about it. */
  readonly hint: string | undefined;
  /** `label+offset^routine`. */
  readonly place: string | undefined;
  /** From 1. */
  readonly line: number | undefined;
  /** In characters, from 1. */
  readonly column: number | undefined;
  /** How many characters are at fault, from the column on. */
  readonly width: number | undefined;
  /** M's call stack, innermost first. `stack` is JavaScript's. */
  readonly calls: string[];
  /** All of it for a person to read, with the source marked. */
  readonly report: string;
  /** Whether `Engine.check` found something doubtful, and not wrong. */
  readonly isWarning: boolean;

  /** @internal */
  constructor(fields: Fields, options?: ErrorOptions) {
    const [kind, code, message, hint, place, line, column, width, calls, report, isWarning] = fields;
    super(message, options);
    this.kind = kind;
    this.code = code;
    this.hint = hint;
    this.place = place;
    this.line = line;
    this.column = column;
    this.width = width;
    this.calls = calls;
    this.report = report;
    this.isWarning = isWarning === 1;
  }
}

/** A limit or an interrupt has stopped the script. */
export class LimitError extends MError {
  override name = "LimitError";
}

/** The script tried to use a file, a process, a socket or the environment. */
export class PermissionDenied extends MError {
  override name = "PermissionDenied";
}

/** @internal */
export function toError(item: Item, options?: ErrorOptions): MError {
  const fields = item as Fields;
  switch (fields[0]) {
    case "Limit":
    case "Interrupted":
      return new LimitError(fields, options);
    case "Permission":
      return new PermissionDenied(fields, options);
    case "Host":
      return new MError(fields, options);
    default:
      return new MError(fields);
  }
}
