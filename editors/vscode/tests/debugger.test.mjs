// `mlite debug`, which must be on the path, driven by VS Code's own client for tests.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, test } from "node:test";

import { DebugClient } from "@vscode/debugadapter-testsupport";

const WARD = "routines/WARD.m";
const DOSE = "routines/DOSE.m";
const PATIENT = "classes/Ward/Patient.cls";
const threadId = 1;
let folder, client, output;

beforeEach(async () => {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "mlite-")));
  cpSync(new URL("../../../tests/fixtures/ward", import.meta.url), folder, { recursive: true });
  client = new DebugClient("mlite", "debug", "mlite", { cwd: folder });
  client.defaultTimeout = 30000;
  output = "";
  client.on("output", (event) => (output += event.body.output));
  await client.start();
  await client.initializeRequest();
});

afterEach(async () => {
  await client.stop();
  rmSync(folder, { recursive: true });
});

function write(name, ...lines) {
  writeFileSync(join(folder, name), lines.join("\n") + "\n");
  return name;
}

async function breakAt(name, ...breakpoints) {
  return (await client.setBreakpointsRequest({ source: { path: join(folder, name) }, breakpoints })).body.breakpoints;
}

async function until(event, request) {
  const [{ body }] = await Promise.all([client.waitForEvent(event), client.send(request, { threadId })]);
  return body;
}

async function launch(program, options = {}, event = "stopped") {
  await client.launchRequest({ program, ...options });
  return until(event, "configurationDone");
}

async function frames() {
  return (await client.stackTraceRequest({ threadId })).body.stackFrames;
}

async function stack() {
  return (await frames()).map((frame) => `${frame.name}:${frame.line}`).join(" ");
}

async function step(request) {
  await until("stopped", request);
  return stack();
}

/** The number of a scope, or of a variable that some names lead to from it. */
async function find(frameId, scope, ...names) {
  const { scopes } = (await client.scopesRequest({ frameId })).body;
  let { variablesReference } = scopes.find(({ name }) => name === scope);
  for (const wanted of names) {
    const { variables } = (await client.variablesRequest({ variablesReference })).body;
    ({ variablesReference } = variables.find(({ name }) => name === wanted));
  }
  return variablesReference;
}

async function list(...path) {
  const { variables } = (await client.variablesRequest({ variablesReference: await find(...path) })).body;
  return variables.map(({ name, value }) => `${name}=${value}`).join(" ");
}

async function evaluate(expression, frameId = 1, context = "repl") {
  return (await client.evaluateRequest({ expression, frameId, context })).body.result;
}

test("a program runs with its arguments, input and database", async () => {
  const program = write("a.m", ' read x set ^a=x write $zcmdline,x,! zsystem "echo child; cat" write "end" zhalt 3');
  assert.deepEqual(await launch(program, { args: ["1", "2"], input: "é\n", db: "db" }, "exited"), { exitCode: 3 });
  assert.match(output, /^1 2é\nchild\nend/);
  assert.equal(execFileSync("mlite", ["--db", "db", "eval", "^a"], { cwd: folder }).toString(), "é\n");
});

test("a launch that cannot work says why", async () => {
  await assert.rejects(client.launchRequest({ program: "absent.m" }), /there is no file absent.m/);
  await assert.rejects(client.launchRequest({ args: [] }), /missing field `program`/);
  await assert.rejects(client.stackTraceRequest({ threadId }), /not stopped/);
  await assert.rejects(client.send("stepBack", {}), /no stepBack request/);
  assert.deepEqual(await launch("absent^DOSE", { routines: ["routines"] }, "exited"), { exitCode: 1 });
  assert.match(output, /absent/);
});

test("a breakpoint moves to code, and stops when its condition holds", async () => {
  const set = await breakAt(DOSE, { line: 3, condition: "weight>50" }, { line: 99 }, { line: 6, logMessage: "a" });
  assert.deepEqual(
    set.map(({ line, verified }) => verified && line),
    [5, false, false],
  );
  assert.deepEqual((await launch(WARD)).hitBreakpointIds, [set[0].id]);
  assert.equal(await stack(), "dose+2^DOSE:5 WARD+4^WARD:5");
  assert.equal(await list(1, "Locals"), "bed=2 rate=1.5 total=30 weight=70");
  assert.equal(output, "😀 Åsa\n");
  await until("terminated", "continue");
  assert.equal(output, "😀 Åsa\n😀 Bo\ntotal 135\n");
});

test("a condition that fails stops and says so", async () => {
  await breakAt(DOSE, { line: 6, condition: "absent" });
  await launch(WARD);
  assert.match(output, /condition failed.*absent/);
});

test("steps go into, over and out, through dot blocks and XECUTE", async () => {
  assert.equal((await launch(WARD, { stopOnEntry: true })).reason, "entry");
  assert.equal(await stack(), "WARD+1^WARD:2");
  for (const [request, expected] of [
    ["next", "WARD+2^WARD:3"],
    ["next", "WARD+3^WARD:4"],
    ["next", "WARD+4^WARD:5"],
    ["stepIn", "dose+2^DOSE:5 WARD+4^WARD:5"],
    ["stepOut", "WARD+4^WARD:5"],
    ["next", "WARD+5^WARD:6"],
    ["next", "WARD+4^WARD:5"],
    ["next", "WARD+5^WARD:6"],
    ["next", "WARD+6^WARD:7"],
    ["stepIn", "XECUTE:1 WARD+6^WARD:7"],
    ["stepIn", "tell+1^WARD:10 XECUTE:1 WARD+6^WARD:7"],
  ]) {
    assert.equal(await step(request), expected);
  }
  const { sourceReference } = (await frames())[1].source;
  assert.equal((await client.sourceRequest({ sourceReference })).body.content, "do tell(total)");
});

test("stepping over a recursive call stays in its frame", async () => {
  const program = write("a.m", " write $$f(3) quit", "f(n) quit:n=0 1", " new r set r=$$f(n-1)", " quit r*n");
  await breakAt(program, { line: 3 });
  await launch(program);
  await breakAt(program);
  assert.equal(await step("next"), "f+2^a:4 +1^a:1");
  assert.equal(await list(1, "Locals"), "n=3 r=2");
});

test("each frame has its own variables, to read and to set", async () => {
  const program = write(
    "a.m",
    " set x=1,y(1)=2,z=3 do b(.z) write x,y(1),z quit",
    "b(z) new (z) set x=7,w=8 break  write x,w,z quit",
  );
  await launch(program);
  assert.equal(await list(1, "Locals"), "w=8 x=7 z=3");
  assert.equal(await list(2, "Locals"), "x=1 y=(no value) z=3");
  assert.equal(await evaluate("x+z", 2), "4");
  await evaluate("set x=4,z=6", 2);
  await client.setVariableRequest({ variablesReference: await find(2, "Locals", "y"), name: "1", value: "x+1" });
  await until("terminated", "continue");
  assert.match(output, /^786456/);
});

test("globals load on demand, a page at a time, and the naked reference stays", async () => {
  await launch(write("a.m", " for i=1:1:1001 set ^big(i)=i", ' set ^a(1,"k")=2', " break", ' write ^("k")'));
  assert.equal(await list(1, "Globals"), "^a=(no value) ^big=(no value)");
  assert.equal(await list(1, "Globals", "^a", "1"), '"k"=2');
  assert.equal(await list(1, "Globals", "^big", "…", "…"), "1001=1001");
  assert.equal(await evaluate("^big(5)", 1, "hover"), "5");
  assert.match(await list(1, "Special variables"), /\$REFERENCE="\^a\(1,""k""\)" \$STACK=0/);
  await client.setVariableRequest({ variablesReference: await find(1, "Globals", "^a", "1"), name: '"k"', value: "9" });
  await until("terminated", "continue");
  assert.match(output, /^9/);
});

test("a method shows its private variables and its objects", async () => {
  await breakAt(PATIENT, { line: 21, condition: 'name = "Åsa"' });
  await launch("routines/Round.mac", { routines: ["classes"] });
  assert.equal(await stack(), "Ward.Patient.Admit:21 +1^Round:4");
  assert.match(await list(1, "Locals"), /^chart=\d+@%Library.DynamicObject name="Åsa" patient=\d+@Ward.Patient$/);
  assert.match(await list(1, "Locals", "patient"), /Weight=70/);
  assert.equal(await evaluate("patient.Weight + $length(name)"), "73");
  const doctor = await find(1, "Locals", "patient", "Doctor");
  await client.setVariableRequest({ variablesReference: doctor, name: "Name", value: '"Dr " _ name' });
  const allergies = await find(1, "Locals", "chart", "allergies");
  await client.setVariableRequest({ variablesReference: allergies, name: "0", value: '"eggs"' });
  assert.equal(await step("stepIn"), "Ward.Patient.Greet:12 Ward.Patient.Admit:21 +1^Round:4");
  assert.equal(await evaluate("..Name"), '"Åsa"');
  assert.match(await list(1, "Locals"), /^\$this=\d+@Ward.Patient greeting="Hej"/);
  await until("terminated", "continue");
  assert.match(output, /^Hej Åsa. Hej Dr Åsa {"allergies":\["eggs"\]}/);
});

test("an error stops where it is raised, unless there is a trap", async () => {
  const program = write(
    "a.m",
    " do b,c(0) quit",
    'b new $etrap set $etrap="set $ecode=""""" write absent',
    "c(n) write 1/n",
  );
  assert.equal((await launch(program)).reason, "exception");
  assert.equal(await stack(), "c^a:3 +1^a:1");
  assert.equal((await client.exceptionInfoRequest({ threadId })).body.exceptionId, "DIVZERO");
  assert.match(await evaluate("$ecode"), /M9/);
  assert.deepEqual(await until("exited", "continue"), { exitCode: 1 });
});

test("all errors stop, if that is asked for", async () => {
  await client.setExceptionBreakpointsRequest({ filters: ["all"] });
  await launch(write("a.mac", " try {", "  write 1/0", " } catch e {", "  write e.Name", " }"));
  assert.equal(await stack(), "+2^a:2");
  assert.deepEqual(await until("exited", "continue"), { exitCode: 0 });
  assert.match(output, /^<DIVIDE>/);
});

for (const line of [" for  set i=$get(i)+1", " hang 1000"]) {
  test(`a program can be paused and ended in "${line}"`, async () => {
    await launch(write("a.m", " write 1,!", line), {}, "output");
    assert.equal((await until("stopped", "pause")).reason, "pause");
    assert.equal(await stack(), "+2^a:2");
    await client.continueRequest({ threadId });
    await until("stopped", "pause");
    await until("terminated", "terminate");
  });
}

test("a breakpoint can be set while the program runs", async () => {
  const program = write("a.m", " write 1,!", " for  do", " . set i=1");
  await launch(program, {}, "output");
  await Promise.all([client.waitForEvent("stopped"), breakAt(program, { line: 3 })]);
  assert.equal(await stack(), "+3^a:3");
});

test("what is evaluated cannot end or hang the program", async () => {
  await launch(write("a.m", " break  write $test,$ecode,2"));
  await assert.rejects(evaluate("1/0"), /DIVZERO/);
  await assert.rejects(evaluate("write ("), /expected an expression/);
  await assert.rejects(evaluate("for  "), /TIMELIMIT/);
  await evaluate("if 0");
  await evaluate("halt").catch(() => {});
  assert.deepEqual(await until("exited", "continue"), { exitCode: 0 });
  assert.match(output, /^12/);
});
