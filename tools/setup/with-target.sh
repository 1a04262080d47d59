#!/usr/bin/env bash
# Runs a command with a Rust toolchain that can compile for TARGET: with-target.sh TARGET COMMAND...
# That is the usual toolchain where it has the target or rustup can add it. Otherwise it is Debian's,
# which builds the standard library from source.
set -euo pipefail
. "$(dirname "$0")/common.sh"
target=$1
shift

has_target() { [ -d "$(rustc --print target-libdir --target "$target")" ]; }

has_debian_toolchain() {
  [ -x /usr/bin/cargo ] && have wasm-ld-22 && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]
}

add_with_rustup() {
  have rustup || return 1
  announce "adding the $target target with rustup (under a minute)"
  rustup target add "$target"
}

use_debian_toolchain() {
  # Only these two go first on PATH: all of /usr/bin would also shadow the person's Node.js.
  mkdir -p "$cache/debian-rust"
  ln -sf /usr/bin/cargo /usr/bin/rustc "$cache/debian-rust/"
  export PATH="$cache/debian-rust:$PATH" RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
  case $target in
    *-none) export CARGO_UNSTABLE_BUILD_STD=core,alloc ;;
    *) export CARGO_UNSTABLE_BUILD_STD=std,panic_abort ;;
  esac
}

if has_target; then
  :
elif has_debian_toolchain; then
  use_debian_toolchain
elif ! add_with_rustup; then
  apt_install "a Rust toolchain for $target" rustc-web cargo-web rust-web-src lld-22
  use_debian_toolchain
fi
exec "$@"
