//! Running the site's own build command, once the user has approved it.

use std::io;
use std::path::Path;
use std::sync::LazyLock;
use std::time::Instant;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::text::Line;
use regex::Regex;

use super::process::{Process, ProcessEvent};
use super::{Build, BuildStatus, OutputRow};
use crate::model::Config;
use crate::source::{Approvals, Error, Position, Result, Severity, paths};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::jobs::Event;
use crate::tui::keys::Key;
use crate::tui::settings::Lookup;
use crate::tui::vim::Mode;

const ROW_LIMIT: usize = 5000;
const LINE_LIMIT: usize = 4096;

/// A place in quotes, as Hugo writes it, or one without spaces.
static PLACE: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"(?:"([^":]+)|([^\s"'(:]+)):([0-9]+)(?::([0-9]+))?"#).ok());
static COLOUR_CODE: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new("\x1b\\[[0-9;?]*[a-zA-Z]").ok());

pub fn configured(config: &Config) -> Option<String> {
    let named = config.deckle.as_ref().and_then(|deckle| deckle.root.text_at("build.command"));
    named.or(config.conventions.generator_command.map(str::to_owned))
}

pub fn ask(app: &mut App) -> Result<()> {
    let command = configured(app.current_site()?.config()).ok_or_else(|| {
        Error::new("this site names no build command").with_help("set build.command in deckle.yaml")
    })?;
    if approvals(app).allows(&command) {
        return start(app, command);
    }
    ask_to_approve(app, command, start);
    Ok(())
}

pub fn ask_to_approve(app: &mut App, command: String, next: fn(&mut App, String) -> Result<()>) {
    let message = format!(
        "The site's files ask for the command below. It would run in {} with all your rights. \
         Approve it only if you trust this site. You are asked again if it changes.",
        app.model.root().display()
    );
    // It is shown on one line and without runs of spaces, so that no part of it can be pushed out
    // of sight.
    let shown = command.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let details = vec![Line::styled(shown, app.settings.scheme.code)];
    let question =
        Confirm::new("Run this command?", message).without_default().with_details(details);
    // A capital, so that a word typed into the wrong pane does not approve it.
    app.show(question.choice('Y', "Approve and run", move |app| {
        approvals(app).approve(&command)?;
        next(app, command)
    }));
}

pub fn stop(app: &mut App) -> Result<()> {
    let process = app.panes.get_mut::<Build>().process.as_ref();
    process.ok_or_else(|| Error::new("no build command is running"))?.stop();
    Ok(())
}

/// Lets Ctrl-C stop a running command from the text as well, where it has no selection to copy.
pub fn stops_command(app: &mut App, event: &Event) -> bool {
    let Event::Input(input) = event else { return false };
    let interrupt = Key::from(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL));
    if app.panes.get_mut::<Build>().process.is_none()
        || input.as_key_event().map(Key::from) != Some(interrupt)
    {
        return false;
    }
    let contexts = app.contexts();
    let is_prefix =
        matches!(app.settings.keymap.lookup(&contexts, &[interrupt]), Lookup::Incomplete);
    let has_selection = app.active_editor().is_some_and(|text| !text.selection().is_empty());
    let is_in_use = is_prefix
        || has_selection
        || !app.input.pending_keys().is_empty()
        || !app.dialogs.is_empty()
        || app.mode() == Some(Mode::Insert);
    !is_in_use && stop(app).is_ok()
}

/// Gives the running command the terminal, which the event loop has freed.
pub fn attach(app: &mut App) {
    app.dialogs.take_message();
    let build = app.panes.get_mut::<Build>();
    build.wants_terminal = false;
    #[cfg(unix)]
    if let (Some(process), BuildStatus::Running(command)) = (&build.process, &build.status) {
        use std::io::Write;
        let _keys = crate::tui::terminal::keep_keys();
        let command = crate::source::escape::printable(command);
        let heading =
            format!("\r\n$ {command}\r\n(Ctrl-C stops it; Ctrl-Z goes back to Deckle)\r\n");
        let outcome = io::stdout().write_all(heading.as_bytes()).and_then(|()| process.attach());
        app.report(outcome.map_err(|cause| Error::io("use", "the terminal", &cause)));
    }
}

pub fn approvals(app: &App) -> Approvals {
    Approvals::new(app.model.state_folder())
}

fn start(app: &mut App, command: String) -> Result<()> {
    let (process, monitor) = Process::spawn(&command, app.model.root())
        .map_err(|cause| Error::io("run", &command, &cause))?;
    app.panes.get_mut::<Build>().process = Some(process);
    app.panes.get_mut::<Build>().enter(BuildStatus::Running(command.clone()), Vec::new());
    let mailbox = app.jobs.mailbox();
    let root = app.model.root().to_owned();
    let started = Instant::now();
    let stream = move || {
        let mut lines = Lines::default();
        let send = |line: String| {
            let row = row_of(&line, &root);
            mailbox.call(|app| add(app, row));
        };
        let status = monitor.wait(|event| match event {
            ProcessEvent::Output(bytes) => lines.push(bytes, send),
            ProcessEvent::Asks => _ = mailbox.call(move |app| offer_terminal(app, started)),
        });
        lines.push(b"\n", send);
        status.map_err(|cause| Error::io("wait for", "the build command", &cause))
    };
    app.jobs.spawn("Running the build command", stream, move |app, status| {
        let build = app.panes.get_mut::<Build>();
        build.process = None;
        build.wants_terminal = false;
        let state = match status {
            Ok(status) if status.success() => {
                BuildStatus::Done(format!("{command} took {} ms", started.elapsed().as_millis()))
            }
            Ok(status) => BuildStatus::Failed(format!("{command} failed ({status})")),
            Err(error) => BuildStatus::Failed(error.to_string()),
        };
        let rows = std::mem::take(&mut build.rows);
        build.enter(state, rows);
        if build.rows.iter().all(|row| row.place.is_none()) {
            build.list.select(usize::MAX);
        }
        Ok(())
    });
    Ok(())
}

fn add(app: &mut App, row: OutputRow) {
    if !row.text.is_empty() {
        let build = app.panes.get_mut::<Build>();
        build.rows.push(row);
        build.list.set_length(build.rows.len());
        build.list.select(usize::MAX);
    }
}

/// A user who has gone back to typing keeps the keys, and the panel says how to answer.
fn offer_terminal(app: &mut App, started: Instant) {
    if app.input.last_input() <= started {
        app.panes.get_mut::<Build>().wants_terminal = true;
    } else {
        let key = app.key_for("build.command");
        app.warn(format!("The build command asks on the terminal; {key} gives it the keys"));
    }
}

/// Cuts output into lines, as many and as long as the panel keeps.
#[derive(Default)]
struct Lines {
    unfinished: Vec<u8>,
    count: usize,
}

impl Lines {
    fn push(&mut self, bytes: &[u8], send: impl Fn(String)) {
        for piece in bytes.split_inclusive(|byte| *byte == b'\n') {
            if self.count == ROW_LIMIT {
                return;
            }
            self.unfinished.extend_from_slice(piece);
            if piece.ends_with(b"\n") || self.unfinished.len() >= LINE_LIMIT {
                send(String::from_utf8_lossy(&self.unfinished).into_owned());
                self.unfinished.clear();
                self.count += 1;
            }
        }
    }
}

/// A line jumps to the first `file:line:column` in it that names a file of the site.
fn row_of(line: &str, root: &Path) -> OutputRow {
    let line = line.trim_end().rsplit('\r').next().unwrap_or_default().replace('\t', "  ");
    let text =
        COLOUR_CODE.as_ref().map_or(line.clone(), |code| code.replace_all(&line, "").into_owned());
    let place = PLACE.iter().flat_map(|pattern| pattern.captures_iter(&text)).find_map(|parts| {
        let file = paths::canonical(&root.join(parts.get(1).or(parts.get(2))?.as_str()));
        let number = |group| parts.get(group).and_then(|it| it.as_str().parse().ok());
        let position = Position { line: number(3)?, column: number(4).unwrap_or(1) };
        let path = paths::in_site(root, &file)?;
        file.is_file().then_some((path, position))
    });
    let start = text.trim_start().to_lowercase();
    let severity = match place {
        _ if start.starts_with("warn") || start.contains(": warning") => Some(Severity::Warning),
        None if !start.starts_with("error") => None,
        _ => Some(Severity::Error),
    };
    OutputRow { severity, text: text.replace(&format!("{}/", root.display()), ""), place }
}
