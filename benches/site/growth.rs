//! How time and memory grow with ten times the pages. The two sites take turns, so that a slow
//! spell of the machine falls on both.

use std::fs;
use std::path::Path;

use crate::commands::{COLD, once};
use crate::sample::Sample;
use crate::{BINARY, Result, quantile, report};

const TURNS: usize = 5;

pub fn run(scratch: &Path, pages: usize) -> Result {
    let prose = Sample::prose(pages);
    let flat = Sample { pages_per_section: usize::MAX, ..prose };
    let samples = [
        ("prose", prose, &["build", "check"][..]),
        ("one folder", flat, &["build", "check"]),
        ("docs theme", Sample { themed: true, ..prose }, &["build"]),
        ("docs theme, one folder", Sample { themed: true, ..flat }, &["build"]),
        ("code", Sample { code: true, ..prose }, &["build"]),
    ];
    let roots = ["small", "large"].map(|name| scratch.join(name));
    for (name, sample, commands) in samples {
        sample.write(&roots[0])?;
        Sample { pages: pages * 10, ..sample }.write(&roots[1])?;
        for command in commands {
            let mut times = [Vec::new(), Vec::new()];
            let mut peaks = [0; 2];
            for size in [0, 1].repeat(TURNS) {
                let (time, kilobytes) = once(&roots[size], &[BINARY, command], COLD)?;
                times[size].push(time);
                peaks[size] = kilobytes.max(peaks[size]);
            }
            let [small, large] = times.map(|mut times| quantile(&mut times, 0.5));
            let time = large.div_duration_f64(small);
            let memory = peaks[1] as f64 / peaks[0] as f64;
            let remark = format!(
                "{} MB; {time:.1} times the time, {memory:.1} times the memory",
                peaks[1] / 1024
            );
            report(&format!("{command}, {name}, {} pages", pages * 10), large, &remark);
        }
        roots.iter().try_for_each(fs::remove_dir_all)?;
    }
    Ok(())
}
