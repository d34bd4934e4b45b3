import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { Engine, LimitError, MError } from "mlite";

const TRAPPED = `set $etrap="set $ecode=""""" `;

test("each limit stops a script, and leaves the engine usable", async () => {
  for (const [options, commands, code] of [
    [{ timeout: 20 }, TRAPPED + "for  set x=1", "TIMELIMIT"],
    [{ timeout: 20 }, "hang 1E9", "TIMELIMIT"],
    [{ maxSteps: 1000 }, TRAPPED + "for  set x=1", "STEPLIMIT"],
    [{ maxMemory: 1 << 20 }, "for i=1:1 set ^a(i)=i", "MEMORYLIMIT"],
    [{}, `for i=1:1 set a(i)=$justify(i,1E6)`, "MEMORYLIMIT"],
    [{ maxString: 100 }, `set x=$justify("",101)`, "MAXSTRLEN"],
    [{}, `set x="xecute x" xecute x`, "STACKCRIT"],
  ]) {
    const m = await Engine.create(options);
    assert.throws(() => m.exec(commands), { name: LimitError.name, code });
    m.kill("a");
    m.kill("^a");
    assert.equal(m.eval("1+1"), 2);
  }
});

test("another thread interrupts a script", async () => {
  const m = await Engine.create();
  const workerData = { buffer: m.interruptHandle().buffer, url: import.meta.resolve("mlite") };
  const script = `const { buffer, url } = require("node:worker_threads").workerData;
    import(url).then(({ Interrupt }) => new Interrupt(buffer).interrupt());`;
  await once(new Worker(script, { eval: true, workerData }), "online");
  assert.throws(() => m.exec("for  set x=1"), { kind: "Interrupted" });
  m.exec("for i=1:1:10000 set x=i");
  assert.equal(m.get("x"), 10000);
});

test("a condition interrupts a script", async () => {
  let asked = 0;
  const m = await Engine.create({ interruptWhen: () => ++asked > 5 });
  assert.throws(() => m.exec("for  set x=1"), { kind: "Interrupted" });
});

const RECURSIVE = `Class Demo.Deep Extends %RegisteredObject
{
Method %OnNew() As %Status
{
 set inner = ..%New()
 quit 1
}
Method %OnClose() As %Status
{
 quit 1
}
}
`;

test("what nests deeply gives a value or an M error, and no trap", async () => {
  const m = await Engine.create({ dialect: "objectscript", captureOutput: true });
  m.load("Demo.Deep.cls", RECURSIVE);
  assert.throws(() => m.call("Demo.Deep.%New"), { code: "STACKCRIT" });
  for (const depth of [100, 250, 2000, 50000]) {
    const nest = (open, middle, close) => open.repeat(depth) + middle + close.repeat(depth);
    for (const commands of [
      `set x=${nest("(", "1", ")")}`,
      `set x=${nest("-", "1", "")}`,
      `set x=${nest("1+", "1", "")}`,
      `set x=${nest("$select(1:1+$get(a(", "1", ")))")}`,
      `set x=${nest("[", "1", "]")}`,
      `set x={}.%FromJSON("${nest("[", "1", "]")}").%ToJSON()`,
      `set x="a"?${nest("1(", "1A", ")")}`,
      `set x=$match("a","${nest("(", "a", ")")}")`,
      `set x=$match("a","${nest("(?=", "a", ")")}a")`,
      `set x=$match("a","${nest("(?:b|", "a", ")*")}")`,
      nest("if 1 { ", "set x=1", " }"),
      `set x="" for i=1:1:${depth} { set x=[(x)] } kill x`,
    ]) {
      try {
        m.exec(commands);
      } catch (error) {
        assert.ok(error instanceof MError, `${commands.slice(0, 40)}… at ${depth}: ${error}`);
      }
    }
  }
  const gtm = await Engine.create({ output: () => {} });
  gtm.exec("for i=1:1:20000 set *next(1)=chain,*chain=next kill *next");
  assert.throws(() => gtm.exec("zwrite chain"), { code: "STACKCRIT" });
  assert.deepEqual([m.eval("1+1"), gtm.eval("1+1")], [2, 2]);
});

// Each has the same outcome for any `n` beyond the longest string. Cut to 32 bits, those below would be 0, 1 and 2.
const POSITIONS = {
  gtm: `$extract(s,n) $extract(s,2,n) $extract(l,n,n+1) $ascii(s,n) $find(s,"b",n) $piece(s,"b",n) $piece(l,"b",n)
    $piece(l,"b",1,n) $piece(l,"bc",n) $zsubstr(s,n) $zsubstr(s,1,n) $justify(s,n) $justify(1,0,n) $fnumber(1,"",n)
    $data(a(n)) $get(a(-n)) $order(a(n),-1) $name(a(1,2,3),n) $qsubscript("a(1,2)",n) $text(+n^demo)
    $text(demo+n^demo) $zbitget($zbitstr(8),n) $zbitfind($zbitstr(8),0,n) $change(s,"b","x",n) $change(s,"b","x",1,n)
    s?@("1."_n_"A") s?@(n_"A") $stack(n) $$piece^demo(n) $$extract^demo(n)`,
  objectscript: `$list(b,n) $listget(b,n) $listdata(b,n) $listlength($list(b,1,n)) $listfind(b,2,n) $bit($factor(7),n)
    $bitfind($factor(7),1,n) $replace(l,"b","x",1,n) $replace(s,"b","x",n) $locate(s,"b",n) [1,2,3].%Get(n)
    [1].%Set(n,1).%Size() $extract(s,*-n) $piece(s,"b",*-n) $normalize(1.255,n) $number(1.255,n)`,
};

test("a position beyond 32 bits does not wrap", async () => {
  const demo = `demo ;\n ;\n ;\npiece(n) set $piece(s,"b",n)=1 quit s\nextract(n) set $extract(s,n)=1 quit s`;
  for (const [dialect, expressions] of Object.entries(POSITIONS)) {
    const m = await Engine.create({ dialect, routines: { "demo.m": demo } });
    m.exec(`set s="abc",l="abcabcabcabcabcabcabc" for i=-3:1:99 set a(i)=i`);
    m.exec(dialect === "gtm" ? "" : "set b=$listbuild(1,2,3)");
    const outcome = (expression, n) => {
      m.set("n", n);
      try {
        return m.eval(expression);
      } catch (error) {
        assert.ok(error instanceof MError && error.kind !== "Syntax", `${expression}: ${error}`);
        return error.code;
      }
    };
    for (const expression of expressions.split(/\s+/)) {
      for (const n of [2 ** 32, 2 ** 32 + 1, 2 ** 32 + 2]) {
        assert.equal(outcome(expression, n), outcome(expression, 2e9), `${expression} at ${n}`);
      }
    }
  }
});
