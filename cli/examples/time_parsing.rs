//! Parses the script on standard input, for `make bench`. Prints the statements read and the best time in nanoseconds.

use std::hint::black_box;
use std::io;
use std::time::Instant;

use whycast_core::Dialect;
use whycast_core::playground::parsing::count_readable;

/// The command line's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const PASSES: usize = 30;

fn main() -> io::Result<()> {
    let sql = io::read_to_string(io::stdin())?;
    let pass = |_| {
        let started = Instant::now();
        let statements = count_readable(black_box(&sql), Dialect::Postgres);
        (started.elapsed(), statements)
    };
    let (best, statements) = (0..PASSES).map(pass).min().unwrap_or_default();
    println!("{statements} {}", best.as_nanos());
    Ok(())
}
