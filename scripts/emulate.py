#!/usr/bin/env python3
"""Test another platform under an emulator: AArch64 Linux under qemu-user, or Windows under Wine.

It installs what it needs, as scripts/cross.sh does. The tests run here, and start the other platform's
programs through small scripts; see tests/support.rs.
"""
import argparse
import os
import shlex
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import release
import wine
from release import CHECKOUT, TARGET, Word


@dataclass
class Run:
    tests: list[str]
    environment: dict[str, str] = field(default_factory=dict)
    # Whether `htdpc` is the other platform's too. If not, it is this one's, and builds with --target.
    emulates_command: bool = True
    # Bytes, for the runs that only qemu has.
    page_size: int | None = None


SAMPLE = ["conformance::built"]
LIMITS = ["limits::", "control::"]
RUNS = {
    "conformance": Run(SAMPLE, {"HTDPC_CASES": os.getenv("HTDPC_CASES", ".")}, emulates_command=False),
    "limits": Run(LIMITS),
    "collect-always": Run(["conformance::native_and_collecting_always"]),
    "command": Run([*SAMPLE, "grading::", "native::", "repl::", "worlds::"]),
    "children": Run(["bench::", "downloads::", "students_checks::"]),
    # With larger pages, qemu 7 cannot load shared libraries. So only static executables are tried.
    **{
        f"pages-{size}k": Run(["limits::endless", *SAMPLE], {"HTDPC_CASES": "^forms/[r-t]"}, False, size << 10)
        for size in (16, 64)
    },
}
# These tests start htdpc through a shell, so they would only try this machine's again.
NOT_EMULATED = ["too_little_address_space_is_explained", "the_example_as_an_autograder"]
# Windows always has a display.
NOT_ON_WINDOWS = ["with_no_display_the_message_names_the_way_out"]
# Its answer is Linux's, where text mode keeps a carriage return.
CASE_NOT_FOR_WINDOWS = "more-edges/batch-io-windows"
# Wine fails to start one process in a few thousand.
WINE_HICCUP = "cannot start a process: Internal error. (os error 1359)"


def qemu(page_size: int | None) -> list[Word]:
    release.output(CHECKOUT / ".ci/install", "qemu")
    pages = ["-p", str(page_size)] if page_size else []
    return ["qemu-aarch64", "-L", release.sysroot("aarch64-linux"), *pages]


@contextmanager
def emulating(run: Run, platform: str, built: release.Build) -> Iterator[list[Word]]:
    """Gives the words that start one of the platform's programs."""
    if platform == "x86_64-windows" and built.command:
        release.output(CHECKOUT / ".ci/install", "wine")
        with wine.running(TARGET / "wine", built.command) as words:
            yield [*words]
    else:
        yield qemu(run.page_size)


def script(path: Path, words: list[Word], prelude: str = "") -> str:
    """Writes a program that runs its arguments after these words."""
    release.write(path, f'#!/bin/sh\n{prelude}\nexec {shlex.join(map(str, words))} "$@"\n')
    path.chmod(0o755)
    return str(path)


def passes(run: Run, platform: str, profile: str, built: release.Build, emulator: list[Word]) -> bool:
    folder = TARGET / "emulated" / platform
    environment = {**os.environ, **run.environment, "HTDPC_TEST_RUNNER": script(folder / "run", emulator)}
    # The tests only start other programs, so their own build needs neither runtimes nor speed.
    environment["HTDPC_NO_ARCHIVE"] = "1"
    if run.emulates_command and built.command:
        command = script(folder / "htdpc", [*emulator, built.command])
    else:
        environment["HTDPC_RUNTIMES"] = str(release.copy_runtimes(built, platform, folder))
        host = release.build(release.HOST, profile, with_command=True).command
        command = script(folder / "htdpc", [str(host)], f'[ "$1" != build ] || set -- "$@" --target {platform}')
    cargo = ["cargo", "test", "--locked", "--package", "htdpc", "--test", "end_to_end"]
    unfit = NOT_EMULATED
    if platform == "x86_64-windows":
        unfit = NOT_EMULATED + NOT_ON_WINDOWS
        environment["HTDPC_SKIPPED_CASE"] = CASE_NOT_FOR_WINDOWS
        environment["HTDPC_RETRIED_ERROR"] = WINE_HICCUP
    skipped = [f"--skip={name}" for name in unfit]
    environment["HTDPC_TEST_COMMAND"] = command
    return subprocess.run([*cargo, "--", *run.tests, *skipped], cwd=CHECKOUT, env=environment).returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platform", choices=["aarch64-linux", "x86_64-windows"])
    parser.add_argument("--run", action="append", choices=RUNS, help="do only this run; may be repeated")
    parser.add_argument("--profile", default="release", help="Cargo's profile; dev builds sooner and runs slower")
    options = parser.parse_args()
    possible = [name for name, run in RUNS.items() if options.platform == "aarch64-linux" or not run.page_size]
    built = release.build(options.platform, options.profile, with_command=True)
    results = {}
    for name in options.run or possible:
        with emulating(RUNS[name], options.platform, built) as emulator:
            results[name] = passes(RUNS[name], options.platform, options.profile, built, emulator)
    for name, passed in results.items():
        print(f"== {name} {'passed' if passed else 'FAILED'} on {options.platform}")
    raise SystemExit(0 if all(results.values()) else 1)


if __name__ == "__main__":
    main()
