#!/usr/bin/env python3
"""Install htdpc in each way, and use it with the sources gone.

    scripts/test-install.py [--debug]          From a git clone of the last commit, and from its packages
    scripts/test-install.py --archive FILE     From this platform's release archive

Other options are passed on to `cargo install`.
"""
import argparse
import hashlib
import os
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
PROGRAMS = {
    "squares": ("#lang htdp/isl+\n(map sqr '(1 2))\n(check-expect (sqr 3) 9)\n", "(list 1 4)\n"),
    "picture": ("#lang htdp/bsl\n(require 2htdp/image)\n(image-width (circle 4 'solid 'red))\n", "8\n"),
}
# Covers each folder before the `--` with an empty one, for the command after it.
HIDE = 'while [ "$1" != -- ]; do mount -t tmpfs none "$1" || exit; shift; done; shift; exec "$@"'

Word = str | Path


def cargo(folder: Path, target: Path, *arguments: Word) -> None:
    environment = {**os.environ, "CARGO_TARGET_DIR": str(target)}
    environment.pop("HTDPC_NO_ARCHIVE", None)
    subprocess.run(["cargo", *arguments], cwd=folder, env=environment, check=True)


def install_both(work: Path, roots: dict[str, Path], options: list[str]) -> None:
    clone, target, unpacked = work / "clone", work / "target", work / "packages"
    subprocess.run(["git", "clone", "--quiet", CHECKOUT, clone], check=True)
    cargo(work, target, "install", "--locked", "--git", clone.as_uri(), "htdpc", "--root", roots["git"], *options)

    cargo(clone, target, "package", "--workspace", "--locked")
    for package in target.glob("package/*.crate"):
        with tarfile.open(package) as archive:
            archive.extractall(unpacked, filter="data")
    shutil.rmtree(clone)
    folders = {folder.name.rpartition("-")[0]: folder for folder in unpacked.iterdir()}
    command = folders.pop("htdpc")
    patches = [f'--config=patch.crates-io.{name}.path="{folder}"' for name, folder in folders.items()]
    cargo(work, target, "install", "--locked", "--path", command, "--root", roots["packages"], *patches, *options)


def unpack(archive: Path, scratch: Path) -> Path:
    line = f"{hashlib.sha256(archive.read_bytes()).hexdigest()}  {archive.name}"
    assert line in archive.with_name("SHA256SUMS").read_text().splitlines()
    with tarfile.open(archive) as contents:
        contents.extractall(scratch, filter="data")
    [root] = scratch.iterdir()
    assert len(list(root.glob("lib/htdpc/*"))) == 2
    for part in ("man/man1/htdpc.1", "bash-completion/completions/htdpc", "doc/htdpc/licences/crates.tsv"):
        assert (root / "share" / part).read_text()
    return root


def isolation() -> list[Word]:
    """A prefix that hides the checkout and the toolchain from a command, where the system allows it."""
    home = Path.home()
    hidden = [CHECKOUT, Path(os.getenv("CARGO_HOME", home / ".cargo")), Path(os.getenv("RUSTUP_HOME", home / ".rustup"))]
    prefix: list[Word] = ["unshare", "--map-root-user", "--mount", "sh", "-c", HIDE, "sh", *filter(Path.is_dir, hidden), "--"]
    if shutil.which("unshare") and subprocess.run([*prefix, "true"], stderr=subprocess.DEVNULL).returncode == 0:
        return prefix
    print("There are no mount namespaces here, so the toolchain is only taken off the PATH.")
    return []


def use(root: Path, prefix: list[Word]) -> None:
    def output(*command: Word) -> str:
        environment = {"PATH": "/usr/bin:/bin", "HOME": str(root)}
        return subprocess.run([*prefix, *command], cwd=root, env=environment, check=True, text=True,
                              stdout=subprocess.PIPE).stdout

    htdpc = root / "bin/htdpc"
    for name, (source, printed) in PROGRAMS.items():
        (root / f"{name}.rkt").write_text(source)
        assert output(htdpc, "run", f"{name}.rkt") == printed
        assert '"status":"passed"' in output(htdpc, "test", "--format", "json", f"{name}.rkt").replace(" ", "")
        output("env", "PATH=", htdpc, "build", f"{name}.rkt")
        assert output(root / name) == printed
        if prefix:
            empty = root / f"{name}-root"
            empty.mkdir()
            shutil.copy(root / name, empty)
            assert output("/usr/sbin/chroot", empty, f"/{name}") == printed
        for runtimes in root.glob("lib/htdpc/*"):
            output(htdpc, "build", "--target", runtimes.name, f"{name}.rkt", "-o", "foreign")
            assert (root / "foreign").read_bytes().startswith(b"MZ" if "windows" in runtimes.name else b"\x7fELF")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--archive", type=Path)
    options, for_cargo = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        if options.archive:
            roots = {"the archive": unpack(options.archive, Path(scratch))}
        else:
            roots = {name: Path(scratch, name) for name in ("git", "packages")}
            with tempfile.TemporaryDirectory() as work:
                install_both(Path(work), roots, for_cargo)
        prefix = isolation()
        for name, root in roots.items():
            use(root, prefix)
            print(f"Installed from {name}: run, test and build work.")


if __name__ == "__main__":
    main()
