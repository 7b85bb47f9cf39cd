#!/usr/bin/env python3
"""Make the release archives and their checksums in target/dist. It publishes nothing.

Each archive has the command for one platform, the runtimes for the others, the completions, the man
pages and the licences. scripts/cross.sh says what the machine needs.
"""
import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
TARGET = Path(os.getenv("CARGO_TARGET_DIR", CHECKOUT / "target")).resolve()
DIST = TARGET / "dist"
HOST = "x86_64-linux"
PLATFORMS = [HOST, "aarch64-linux", "x86_64-windows"]
OLDEST_GLIBC = (2, 28)
COMPLETIONS = {
    "bash": "bash-completion/completions/htdpc",
    "elvish": "elvish/lib/htdpc.elv",
    "fish": "fish/vendor_completions.d/htdpc.fish",
    "powershell": "powershell/htdpc.ps1",
    "zsh": "zsh/site-functions/_htdpc",
}
LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)

Word = str | Path


@dataclass
class Build:
    runtimes: Path
    command: Path | None


def output(*command: Word) -> str:
    environment = {name: value for name, value in os.environ.items() if name != "HTDPC_NO_ARCHIVE"}
    return subprocess.run(command, cwd=CHECKOUT, env=environment, check=True, text=True, stdout=subprocess.PIPE).stdout


def cross(platform: str, *command: Word) -> str:
    return output(CHECKOUT / "scripts/cross.sh", platform, *command)


def sysroot(platform: str) -> Path:
    """The old C library that the builds for a Linux platform link against."""
    return Path(cross(platform, "printenv", "HTDPC_SYSROOT").strip())


def build(platform: str, profile: str, with_command: bool) -> Build:
    # The build script links the runtimes, so a check is enough to get those.
    lines = cross(platform, "cargo", "build" if with_command else "check", "--locked", "--package", "htdpc",
                  "--profile", profile, "--message-format", "json-render-diagnostics")
    messages = [json.loads(line) for line in lines.splitlines()]
    [out] = [it["out_dir"] for it in messages if "HTDPC_FINGERPRINT" in dict(it.get("env", []))]
    commands = [Path(it["executable"]) for it in messages if it.get("executable")]
    return Build(Path(out, "runtimes"), commands[0] if with_command else None)


def copy_runtimes(built: Build, platform: str, prefix: Path) -> Path:
    """Puts the runtimes where the command in the `bin` folder of `prefix` looks for them."""
    folder = prefix / "lib/htdpc"
    shutil.copytree(built.runtimes, folder / platform, dirs_exist_ok=True)
    return folder


def require_portable(executable: Path) -> None:
    needs = output("readelf", "--dynamic", "--version-info", executable)
    if any((int(major), int(minor)) > OLDEST_GLIBC for major, minor in re.findall(r"GLIBC_(\d+)\.(\d+)", needs)):
        raise SystemExit(f"error: {executable} needs a C library newer than {OLDEST_GLIBC}")
    if re.search(r"\((RPATH|RUNPATH)\)", needs):
        raise SystemExit(f"error: {executable} looks for libraries in a folder of this machine")


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def write_help(htdpc: Path, share: Path) -> None:
    for shell, name in COMPLETIONS.items():
        write(share / name, output(htdpc, "completions", shell))
    write(share / "man/man1/htdpc.1", output(htdpc, "man"))
    listing = output(htdpc, "--help").partition("Commands:\n")[2].partition("\n\n")[0]
    for command in set(re.findall(r"^  (\w+)", listing, re.MULTILINE)) - {"help"}:
        write(share / f"man/man1/htdpc-{command}.1", output(htdpc, "man", command))


def write_licences(folder: Path) -> None:
    """Covers every platform, since an archive has the runtimes of them all."""
    triples = [f"--target={cross(platform, 'printenv', 'CARGO_BUILD_TARGET').strip()}" for platform in PLATFORMS]
    tree = output("cargo", "tree", "--locked", "--package=htdpc", "--edges=normal", "--prefix=none", *triples)
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    platforms = [triple.replace("--target", "--filter-platform") for triple in triples]
    packages = json.loads(output("cargo", "metadata", "--locked", "--format-version=1", *platforms))["packages"]
    index = []
    for package in packages:
        if package["source"] and (package["name"], package["version"]) in linked:
            name = f"{package['name']}-{package['version']}"
            index.append(f"{name}\t{package['license']}\t{package['repository'] or ''}\n")
            for file in Path(package["manifest_path"]).parent.iterdir():
                if LICENCE_FILE.match(file.name):
                    (folder / name).mkdir(parents=True, exist_ok=True)
                    (shutil.copytree if file.is_dir() else shutil.copyfile)(file, folder / name / file.name)
    write(folder / "crates.tsv", "".join(sorted(index)))
    rust = Path(output("rustc", "--print=sysroot").strip())
    shutil.copyfile(rust / "share/doc/rust/COPYRIGHT-library.html", folder / "rust.html")
    shutil.copyfile(CHECKOUT / "docs/font-licence.txt", folder / "fonts.txt")
    shutil.copyfile("/usr/share/doc/mingw-w64-common/copyright", folder / "mingw-w64.txt")
    shutil.copytree(sysroot(HOST) / "usr/share/licenses/glibc", folder / "glibc")
    shutil.copytree(sysroot(HOST).parent.parent / "share/licenses/gcc", folder / "libgcc")


def pack(prefix: Path, platform: str) -> Path:
    def disown(member: tarfile.TarInfo) -> tarfile.TarInfo:
        return member.replace(uid=0, gid=0, uname="", gname="", deep=False)

    if platform.endswith("windows"):
        path = DIST / f"{prefix.name}.zip"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
            for file in sorted(prefix.rglob("*")):
                zipped.write(file, file.relative_to(prefix.parent))
    else:
        path = DIST / f"{prefix.name}.tar.gz"
        with tarfile.open(path, "w:gz", compresslevel=6) as tar:
            tar.add(prefix, prefix.name, filter=disown)
    return path


def release(profile: str, scratch: Path) -> None:
    builds = {platform: build(platform, profile, with_command=True) for platform in PLATFORMS}
    commands = {platform: built.command for platform, built in builds.items() if built.command}
    version = output(commands[HOST], "--version").split()[1]
    common = scratch / "common"
    write_help(commands[HOST], common / "share")
    write_licences(common / "share/doc/htdpc/licences")
    shutil.copytree(CHECKOUT / "docs", common / "docs")
    for name in ("README.md", "LICENSE-APACHE", "LICENSE-MIT"):
        shutil.copyfile(CHECKOUT / name, common / name)
    sums = []
    for platform, command in commands.items():
        if platform.endswith("linux"):
            for executable in (command, *builds[platform].runtimes.iterdir()):
                require_portable(executable)
        prefix = scratch / f"htdpc-{version}-{platform}"
        shutil.copytree(common, prefix)
        (prefix / "bin").mkdir()
        shutil.copy(command, prefix / "bin")
        # The command has its own platform's runtimes inside it.
        for other in set(PLATFORMS) - {platform}:
            copy_runtimes(builds[other], other, prefix)
        archive = pack(prefix, platform)
        shutil.rmtree(prefix)
        sums.append(f"{hashlib.sha256(archive.read_bytes()).hexdigest()}  {archive.name}\n")
        print(archive)
    write(DIST / "SHA256SUMS", "".join(sums))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--profile", default="release", help="Cargo's profile; dev is far quicker, for a trial")
    parser.add_argument("--runtimes-only", choices=PLATFORMS, help="make only the runtimes for this target")
    options = parser.parse_args()
    DIST.mkdir(parents=True, exist_ok=True)
    if platform := options.runtimes_only:
        folder = copy_runtimes(build(platform, options.profile, with_command=False), platform, DIST)
        print(f"export HTDPC_RUNTIMES={folder}")
    else:
        with tempfile.TemporaryDirectory(dir=DIST) as scratch:
            release(options.profile, Path(scratch))


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        raise SystemExit(f"error: {failure}") from None
