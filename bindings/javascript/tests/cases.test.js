// Runs the library's own cases, which tests/cases/README.md describes, but for those that need what WebAssembly lacks.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join, relative, sep } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Engine, MError } from "mlite";

const ROOT = fileURLToPath(new URL("../../../tests/cases", import.meta.url));
/** These need files too, but end with no error that says so. */
const NEEDING_FILES = [
  "m/utilities/changing-routines",
  "m/utilities/selecting-routines",
  "objectscript/dictionary/loading",
];

function withSetting(base, { notes, folders }) {
  const text = existsSync(`${base}.notes`) ? readFileSync(`${base}.notes`, "utf8") : "";
  const own = Array.from(text.matchAll(/^(\w+): (.*)$/gm), ([, key, value]) => [key, value]);
  return { notes: { ...notes, ...Object.fromEntries(own) }, folders: [`${base}.files`, ...folders] };
}

function* casesIn(folder, inherited) {
  const shared = withSetting(join(folder, "shared"), inherited);
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const [path, extension] = [join(folder, entry.name), extname(entry.name)];
    if (entry.isDirectory() && extension !== ".files") {
      yield* casesIn(path, shared);
    } else if (extension === ".m" || extension === ".mac") {
      const base = path.slice(0, -extension.length);
      yield { base, extension, ...withSetting(base, shared) };
    }
  }
}

function sourceIn(folders, name) {
  const file = name.replace("%", "_");
  const nested = file.replace(/\.(?=.*\.)/g, "/");
  const path = folders.flatMap((folder) => [join(folder, file), join(folder, nested)]).find(existsSync);
  return path && readFileSync(path, "utf8");
}

/** A resolver cannot be asked what there is, so subclasses and foreign keys are found only among loaded classes. */
function loadClasses(m, folders) {
  for (const folder of folders.filter(existsSync).reverse()) {
    for (const file of readdirSync(folder, { recursive: true })) {
      if (extname(file) === ".cls") {
        m.load(file.replaceAll(sep, ".").replace(/^_/, "%"), readFileSync(join(folder, file), "utf8"));
      }
    }
  }
}

async function run({ base, extension, notes, folders }) {
  const m = await Engine.create({
    dialect: extension === ".m" ? "gtm" : "objectscript",
    charset: notes.options?.includes("bytes") ? "bytes" : "utf8",
    resolver: (name) => sourceIn(folders, name),
    input: existsSync(`${base}.in`) ? readFileSync(`${base}.in`) : "",
    captureOutput: true,
    timeout: 60_000,
  });
  loadClasses(m, folders);
  m.load(`case${extension}`, readFileSync(base + extension, "utf8"));
  let error;
  try {
    m.runEntry("case");
  } catch (thrown) {
    error = thrown;
  }
  return { error, output: Buffer.from(m.takeOutput()) };
}

test("the library's cases give the same output", async (context) => {
  const [wrong, counts] = [[], { passed: 0, skipped: 0 }];
  for (const one of casesIn(ROOT, { notes: {}, folders: [] })) {
    const name = relative(ROOT, one.base).replaceAll(sep, "/");
    const { error, output } = await run(one);
    const wanted = readFileSync(`${one.base}.out`);
    // The command line ends an unfinished line when it exits.
    const isSame = wanted.equals(output) || wanted.equals(Buffer.concat([output, Buffer.from("\n")]));
    const endsRight = one.notes.error ? error instanceof MError && error.report.includes(one.notes.error) : !error;
    if (isSame && endsRight) {
      counts.passed++;
    } else if (error?.kind === "Permission" || NEEDING_FILES.includes(name)) {
      counts.skipped++;
    } else {
      wrong.push(`${name}: ${error ?? "the output differs"}`);
    }
  }
  context.diagnostic(JSON.stringify(counts));
  assert.deepEqual(wrong, []);
  assert.ok(counts.passed > 4 * counts.skipped);
});
