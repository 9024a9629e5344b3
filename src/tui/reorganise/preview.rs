//! Showing what a plan will do, and asking whether to go ahead.

use std::rc::Rc;

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::plans;
use crate::refactor::{DiffKind, DiffLine, FileChange, Plan};
use crate::source::{Result, Severity, Splice, counted};
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::settings::Scheme;
use crate::tui::widgets::severity_mark;

/// Nobody reads further, and making the rest would hold up the screen.
const FILES_SHOWN: usize = 400;
const URLS_SHOWN: usize = 8;
/// The bytes of a long line that show on each side of what changes in it.
const REACH: usize = 40;

type Callback = Rc<dyn Fn(&mut App) -> Result<()>>;

/// Shows the plan, and applies it if the user agrees.
pub fn propose(app: &mut App, plan: Plan) -> Result<()> {
    plan.check_paths(&app.root)?;
    app.show(question(app, plan, Rc::new(|_| Ok(()))));
    Ok(())
}

/// A plan that can be made with or without redirects from the URLs that it changes.
pub struct Offer {
    make: Rc<dyn Fn(bool) -> Result<Plan>>,
    redirects: bool,
    plan: Plan,
    add_choices: Rc<dyn Fn(Confirm) -> Confirm>,
    on_applied: Callback,
}

impl Offer {
    pub fn new(app: &App, make: impl Fn(bool) -> Result<Plan> + 'static) -> Result<Self> {
        let plan = make(false)?;
        plan.check_paths(&app.root)?;
        Ok(Self {
            make: Rc::new(make),
            redirects: false,
            plan,
            add_choices: Rc::new(|question| question),
            on_applied: Rc::new(|_| Ok(())),
        })
    }

    pub fn with_choices(self, add: impl Fn(Confirm) -> Confirm + 'static) -> Self {
        Self { add_choices: Rc::new(add), ..self }
    }

    pub fn after_applying(self, action: impl Fn(&mut App) -> Result<()> + 'static) -> Self {
        Self { on_applied: Rc::new(action), ..self }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn show(mut self, app: &mut App) {
        let plan = std::mem::take(&mut self.plan);
        let has_urls = !plan.urls.is_empty();
        let label = format!("[{}] Redirect the old URLs", if self.redirects { 'x' } else { ' ' });
        let mut dialog = (self.add_choices)(question(app, plan, Rc::clone(&self.on_applied)));
        if has_urls {
            dialog = dialog.choice('r', label, move |app| {
                app.announce("Planning the change", move |app| {
                    let redirects = !self.redirects;
                    Self { plan: (self.make)(redirects)?, redirects, ..self }.show(app);
                    Ok(())
                });
                Ok(())
            });
        }
        app.show(dialog);
    }
}

fn question(app: &App, mut plan: Plan, on_applied: Callback) -> Confirm {
    plan.warn_of_new_faults(&app.model.site);
    dialog(app, &plan).choice('y', "Apply", move |app| {
        let doing = format!("Changing {}", counted(plan.files.len(), "file"));
        app.announce(
            &doing,
            move |app| {
                if plans::apply(app, &plan)? { on_applied(app) } else { Ok(()) }
            },
        );
        Ok(())
    })
}

/// The plan's warnings, URLs and diff, without any answer yet.
pub fn dialog(app: &App, plan: &Plan) -> Confirm {
    let scheme = &app.settings.scheme;
    let mut message = plan.summary();
    if !plan.urls.is_empty() {
        message += &format!(" · {} changed", counted(plan.urls.len(), "URL"));
    }
    if let unsaved @ [_, ..] = &plans::unsaved_in(app, plan)[..] {
        message += &format!("\nThis also saves your edits in {}.", unsaved.join(", "));
    }
    let warnings = plan.warnings.iter().map(|warning| {
        Line::from(vec![severity_mark(Severity::Warning, scheme), format!(" {warning}").into()])
    });
    let urls = plan.urls.iter().map(|url| {
        let arrow = Span::styled(" → ", scheme.muted);
        Line::from(vec![
            url.from.clone().into(),
            arrow,
            Span::styled(url.to.clone(), scheme.accent),
        ])
    });
    let mut urls: Vec<Line> = urls.collect();
    let further = urls.split_off(urls.len().min(URLS_SHOWN));
    let more = |text: String| Line::styled(text, scheme.muted);
    urls.extend(
        (!further.is_empty()).then(|| more(format!("and {} more, at the end", further.len()))),
    );
    // What only moves says least, so it comes last.
    let (moved, edited): (Vec<_>, Vec<_>) = plan.files.iter().partition(|change| match change {
        FileChange::Edit { old, new } => old.text == new.text,
        other => matches!(other, FileChange::Carry(_)),
    });
    let mut groups = vec![warnings.collect(), urls];
    groups.extend(edited.iter().take(FILES_SHOWN).map(|change| file_lines(change, scheme)));
    if let Some(rest @ 1..) = edited.len().checked_sub(FILES_SHOWN) {
        groups.push(vec![more(format!("and {} more", counted(rest, "file")))]);
    }
    groups.extend([moved.iter().map(|change| heading(change, scheme)).collect(), further]);
    groups.retain(|group| !group.is_empty());
    Confirm::new(&plan.title, message).guarded().with_details(groups.join(&Line::default()))
}

fn heading(change: &FileChange, scheme: &Scheme) -> Line<'static> {
    let text = match change.paths() {
        (Some(from), Some(to)) if from != to => format!("{from} → {to}"),
        (Some(path), None) => format!("{path} (deleted)"),
        (None, Some(path)) => format!("{path} (new)"),
        (path, _) => path.unwrap_or_default().to_owned(),
    };
    Line::styled(text, scheme.title)
}

fn file_lines(change: &FileChange, scheme: &Scheme) -> Vec<Line<'static>> {
    let hunks = change.hunks(0);
    let mut lines = vec![heading(change, scheme)];
    for hunk in hunks.chunk_by(|_, next| next.kind != DiffKind::Hunk) {
        let of_kind = |kind| hunk.iter().filter(|line| line.kind == kind).collect::<Vec<_>>();
        let removed = of_kind(DiffKind::Removed);
        let added = of_kind(DiffKind::Added);
        let are_pairs = removed.len() == added.len();
        for (own, others, style) in
            [(&removed, &added, scheme.removed), (&added, &removed, scheme.added)]
        {
            let line = |(index, line): (usize, &&DiffLine)| {
                changed_line(line, others.get(index).copied().filter(|_| are_pairs), style, scheme)
            };
            lines.extend(own.iter().enumerate().map(line));
        }
    }
    lines
}

/// Stresses what differs from the `other` version of the line, and shortens the rest.
fn changed_line(
    line: &DiffLine,
    other: Option<&DiffLine>,
    style: Style,
    scheme: &Scheme,
) -> Line<'static> {
    let tidy = |line: &DiffLine| line.text[1..].trim_end_matches('\r').replace('\t', "    ");
    let text = tidy(line);
    let number = Span::styled(format!("{:>4} ", line.number), scheme.line_number);
    let sign = Span::styled(format!("{} ", &line.text[..1]), style);
    let Some(Splice { range, .. }) = other.and_then(|other| Splice::between(&text, &tidy(other)))
    else {
        return Line::from(vec![number, sign, Span::styled(text, style)]);
    };
    let start = text.floor_char_boundary(range.start.saturating_sub(REACH));
    let end = text.ceil_char_boundary(range.end + REACH);
    let cut = |is_cut| if is_cut { "…" } else { "" };
    Line::from(vec![
        number,
        sign,
        Span::styled([cut(start > 0), &text[start..range.start]].concat(), style),
        Span::styled(
            text[range.clone()].to_owned(),
            style.add_modifier(Modifier::BOLD | Modifier::UNDERLINED),
        ),
        Span::styled([&text[range.end..end], cut(end < text.len())].concat(), style),
    ])
}
