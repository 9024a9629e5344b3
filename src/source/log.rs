//! The log file that a bug report can attach. It is off until [`start`] is called.
//!
//! Callers pass paths, names, counts and times, and never the text of a page.

use std::fmt::{self, Write as _};
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;
use std::{panic, process, thread};

use super::{Error, ErrorKind, Result, escape};

/// The first line of every log. Deckle writes to no file that starts otherwise.
const HEADER: &str = "# Deckle log\n";
/// A log that reaches this many bytes loses its older half.
const SIZE_LIMIT: u64 = 1024 * 1024;
const LINE_LIMIT: usize = 2000;

static LOG: OnceLock<Mutex<File>> = OnceLock::new();

/// Appends to the file at `path` for as long as the process runs.
pub fn start(path: &Path) -> Result<()> {
    let file = open(path)?;
    if LOG.set(Mutex::new(file)).is_ok() {
        record_panics();
    }
    Ok(())
}

/// Adds one line. Nothing is formatted while the log is off.
pub fn write(message: fmt::Arguments<'_>) {
    let Some(file) = LOG.get() else { return };
    let message = without_secrets(&message.to_string());
    let message = escape::printable(&message[..message.floor_char_boundary(LINE_LIMIT)]);
    let line = format!("{:.3} [{}] {message}\n", jiff::Timestamp::now(), process::id());
    // A log that cannot be written must not stop the work that it describes.
    let _ = append(&mut file.lock().unwrap_or_else(PoisonError::into_inner), &line);
}

/// Records an error that the user is shown.
pub fn error(error: &Error) {
    if LOG.get().is_some() {
        write(format_args!("{}", describe(error)));
    }
}

/// Measures a piece of work. It does not read the clock while the log is off.
pub struct Timer(Option<Instant>);

impl Timer {
    pub fn start() -> Self {
        Self(LOG.get().map(|_| Instant::now()))
    }

    /// Records what was done, and how long it took.
    pub fn finish(self, work: fmt::Arguments<'_>) {
        if let Some(started) = self.0 {
            write(format_args!("{work} in {} ms", started.elapsed().as_millis()));
        }
    }
}

fn open(path: &Path) -> Result<File> {
    let failed = |cause| Error::io("write the log", path, &cause);
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path).map_err(failed)?;
    let metadata = file.metadata().map_err(failed)?;
    if metadata.len() == 0 {
        file.write_all(HEADER.as_bytes()).map_err(failed)?;
    } else {
        let mut start = [0; HEADER.len()];
        if file.read_exact(&mut start).is_err() || start != HEADER.as_bytes() {
            let message = format!("{} exists, and is not a log of Deckle", path.display());
            let error = Error::of(ErrorKind::AlreadyExists, message);
            return Err(error.with_help("choose another name for the log"));
        }
    }
    #[cfg(unix)]
    if metadata.is_file() {
        let private = std::os::unix::fs::PermissionsExt::from_mode(0o600);
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(private);
    }
    Ok(file)
}

fn append(file: &mut File, line: &str) -> io::Result<()> {
    if file.metadata()?.len() + line.len() as u64 > SIZE_LIMIT {
        let mut newer = Vec::new();
        file.seek(io::SeekFrom::End(-(SIZE_LIMIT as i64 / 2)))?;
        file.read_to_end(&mut newer)?;
        let first_line = memchr::memchr(b'\n', &newer).map_or(newer.len(), |end| end + 1);
        file.set_len(HEADER.len() as u64)?;
        file.write_all(&newer[first_line..])?;
    }
    file.write_all(line.as_bytes())
}

fn record_panics() {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |details| {
        // A formatted message may quote a page, as that of a bad string index does.
        let reason = details.payload().downcast_ref::<&str>().unwrap_or(&"(message left out)");
        let location = details.location().map(ToString::to_string).unwrap_or_default();
        let thread = thread::current();
        let thread = thread.name().unwrap_or("worker");
        write(format_args!("panic on thread {thread} at {location}: {reason}"));
        previous(details);
    }));
}

fn describe(error: &Error) -> String {
    let mut line = format!("error {:?} from {}", error.kind, error.origin);
    if let Some(path) = &error.path {
        let _ = write!(line, " about {path}");
    }
    if let Some(at) = error.position {
        let _ = write!(line, ":{}:{}", at.line, at.column);
    }
    // The messages of these kinds name only files. Any other may quote a page.
    if matches!(error.kind, ErrorKind::NotFound | ErrorKind::PermissionDenied | ErrorKind::Io) {
        let _ = write!(line, ": {}", error.message);
    }
    line
}

/// Cuts each URL down to its scheme and host, since any other part may hold a password or a token.
fn without_secrets(text: &str) -> String {
    let mut out = String::new();
    for word in text.split_inclusive(' ') {
        let Some((scheme, rest)) = word.split_once("://") else {
            out.push_str(word);
            continue;
        };
        let authority = rest.split(['/', '?', '#', ' ']).next().unwrap_or_default();
        // An `@` further on may end a password that has a slash in it.
        let is_ambiguous = rest[authority.len()..].contains('@');
        let host = if is_ambiguous { "" } else { authority.rsplit('@').next().unwrap_or_default() };
        out.extend([scheme, "://", host, "/…", if word.ends_with(' ') { " " } else { "" }]);
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn urls_keep_only_their_host() {
        let text = "a https://me:pw@example.org/t0ken?key=1 b http://me:p/w@example.org";
        assert_eq!(without_secrets(text), "a https://example.org/… b http:///…");
    }

    #[test]
    fn a_message_that_may_quote_a_page_is_left_out() {
        let line = describe(&Error::new("`my diary` is no heading").in_file("a.md"));
        assert!(line.starts_with("error Other from src/source/log.rs:"), "{line}");
        assert!(line.ends_with(" about a.md"), "{line}");
    }

    #[test]
    fn a_full_log_keeps_its_newest_lines() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log");
        let mut file = open(&path).unwrap();
        for number in 0..1500 {
            append(&mut file, &format!("{number:01000}\n")).unwrap();
        }
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(text.len() as u64 <= SIZE_LIMIT && text.ends_with("1499\n"));
        assert!(text.strip_prefix(HEADER).unwrap().lines().all(|line| line.len() == 1000));
        assert!(open(&path).is_ok());
    }
}
