#!/usr/bin/env python3
"""Time the benchmarks under htdpc and its peers, taking turns, and print Markdown tables.

    scripts/race.py target/release/htdpc [--peers NAME,...] [PROGRAM.rkt ...]

Needs Debian's racket, chezscheme and ocaml-nox, and a C compiler. docs/performance.md has the method.
"""
import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

SCRIPTS = Path(__file__).resolve().parent
EXAMPLES = SCRIPTS.parent / "examples"
# The same algorithms in other languages, for some of the programs.
TWINS = EXAMPLES / "benchmarks/twins"
TWIN_SUFFIXES = {"OCaml": ".ml", "C": ".c"}
# Each column of ratios, and the peers whose best time it goes by.
RATIOS = {"Racket": ["Racket"], "best plain": ["Chez", "racket/base"], "OCaml": ["OCaml"], "C": ["C"]}
EMPTY_PROGRAM = "#lang htdp/bsl\n(+ 1 1)\n"
# A system that has run a program for this long takes no more turns at it.
ENOUGH_SECONDS = 5

Command = list[str | Path]


class Run(NamedTuple):
    seconds: float
    mebibytes: float
    output: bytes


def measure(command: Command) -> Run:
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL)
    assert child.stdout
    output = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def plain_forms(text: str) -> list[str]:
    """A benchmark's top-level forms, each of which starts in column 0, with decimals marked exact and no signatures."""
    body = re.sub(r"(?m)^(#lang|;|\(: |\(define \S+ \(signature ).*\n", "", text)
    body = re.sub(r"(?<=[\s(])(-?\d+\.\d+)", r"#e\1", body)
    return [form for form in re.split(r"(?m)^(?=\()", body) if form.strip()]


def prepare_twin(twin: Path, folder: Path) -> Command:
    folder.mkdir(parents=True)
    if twin.suffix == ".c":
        subprocess.run(["cc", "-O2", "-o", "program", twin], cwd=folder, check=True)
    else:
        nursery = "let () = Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20 }\n"
        (folder / "program.ml").write_text(nursery + twin.read_text())
        subprocess.run(["ocamlopt", "-inline", "200", "-o", "program", "program.ml"], cwd=folder, check=True)
    return [folder / "program"]


def prepare(system: str, text: str, folder: Path, htdpc: Path) -> Command:
    """Compiles a program for one system, and returns the command that runs it."""
    folder.mkdir(parents=True)
    source, product = folder / "program.rkt", folder / "program"
    if system == "Chez":
        shown = (form if form.startswith("(define") else f"(define shown{index} (pretty-print {form}))\n"
                 for index, form in enumerate(plain_forms(text)))
        source.write_text(f"(let () {(SCRIPTS / 'peer-chez.ss').read_text()} {''.join(shown)} (void))")
        subprocess.run(["chezscheme", "-q", "--optimize-level", "2"], check=True, text=True,
                       stdout=subprocess.DEVNULL, input=f'(compile-file "{source}" "{product}")')
        return ["chezscheme", "--script", product]
    if system == "racket/base":
        names = (SCRIPTS / "peer-racket.rkt").read_text().split("\n", 1)[1]
        text = f"#lang racket/base\n(module names racket/base\n{names})\n(require 'names)\n{''.join(plain_forms(text))}"
    source.write_text(text)
    if system == "interpreter":
        return [htdpc, "run", "--engine", "interpreter", source]
    if system == "htdpc":
        subprocess.run([htdpc, "build", source, "-o", product], check=True)
        return [product]
    subprocess.run(["raco", "make", source], check=True)
    return ["racket", source]


def race(text: str, folder: Path, htdpc: Path, systems: list[str], rounds: int) -> dict[str, Run]:
    commands = {}
    for index, system in enumerate(systems):
        if system not in TWIN_SUFFIXES:
            commands[system] = prepare(system, text, folder / str(index), htdpc)
        elif (twin := TWINS / (folder.name + TWIN_SUFFIXES[system])).exists():
            commands[system] = prepare_twin(twin, folder / str(index))
    runs: dict[str, list[Run]] = {system: [] for system in commands}
    for _ in range(rounds):
        for system, command in commands.items():
            if sum(run.seconds for run in runs[system]) < ENOUGH_SECONDS:
                runs[system].append(measure(command))
    best = {system: min(runs[system]) for system in commands}
    if len({run.output for run in best.values()}) > 1:
        sys.exit(f"{folder.name}: the outputs differ: {best}")
    return best


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))


def throughput(programs: list[Path], scratch: Path, htdpc: Path, peers: list[str], rounds: int) -> None:
    systems = ["htdpc", *peers]
    idle = race(EMPTY_PROGRAM, scratch / "idle", htdpc, systems, max(rounds, 5))
    ratios: dict[str, list[float]] = {name: [] for name, group in RATIOS.items() if set(group) & set(peers)}
    weighed = [system for system in ("htdpc", "Chez") if system in systems]
    heading("Benchmark", *systems, *(f"× {name}" for name in ratios), *(f"MiB, {system}" for system in weighed))
    for program in programs:
        best = race(program.read_text(), scratch / program.stem, htdpc, systems, rounds)
        net = {system: max(run.seconds - (idle[system].seconds if system in idle else 0), 0.001)
               for system, run in best.items()}
        cells = [f"{net[system]:.3f}" if system in net else "" for system in systems]
        for name, column in ratios.items():
            times = [net[peer] for peer in RATIOS[name] if peer in net]
            column += [min(times) / net["htdpc"]] if times else []
            cells.append(f"{column[-1]:.2f}" if times else "")
        row(program.stem, *cells, *(f"{best[system].mebibytes:.0f}" for system in weighed))
    for label, summary in (("Geometric mean", statistics.geometric_mean), ("Worst", min)):
        cells = [f"{summary(column):.2f}" if column else "" for column in ratios.values()]
        row(label, *[""] * len(systems), *cells, *[""] * len(weighed))


def latency(scratch: Path, htdpc: Path) -> None:
    source, empty = scratch / "library.rkt", scratch / "empty.c"
    source.write_text((EXAMPLES / "library.rkt").read_text())
    empty.write_text("int main(void) { return 0; }\n")
    subprocess.run(["cc", "-O2", empty, "-o", scratch / "empty"], check=True)
    built = prepare("htdpc", EMPTY_PROGRAM, scratch / "start", htdpc)
    assignment = shutil.copytree(EXAMPLES / "assignment", scratch / "assignment") / "orders.rkt"
    contests: list[tuple[str, int, Command, Command]] = [
        ("`htdpc test`, `raco test`", 5, [htdpc, "test", source], ["raco", "test", source]),
        ("The same, with macros and rackunit", 5, [htdpc, "test", assignment], ["raco", "test", assignment]),
        ("`htdpc build`, `raco exe`", 2, [htdpc, "build", source, "-o", scratch / "ours"],
         ["raco", "exe", "-o", scratch / "theirs", source]),
        ("An executable, an empty C program", 1000, built, [scratch / "empty"]),
    ]
    heading("From start to finish", "htdpc, ms", "Peer, ms", "Peer ÷ htdpc")
    for name, rounds, *commands in contests:
        runs = [[measure(command).seconds for command in commands] for _ in range(rounds)]
        ours, theirs = map(min, zip(*runs, strict=True))
        row(name, f"{ours * 1000:.2f}", f"{theirs * 1000:.2f}", f"{theirs / ours:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("htdpc", type=Path)
    parser.add_argument("programs", nargs="*", type=Path, default=sorted(EXAMPLES.glob("benchmarks/*.rkt")))
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--peers", default="Chez,racket/base,OCaml,C", help="these, Racket or interpreter")
    parser.add_argument("--only", choices=["throughput", "latency"])
    options = parser.parse_intermixed_args()
    htdpc, peers = options.htdpc.resolve(), options.peers.split(",")
    if unknown := set(peers) - {"interpreter", *(peer for group in RATIOS.values() for peer in group)}:
        parser.error(f"there is no such peer: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        if options.only != "latency":
            throughput(options.programs, Path(scratch), htdpc, peers, options.runs)
            print()
        if options.only != "throughput":
            latency(Path(scratch), htdpc)


if __name__ == "__main__":
    main()
