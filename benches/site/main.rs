//! Deckle's benchmarks, on generated sites: `cargo bench -- [PAGES] [PART…]`.
//!
//! The parts are `commands`, `library`, `edits`, `workstation` and `growth`; without any, all but
//! the last run. Set `HUGO` to a Hugo binary to time it on the same pages.
//! `cargo bench -- /path/to/site` times that site instead.

mod commands;
mod edits;
mod growth;
mod library;
mod own;
mod sample;
mod workstation;

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

/// The program's own allocator, so that the library is measured as it ships.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const BINARY: &str = env!("CARGO_BIN_EXE_deckle");
const ROUNDS: usize = 21;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;
type Part = fn(&Path, usize) -> Result;

fn main() -> Result {
    let parts: [(&str, Part); 5] = [
        ("commands", commands::run),
        ("library", library::run),
        ("edits", edits::run),
        ("workstation", workstation::run),
        ("growth", growth::run),
    ];
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let Some(root) = arguments.iter().map(Path::new).find(|path| path.is_absolute()) {
        println!("\n{}", root.display());
        return own::run(scratch()?.path(), root);
    }
    let pages = arguments.iter().find_map(|argument| argument.parse().ok()).unwrap_or(10_000);
    let is_named = |name: &str| arguments.iter().any(|argument| argument == name);
    let runs_all = !parts.iter().any(|(name, _)| is_named(name));
    for (name, run) in
        parts.iter().filter(|(name, _)| (runs_all && *name != "growth") || is_named(name))
    {
        println!("\n{name}, {pages} pages");
        run(scratch()?.path(), pages)?;
    }
    Ok(())
}

/// In memory where possible, so that the disk's noise does not drown the program.
fn scratch() -> std::io::Result<tempfile::TempDir> {
    tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir())
}

/// The median time of `work`, which is told the number of its round.
fn median(mut work: impl FnMut(usize) -> Result) -> Result<Duration> {
    let mut times = Vec::new();
    for round in 0..ROUNDS {
        let start = Instant::now();
        work(round)?;
        times.push(start.elapsed());
    }
    Ok(quantile(&mut times, 0.5))
}

/// The time below which `share` of the samples lie.
fn quantile(samples: &mut [Duration], share: f64) -> Duration {
    samples.sort_unstable();
    samples[((samples.len() - 1) as f64 * share).round() as usize]
}

fn report(work: &str, time: Duration, remark: &str) {
    println!("  {work:<46}{:>10.1} ms  {remark}", time.as_secs_f64() * 1000.0);
}
