// What the package does in its own way in a browser. `node.ts` has the same names.

export async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("mlite.wasm", import.meta.url));
  if (!response.ok) {
    throw new Error(`${response.url} could not be fetched: ${String(response.status)} ${response.statusText}`);
  }
  // Compiling the stream would need a server that knows the file's type.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** The console takes whole lines. */
export function standardOutput(): (bytes: Uint8Array) => void {
  const decoder = new TextDecoder();
  let unfinished = "";
  return (bytes) => {
    const lines = (unfinished + decoder.decode(bytes, { stream: true })).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      console.log(line);
    }
  };
}
