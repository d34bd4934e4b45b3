// What the package does in its own way under Node. `browser.ts` has the same names.

import { readFile } from "node:fs/promises";

export async function compile(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL("mlite.wasm", import.meta.url)));
}

export function standardOutput(): (bytes: Uint8Array) => void {
  return (bytes) => process.stdout.write(bytes);
}
