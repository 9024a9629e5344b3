//! Questions that the user did not ask for. They wait in a row of their own and take no keys.

use std::rc::Rc;

use super::{Item, Picker};
use crate::source::Result;
use crate::tui::app::App;
use crate::tui::{files, reorganise};

type Open = Rc<dyn Fn(&mut App) -> Result<()>>;

#[derive(Clone)]
pub struct Notice {
    pub text: String,
    open: Open,
}

impl Notice {
    /// `open` shows the question, once the user asks for it.
    pub fn new(text: impl Into<String>, open: impl Fn(&mut App) -> Result<()> + 'static) -> Self {
        Self { text: text.into(), open: Rc::new(open) }
    }
}

impl App {
    /// What a background job does instead of showing a dialog. The notice waits until it is opened.
    pub fn notify(&mut self, notice: Notice) {
        self.posted.retain(|posted| posted.text != notice.text);
        self.posted.push(notice);
    }

    /// The most pressing come first. Most follow from the state, and so end with their cause.
    pub fn notices(&self) -> Vec<Notice> {
        let mut notices = files::urgent_notices(self);
        notices.extend(reorganise::link_notices(self));
        notices.extend(self.posted.iter().cloned());
        notices.extend(files::encoding::notice(self));
        notices
    }
}

/// Opens the only notice, or lists them all.
pub fn open(app: &mut App) -> Result<()> {
    let notices = app.notices();
    match &notices[..] {
        [] => app.say("No notice is waiting"),
        [only] => return open_one(app, only),
        _ => {
            let items = notices.iter().map(|notice| Item::new(&notice.text, "")).collect();
            app.show(Picker::new("Notices", items, move |app, index| {
                open_one(app, &notices[index])
            }));
        }
    }
    Ok(())
}

fn open_one(app: &mut App, notice: &Notice) -> Result<()> {
    (notice.open)(app)?;
    app.posted.retain(|posted| !Rc::ptr_eq(&posted.open, &notice.open));
    Ok(())
}
