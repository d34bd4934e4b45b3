export type { Walk } from "./context.js";
export { Engine, Program, type HostFunction } from "./engine.js";
export { LimitError, MError, PermissionDenied, type ErrorKind } from "./errors.js";
export type { Role, Span } from "./highlight.js";
export { Interrupt } from "./interrupt.js";
export type { Dialect, Limits, Options } from "./options.js";
export { Decimal, MObject, Reference, type Given, type GivenTree, type Tree, type Value } from "./values.js";
