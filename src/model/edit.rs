//! Edits that a dialect asks for. They are values, which `refactor` turns into a plan.

use super::PageId;
use crate::front_matter::{Step, Value};
use crate::source::Splice;

#[derive(Clone, Debug)]
pub enum Edit {
    /// Changes a text file. The ranges count in its text before this edit, and must not overlap.
    /// A file that had no last line end gets none.
    Text { path: String, splices: Vec<Splice> },
    /// Changes a settings file or a page's front matter. Comments and layout are kept.
    Keys { path: String, edits: Vec<KeyEdit> },
    /// Changes a page's front matter. A section that is only a folder gets an index file first.
    PageKeys { page: PageId, edits: Vec<KeyEdit> },
    /// Moves a page's files into the folder of `parent`, which becomes a section. Links follow.
    MovePage { page: PageId, parent: PageId },
    /// Adds a warning to the plan.
    Warning(String),
}

/// A change to YAML, TOML or JSON. Its steps count in the result of the changes before it.
#[derive(Clone, Debug)]
pub enum KeyEdit {
    Set(Vec<Step>, Value),
    Unset(Vec<Step>),
    /// Removes a value, and each list or map that is left empty by that.
    Prune(Vec<Step>),
    /// Adds an item to a list. An index past the end appends it.
    Insert {
        list: Vec<Step>,
        index: usize,
        value: Value,
    },
    /// Moves an item with its comments, and removes the list that it leaves if that is empty.
    MoveItem {
        item: Vec<Step>,
        list: Vec<Step>,
        index: usize,
    },
    /// Moves the items of the list `children` out of `item`, so that they follow it.
    LiftChildren {
        item: Vec<Step>,
        children: Vec<Step>,
    },
}

impl Edit {
    pub fn text(path: &str, splices: Vec<Splice>) -> Self {
        Self::Text { path: path.to_owned(), splices }
    }

    pub fn keys(path: &str, edits: Vec<KeyEdit>) -> Self {
        Self::Keys { path: path.to_owned(), edits }
    }
}
