import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { fromFragment, toFragment } from "./link.js";
import type { Analysis, Ending, Progress, Request, Source } from "./messages.js";
import { drawGlobals, note } from "./tree.js";

function find<Type extends HTMLElement>(id: string, type: new () => Type): Type {
  const element = document.getElementById(id);
  if (!(element instanceof type)) {
    throw new Error(`the page has no ${id}`);
  }
  return element;
}

const examples = find("example", HTMLSelectElement);
const dialect = find("dialect", HTMLSelectElement);
const stopButton = find("stop", HTMLButtonElement);
const status = find("status", HTMLElement);
const results = find("results", HTMLElement);
const output = find("output", HTMLElement);
const report = find("error", HTMLElement);
const globals = find("globals", HTMLElement);
const editor = new Editor(find("editor", HTMLElement), analyse);

const compiled = fetch("mlite.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));
compiled.catch(showFailure);

const analyst = new Worker("worker.js");
/** What the analyst is at work on. */
let analysed: Source | undefined;
let runner: Worker | undefined;
/** A link's program is not even checked before Run, since checking runs its `#if` lines. */
let isFromLink = false;

function source(): Source {
  return { dialect: dialect.value === "gtm" ? "gtm" : "objectscript", text: editor.text.toWellFormed() };
}

function isCurrent(earlier: Source): boolean {
  const { dialect, text } = source();
  return earlier.dialect === dialect && earlier.text === text;
}

function showFailure(reason: unknown): void {
  report.textContent = `mlite could not be loaded: ${String(reason)}`;
}

function send(worker: Worker, task: Request["task"], source: Source): void {
  compiled.then((module) => {
    worker.postMessage({ task, source, module } satisfies Request);
  }, showFailure);
}

function analyse(): void {
  if (!analysed) {
    analysed = source();
    send(analyst, isFromLink ? "highlight" : "check", analysed);
  }
}

analyst.onmessage = ({ data }: MessageEvent<Analysis>) => {
  const isStale = !analysed || !isCurrent(analysed);
  analysed = undefined;
  if (isStale) {
    analyse();
    return;
  }
  editor.colour(data.spans);
  editor.mark(data.problems);
};

function endRun(words: string): void {
  runner?.terminate();
  runner = undefined;
  stopButton.ariaDisabled = "true";
  status.textContent = words;
}

function reset(words: string): void {
  endRun(words);
  output.textContent = "";
  report.textContent = "";
  globals.replaceChildren();
}

function showEnding(ending: Ending, ran: Source): void {
  endRun(`${ending.report ? "Failed after" : "Finished in"} ${ending.milliseconds.toFixed(0)} ms`);
  report.textContent = ending.report ?? "";
  if (ending.report) {
    results.scrollTop += report.getBoundingClientRect().top - results.getBoundingClientRect().top;
  }
  if (ending.globals) {
    globals.replaceChildren(...drawGlobals(ending.globals));
  }
  if (ending.problem && isCurrent(ran)) {
    editor.mark([ending.problem]);
  }
}

function run(): void {
  reset("Running…");
  isFromLink = false;
  const [worker, ran] = [new Worker("worker.js"), source()];
  runner = worker;
  stopButton.ariaDisabled = "false";
  worker.onmessage = ({ data }: MessageEvent<Progress>) => {
    if (worker !== runner) {
      return;
    }
    if (data.kind === "output") {
      output.append(data.text);
    } else {
      showEnding(data, ran);
    }
  };
  worker.onerror = () => {
    endRun("Failed");
    showFailure("its worker did not start");
  };
  send(worker, "run", ran);
}

function stop(): void {
  if (runner) {
    endRun("Stopped");
    globals.replaceChildren(note("A program that is stopped takes its globals with it."));
  }
}

function show(shown: Source, words: string): void {
  reset(words);
  dialect.value = shown.dialect;
  editor.text = shown.text;
}

function showExample(): void {
  const example = EXAMPLES[examples.selectedIndex];
  if (example) {
    isFromLink = false;
    show(example, "");
  }
}

function showLink(): void {
  const linked = fromFragment(location.hash);
  if (linked) {
    isFromLink = true;
    examples.selectedIndex = -1;
    show(linked, "From a link: read it, then press Run");
  } else if (location.hash) {
    status.textContent = "The link is damaged, and holds no program";
  }
}

async function share(): Promise<void> {
  history.replaceState(null, "", toFragment(source()));
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "The link is copied";
  } catch {
    status.textContent = "The link is in the address bar";
  }
}

examples.append(...EXAMPLES.map(({ title }) => new Option(title)));
examples.addEventListener("change", showExample);
dialect.addEventListener("change", analyse);
find("run", HTMLButtonElement).addEventListener("click", run);
stopButton.addEventListener("click", stop);
find("share", HTMLButtonElement).addEventListener("click", () => void share());
addEventListener("hashchange", showLink);
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    run();
  } else if (event.key === "Escape") {
    stop();
  }
});
showExample();
showLink();
