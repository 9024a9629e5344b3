//! The real program in a pseudo-terminal: from a key to its letter on the screen.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::sample::{self, Sample};
use crate::{BINARY, ROUNDS, Result, commands, quantile, report};

const ROWS: u16 = 45;
const COLUMNS: u16 = 160;
const KEYS: usize = 400;
/// Several times as fast as anyone types.
const KEY_PAUSE: Duration = Duration::from_millis(15);
const FORM: &[u8] = b"\x14";
const SAVE: &[u8] = b"\x13";
const F5: &[u8] = b"\x1b[15~";

pub fn run(scratch: &Path, pages: usize) -> Result {
    let sample = Sample { themed: true, ..Sample::prose(pages) };
    let root = scratch.join("site");
    sample.write(&root)?;
    let mut starts = Vec::new();
    for round in 0..7 {
        let start = Instant::now();
        let mut terminal =
            Terminal::start(&root, &sample.path(0), &scratch.join(format!("start{round}")))?;
        terminal.wait_for("Part 0")?;
        terminal.type_letter(b'q')?;
        starts.push(start.elapsed());
    }
    report("start until the page shows a typed letter", quantile(&mut starts, 0.5), "");
    rebuilds(scratch, Sample::prose(pages), "prose")?;
    rebuilds(scratch, sample, "docs")?;
    let places: [(&str, usize, &[u8]); 3] = [
        ("100 KB", 100_000, b""),
        ("1 MB", 1_000_000, b""),
        ("100 KB, in the title", 100_000, FORM),
    ];
    for (name, size, focus) in places {
        let mut text = "---\ntitle: Long\n---\n".to_owned();
        let parts = (0..).map(|part| sample.part(part, part));
        text.extend(parts.scan(0, |total, part| {
            (std::mem::replace(total, *total + part.len()) < size).then_some(part)
        }));
        sample::write(&root, "content/long.md", &text)?;
        let mut terminal = Terminal::start(&root, "content/long.md", &scratch.join(name))?;
        terminal.wait_for("Section 1")?;
        terminal.keys.write_all(&[focus, F5].concat())?;
        let mut times = Vec::new();
        for letter in b"quay wall ".iter().cycle().take(KEYS) {
            thread::sleep(KEY_PAUSE);
            times.push(terminal.type_letter(*letter)?);
        }
        let median = quantile(&mut times, 0.5).as_secs_f64() * 1000.0;
        report(
            &format!("key to frame, 99%, {name}"),
            quantile(&mut times, 0.99),
            &format!("median {median:.1} ms"),
        );
        let _ = std::fs::remove_dir_all(root.join("public"));
    }
    Ok(())
}

/// From F5 until the build panel has the result, after a letter was typed and saved.
fn rebuilds(scratch: &Path, sample: Sample, name: &str) -> Result {
    let root = scratch.join(name);
    sample.write(&root)?;
    let cold = commands::cold_build(&root)?;
    let mut terminal = Terminal::start(&root, &sample.path(0), &scratch.join("home"))?;
    terminal.wait_for("Section 1")?;
    let mut times = Vec::new();
    for _ in 0..=ROUNDS {
        terminal.type_letter(b'q')?;
        terminal.keys.write_all(SAVE)?;
        thread::sleep(Duration::from_millis(300));
        terminal.output.try_iter().for_each(|bytes| terminal.screen.process(&bytes));
        let start = Instant::now();
        terminal.keys.write_all(F5)?;
        terminal.wait_until(|screen| !screen.contents().contains(" written"))?;
        terminal.wait_until(|screen| screen.contents().contains(" written"))?;
        times.push(start.elapsed());
    }
    let again = quantile(&mut times[1..], 0.5);
    let share = format!("1/{:.0} of a cold build", cold.div_duration_f64(again));
    report(&format!("F5 after an edit to one page's text, {name}"), again, &share);
    Ok(())
}

struct Terminal {
    program: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    fn start(root: &Path, page: &str, home: &Path) -> Result<Self> {
        let pair = native_pty_system().openpty(PtySize {
            rows: ROWS,
            cols: COLUMNS,
            ..PtySize::default()
        })?;
        let mut command = CommandBuilder::new(BINARY);
        command.arg(page);
        command.cwd(root);
        command.env("TERM", "xterm-256color");
        ["XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"]
            .iter()
            .for_each(|name| command.env(name, home));
        let program = pair.slave.spawn_command(command)?;
        let mut reader = pair.master.try_clone_reader()?;
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = [0; 65536];
            while reader
                .read(&mut bytes)
                .is_ok_and(|length| length > 0 && sender.send(bytes[..length].to_vec()).is_ok())
            {
            }
        });
        let keys = pair.master.take_writer()?;
        Ok(Self {
            program,
            keys,
            output,
            screen: vt100::Parser::new(ROWS.try_into()?, COLUMNS.try_into()?, 0),
            _master: pair.master,
        })
    }

    fn wait_until(&mut self, is_done: impl Fn(&vt100::Screen) -> bool) -> Result {
        while !is_done(self.screen.screen()) {
            let bytes = self.output.recv_timeout(Duration::from_secs(60));
            self.screen.process(
                &bytes.map_err(|_| format!("stuck at:\n{}", self.screen.screen().contents()))?,
            );
        }
        Ok(())
    }

    fn wait_for(&mut self, text: &str) -> Result {
        self.wait_until(|screen| screen.contents().contains(text) && !screen.hide_cursor())
    }

    /// The time until the cursor stands behind the letter. It moves on, or else its line scrolls.
    fn type_letter(&mut self, letter: u8) -> Result<Duration> {
        self.output.try_iter().for_each(|bytes| self.screen.process(&bytes));
        let place = |screen: &vt100::Screen| {
            let (row, column) = screen.cursor_position();
            let shown =
                screen.cell(row, column.saturating_sub(1)).map(|cell| cell.contents().to_owned());
            (
                row,
                column,
                shown.unwrap_or_default(),
                screen.contents_between(row, column.saturating_sub(3), row, column),
            )
        };
        let before = place(self.screen.screen());
        let start = Instant::now();
        self.keys.write_all(&[letter])?;
        self.wait_until(|screen| {
            let now = place(screen);
            now != before && (now.2.as_bytes() == [letter] || letter == b' ')
        })?;
        Ok(start.elapsed())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.program.kill();
        let _ = self.program.wait();
    }
}
