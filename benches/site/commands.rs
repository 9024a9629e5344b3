//! Whole runs of the program, from a new process.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::sample::Sample;
use crate::{BINARY, Result, quantile, report};

const RUNS: usize = 3;
pub const COLD: &[&str] = &["public", ".cache", "resources"];

pub fn run(scratch: &Path, pages: usize) -> Result {
    let prose = Sample::prose(pages);
    let samples = [
        ("prose", prose),
        ("code", Sample { code: true, ..prose }),
        ("docs theme", Sample { themed: true, ..prose }),
    ];
    let root = scratch.join("site");
    for (name, sample) in samples {
        sample.write(&root)?;
        measure(&format!("build, {name}"), &root, &[BINARY, "build"], COLD)?;
        if sample.code {
            measure(
                "build, code, with the highlight cache",
                &root,
                &[BINARY, "build"],
                &["public"],
            )?;
        } else if !sample.themed {
            measure(&format!("check, {name}"), &root, &[BINARY, "check"], COLD)?;
        }
        fs::remove_dir_all(&root)?;
        if let Some(hugo) = std::env::var("HUGO").ok().filter(|_| matches!(name, "prose" | "code"))
        {
            sample.write_for_hugo(&root)?;
            measure(&format!("Hugo, {name}"), &root, &[&hugo], COLD)?;
            fs::remove_dir_all(&root)?;
        }
    }
    Ok(())
}

/// The median time of `deckle build` with no output folder and no cache.
pub fn cold_build(root: &Path) -> Result<Duration> {
    Ok(repeat(root, &[BINARY, "build"], COLD)?.0)
}

fn measure(work: &str, root: &Path, command: &[&str], removed: &[&str]) -> Result {
    let (time, kilobytes) = repeat(root, command, removed)?;
    report(work, time, &format!("{} MB", kilobytes / 1024));
    Ok(())
}

/// The median time and the highest memory, with `removed` gone before each run.
fn repeat(root: &Path, command: &[&str], removed: &[&str]) -> Result<(Duration, i64)> {
    let mut times = Vec::new();
    let mut peak = 0;
    for _ in 0..RUNS {
        let (time, kilobytes) = once(root, command, removed)?;
        times.push(time);
        peak = peak.max(kilobytes);
    }
    Ok((quantile(&mut times, 0.5), peak))
}

/// The time and the peak memory in kilobytes.
pub fn once(root: &Path, command: &[&str], removed: &[&str]) -> Result<(Duration, i64)> {
    removed
        .iter()
        .map(|name| root.join(name))
        .filter(|path| path.exists())
        .try_for_each(fs::remove_dir_all)?;
    let start = Instant::now();
    let mut program = Command::new(command[0]);
    program.args(&command[1..]).current_dir(root).env("XDG_CACHE_HOME", root.join(".cache"));
    let id = program.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.id();
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers are to values that outlive the call.
    // The standard library has no way to ask for a child's peak memory.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(id.try_into()?, &mut status, 0, &mut usage);
        usage
    };
    if status != 0 {
        return Err(format!("{command:?} failed").into());
    }
    Ok((start.elapsed(), usage.ru_maxrss))
}
