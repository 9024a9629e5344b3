//! Undo and redo. Each step holds what it removed, so that it can run in both directions.

use super::Selection;
use super::marks::Marks;
use crate::source::Splice;

/// Edits of one kind that follow each other are one step, until the run is sealed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    Alone,
    Typing,
    Deleting,
    Field,
}

pub struct Change {
    pub at: usize,
    pub removed: String,
    pub inserted: String,
}

struct Step {
    changes: Vec<Change>,
    before: Selection,
    after: Selection,
    /// The marks from before the step, which may have lost their lines in it.
    marks: Marks,
}

#[derive(Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
    /// The run that the last step still takes edits of.
    open: Option<Run>,
    /// Whether all edits join one step, as between vim's `c` and Esc.
    grouping: bool,
}

impl History {
    pub fn record(
        &mut self,
        change: Change,
        run: Run,
        before: Selection,
        after: Selection,
        marks: &Marks,
    ) {
        // As in vim, redoing a group leads to where it began.
        let after = if self.grouping { before } else { after };
        self.undone.clear();
        let joins = self.open.is_some_and(|open| self.grouping || open == run && run != Run::Alone);
        self.open = Some(run);
        let open_step = if joins { self.done.last_mut() } else { None };
        let Some(step) = open_step else {
            return self.done.push(Step {
                changes: vec![change],
                before,
                after,
                marks: marks.clone(),
            });
        };
        if !self.grouping {
            step.after = after;
        }
        match step.changes.last_mut() {
            Some(last)
                if change.removed.is_empty() && change.at == last.at + last.inserted.len() =>
            {
                last.inserted.push_str(&change.inserted);
            }
            _ => step.changes.push(change),
        }
    }

    pub fn seal(&mut self) {
        if !self.grouping {
            self.open = None;
        }
    }

    pub fn set_grouping(&mut self, grouping: bool) {
        self.grouping = grouping;
        self.open = None;
    }

    /// The marks from before the step that was last undone.
    pub fn undone_marks(&self) -> Option<&Marks> {
        self.undone.last().map(|step| &step.marks)
    }

    /// The splices to apply in turn, and the selection to return to.
    pub fn undo(&mut self) -> Option<(Vec<Splice>, Selection)> {
        let step = self.done.pop()?;
        let splices = step.changes.iter().rev().map(|it| swap(it.at, &it.inserted, &it.removed));
        let result = (splices.collect(), step.before);
        self.undone.push(step);
        self.open = None;
        Some(result)
    }

    pub fn redo(&mut self) -> Option<(Vec<Splice>, Selection)> {
        let step = self.undone.pop()?;
        let splices = step.changes.iter().map(|it| swap(it.at, &it.removed, &it.inserted));
        let result = (splices.collect(), step.after);
        self.done.push(step);
        self.open = None;
        Some(result)
    }
}

fn swap(at: usize, old: &str, new: &str) -> Splice {
    Splice::replace(at..at + old.len(), new)
}
