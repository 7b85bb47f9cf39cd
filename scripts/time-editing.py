#!/usr/bin/env python3
"""Time how soon `htdpc lsp` reports errors after an edit, and watch its memory over many edits.

    cargo build --release && scripts/time-editing.py target/release/htdpc

It types a misspelt call into a 1,000-line program, a character at a time, and deletes it again, at one
place after another. So the edits leave read errors, syntax errors and sound programs. Each is timed from
its sending to the arrival of its diagnostics. Live checks are on, but never get the pause that they wait for.
"""
import argparse
import itertools
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]

LINES = 1000
SECTION = """\
(define-struct ball{n} (x y))
; Ball{n} [List-of Number] -> Image
; Draws the ball once for each offset.
(check-expect (draw{n} (make-ball{n} 1 2) '()) (empty-scene 50 50))
(define (draw{n} b offsets)
  (cond [(empty? offsets) (empty-scene 50 50)]
        [else (local [(define x (+ (ball{n}-x b) (first offsets)))]
                (place-image (circle {n} "solid" "red") x (ball{n}-y b)
                             (draw{n} b (rest offsets))))]))

"""
SECTION_LINES = SECTION.count("\n")
HEADER = "#lang htdp/isl+ (require 2htdp/image) "


class Server:
    def __init__(self, htdpc: Path) -> None:
        self.process = subprocess.Popen([htdpc, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, method: str, params: Json, **fields: int) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def diagnostics(self, version: int) -> list[Json]:
        assert self.process.stdout
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            self.process.stdout.readline()
            params = json.loads(self.process.stdout.read(length)).get("params", {})
            if params.get("version") == version:
                return list(params["diagnostics"])

    def resident_mib(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmRSS:")[1].split()[0]) / 1024


def changes() -> Iterator[Json]:
    def change(line: int, start: int, end: int, text: str) -> Json:
        ends = {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}
        return {"range": ends, "text": text}

    for count in itertools.count():
        section = count % (LINES // SECTION_LINES)
        line, call = (section + 1) * SECTION_LINES - 1, f"(drow{count} 1 '())"
        for column, character in enumerate(call):
            yield change(line, column, column, character)
        yield change(line, 0, len(call), "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("htdpc", type=Path)
    parser.add_argument("--edits", type=int, default=10_000)
    options = parser.parse_args()

    text = HEADER + "".join(SECTION.format(n=n) for n in range(LINES // SECTION_LINES))
    server = Server(options.htdpc.resolve())
    with tempfile.TemporaryDirectory() as folder, server.process:
        uri = Path(folder, "main.rkt").as_uri()
        server.send("initialize", {"capabilities": {}}, id=1)
        server.send("textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "racket", "version": 0, "text": text}})
        assert server.diagnostics(0) == [], "the program has errors to begin with"
        milliseconds: list[float] = []
        memory: dict[int, float] = {}
        for version, change in enumerate(itertools.islice(changes(), options.edits), 1):
            start = time.perf_counter()
            server.send("textDocument/didChange", {"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]})
            errors = server.diagnostics(version)
            milliseconds.append((time.perf_counter() - start) * 1000)
            assert bool(errors) == bool(change["text"]), f"edit {version} gave {errors}"
            if version % max(options.edits // 10, 1) == 0:
                memory[version] = server.resident_mib()

    print(f"{options.edits} edits to {LINES} lines")
    median, p99 = statistics.median(milliseconds), statistics.quantiles(milliseconds, n=100)[-1]
    print(f"errors arrive in: median {median:.1f} ms, 99th percentile {p99:.1f} ms, worst {max(milliseconds):.1f} ms")
    for version, mebibytes in memory.items():
        print(f"memory after {version:6} edits: {mebibytes:.1f} MiB")


if __name__ == "__main__":
    main()
