#!/usr/bin/env bash
# Runs a command with Cargo set up to build for a platform, after installing what that needs.
#
#     scripts/cross.sh x86_64-linux|aarch64-linux|x86_64-windows [COMMAND ...]
#     scripts/cross.sh aarch64-linux cargo build -p htdpc
#
# It is for Debian or Ubuntu on x86-64, and needs micromamba. What it builds for Linux runs on glibc
# 2.28, a copy of which it names in HTDPC_SYSROOT.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
tools=$(realpath -m "${CARGO_TARGET_DIR:-$root/target}/tools")

from_conda() {
  micromamba create --quiet --yes --prefix "$tools/$1" -c conda-forge "${@:2}" >&2
}

# Puts Rust's library where `rustup target add` would. Running that first saves a minute or two.
compile_standard_library() (
  local version built
  version=$(rustc --version | cut -d' ' -f2)
  [[ -d $tools/rust-src-$version ]] || from_conda "rust-src-$version" --no-deps "rust-src=$version"
  export RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$tools/std
  export RUSTFLAGS='-Zforce-unstable-if-unmarked -Cembed-bitcode=yes --cap-lints=allow'
  cargo build --quiet --release --locked --target "$triple" --features backtrace \
    --manifest-path "$tools/rust-src-$version/lib/rustlib/src/rust/library/sysroot/Cargo.toml"
  built=$CARGO_TARGET_DIR/$triple/release/deps
  mkdir -p "$1"
  cp "$built"/*.rlib "$built"/*.rmeta "$1"
)

# The argument is conda's name for the platform.
install_linux_linker() {
  local prefix=$tools/gcc-$platform machine=${platform%-linux}-conda-linux-gnu
  linker=$prefix/bin/$machine-gcc
  [[ -x $linker ]] || from_conda "gcc-$platform" "gcc_impl_$1=15" "sysroot_$1=2.28"
  export HTDPC_SYSROOT=$prefix/$machine/sysroot
}

platform=${1:-}
case $platform in
  x86_64-linux)
    triple=x86_64-unknown-linux-gnu
    install_linux_linker linux-64
    ;;
  aarch64-linux)
    triple=aarch64-unknown-linux-gnu
    install_linux_linker linux-aarch64
    ;;
  x86_64-windows)
    triple=x86_64-pc-windows-gnu linker=x86_64-w64-mingw32-gcc
    "$root/.ci/install" mingw
    ;;
  *)
    echo "usage: $0 x86_64-linux|aarch64-linux|x86_64-windows [COMMAND ...]" >&2
    exit 2
    ;;
esac
setting=CARGO_TARGET_${triple//-/_}_LINKER
export CARGO_BUILD_TARGET=$triple "${setting^^}=$linker"

library=$(rustc --print target-libdir --target "$triple")
[[ -d $library ]] || compile_standard_library "$library"
exec "${@:2}"
