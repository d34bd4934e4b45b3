// Builds dist/mlite.wasm, with rustup's toolchain or with Debian's. `--check` only type-checks.

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
// A page of it costs nothing until it is used.
const STACK_BYTES = 4 << 20;
const MISSING = `mlite is built from Rust, and no toolchain for ${TARGET} was found. Either
  - install Rust 1.95 or later from https://rustup.rs, then: rustup target add ${TARGET}
  - or on Debian: apt-get install rustc-web cargo-web rust-web-src lld`;

const home = fileURLToPath(new URL("..", import.meta.url));

/** What a command prints, or nothing if it is not there or fails. */
function ask(program, words, environment = {}) {
  const options = { cwd: home, encoding: "utf8", env: { ...process.env, ...environment } };
  const { status, stdout } = spawnSync(program, words, options);
  return status === 0 ? stdout.trim() : undefined;
}

/** rustup's toolchains bring a linker, and Debian's do not. */
function findLinker() {
  const libraries = ask("rustc", ["--print", "target-libdir"]);
  const folders = (process.env.PATH ?? "").split(delimiter);
  const places = folders.map((folder) => join(folder, "wasm-ld"));
  if (libraries) {
    places.unshift(join(libraries, "../bin/rust-lld"));
  }
  return places.find((place) => existsSync(place));
}

function withStandardLibrary() {
  const libraries = ask("rustc", ["--print", "target-libdir", "--target", TARGET]);
  if (!libraries || !existsSync(libraries) || !ask("cargo", ["--version"])) {
    return undefined;
  }
  return { cargo: "cargo", options: [], environment: {} };
}

/** Debian has the standard library for this target only as source. */
function fromSource() {
  const [rustc, cargo, linker] = ["/usr/bin/rustc", "/usr/bin/cargo", findLinker()];
  const root = ask(rustc, ["--print", "sysroot"]);
  if (!root || !linker || !existsSync(cargo) || !existsSync(join(root, "lib/rustlib/src/rust/library"))) {
    return undefined;
  }
  const environment = { RUSTC: rustc, RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker };
  return { cargo, options: ["-Zbuild-std=std,panic_abort"], environment };
}

const toolchain = withStandardLibrary() ?? fromSource();
if (!toolchain) {
  console.error(MISSING);
  process.exit(1);
}

const { cargo, options, environment } = toolchain;
const isCheck = process.argv.includes("--check");
const words = ["--locked", "--profile", "web", "--target", TARGET, ...options];
const command = isCheck ? ["check", ...words] : ["rustc", ...words, "--", `-Clink-arg=-zstack-size=${STACK_BYTES}`];
const built = spawnSync(cargo, command, { cwd: home, stdio: "inherit", env: { ...process.env, ...environment } });
if (built.status !== 0) {
  process.exit(1);
}
if (!isCheck) {
  const workspace = JSON.parse(ask(cargo, ["metadata", "--no-deps", "--format-version", "1"], environment));
  mkdirSync(join(home, "dist"), { recursive: true });
  copyFileSync(join(workspace.target_directory, TARGET, "web/mlite_javascript.wasm"), join(home, "dist/mlite.wasm"));
}
