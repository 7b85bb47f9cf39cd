#!/usr/bin/env python3
"""Time `htdpc grade` on a made-up class's zip file, beside `raco test` on a sample of it.

    cargo build --release && scripts/time-grading.py target/release/htdpc

Both get every core. Racket is given each submission with the suite's text appended, so both run the
same checks. GNU time measures the peak memory of the largest process. The kernel's confinement is
required. Last, it times `htdpc test --mutants` on an assignment of 200 lines.
"""
import argparse
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parent.parent / "examples/grading"
SUITE = EXAMPLE / "suite.rkt"
# Some of its mutants never end.
NUMERIC = """
(check-expect (digits 7) 1)
(check-expect (digits 1234) 4)
(define (digits n)
  (cond
    [(< n 10) 1]
    [else (+ 1 (digits (quotient n 10)))]))
"""


def submission(number: int) -> str:
    """A file of its own. One in five has a wrong answer, and one in ten a run-time error."""
    text = (EXAMPLE / "submissions/ada/lists.rkt").read_text().replace("add-at-end", f"helper-{number}")
    if number % 5 == 1:
        text = text.replace("[(empty? numbers) 0]", "[(empty? numbers) 1]")
    if number % 10 == 2:
        text = text.replace("(first numbers)", "(second numbers)")
    return text


def make_class(folder: Path, size: int, suffix: str) -> list[Path]:
    paths = [folder / f"student-{number:05}/lists.rkt" for number in range(size)]
    for number, path in enumerate(paths):
        path.parent.mkdir(parents=True)
        path.write_text(submission(number) + suffix)
    return paths


def time_htdpc(htdpc: Path, engine: str, folder: Path, size: int) -> tuple[float, float]:
    """The seconds taken and the peak memory in MiB."""
    download = folder.with_suffix(".zip")
    with zipfile.ZipFile(download, "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(size):
            archive.writestr(f"student{number:05}_{number}_{number + size}_lists.rkt", submission(number))
    options = ["--suite", str(SUITE), "--engine", engine, "--format", "csv", "--require-confinement"]
    options += ["--layout", "canvas", "--name", "lists.rkt"]
    command = ["time", "-f", "%M", str(htdpc), "grade", *options, str(download)]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - start
    full_marks = done.stdout.count(",passed,")
    assert full_marks == size * 7 // 10, f"{full_marks} of {size} submissions passed"
    return seconds, int(done.stderr.split()[-1]) / 1024


def time_racket(folder: Path, size: int) -> float:
    paths = make_class(folder, size, SUITE.read_text().split("\n", 1)[1])

    def test(path: Path) -> None:
        subprocess.run(["raco", "test", path], capture_output=True, check=True)

    start = time.perf_counter()
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        list(pool.map(test, paths))
    return time.perf_counter() - start


def time_mutants(htdpc: Path, engine: str, path: Path) -> str:
    header, body = (EXAMPLE / "submissions/ada/lists.rkt").read_text().split("\n", 1)
    parts = [re.sub(r"\b(sum|mirror|add-at-end|digits)\b", rf"\1-{number}", body + NUMERIC) for number in range(6)]
    text = "\n".join([header, *parts])
    path.write_text(text)
    command: list[str | Path] = [htdpc, "test", "--mutants", "--engine", engine, "--format", "json", path]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=True)
    seconds = time.perf_counter() - start
    statuses = [mutant["status"] for mutant in json.loads(done.stdout)["mutants"]]
    return f"{len(text.splitlines())} lines  {len(statuses)} mutants  {statuses.count('missed')} missed  {seconds:.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("htdpc", type=Path)
    parser.add_argument("--engine", default="native", choices=["native", "interpreter"])
    parser.add_argument("--sizes", type=int, nargs="+", default=[1000, 10000], help="multiples of 10")
    parser.add_argument("--sample", type=int, default=20, help="how many submissions Racket runs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        racket = None
        if options.sample and shutil.which("raco"):
            racket = time_racket(Path(scratch, "racket"), options.sample) / options.sample
            print(f"raco test    {options.sample:6} submissions  {racket * 1000:8.2f} ms each")
        for size in options.sizes:
            seconds, memory = time_htdpc(options.htdpc.resolve(), options.engine, Path(scratch, str(size)), size)
            ratio = f"  {racket * size / seconds:.0f}x as fast" if racket else ""
            print(f"htdpc grade  {size:6} submissions  {seconds / size * 1000:8.2f} ms each  {memory:.1f} MiB{ratio}")
        print(f"--mutants    {time_mutants(options.htdpc.resolve(), options.engine, Path(scratch, 'hw.rkt'))}")


if __name__ == "__main__":
    main()
