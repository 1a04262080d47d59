#!/usr/bin/env bash
# Runs a command so that cargo builds the standard library for size, and without the text of panics, which the engine
# has nowhere to print. SIMD makes copies shorter. The other switches are unstable, so
# a toolchain that lacks them builds a larger engine instead.
set -euo pipefail
. "$(dirname "$0")/common.sh"

flags="-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none -Zinline-mir=no -Ctarget-feature=+simd128"

has_source() { [ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ]; }

add_source() {
  have rustup || return 1
  announce "adding the standard library's source with rustup (under a minute)"
  rustup component add rust-src
}

# shellcheck disable=SC2086 # One word for each flag.
if RUSTC_BOOTSTRAP=1 rustc $flags --print cfg >/dev/null 2>&1 && { has_source || add_source; }; then
  export RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="$flags"
  export CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_UNSTABLE_BUILD_STD_FEATURES=optimize_for_size
else
  announce "this toolchain cannot rebuild the standard library, so the engine will be larger than documented"
fi
exec "$@"
