// Builds the playground into site/, from the package that `npm run build` has left in dist/.

import { build } from "esbuild";
import { copyFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
await build({
  entryPoints: ["playground/page.ts", "playground/worker.ts", "playground/page.css"],
  outdir: "site",
  bundle: true,
  minify: true,
  target: ["chrome111", "firefox119", "safari16.4"],
  // The page hands its workers the compiled module, so the package never looks for its own file.
  logOverride: { "empty-import-meta": "silent" },
});
copyFileSync("playground/index.html", "site/index.html");
copyFileSync("dist/mlite.wasm", "site/mlite.wasm");
