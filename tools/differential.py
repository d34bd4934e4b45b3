"""Runs seeded random expressions, or small routines, on mlite and on GT.M, and lists those that differ."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from gtm import Gtm

# Each case writes one line: its result, or its error's mnemonic.
DRIVER = """driver new %l for  read %l quit:$zeof  do one trollback:$tlevel  write "<end>",!
 quit
one new (%l),$etrap set $etrap="write ""!"",$piece($piece($zstatus,"","",3),""-"",3) set $ecode="\"""\"
 kill ^g,^h set ^g(1)=1,^g(1,2)="x",^g(2)=2.5,a=3,b="4b",c="",a(1)=7,a(2,"k")="é",n="a(1)",m="^g(1)"
 xecute %l
 quit
show new %,%v write "|",$reference,"|",$test
 for %v="a","b","c","d","^g","^h" set %=%v for  write:$data(@%)#2 " ",%,"=",$zwrite(@%) set %=$query(@%) quit:%=""
 quit
bump(v) set v=$get(v)+1,b=b_"+" quit v
swap(x,y) new a merge a=x kill x merge x=y set y=$get(a) quit
hide(x) new a,b set a=x,b=$get(^g(2)) quit a_b
risky(x) new $etrap set $etrap="set $ecode="\"""\" quit ""trapped""\" quit 1/x
jump(x) goto skip:x>2 set c=c_"j"
skip set c=c_"s" quit
"""

OPERATORS = ["+", "-", "*", "/", "\\", "#", "_", "=", "<", ">", "[", "]", "]]", "&", "!", "<=", ">=", "'=", "'<", "'["]
TEXTS = ["", " ", "abc", "a^b^^c", "Größe^名前", "é", "😀x", "-.50", "1E2x", "--3", "+", ".", "007", "1.0", "1e3", "^"]
FUNCTIONS = {
    "a": ["t", "tp"], "c": ["k", "kk"], "e": ["t", "tp", "tpp"], "f": ["tt", "ttp"], "j": ["tp", "npp"],
    "l": ["t", "tt"], "p": ["td", "tdp", "tdpp"], "re": ["t"], "tr": ["tt", "ttt"], "fn": ["nf", "nfp"],
    "za": ["tp"], "ze": ["tpp"], "zf": ["ttp"], "zl": ["t", "td"], "zpi": ["tdp"], "zwrite": ["t"], "zj": ["tp"],
}  # fmt: skip


class Generator(Random):
    def number(self) -> str:
        digits = str(self.randrange(10 ** self.choice([1, 1, 2, 3, 6, 9, 17, 18, 19, 22])))
        point = self.randrange(len(digits) * 2)
        text = digits if point >= len(digits) else f"{digits[:point]}.{digits[point:]}"
        return text + (f"E{self.randint(-25, 20)}" if self.random() < 0.15 else "")

    def argument(self, kind: str, depth: int) -> str:
        choices = {
            "p": [str(self.randint(-2, 9)), "1.9", '"2x"', "40"],
            "d": ['"^"', '""', '"b"', '"^^"', '"é"', "1"],
            "k": ["65", "233", "-1", "21517", "128512", "9", "48.7"],
            "f": ['""', '","', '"+"', '"-"', '"P"', '",T"', '"+T"'],
            "n": [self.number(), f"-{self.number()}"],
        }
        return self.choice(choices[kind]) if kind in choices else self.expression(depth - 1)

    def pattern(self, depth: int = 1) -> str:
        def atom() -> str:
            elements = ["N", "A", "E", "P", "L", "U", "AN", '"."', '"^"']
            if depth and self.random() < 0.2:
                elements = [f"({self.pattern(0)},{self.pattern(0)})"]
            return self.choice([".", "1", "1.", ".2", "2", "1.3"]) + self.choice(elements)

        return "".join(atom() for _ in range(self.randint(1, 3)))

    def atom(self, depth: int) -> str:
        roll = self.random() if depth > 0 else self.random() * 0.6
        if roll < 0.4:
            return self.number()
        if roll < 0.6:
            return f'"{self.choice([*TEXTS, self.number()])}"'
        if roll < 0.68:
            return self.choice("-+'") + self.atom(depth - 1)
        if roll < 0.74:
            return f"({self.expression(depth - 1)})"
        if roll < 0.77:
            return f"({self.atom(depth - 1)}?{self.pattern()})"
        if roll < 0.8:
            return f"({self.atom(0)}**{self.choice(['2', '3', '-1', '-2', '0', '7', '.5', '1.5'])})"
        name = self.choice(list(FUNCTIONS))
        return f"${name}({','.join(self.argument(kind, depth) for kind in self.choice(FUNCTIONS[name]))})"

    def expression(self, depth: int) -> str:
        rest = (self.choice(OPERATORS[:7] * 2 + OPERATORS) + self.atom(depth) for _ in range(self.randrange(3)))
        return self.atom(depth) + "".join(rest)

    def variable(self) -> str:
        key = self.choice(["1", "2", '"k"', "a", "1,2", "-.5"])
        return self.choice(
            ["a", "b", "c", "d", "@n", "@m", *(f"{root}({key})" for root in ["a", "d", "^g", "^h", "^", "@n@", "@m@"])]
        )

    def value(self, depth: int = 1) -> str:
        if depth and self.random() < 0.5:
            return self.value(0) + self.choice(["+", "_", "*", "=", "<", "&", "!"]) + self.value(0)
        name = self.variable()
        options = [
            str(self.randrange(4)),
            '"p^q"',
            "a",
            "b",
            "$t",
            f"$g({name})",
            f"$g({name},5)",
            f"$d({name})",
            f"$na({name})",
        ]
        options += [
            f"$i({name})",
            f"$q({name})",
            '$o(^g(""))',
            '$o(a(""),-1)',
            "$$bump(.a)",
            "$$hide(a)",
            "$$risky(c)",
            name,
        ]
        return self.choice(options)

    def command(self) -> str:
        one, other, value = self.variable(), self.variable(), self.value()
        return self.choice([
            f"s {one}={value}", f"s {one}={value}", f"s ({one},{other})={value}", f's $p({one},"^",{self.randrange(4)})={value}',
            f"s $e({one},2,{self.randrange(4)})={value}", f"k {one}", f"zk {one}", f"m {one}={other}", f"s:{value} c=c_1",
            f'x "n a,d s a=2,d=1,c=c_a i a>{self.randrange(4)}"', f"d swap(.{self.choice('abd')},.{self.choice('acd')})",
            f"d jump({value})", f'x "f d=1:2:{self.randrange(6)},9 q:d>a  s a(d)=d"', f"w {value}",
            f'x "ts  s ^h(a)=1 k ^g(1) {self.choice(["tc", "tro"])}"',
        ])  # fmt: skip

    def case(self, is_routine: bool) -> str:
        if is_routine:
            return "i 1 " + " ".join(self.command() for _ in range(self.randint(1, 5))) + " d show"
        return f"w $zwrite({self.expression(2)})"


def answers(command: list[str], environment: dict[str, str] | None, cases: list[str], folder: str) -> list[bytes]:
    """One line for each case. After a case that ends the process, another process goes on."""
    found: list[bytes] = []
    while len(found) < len(cases):
        lines = "".join(f"{case}\n" for case in cases[len(found) :]).encode()
        run = subprocess.run(command, env=environment, input=lines, capture_output=True, check=False, cwd=folder)
        found += [*run.stdout.split(b"<end>\n")[:-1], b"(the process ended)"]
    return found[: len(cases)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mlite", default="target/release/mlite")
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", type=int, default=20)
    parser.add_argument("--routines", action="store_true", help="commands and calls, in the place of expressions")
    options = parser.parse_args()
    generator = Generator(options.seed)
    cases = [generator.case(options.routines) for _ in range(options.count)]
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "driver.m").write_text(DRIVER)
        gtm = Gtm(Path(scratch, "gtm"), Path(scratch), is_utf8=True)
        theirs = answers(gtm.command("driver"), gtm.environment, cases, scratch)
        ours = answers([str(Path(options.mlite).resolve()), "driver.m"], None, cases, scratch)
    different = sorted(((case, a, b) for case, a, b in zip(cases, theirs, ours) if a != b), key=lambda row: len(row[0]))
    for case, expected, found in different[: options.show]:
        print(f"{case}\n  GT.M  {expected.decode(errors='replace')}\n  mlite {found.decode(errors='replace')}")
    print(f"{len(cases) - len(different)} of {len(cases)} agree")
    sys.exit(len(different) * 1000 > len(cases))


if __name__ == "__main__":
    main()
