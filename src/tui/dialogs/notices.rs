//! Questions that the user did not ask for. They wait in a row of their own and take no keys.

use std::rc::Rc;

use super::{Item, Picker};
use crate::source::Result;
use crate::tui::app::{App, tables};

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

    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.open, &other.open)
    }
}

/// Opens the only notice, or lists them all.
pub fn open(app: &mut App) -> Result<()> {
    let notices = tables::notices(app);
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
    app.dialogs.withdraw(notice);
    Ok(())
}
