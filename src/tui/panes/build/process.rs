//! A shell command that runs in the background, on a terminal of its own.
//!
//! Its output goes to the build panel. What it asks on its terminal, as ssh and gpg do, waits there
//! until the user attaches to it, so a prompt never draws over the screen or reads the page's keys.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

#[cfg(unix)]
use super::pty::Pty;

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// How long a command has to tidy up before it is killed.
const STOP_TIMEOUT: Duration = Duration::from_secs(1);

/// How much unseen output is kept to be shown on attaching.
const BACKLOG_LIMIT: usize = 8192;

/// Dropping this asks the command, and all that it started, to end.
pub struct Process(Arc<Shared>);

/// The side of a [`Process`] that waits for it, on another thread.
pub struct Monitor {
    child: Child,
    chunks: Receiver<Chunk>,
    output_closed: Option<Instant>,
    shared: Arc<Shared>,
}

pub enum ProcessEvent<'a> {
    Output(&'a [u8]),
    /// The command has begun to use its terminal.
    Asks,
}

struct Shared {
    id: u32,
    #[cfg(unix)]
    pty: Pty,
    has_ended: AtomicBool,
    stop_requested: Mutex<Option<Instant>>,
    console: Mutex<Console>,
}

#[derive(Default)]
struct Console {
    is_attached: bool,
    is_asking: bool,
    backlog: Vec<u8>,
}

/// An empty one ends its stream.
enum Chunk {
    Output(Vec<u8>),
    #[cfg(unix)]
    Terminal(Vec<u8>),
}

impl Process {
    pub fn spawn(text: &str, folder: &Path) -> io::Result<(Self, Monitor)> {
        let (output, input) = io::pipe()?;
        let mut command = Command::new("sh");
        command.arg("-c").arg(text).current_dir(folder);
        command.stdin(Stdio::null()).stdout(input.try_clone()?).stderr(input);
        let (sender, chunks) = mpsc::sync_channel(16);
        #[cfg(unix)]
        let pty = Pty::open_for(&mut command)?;
        #[cfg(unix)]
        forward(pty.reader()?, sender.clone(), Chunk::Terminal)?;
        forward(output, sender, Chunk::Output)?;
        let child = command.spawn()?;
        let shared = Arc::new(Shared {
            id: child.id(),
            #[cfg(unix)]
            pty,
            has_ended: AtomicBool::new(false),
            stop_requested: Mutex::default(),
            console: Mutex::default(),
        });
        Ok((Self(Arc::clone(&shared)), Monitor { child, chunks, output_closed: None, shared }))
    }

    pub fn is_asking(&self) -> bool {
        lock(&self.0.console).is_asking
    }

    /// Asks the command to end. The [`Monitor`] kills one that does not.
    pub fn stop(&self) {
        if !self.0.has_ended.load(Ordering::SeqCst) {
            lock(&self.0.stop_requested).get_or_insert_with(Instant::now);
            #[cfg(unix)]
            super::pty::terminate_group(self.0.id);
        }
    }

    /// Joins the user's terminal to the command's, until the command ends or the user leaves.
    #[cfg(unix)]
    pub fn attach(&self) -> io::Result<()> {
        {
            let mut console = lock(&self.0.console);
            console.is_attached = true;
            console.is_asking = false;
            let backlog = std::mem::take(&mut console.backlog);
            console.show(&backlog);
        }
        let outcome = self.relay_keys();
        lock(&self.0.console).is_attached = false;
        outcome
    }

    #[cfg(unix)]
    fn relay_keys(&self) -> io::Result<()> {
        const CTRL_C: u8 = 0x03;
        const CTRL_Z: u8 = 0x1a;
        while !self.0.has_ended.load(Ordering::SeqCst) {
            self.0.pty.follow_window_size();
            let keys = crate::tui::terminal::read(POLL_INTERVAL)?;
            if keys.contains(&CTRL_C) {
                self.stop();
                break;
            }
            if keys.contains(&CTRL_Z) {
                break;
            }
            self.0.pty.write(&keys)?;
        }
        Ok(())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Monitor {
    /// Returns when the shell has ended, even if something that it started still holds its output.
    pub fn wait(mut self, mut report: impl FnMut(ProcessEvent)) -> io::Result<ExitStatus> {
        let status = loop {
            // The end follows closely on the end of the output, and its time is shown.
            let is_ending = self.output_closed.is_some_and(|time| time.elapsed() < POLL_INTERVAL);
            let timeout = if is_ending { Duration::from_millis(1) } else { POLL_INTERVAL };
            match self.chunks.recv_timeout(timeout) {
                Ok(chunk) => self.take(chunk, &mut report),
                Err(RecvTimeoutError::Timeout) => self.notice_silent_question(&mut report),
                Err(RecvTimeoutError::Disconnected) => thread::sleep(timeout),
            }
            let stop_requested = *lock(&self.shared.stop_requested);
            if stop_requested.is_some_and(|time| time.elapsed() > STOP_TIMEOUT) {
                self.kill();
            }
            if let Some(status) = self.child.try_wait().transpose() {
                break status;
            }
        };
        let deadline = Instant::now() + STOP_TIMEOUT;
        while self.output_closed.is_none()
            && Instant::now() < deadline
            && let Ok(chunk) = self.chunks.recv_timeout(POLL_INTERVAL)
        {
            self.take(chunk, &mut report);
        }
        if lock(&self.shared.stop_requested).is_some() {
            self.kill();
        }
        self.shared.has_ended.store(true, Ordering::SeqCst);
        status
    }

    fn kill(&mut self) {
        #[cfg(unix)]
        super::pty::kill_group(self.shared.id);
        let _ = self.child.kill();
    }

    fn take(&mut self, chunk: Chunk, report: &mut impl FnMut(ProcessEvent)) {
        match chunk {
            Chunk::Output(bytes) if bytes.is_empty() => self.output_closed = Some(Instant::now()),
            Chunk::Output(bytes) => {
                let mut console = lock(&self.shared.console);
                for line in bytes.split_inclusive(|byte| *byte == b'\n') {
                    console.show(line);
                    if line.ends_with(b"\n") {
                        console.show(b"\r");
                    }
                }
                report(ProcessEvent::Output(&bytes));
            }
            #[cfg(unix)]
            Chunk::Terminal(bytes) => {
                lock(&self.shared.console).show(&bytes);
                // A bare line end only closes an answer that was not echoed.
                if !bytes.trim_ascii().is_empty() {
                    self.begin_asking(report);
                }
            }
        }
    }

    /// A script may print its question with the other output, and only read from its terminal.
    fn notice_silent_question(&self, report: &mut impl FnMut(ProcessEvent)) {
        #[cfg(unix)]
        if self.shared.pty.is_being_read() {
            self.begin_asking(report);
        }
    }

    fn begin_asking(&self, report: &mut impl FnMut(ProcessEvent)) {
        let mut console = lock(&self.shared.console);
        if !console.is_attached && !console.is_asking {
            console.is_asking = true;
            report(ProcessEvent::Asks);
        }
    }
}

impl Console {
    fn show(&mut self, bytes: &[u8]) {
        if self.is_attached {
            // The reader of keys notices a terminal that is gone.
            let _ = io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
            return;
        }
        self.backlog.extend_from_slice(bytes);
        if self.backlog.len() > 2 * BACKLOG_LIMIT {
            self.backlog.drain(..self.backlog.len() - BACKLOG_LIMIT);
        }
    }
}

fn forward(
    mut source: impl Read + Send + 'static,
    sender: SyncSender<Chunk>,
    wrap: fn(Vec<u8>) -> Chunk,
) -> io::Result<()> {
    let copy = move || {
        let mut buffer = [0; 8192];
        while let Ok(length @ 1..) = source.read(&mut buffer) {
            if sender.send(wrap(buffer[..length].to_vec())).is_err() {
                break;
            }
        }
        let _ = sender.send(wrap(Vec::new()));
    };
    thread::Builder::new().spawn(copy).map(drop)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
