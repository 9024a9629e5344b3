//! The build panel: what the last build or command came to, with a row for each problem.

mod command;
mod generator;
mod process;
#[cfg(unix)]
mod pty;
mod server;

use std::sync::Arc;
use std::time::Instant;

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

pub use self::command::{attach, stops_command};

use crate::generate::Generator;
use crate::site::Site;
use crate::source::{Error, Finding, Position, Progress, Result, Severity};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::dialogs::Confirm;
use crate::tui::files;
use crate::tui::files::{ask_about_unsaved, save_all_then};
use crate::tui::model::when_current;
use crate::tui::pane::{Click, Pane, PaneId, Room};
use crate::tui::settings::Scheme;
use crate::tui::widgets::{Canvas, List, severity_mark, wrapped};

pub const ID: PaneId = PaneId("build");

pub const GLOBAL_AREAS: &[Area] = &[Area {
    title: "Building",
    context: Context::GLOBAL,
    commands: &[
        Command::new("build.run", "Build the site", |app| when_saved(app, generator::start))
            .hint("build"),
        Command::new("build.command", "Run the site's own build command", |app| {
            if app.panes.get_mut::<Build>().process.is_some() {
                app.panes.get_mut::<Build>().wants_terminal = true;
                return Ok(());
            }
            when_saved(app, |app| when_current(app, command::ask))
        }),
        Command::new("build.stop", "Stop the build command", command::stop),
        Command::new("build.serve", "Start or stop the preview server", server::toggle),
        Command::new("build.browse", "Open this page in a browser", server::browse),
    ],
}];

pub const AREAS: &[Area] = &[Area {
    title: "Build panel",
    context: ID.context(),
    commands: &[Command::new("build.open", "Go to the selected problem", open)
        .hint("go there")
        .when(|app| !app.panes.get::<Build>().rows.is_empty())],
}];

#[derive(Default)]
pub struct Build {
    list: List,
    status: BuildStatus,
    rows: Vec<OutputRow>,
    /// Whether no key has been pressed since it ended. A small window shows it until then.
    is_fresh: bool,

    /// This is kept from one build to the next, which then repeats only what has changed.
    generator: Option<Generator>,
    serving: Option<server::Serving>,
    process: Option<process::Process>,
    wants_terminal: bool,
}

#[derive(Default)]
enum BuildStatus {
    #[default]
    NotRun,
    Building(Arc<Progress>),
    Running(String),
    Done(String),
    Failed(String),
}

/// A problem, a notice, or a line of a command's output.
struct OutputRow {
    severity: Option<Severity>,
    text: String,
    place: Option<(String, Position)>,
}

impl From<&Finding> for OutputRow {
    fn from(finding: &Finding) -> Self {
        let place = (finding.path.clone(), Position { line: finding.line, column: finding.column });
        Self { severity: Some(finding.severity), text: finding.to_string(), place: Some(place) }
    }
}

impl From<&Error> for OutputRow {
    fn from(error: &Error) -> Self {
        let position = error.position.unwrap_or(Position { line: 1, column: 1 });
        let place = error.path.clone().map(|path| (path, position));
        Self { severity: Some(Severity::Error), text: error.to_string(), place }
    }
}

impl Pane for Build {
    fn new(_: &Arc<Site>) -> Self {
        Self::default()
    }

    fn title(_: &App, _: usize) -> Line<'static> {
        "Build".into()
    }

    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
        draw(app, canvas, inner);
    }

    fn size(app: &App, room: &Room) -> u16 {
        let build = app.panes.get::<Self>();
        let rows = 1 + build.rows.len();
        let size = room.strip(rows);
        if (build.is_running() || build.is_fresh) && !room.layout.is_zoomed {
            return size.max(Room::framed(rows, room.whole.height / 6));
        }
        size
    }

    fn tick(app: &mut App, now: Instant) {
        server::tick(app, now);
    }

    fn click(app: &mut App, click: Click) -> Result<()> {
        if app.panes.get_mut::<Build>().list.click(click.at) { open(app) } else { Ok(()) }
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn shows_progress(&self) -> bool {
        self.is_running()
    }

    fn status(&self, scheme: &Scheme) -> Option<Span<'static>> {
        Some(Span::styled(format!("  ↗ {}", self.server_address()?), scheme.link))
    }

    fn before_key(&mut self) {
        self.is_fresh = false;
    }
}

impl Build {
    pub fn is_running(&self) -> bool {
        matches!(self.status, BuildStatus::Building(_) | BuildStatus::Running(_))
    }

    /// Whether the event loop is to [`attach`] the running command.
    pub fn wants_terminal(&self) -> bool {
        self.wants_terminal
    }

    pub fn server_address(&self) -> Option<String> {
        self.serving.as_ref().map(server::Serving::address)
    }

    fn enter(&mut self, status: BuildStatus, rows: Vec<OutputRow>) {
        self.list = List::new(rows.len());
        self.list.select(rows.iter().position(|row| row.place.is_some()).unwrap_or(0));
        self.status = status;
        self.rows = rows;
        self.is_fresh = true;
    }
}

fn when_saved(app: &mut App, start: fn(&mut App) -> Result<()>) -> Result<()> {
    app.model.require_loaded()?;
    files::require_site_folder(app)?;
    if app.panes.get_mut::<Build>().is_running() {
        return Err(Error::new("a build is already running"));
    }
    if app.files.documents.unsaved_paths().is_empty() {
        return start(app);
    }
    let question = ask_about_unsaved(app, "Build")
        .choice('y', "Save and build", move |app| save_all_then(app, start))
        .choice('n', "Build what is on disk", start);
    app.show(question);
    Ok(())
}

/// A row that names no place is shown in full, since the panel may have cut it.
fn open(app: &mut App) -> Result<()> {
    let build = app.panes.get::<Build>();
    match build.list.selected().map(|row| &build.rows[row]) {
        Some(OutputRow { place: Some((path, position)), .. }) => {
            app.open_at(&path.clone(), *position)?
        }
        Some(OutputRow { text, .. }) => app.show(Confirm::new("Build", text)),
        None => {}
    }
    Ok(())
}

fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
    let is_focused = app.layout.focus == ID;
    app.panes.get_mut::<Build>().list.set_plain(!is_focused);
    let build = app.panes.get::<Build>();
    let scheme = canvas.scheme.clone();

    let mut summary = wrapped(&summary(app), usize::from(inner.width) - 2);
    summary.truncate(if build.rows.is_empty() { inner.height.into() } else { 1 });
    canvas.lines(inner.inner(Margin::new(1, 0)), summary);
    let rest = Rect { y: inner.y + 1, height: inner.height - 1, ..inner };
    build.list.draw(canvas, rest, is_focused, |index| {
        let OutputRow { severity, text, .. } = &build.rows[index];
        let mark = severity.map_or(Span::raw(" "), |severity| severity_mark(severity, &scheme));
        Line::from(vec![mark, Span::raw(" "), Span::raw(text)]).into()
    });
}

fn summary(app: &App) -> Line<'_> {
    const BAR: usize = 24;
    let scheme = &app.settings.scheme;
    let spans = match &app.panes.get::<Build>().status {
        BuildStatus::NotRun => {
            let output = &app.model.site.config().folders.output;
            let mut text = format!("{} builds the site into {output}/", app.key_for("build.run"));
            if let Some(command) = command::configured(app.model.site.config()) {
                text += &format!(" · {} runs {command}", app.key_for("build.command"));
            }
            text += &format!(" · {} serves a live preview", app.key_for("build.serve"));
            vec![Span::styled(text, scheme.muted)]
        }
        BuildStatus::Building(progress) => {
            let (stage, done, total) = progress.read();
            let filled = done * BAR / total.max(1);
            vec![
                Span::styled("█".repeat(filled), scheme.accent),
                Span::styled("░".repeat(BAR - filled), scheme.border),
                Span::raw(if total == 0 {
                    " Building…".to_owned()
                } else {
                    format!(" {stage} {done}/{total}")
                }),
            ]
        }
        BuildStatus::Running(command)
            if app.panes.get::<Build>().process.as_ref().is_some_and(|it| it.is_asking()) =>
        {
            let answer = format!("{} answers", app.key_for("build.command"));
            let stop = format!("{} stops", app.key_for("build.stop"));
            vec![
                Span::styled(format!("! Asks on the terminal: {answer}, {stop}  "), scheme.warning),
                Span::raw(command),
            ]
        }
        BuildStatus::Running(command) => {
            let stop = format!("  {} stops it", app.key_for("build.stop"));
            vec![
                Span::styled("Running ", scheme.accent),
                Span::raw(command),
                Span::styled(stop, scheme.muted),
            ]
        }
        BuildStatus::Done(text) => vec![Span::styled("✓ ", scheme.success), Span::raw(text)],
        BuildStatus::Failed(text) => vec![Span::styled("✗ ", scheme.error), Span::raw(text)],
    };
    spans.into()
}
