#!/usr/bin/env bash
# Runs a command with Cargo set up to build for a platform, after installing what that needs.
#
#     scripts/cross.sh [--check] x86_64-linux|aarch64-linux|x86_64-windows [COMMAND ...]
#     scripts/cross.sh aarch64-linux cargo build -p htdpc
#
# It is for Debian or Ubuntu on x86-64, and needs micromamba. What it builds for Linux runs on glibc
# 2.28, a copy of which it names in HTDPC_SYSROOT. --check sets up only enough to type-check a library.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
target=$(realpath -m "${CARGO_TARGET_DIR:-$root/target}")
tools=$target/tools

from_conda() {
  micromamba create --quiet --yes --prefix "$tools/$1" -c conda-forge "${@:2}" >&2
}

# Sets one of Cargo's options for the target alone.
configure() {
  local name=CARGO_TARGET_${triple//-/_}_$1
  export "${name^^}=$2"
}

install_linker() {
  if [[ $platform == x86_64-windows ]]; then
    "$root/.ci/install" mingw >&2
    configure linker x86_64-w64-mingw32-gcc
    return
  fi
  local prefix=$tools/gcc-$platform machine=${platform%-linux}-conda-linux-gnu
  if [[ ! -x $prefix/bin/$machine-gcc ]]; then
    from_conda "gcc-$platform" "gcc_impl_$conda=15" "sysroot_$conda=2.28"
    # Conda would have every executable look for its libraries in this folder.
    sed -i 's/%{!static:-rpath [^}]*}//' "$prefix"/lib/gcc/*/*/specs
    cp --dereference "$("$prefix/bin/$machine-gcc" -print-file-name=libgcc_s.so.1)" "$prefix/$machine/sysroot/lib64"
  fi
  configure linker "$prefix/bin/$machine-gcc"
  export HTDPC_SYSROOT=$prefix/$machine/sysroot
  [[ $platform != x86_64-linux ]] || export HTDPC_STATIC_LINKER=cc
}

# Has Cargo work on Rust's library, and puts what it made in the folder that is the first argument.
# After `rustup target add`, there is no need.
make_standard_library() (
  local version built=$tools/std-$2
  version=$(rustc --version | cut -d' ' -f2)
  [[ -d $tools/rust-src-$version ]] || from_conda "rust-src-$version" --no-deps "rust-src=$version"
  export RUSTC_BOOTSTRAP=1
  export RUSTFLAGS='-Zforce-unstable-if-unmarked -Cembed-bitcode=yes --cap-lints=allow'
  cargo "${@:2}" --quiet --release --locked --target-dir "$built" \
    --manifest-path "$tools/rust-src-$version/lib/rustlib/src/rust/library/sysroot/Cargo.toml"
  mkdir -p "$1"
  cp "$built/$triple"/release/deps/*.r[lm]* "$1"
)

only_checks=false
if [[ ${1:-} == --check ]]; then
  only_checks=true
  shift
fi
platform=${1:-}
case $platform in
  x86_64-linux) triple=x86_64-unknown-linux-gnu conda=linux-64 ;;
  aarch64-linux) triple=aarch64-unknown-linux-gnu conda=linux-aarch64 ;;
  x86_64-windows) triple=x86_64-pc-windows-gnu ;;
  *)
    echo "usage: $0 [--check] x86_64-linux|aarch64-linux|x86_64-windows [COMMAND ...]" >&2
    exit 2
    ;;
esac
export CARGO_BUILD_TARGET=$triple

library=$(rustc --print target-libdir --target "$triple")
if ! $only_checks; then
  install_linker
  # A linker for this machine's own triple links the build scripts too. In a shared folder, each change
  # of platform would rebuild those, and so everything.
  export CARGO_TARGET_DIR=$target/$platform
  [[ -d $library ]] || make_standard_library "$library" build --features backtrace
elif [[ ! -d $library ]]; then
  # Types without code are no use to a build, so they stay out of the toolchain.
  types=$tools/types-$(rustc --version | cut -d' ' -f2)
  library=$types/lib/rustlib/$triple/lib
  [[ -d $library ]] || make_standard_library "$library" check --package std
  configure rustflags "--sysroot=$types"
fi
exec "${@:2}"
