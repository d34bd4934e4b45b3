// All that an engine does is done here, where the page can end it at any moment.

import { Engine, MError, type Options } from "mlite";
import type { Analysis, Ending, Problem, Progress, Request } from "./messages.js";
import { readGlobals } from "./snapshot.js";

const ROUTINE = "main";
const MOST_MEMORY = 256 << 20;
/** These keep a program that writes without end from swamping the page, and its Stop button. */
const MOST_OUTPUT = 100_000;
const MOST_WRITES = 2000;

function tell(message: Progress | Analysis): void {
  postMessage(message);
}

function create({ source, module }: Request, options: Options): Promise<Engine> {
  return Engine.create({ dialect: source.dialect, module, maxMemory: MOST_MEMORY, ...options });
}

function toProblem({ line = 1, column = 1, width = 0, message, hint, isWarning }: MError): Problem {
  return { line, column, width, message: hint ? `${message}; ${hint}` : message, isWarning };
}

async function analyse(request: Request): Promise<Analysis> {
  const [engine, { text }] = [await create(request, { captureOutput: true }), request.source];
  const problems = request.task === "check" ? engine.check(ROUTINE, text) : [];
  return { spans: engine.highlight(text), problems: problems.map(toProblem) };
}

function boundedOutput(): (text: string) => void {
  let [room, writes] = [MOST_OUTPUT, 0];
  return (text) => {
    if (room < 0) {
      return;
    }
    tell({ kind: "output", text: text.slice(0, room) });
    room = ++writes > MOST_WRITES ? -1 : room - text.length;
    if (room < 0) {
      tell({ kind: "output", text: "\n… the rest of the output is not shown\n" });
    }
  };
}

async function run(request: Request): Promise<Ending> {
  const engine = await create(request, { output: boundedOutput() });
  const [ending, start]: [Ending, number] = [{ kind: "ending", milliseconds: 0 }, performance.now()];
  try {
    engine.load(ROUTINE, request.source.text);
    engine.runEntry(ROUTINE);
  } catch (error) {
    if (!(error instanceof MError)) {
      throw error;
    }
    ending.report = error.report;
    // The line may be one of the library's, or of text given to XECUTE.
    if (new RegExp(`^\\S*\\^${ROUTINE}$`).test(error.calls[0] ?? "")) {
      ending.problem = toProblem(error);
    }
  }
  ending.milliseconds = performance.now() - start;
  ending.globals = readGlobals(engine);
  return ending;
}

onmessage = ({ data: request }: MessageEvent<Request>) => {
  if (request.task === "run") {
    run(request).then(tell, (error: unknown) => {
      tell({ kind: "ending", milliseconds: 0, report: String(error) });
    });
  } else {
    analyse(request).then(tell, () => {
      tell({ spans: [], problems: [] });
    });
  }
};
