// Times benches/programs on the package and on a native mlite: node scripts/speed.js PATH-TO-MLITE [RUNS]

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Engine } from "mlite";

const PROGRAMS = fileURLToPath(new URL("../../../benches/programs", import.meta.url));
const [native, runs = 3] = process.argv.slice(2);

/** The shell's `times` ends with its children's seconds on the processor. */
function runNative(path) {
  const { stdout, stderr } = spawnSync("bash", ["-c", '"$0" "$1"; times >&2', native, path], { encoding: "utf8" });
  const times = Array.from(stderr.matchAll(/(\d+)m([\d.]+)s/g), ([, minutes, seconds]) => 60 * minutes + +seconds);
  return { output: stdout, seconds: times.at(-1) + times.at(-2) };
}

async function runPackage(path) {
  const m = await Engine.create({ captureOutput: true, routines: { [basename(path)]: readFileSync(path, "utf8") } });
  const start = process.cpuUsage();
  m.runEntry(basename(path, ".m"));
  const { user, system } = process.cpuUsage(start);
  return { output: m.takeOutput(), seconds: (user + system) / 1e6 };
}

const logarithms = [];
for (const name of readdirSync(PROGRAMS)) {
  let [leastNative, leastPackage] = [Infinity, Infinity];
  for (let run = 0; run < runs; run++) {
    const [one, other] = [runNative(join(PROGRAMS, name)), await runPackage(join(PROGRAMS, name))];
    assert.equal(other.output, one.output, name);
    leastNative = Math.min(leastNative, one.seconds);
    leastPackage = Math.min(leastPackage, other.seconds);
  }
  const ratio = leastPackage / leastNative;
  logarithms.push(Math.log(ratio));
  console.log(name.padEnd(14), leastNative.toFixed(3), leastPackage.toFixed(3), ratio.toFixed(1));
}
console.log("geometric mean", Math.exp(logarithms.reduce((sum, one) => sum + one) / logarithms.length).toFixed(1));
