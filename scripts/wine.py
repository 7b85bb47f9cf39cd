"""A Wine installation for scripts/emulate.py, in a folder of its own."""
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Rust's library asks bcryptprimitives.dll for random numbers, and Wine 8 has no such file.
RANDOM_LIBRARY = """
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
"""


def install(prefix: Path, environment: dict[str, str]) -> None:
    library = prefix / "drive_c/windows/system32/bcryptprimitives.dll"
    if not library.exists():
        subprocess.run(["wineboot", "--init"], env=environment, check=True, stderr=subprocess.DEVNULL)
    if not library.exists():
        compiler = ["x86_64-w64-mingw32-gcc", "-shared", "-o", str(library), "-xc", "-", "-ladvapi32"]
        subprocess.run(compiler, input=RANDOM_LIBRARY, text=True, check=True)


@contextmanager
def running(prefix: Path, htdpc: Path) -> Iterator[list[str]]:
    """Gives the words that start a Windows program. Wine's own processes stay up meanwhile.

    They take seconds to start, and would hold on to the pipes of the test that started them. So an
    idle REPL starts them first, and keeps them.
    """
    settings = {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        # Wine would offer to download a .NET runtime and a browser.
        "WINEDLLOVERRIDES": "mscoree=;mshtml=",
        "LC_ALL": "C.UTF-8",
    }
    environment = {**os.environ, **settings}
    prefix.mkdir(parents=True, exist_ok=True)
    install(prefix, environment)
    pipe = subprocess.PIPE
    with subprocess.Popen(["wine", htdpc, "repl"], env=environment, stdin=pipe, stdout=pipe, text=True) as repl:
        try:
            print("1", file=repl.stdin, flush=True)
            if not (repl.stdout and repl.stdout.readline()):
                raise SystemExit(f"{htdpc} does not start under Wine")
            yield ["env", *(f"{name}={value}" for name, value in settings.items()), "wine"]
        finally:
            subprocess.run(["wineserver", "--kill"], env=environment, check=False)
