//! The way of a plan from its making, through its preview, to the disk.

use std::rc::Rc;
use std::sync::Arc;

use super::{Preview, apply, prepare, unsaved_in};
use crate::refactor::Plan;
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::dialogs::Confirm;
use crate::tui::settings::Scheme;

type Callback = Rc<dyn Fn(&mut App) -> Result<()>>;

/// A plan that can be made with or without redirects from the URLs that it changes.
#[derive(Clone)]
#[must_use]
pub struct Proposal {
    make: Arc<dyn Fn(bool) -> Result<Plan> + Send + Sync>,
    redirects: bool,
    asks: fn(&Plan) -> bool,
    add_choices: Rc<dyn Fn(Confirm) -> Confirm>,
    on_planned: Callback,
    on_applied: Callback,
}

impl Proposal {
    /// `make` runs on another thread, and is told whether to add redirects.
    pub fn new(make: impl Fn(bool) -> Result<Plan> + Send + Sync + 'static) -> Self {
        Self {
            make: Arc::new(make),
            redirects: false,
            asks: |_| true,
            add_choices: Rc::new(|question| question),
            on_planned: Rc::new(|_| Ok(())),
            on_applied: Rc::new(|_| Ok(())),
        }
    }

    /// Proposes a plan that is made already.
    pub fn of(plan: Plan) -> Self {
        Self::new(move |_| Ok(plan.clone()))
    }

    /// Applies the plan without a preview unless `asks` holds. A plan that has a warning, or that
    /// would save unsaved text, is always shown first.
    pub fn ask_if(self, asks: fn(&Plan) -> bool) -> Self {
        Self { asks, ..self }
    }

    pub fn with_choices(self, add: impl Fn(Confirm) -> Confirm + 'static) -> Self {
        Self { add_choices: Rc::new(add), ..self }
    }

    pub fn after_planning(self, action: impl Fn(&mut App) -> Result<()> + 'static) -> Self {
        Self { on_planned: Rc::new(action), ..self }
    }

    pub fn after_applying(self, action: impl Fn(&mut App) -> Result<()> + 'static) -> Self {
        Self { on_applied: Rc::new(action), ..self }
    }

    pub fn start(self, app: &mut App) {
        let Self { redirects, asks, .. } = self;
        let make = Arc::clone(&self.make);
        let site = Arc::clone(&app.model.site);
        let scheme = Scheme::clone(&app.settings.scheme);
        let unsaved = app.files.documents.unsaved_paths();
        let work = move || {
            let mut plan = make(redirects)?;
            let unsaved = unsaved_in(&plan, unsaved);
            if !asks(&plan) && plan.warnings.is_empty() && unsaved.is_empty() {
                return Ok((plan, None));
            }
            plan.check_paths(site.root())?;
            plan.warn_of_new_faults(&site);
            let preview = Preview::new(&plan, &unsaved, &scheme);
            Ok((plan, Some(preview)))
        };
        prepare(app, work, move |app, (plan, preview)| {
            (self.on_planned)(app)?;
            match preview {
                Some(preview) => {
                    self.ask(app, plan, preview);
                    Ok(())
                }
                None => apply(app, plan, move |app| (self.on_applied)(app)),
            }
        });
    }

    fn ask(self, app: &mut App, plan: Plan, preview: Preview) {
        let has_urls = !plan.urls.is_empty();
        let on_applied = Rc::clone(&self.on_applied);
        let question = preview
            .into_question()
            .choice('y', "Apply", move |app| apply(app, plan, move |app| on_applied(app)));
        let mut question = (self.add_choices)(question);
        if has_urls {
            let label =
                format!("[{}] Redirect the old URLs", if self.redirects { 'x' } else { ' ' });
            question = question.choice('r', label, move |app| {
                Self { redirects: !self.redirects, asks: |_| true, ..self }.start(app);
                Ok(())
            });
        }
        app.show(question);
    }
}
