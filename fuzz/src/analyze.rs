//! Fuzzes `analyze`. The first byte chooses the system, and the rest is the script. See `docs/limits.md`.
#![no_main]

mod invariants;

use whycast_core::Dialect;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [system, script @ ..] = input {
        invariants::check(&String::from_utf8_lossy(script), Dialect::ALL[usize::from(*system) % Dialect::ALL.len()]);
    }
});
