import assert from "node:assert/strict";
import { test } from "node:test";
import { Decimal, Engine, MError, PermissionDenied, Reference } from "mlite";

test("expressions, commands and programs run", async () => {
  const [m, other] = [await Engine.create(), await Engine.create({ dialect: "objectscript" })];
  m.exec("set dose=1.5,weight=80");
  assert.equal(m.eval(`$zstrip("  a   b ","<=>W")`), "a b");
  const rule = m.compile("dose*weight");
  assert.equal(m.run(rule), 120);
  other.exec("set dose = 2, weight = 3");
  assert.equal(other.run(rule), 6);
  assert.throws(() => m.compile("1+"), { kind: "Syntax" });
});

test("no number loses a digit", async () => {
  const m = await Engine.create();
  assert.equal(m.eval(".1+.2"), 0.3);
  assert.equal(m.eval("-1/8000000000"), -1.25e-10);
  assert.equal(m.eval("9007199254740991"), Number.MAX_SAFE_INTEGER);
  assert.equal(m.eval("9007199254740993"), 9007199254740993n);
  assert.deepEqual(m.eval("1/3"), new Decimal(".333333333333333333"));
  for (const given of [new Decimal("1234567890.12345678"), 123456789012345678n, 0.1, -7]) {
    m.set("x", given);
    assert.deepEqual(m.eval("x+0"), given);
  }
  m.set("x", 10n ** 30n + 1n);
  assert.equal(m.get("x"), "1000000000000000000000000000001");
  assert.throws(() => m.set("x", NaN), MError);
  m.close();
  assert.equal((await Engine.create({ dialect: "objectscript" })).eval(`$double("-inf")`), -Infinity);
});

test("strings keep their bytes", async () => {
  const m = await Engine.create();
  for (const given of ["", "\ufeffé😀\0", new Uint8Array([255, 0]), "x".repeat(1 << 20)]) {
    m.set("x", given);
    assert.deepEqual(m.get("x"), given);
  }
  assert.throws(() => m.set("x", "\ud800"), TypeError);
  assert.throws(() => m.set("x", new Date()), TypeError);
  assert.equal((await Engine.create({ charset: "bytes" })).eval(`$length("é")`), 2);
});

test("variables are trees", async () => {
  const m = await Engine.create();
  m.set("^order", { "": true, drug: "aspirin", doses: [75, 37.5], note: null });
  m.set("^order", "late", { at: ["doses", 0.5] });
  assert.deepEqual(m.children("^order", "doses"), [0.5, 1, 2]);
  assert.deepEqual(m.tree("^order"), { "": 1, doses: { ".5": "late", 1: 75, 2: 37.5 }, drug: "aspirin" });
  m.kill("^order", "doses");
  assert.equal(m.get("^order", "doses", 1), undefined);
  m.exec(`set a("__proto__","x")=1`);
  assert.deepEqual(Object.keys(m.tree("a")), ["__proto__"]);
  const ring = {};
  ring.next = ring;
  assert.throws(() => m.set("a", ring), RangeError);
  assert.equal((await Engine.create()).get("^order"), undefined);
});

test("routines and classes come from the host", async () => {
  const m = await Engine.create({ routines: { "dose.m": "scale(mg,total) set total=total+mg quit mg*2" } });
  m.set("sum", 1);
  assert.equal(m.call("scale^dose", 20, new Reference("sum")), 40);
  assert.equal(m.get("sum"), 21);
  const source = "Class Demo.Math\n{\nClassMethod Twice(n)\n{\n quit n * 2\n}\n}\n";
  const lazy = await Engine.create({ resolver: (name) => (name === "Demo.Math.cls" ? source : undefined) });
  assert.equal(lazy.call("Demo.Math.Twice", 4), 8);
  assert.throws(() => lazy.exec("do ^absent"), { code: "ZLINKFILE" });
});

test("host functions give values and errors", async () => {
  const [m, cause] = [await Engine.create(), new Error("no such drug")];
  m.register("twice", (n) => n * 2);
  m.register("fail", () => {
    throw cause;
  });
  assert.equal(m.eval("$&twice(21)"), 42);
  assert.throws(() => m.eval("$&fail()"), { kind: "Host", message: /no such drug/, cause });
  m.register("late", async () => 1);
  assert.throws(() => m.eval("$&late()"), /Promise/);
  assert.equal(m.eval("$&twice(1)"), 2);
});

test("a host function may use the engine", async () => {
  const m = await Engine.create();
  m.register("down", (n) => (n === 0 ? m.get("floor") : m.eval(`$&down(${n - 1})+1`)));
  m.register("load", () => m.load("a", "a quit"));
  m.set("floor", 100);
  assert.equal(m.eval("$&down(20)"), 120);
  assert.throws(() => m.eval("$&down(1E6)"), MError);
  assert.throws(() => m.eval("$&load()"), /in use/);
  assert.equal(m.eval("$&down(1)"), 101);
});

test("a transaction is kept whole or not at all", async () => {
  const m = await Engine.create();
  const add = () => m.increment("^stock", { at: ["aspirin"], by: 5 });
  assert.equal(m.transaction(add), 5);
  assert.throws(() => m.transaction(() => add() && assert.fail("refused")), /refused/);
  assert.throws(() => m.transaction(async () => add()), /promise/);
  assert.deepEqual([m.get("^stock", "aspirin"), m.data("^stock"), m.eval("$tlevel")], [5, 10, 0]);
  assert.throws(() => m.withLimits({ maxSteps: 100 }, () => m.exec("for  set x=1")), { code: "STEPLIMIT" });
  m.exec("for i=1:1:10000 set x=i");
});

test("nodes are walked, exported and imported", async () => {
  const [m, other] = [await Engine.create(), await Engine.create()];
  m.set("^a", { x: { 1: "one", 2: { z: "two" }, 3: "three" } });
  assert.deepEqual(Object.fromEntries(m.entries("^a")), { x: undefined });
  assert.equal([...m.entries("^a", { at: ["x"], reverse: true, start: 2.5 })].join(" "), "2, 1,one");
  assert.equal([...m.descendants("^a", { start: ["x", 2] })].join(" "), "x,2,z,two x,3,three");
  assert.equal(other.importGlobals(m.exportGlobals()), 3);
  assert.deepEqual(other.tree("^a"), m.tree("^a"));
});

test("objects are held by handles", async () => {
  const m = await Engine.create({ dialect: "objectscript" });
  const order = m.new("%DynamicObject");
  order.set("doses", m.eval("[75]"));
  order.get("doses").call("%Push", 37.5);
  m.set("order", order);
  assert.deepEqual([order.className, m.eval("order.%ToJSON()")], ["%Library.DynamicObject", `{"doses":[75,37.5]}`]);
  const other = await Engine.create();
  assert.throws(() => other.set("x", order), /another engine/);
  order.close();
  assert.throws(() => order.get("doses"), /closed/);
});

test("input and output", async () => {
  const m = await Engine.create({ input: "Jane\n", captureOutput: true });
  m.exec(`read name write "Hello, ",name,!`);
  assert.equal(m.takeOutput(), "Hello, Jane\n");
  let written = "";
  (await Engine.create({ output: (text) => (written += text) })).exec(`for i=1:1:30000 write "é",!`);
  assert.equal(written, "é\n".repeat(30000));
  const broken = await Engine.create({ output: () => assert.fail("full") });
  assert.throws(() => broken.exec("write 1,!"), /full/);
});

test("an error says where it is", async () => {
  const m = await Engine.create({ routines: { demo: "demo set name=1\n write nmae" } });
  const wanted = { code: "UNDEF", place: "demo+1^demo", line: 2, column: 8, width: 4, hint: "did you mean name?" };
  assert.throws(() => m.exec("do ^demo"), wanted);
  const [problem] = m.check("bad", "bad quit\n wirte 1");
  assert.deepEqual([problem.code, problem.line, problem.column], ["INVCMD", 2, 2]);
  assert.deepEqual(m.highlight(` write "😀",x`).at(-1), { from: 12, to: 13, role: "Variable" });
  m.exec("zhalt 3");
  assert.equal(m.exitStatus, 3);
  m.close();
  assert.throws(() => m.eval("1"), /closed/);
});

test("what WebAssembly lacks is an error that says so", async () => {
  const m = await Engine.create();
  const lines = [`open "a.txt"`, `write $zsearch("*")`, `zsystem "ls"`, `open "s":::"SOCKET"`, `write $ztrnlnm("A")`];
  for (const line of lines) {
    assert.throws(
      () => m.exec(line),
      (error) => error instanceof PermissionDenied && error.message.includes("WebAssembly"),
      line,
    );
  }
  await assert.rejects(Engine.create({ database: "a.db" }), /WebAssembly has no files/);
  await assert.rejects(Engine.create({ max_steps: 1 }), /maxSteps/);
});

test("the clock, the zone and random numbers are the host's", async () => {
  process.env.TZ = "Asia/Kolkata";
  const [m, other] = [await Engine.create({ dialect: "objectscript" }), await Engine.create()];
  assert.equal(m.eval("$ztimezone"), -330);
  const before = Date.now();
  const now = Number(other.eval("$zut")) / 1000;
  assert.ok(before <= now && now <= Date.now());
  const start = performance.now();
  other.exec("hang .05");
  assert.ok(performance.now() - start >= 50);
  assert.notEqual(m.eval("$random(1E15)"), other.eval("$random(1E15)"));
  assert.equal(m.eval("$length($system.Encryption.GenCryptRand(32))"), 32);
});
