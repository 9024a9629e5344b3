//! Changing values so that comments, order, quoting and line ends stay.
//!
//! Each change is made twice: to the tree of values, and as splices to the text. The text is then
//! read again, and unless it gives that tree the change is refused. YAML must also
//! satisfy a second reader, if it did before.

mod brackets;
mod layout;
#[cfg(test)]
mod tests;
mod toml_tables;
mod tree;
mod write;
mod yaml_blocks;

use layout::Layout;
pub use tree::{read_typed, steps_of};
pub use write::write_text;

use super::{Format, FrontMatter, Node, Step, Value, second_reader};
use crate::source::{Error, Result, SourceFile, Splice, line_end_of};

/// A longer list or map is replaced as a whole, not member by member.
const MEMBERWISE_LIMIT: usize = 100;

/// Edits a copy of one file. A change that is refused leaves the copy as it was.
pub struct Editor<'a> {
    file: &'a SourceFile,
    text: String,
    front: FrontMatter,
    format: Format,
    is_page: bool,
    /// What does not parse is read line by line, and is no reason to refuse.
    is_loose: bool,
}

impl<'a> Editor<'a> {
    /// A page without front matter gets a block in the format `default_format` when a value is set.
    pub fn of_page(file: &'a SourceFile, default_format: Format) -> Result<Self> {
        Self::new(file, FrontMatter::of_page(&file.text), default_format, true)
    }

    /// An editor for a site that reads YAML front matter leniently, or line by line, where it does
    /// not parse.
    pub fn of_loose_page(file: &'a SourceFile) -> Self {
        let text = file.text.clone();
        let front = FrontMatter::of_page(&text).or_lenient(&text);
        Self { file, text, front, format: Format::Yaml, is_page: true, is_loose: true }
    }

    pub fn of_file(file: &'a SourceFile, format: Format) -> Result<Self> {
        Self::new(file, FrontMatter::of_file(&file.text, format), format, false)
    }

    fn new(
        file: &'a SourceFile,
        front: FrontMatter,
        default_format: Format,
        is_page: bool,
    ) -> Result<Self> {
        if let Some(finding) = front.error() {
            let error = file.error(finding.range.start, &finding.message);
            return Err(error.with_help("mend that first"));
        }
        let format = front.format.unwrap_or(default_format);
        Ok(Self { file, text: file.text.clone(), front, format, is_page, is_loose: false })
    }

    /// The values as they are now.
    pub fn root(&self) -> &Node {
        &self.front.root
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// Sets a value, and makes the maps on the way to it. Members that an old list or map shares
    /// with the new one stay as they are written.
    pub fn set(&mut self, steps: &[Step], value: &Value) -> Result<()> {
        self.set_as_written(steps, value, None)
    }

    /// Sets a value that is typed as YAML, in the spelling that it was typed in where that fits.
    pub fn set_typed(&mut self, steps: &[Step], typed: &str) -> Result<()> {
        let (value, spelling) = read_typed(typed);
        self.set_as_written(steps, &value, spelling)
    }

    /// Removes a key or a list item, if it is there. Comments on the lines above it stay.
    pub fn unset(&mut self, steps: &[Step]) -> Result<()> {
        if self.root().follow(steps).is_none() {
            return Ok(());
        }
        let expected = self.expect(steps, |root| tree::remove(root, steps).map(drop))?;
        self.attempt(steps, &expected, |editor| editor.remove(steps, false))
    }

    /// Puts `value` before the item at `index`, or last. A missing list is made, and a single
    /// value becomes a list.
    pub fn insert_item(&mut self, list: &[Step], index: usize, value: &Value) -> Result<()> {
        let expected = self.expect(list, |root| tree::insert(root, list, index, value))?;
        self.attempt(list, &expected, |editor| editor.insert(list, index, value))
    }

    /// Moves the item at `from`, with its comments, before the item that is now at `index` in
    /// `list`, or to that list's end. Gives the steps that now lead to the list that it left.
    pub fn move_item(&mut self, from: &[Step], list: &[Step], index: usize) -> Result<Vec<Step>> {
        let impossible = || self.refusal(from, "cannot be moved there");
        let Some((Step::Index(position), source)) = from.split_last() else {
            return Err(impossible());
        };
        let item = self.root().follow(from).cloned().ok_or_else(impossible)?;
        if list.starts_with(from) {
            return Err(impossible());
        }
        let index = index.min(self.root().follow(list).map_or(0, |list| list.items().len()));
        let shifted = tree::after_insertion(from, list, index);
        let expected = self.expect(list, |root| {
            tree::insert(root, list, index, &item.value)?;
            tree::remove(root, &shifted).map(drop)
        })?;
        let shared = source.iter().zip(list).take_while(|(a, b)| a == b).count();
        self.attempt(&list[..shared], &expected, |editor| {
            if source == list {
                return editor.apply(editor.layout().rotate(list, *position, index)?);
            }
            // Between brackets there is no room for its comments.
            if editor.layout().has_comments(from) {
                for length in 1..=list.len() {
                    editor.apply(editor.layout().unfold(&list[..length]).unwrap_or_default())?;
                }
            }
            editor.insert(list, index, &item.value)?;
            let copy = [list, &[Step::Index(index)]].concat();
            let as_written = editor.layout().copy_item(&shifted, &copy);
            let has_comments = as_written.is_some();
            editor.apply(as_written.into_iter().collect())?;
            editor.remove(&shifted, has_comments)
        })?;
        Ok(shifted[..source.len()].to_vec())
    }

    fn set_as_written(
        &mut self,
        steps: &[Step],
        value: &Value,
        spelling: Option<&str>,
    ) -> Result<()> {
        if self.root().follow(steps).is_some_and(|old| tree::same(&old.value, value, true)) {
            return Ok(());
        }
        let expected = self.expect(steps, |root| tree::set(root, steps, value))?;
        self.attempt(steps, &expected, |editor| editor.put(steps, value, spelling))
    }

    fn expect(&self, steps: &[Step], change: impl Fn(&mut Node) -> Option<()>) -> Result<Node> {
        let mut expected = self.root().clone();
        if change(&mut expected).is_none() {
            return Err(self.refusal(steps, "does not fit the keys and values that are there"));
        }
        Ok(expected)
    }

    /// Tries `change`. If it fails, tries writing the values around `steps` anew, from the inside
    /// out, as long as no comment would be lost.
    fn attempt(
        &mut self,
        steps: &[Step],
        expected: &Node,
        change: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Result<()> {
        let before = self.text.clone();
        let needs_second = self.passes_second_reader();
        let is_valid = |editor: &Self| {
            editor.gives(expected, steps) && (!needs_second || editor.passes_second_reader())
        };
        if change(self).is_some() && is_valid(self) {
            return Ok(());
        }
        for around in (1..=steps.len()).rev().map(|length| &steps[..length]) {
            self.load(before.clone());
            let has_comment = |old: &Node| self.text[old.range.clone()].contains(" #");
            if self.root().follow(around).is_some_and(has_comment) {
                break;
            }
            let done = expected.follow(around).and_then(|new| self.write(around, &new.value, None));
            if done.is_some() && is_valid(self) {
                return Ok(());
            }
        }
        self.load(before);
        let reason = format!("cannot be changed safely in this {}", self.format.name());
        Err(self.refusal(steps, &reason).with_help("edit it in the text"))
    }

    fn gives(&self, expected: &Node, steps: &[Step]) -> bool {
        let source = &self.text[self.front.range.clone()];
        // A change to an anchored value rightly shows wherever an alias repeats it.
        let may_echo = self.format == Format::Yaml && source.contains(" &") && source.contains('*');
        let value = |root: &Node| root.follow(steps).map(|node| node.value.clone());
        tree::same(&expected.value, &self.root().value, false)
            || may_echo && {
                let [expected, found] = [expected, self.root()].map(value);
                tree::same(&expected.unwrap_or_default(), &found.unwrap_or_default(), false)
            }
    }

    fn passes_second_reader(&self) -> bool {
        self.format == Format::Yaml
            && !self.is_loose
            && second_reader::agrees(&self.text[self.front.range.clone()], self.root())
    }

    fn refusal(&self, steps: &[Step], reason: &str) -> Error {
        let known = (1..=steps.len()).rev().find_map(|length| self.root().follow(&steps[..length]));
        let message = format!("`{}` {reason}", tree::dotted(steps));
        self.file.error(known.map_or(self.front.range.start, |node| node.range.start), message)
    }

    fn layout(&self) -> Layout<'_> {
        Layout { text: &self.text, front: &self.front, format: self.format }
    }

    fn load(&mut self, text: String) {
        self.front = if !self.is_page {
            FrontMatter::of_file(&text, self.format)
        } else if self.is_loose {
            FrontMatter::of_page(&text).or_lenient(&text)
        } else {
            FrontMatter::of_page(&text)
        };
        self.text = text;
    }

    /// Layouts write `\n`; here it becomes the file's own line end.
    fn apply(&mut self, mut splices: Vec<Splice>) -> Option<()> {
        let line_end = line_end_of(&self.text);
        if line_end != "\n" {
            for splice in &mut splices {
                splice.text = splice.text.replace("\r\n", "\n").replace('\n', line_end);
            }
        }
        self.load(Splice::apply_all(&self.text, &splices)?);
        if !self.is_loose && self.front.error().is_some() {
            return None;
        }
        Some(())
    }

    fn put(&mut self, steps: &[Step], value: &Value, spelling: Option<&str>) -> Option<()> {
        let old = self.root().follow(steps).map(|old| old.value.clone());
        let is_short = |old: usize, new: usize| old.min(new) > 0 && old.max(new) < MEMBERWISE_LIMIT;
        match (old, value) {
            (Some(old), _) if tree::same(&old, value, true) => Some(()),
            (Some(Value::List(old)), Value::List(new)) if is_short(old.len(), new.len()) => {
                self.put_items(steps, new)
            }
            (Some(Value::Map(old)), Value::Map(new)) if is_short(old.len(), new.len()) => {
                let below = |key: &str| [steps, &[key.into()]].concat();
                for entry in new {
                    self.put(&below(&entry.key), &entry.node.value, None)?;
                }
                for entry in &old {
                    if new.iter().all(|kept| kept.key != entry.key) {
                        self.remove(&below(&entry.key), false)?;
                    }
                }
                Some(())
            }
            _ => self.write(steps, value, spelling),
        }
    }

    fn put_items(&mut self, list: &[Step], new: &[Node]) -> Option<()> {
        let at = |index| [list, &[Step::Index(index)]].concat();
        let same = |a: &Node, b: &Node| tree::same(&a.value, &b.value, true);
        for (index, wanted) in new.iter().enumerate() {
            let rest = self.root().follow(list)?.items().get(index..)?;
            let is_needed = |old| new[index..].iter().any(|new| same(old, new));
            match rest.iter().position(|old| same(old, wanted)) {
                Some(0) => {}
                Some(ahead) => self.apply(self.layout().rotate(list, index + ahead, index)?)?,
                None if rest.first().is_none_or(is_needed) => {
                    self.insert(list, index, &wanted.value)?;
                }
                None => self.put(&at(index), &wanted.value, None)?,
            }
        }
        let length = self.root().follow(list)?.items().len();
        for index in (new.len()..length).rev() {
            self.remove(&at(index), false)?;
        }
        Some(())
    }

    /// Writes `value` as a whole, instead of what is there or as a new key.
    fn write(&mut self, steps: &[Step], value: &Value, spelling: Option<&str>) -> Option<()> {
        if self.front.format.is_none() {
            self.apply(vec![Splice::insert(0, self.format.empty_block())])?;
        }
        let (last, parent) = steps.split_last()?;
        if self.layout().is_table(steps) {
            self.remove(steps, false)?;
        }
        if self.layout().is_written(steps) {
            return self.apply(self.layout().replace(steps, value, spelling)?);
        }
        match last {
            Step::Index(index) => self.insert(parent, *index, value),
            Step::Key(key) if parent.is_empty() || self.layout().is_written_map(parent) => {
                self.apply(self.layout().add_entry(parent, key, value, spelling)?)
            }
            Step::Key(key) => {
                let mut map = self.root().follow(parent).cloned().unwrap_or_default();
                tree::set(&mut map, &[key.as_str().into()], value)?;
                self.write(parent, &map.value, None)
            }
        }
    }

    fn insert(&mut self, list: &[Step], index: usize, value: &Value) -> Option<()> {
        let mut node = self.root().follow(list).cloned().unwrap_or_default();
        if matches!(&node.value, Value::List(items) if !items.is_empty()) {
            return self.apply(self.layout().add_item(list, index, value)?);
        }
        tree::insert(&mut node, &[], index, value)?;
        self.write(list, &node.value, None)
    }

    fn remove(&mut self, steps: &[Step], with_comments: bool) -> Option<()> {
        let key = |editor: &Self| match steps.split_last()? {
            (Step::Key(key), parent) => Some(editor.root().follow(parent)?.entry(key)?.key.clone()),
            _ => None,
        };
        let removed = key(self);
        // Taking out a key that is given twice uncovers the earlier one.
        loop {
            let length = self.text.len();
            self.apply(self.layout().remove(steps, with_comments)?)?;
            if removed.is_none() || key(self) != removed || self.text.len() >= length {
                return Some(());
            }
        }
    }
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Yaml => "YAML",
            Self::Toml => "TOML",
            Self::Json => "JSON",
        }
    }

    fn empty_block(self) -> &'static str {
        match self {
            Self::Yaml => "---\n---\n",
            Self::Toml => "+++\n+++\n",
            Self::Json => "{}\n",
        }
    }
}
