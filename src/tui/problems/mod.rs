//! The audit in the workstation: the problems view, quick fixes and completion.

mod completion;
mod fixes;
mod missing_page;
#[cfg(test)]
mod tests;
mod travel;
mod view;

pub use self::completion::after_typing;
use self::view::Problems;
use super::app::App;
use super::command::{Area, Command, Context};
use super::model::{when_audited, when_current};

const VIEW: Context = Context("problems");
const COMPLETION: Context = Context("completion");

pub const AREAS: &[Area] = &[
    Area {
        title: "Problems and links",
        context: Context::GLOBAL,
        commands: &[
            Command::new("problems.fix", "Quick fix for the problem at the cursor", |app| {
                when_current(app, fixes::offer_here)
            })
            .hint("fix")
            .when(fixes::is_on_problem),
            Command::new("problems.open", "Show the problems of the whole site", view::open)
                .hint("problems")
                .when(|app| app.model.findings.errors + app.model.findings.warnings > 0),
            Command::new("problems.next", "Go to the next problem", |app| {
                when_audited(app, |app, findings| travel::to_problem(app, &findings, true))
            }),
            Command::new("problems.previous", "Go to the previous problem", |app| {
                when_audited(app, |app, findings| travel::to_problem(app, &findings, false))
            }),
            Command::new("problems.fix-certain", "Mend all links that have a certain fix", |app| {
                when_audited(app, |app, findings| fixes::mend_certain(app, &findings))
            }),
            Command::new("link.follow", "Follow the link at the cursor", |app| {
                when_current(app, travel::follow)
            }),
            Command::new("link.back", "Go back to where a link was followed", travel::back)
                .hint("back")
                .when(|app| !app.memory.problems.trail.is_empty()),
            Command::new(
                "link.complete",
                "Complete the link target at the cursor",
                completion::open,
            ),
        ],
    },
    Area {
        title: "Problems view",
        context: VIEW,
        commands: &[
            Command::new("problems.fix-selected", "Quick fix for the selected problem", |app| {
                app.with_dialog(Problems::offer_fixes)
            })
            .hint("fix"),
            Command::new("problems.group", "Group by rule, page or target", |app| {
                app.with_dialog(Problems::regroup)
            })
            .hint("group"),
            Command::new("problems.info", "Show or hide the info findings", |app| {
                app.with_dialog(Problems::toggle_info)
            })
            .hint("info"),
            Command::new("problems.next-group", "Go to the next group", |app| {
                app.with_dialog(|view: &mut Problems, _| Ok(view.step_group(1)))
            })
            .hint("next group"),
            Command::new("problems.previous-group", "Go to the previous group", |app| {
                app.with_dialog(|view: &mut Problems, _| Ok(view.step_group(-1)))
            }),
        ],
    },
    Area {
        title: "Completion",
        context: COMPLETION,
        commands: &[
            Command::new("completion.accept", "Insert the selected target", App::accept_dialog),
            Command::new("completion.next", "Select the next target", |app| {
                completion::step(app, 1)
            }),
            Command::new("completion.previous", "Select the previous target", |app| {
                completion::step(app, -1)
            }),
        ],
    },
];

#[derive(Default)]
pub struct ProblemsMemory {
    /// The files and offsets that links were followed from, the latest last.
    trail: Vec<(String, usize)>,
    visited: Option<travel::Visit>,
    view: view::ViewOptions,
    completion: completion::CompletionMemory,
}
