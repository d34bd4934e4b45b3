"""Times `mlite lsp` with a folder of M routines as its workspace, typing in the longest of them."""

import argparse
import json
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Message = dict[str, Any]
TYPED = ' set x=$piece($$UP^XLFSTR(y),"^",2) do:x FILE^DIE("","A")'


class Server:
    def __init__(self, mlite: str) -> None:
        self.process = subprocess.Popen([mlite, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.is_indexing = True

    def send(self, method: str, parameters: Message, **more: int) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def until(self, is_awaited: Callable[[Message], bool]) -> Message:
        assert self.process.stdout
        while True:
            length = int(self.process.stdout.readline().split()[1])
            message: Message = json.loads(self.process.stdout.read(length + 2))
            if message.get("method") == "$/progress":
                self.is_indexing = message["params"]["value"]["kind"] != "end"
            if is_awaited(message):
                return message

    def ask(self, method: str, parameters: Message) -> Any:
        self.send(method, parameters, id=1)
        return self.until(lambda message: "method" not in message)["result"]

    def await_diagnostics(self) -> None:
        self.until(lambda message: message.get("method") == "textDocument/publishDiagnostics")


def type_line(server: Server, uri: str) -> list[float]:
    times = []
    for column, key in [(0, "\n"), *enumerate(TYPED)]:
        place = {"line": 1, "character": column}
        change = {"range": {"start": place, "end": place}, "text": key}
        start = time.perf_counter()
        server.send("textDocument/didChange", {"textDocument": {"uri": uri, "version": 2}, "contentChanges": [change]})
        server.await_diagnostics()
        times.append(1000 * (time.perf_counter() - start))
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--mlite", default="target/release/mlite")
    options = parser.parse_args()
    root = options.folder.resolve()
    longest = max(root.rglob("*.m"), key=lambda path: path.stat().st_size)
    uri, text = longest.as_uri(), longest.read_text(errors="replace")
    start, server = time.perf_counter(), Server(options.mlite)
    server.ask("initialize", {"rootUri": root.as_uri(), "capabilities": {"window": {"workDoneProgress": True}}})
    server.send("textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "", "version": 1, "text": text}})
    server.await_diagnostics()
    print(f"first diagnostics of {longest.name}, {len(text):,} bytes: {1000 * (time.perf_counter() - start):.0f} ms")
    times = type_line(server, uri)
    print(f"a key while indexing: median {statistics.median(times):.1f} ms, longest {max(times):.1f} ms")
    if server.is_indexing:
        server.until(lambda _: not server.is_indexing)
    memory = Path(f"/proc/{server.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]
    print(f"indexed: {time.perf_counter() - start:.1f} s, {int(memory) >> 10} MiB")
    times = type_line(server, uri)
    print(f"a key afterwards: median {statistics.median(times):.1f} ms, longest {max(times):.1f} ms")
    for method, word in [("definition", "FILE"), ("completion", "IE("), ("references", "FILE")]:
        place = {"textDocument": {"uri": uri}, "position": {"line": 1, "character": TYPED.index(word)}}
        start = time.perf_counter()
        answer = server.ask(f"textDocument/{method}", {**place, "context": {"includeDeclaration": False}})
        count = len(answer["items"] if method == "completion" else answer)
        print(f"{method}, {count} found: {1000 * (time.perf_counter() - start):.0f} ms")
    start = time.perf_counter()
    count = len(server.ask("workspace/symbol", {"query": "file"}))
    print(f"symbols, {count} found: {1000 * (time.perf_counter() - start):.0f} ms")
    server.process.kill()


if __name__ == "__main__":
    main()
