// A program in the fragment of a link, which a browser sends to no server.

import type { Source } from "./messages.js";

export function toFragment({ dialect, text }: Source): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return `#${dialect}=${btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Gives nothing for a link that is damaged. */
export function fromFragment(fragment: string): Source | undefined {
  const [, dialect, encoded] = /^#(\w+)=([\w-]*)$/.exec(fragment) ?? [];
  if ((dialect !== "gtm" && dialect !== "objectscript") || encoded === undefined) {
    return undefined;
  }
  try {
    const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
    return { dialect, text: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
  } catch {
    return undefined;
  }
}
