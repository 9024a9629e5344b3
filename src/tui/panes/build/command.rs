//! Running the site's own build command, once the user has approved it.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::Instant;

use ratatui::text::Line;
use regex::Regex;
use serde::{Deserialize, Serialize};

use super::{Report, State};
use crate::model::Config;
use crate::source::{Error, Position, Result, Severity, folders, paths, write_atomically};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;

const ROW_LIMIT: usize = 5000;
const LINE_LIMIT: u64 = 4096;

/// A place in quotes, as Hugo writes it, or one without spaces.
static PLACE: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"(?:"([^":]+)|([^\s"'(:]+)):([0-9]+)(?::([0-9]+))?"#).ok());
static COLOUR_CODE: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new("\x1b\\[[0-9;?]*[a-zA-Z]").ok());

#[derive(Default, Serialize, Deserialize)]
struct Approvals {
    version: u32,
    commands: Vec<String>,
}

/// The id of a running command. Dropping it stops the command and all that it started.
pub struct Process(Option<u32>);

impl Drop for Process {
    fn drop(&mut self) {
        if let Some(id) = self.0 {
            let _ = shell(&format!("kill -TERM -{id}")).stderr(Stdio::null()).status();
        }
    }
}

pub fn configured(config: &Config) -> Option<String> {
    let named = config.deckle.as_ref().and_then(|deckle| deckle.root.text_at("build.command"));
    named.or(config.conventions.generator_command.map(str::to_owned))
}

pub fn ask(app: &mut App) -> Result<()> {
    let command = configured(app.current_site()?.config()).ok_or_else(|| {
        Error::new("this site names no build command").with_help("set build.command in deckle.yaml")
    })?;
    let stored = std::fs::read(approvals_file(app)).unwrap_or_default();
    let mut approvals: Approvals = serde_json::from_slice(&stored).unwrap_or_default();
    if approvals.commands.contains(&command) {
        return start(app, command);
    }
    let message = format!(
        "The site's files ask for the command below. It would run in {} with all your rights. \
         Approve it only if you trust this site. You are asked again if it changes.",
        app.root.display()
    );
    // On one line and without runs of spaces, so that no part of it can be pushed out of sight.
    let shown = command.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let details = vec![Line::styled(shown, app.settings.scheme.code)];
    let question =
        Confirm::new("Run this command?", message).without_default().with_details(details);
    // A capital, so that a word typed into the wrong pane does not approve it.
    app.show(question.choice('Y', "Approve and run", move |app| {
        approvals.version = 1;
        approvals.commands.push(command.clone());
        folders::create_private(&app.state_folder())?;
        let file = approvals_file(app);
        let written = serde_json::to_vec(&approvals).map_err(io::Error::from);
        written
            .and_then(|it| write_atomically(&file, &it))
            .map_err(|cause| Error::io("write", &file, &cause))?;
        start(app, command)
    }));
    Ok(())
}

pub fn stop(app: &mut App) -> Result<()> {
    app.build.process.take().map(drop).ok_or_else(|| Error::new("no build command is running"))
}

fn approvals_file(app: &App) -> PathBuf {
    app.state_folder().join("approved.json")
}

fn start(app: &mut App, command: String) -> Result<()> {
    let failed = |cause| Error::io("run", &command, &cause);
    let (output, input) = io::pipe().map_err(failed)?;
    let streams = (input.try_clone().map_err(failed)?, input);
    let mut child = shell(&command)
        .current_dir(&app.root)
        .stdout(streams.0)
        .stderr(streams.1)
        .spawn()
        .map_err(failed)?;
    app.build.process = Some(Process(Some(child.id())));
    app.build.enter(State::Running(command.clone()), Vec::new());
    let (mailbox, root, started) = (app.mailbox.clone(), app.root.clone(), Instant::now());
    let stream = move || {
        let (mut output, mut line) = (BufReader::new(output), Vec::new());
        for _ in 0..ROW_LIMIT {
            line.clear();
            if output.by_ref().take(LINE_LIMIT).read_until(b'\n', &mut line).unwrap_or(0) == 0 {
                break;
            }
            let report = report_of(&String::from_utf8_lossy(&line), &root);
            mailbox.call(|app| add(app, report));
        }
        let ended = io::copy(&mut output, &mut io::sink()).and_then(|_| child.wait());
        ended.map_err(|cause| Error::io("wait for", "the build command", &cause))
    };
    app.spawn(stream, move |app, status| {
        app.build.process.take().into_iter().for_each(|mut ended| ended.0 = None);
        let state = match status {
            Ok(status) if status.success() => {
                State::Done(format!("{command} took {} ms", started.elapsed().as_millis()))
            }
            Ok(status) => State::Failed(format!("{command} failed ({status})")),
            Err(error) => State::Failed(error.to_string()),
        };
        let rows = std::mem::take(&mut app.build.rows);
        app.build.enter(state, rows);
        if app.build.rows.iter().all(|row| row.place.is_none()) {
            app.build.list.select(usize::MAX);
        }
        Ok(())
    });
    Ok(())
}

fn add(app: &mut App, report: Report) {
    if !report.text.is_empty() {
        app.build.rows.push(report);
        app.build.list.set_length(app.build.rows.len());
        app.build.list.select(usize::MAX);
    }
}

fn shell(command: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(command).stdin(Stdio::null());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    shell
}

/// A line jumps to the first `file:line:column` in it that names a file of the site.
fn report_of(line: &str, root: &Path) -> Report {
    let line = line.trim_end().rsplit('\r').next().unwrap_or_default().replace('\t', "  ");
    let text =
        COLOUR_CODE.as_ref().map_or(line.clone(), |code| code.replace_all(&line, "").into_owned());
    let place = PLACE.iter().flat_map(|pattern| pattern.captures_iter(&text)).find_map(|parts| {
        let file = paths::canonical(&root.join(parts.get(1).or(parts.get(2))?.as_str()));
        let number = |group| parts.get(group).and_then(|it| it.as_str().parse().ok());
        let position = Position { line: number(3)?, column: number(4).unwrap_or(1) };
        Some((paths::in_site(root, &file).filter(|_| file.is_file())?, position))
    });
    let start = text.trim_start().to_lowercase();
    let severity = match place {
        _ if start.starts_with("warn") || start.contains(": warning") => Some(Severity::Warning),
        None if !start.starts_with("error") => None,
        _ => Some(Severity::Error),
    };
    Report { severity, text: text.replace(&format!("{}/", root.display()), ""), place }
}
