//! Lists, and the definition lists that were masked as lists.

use super::super::tree::{Block, Kind, Text, column};
use super::Builder;

impl Builder<'_> {
    /// The parser's list may be a mix of items and masked descriptions.
    pub(super) fn list(&mut self, start: Option<u64>, mut items: Vec<Block>) {
        let is_description = |item: &Block| matches!(item.kind, Kind::Description { .. });
        let has_table =
            |item: &Block| item.children.iter().any(|it| matches!(it.kind, Kind::Table(_)));
        if items.iter().any(|item| is_description(item) || has_table(item)) {
            for list in items.split_mut(is_description) {
                self.tighten(list);
            }
        }
        let mut is_in_list = false;
        for item in items {
            if is_description(&item) {
                self.describe(item);
                is_in_list = false;
                continue;
            }
            if !is_in_list {
                self.siblings().push(Block::new(Kind::List { start }, item.offset));
                is_in_list = true;
            }
            if let Some(list) = self.siblings().last_mut() {
                list.children.push(item);
            }
        }
    }

    /// In Goldmark, the blank line before a table does not make a list loose.
    fn tighten(&self, items: &mut [Block]) {
        let inner = items.iter().flat_map(|item| item.children.iter().skip(1));
        let mut blocks =
            items.iter().skip(1).chain(inner.filter(|it| !matches!(it.kind, Kind::Table(_))));
        if blocks.any(|block| self.follows_blank_line(block.offset)) {
            return;
        }
        for child in items.iter_mut().flat_map(|item| &mut item.children) {
            if let Kind::Paragraph { is_tight, .. } = &mut child.kind {
                *is_tight = true;
            }
        }
    }

    /// Makes terms of the lines of the paragraph before a description.
    fn describe(&mut self, description: Block) {
        let source = self.source;
        let siblings = self.siblings();
        let is_aligned = |block: &Block| {
            matches!(block.kind, Kind::Paragraph { .. } | Kind::Definitions)
                && column(source, description.offset) <= column(source, block.offset)
        };
        if !siblings.last().is_some_and(is_aligned) {
            return self.false_starts.push(description.offset);
        }
        let mut terms = Vec::new();
        if let Some(Block { kind: Kind::Paragraph { text, .. }, offset, .. }) =
            siblings.pop_if(|last| matches!(last.kind, Kind::Paragraph { .. }))
        {
            for line in text.lines() {
                let start = line.start;
                terms.push(Block::new(Kind::Term(Text::new(source, &[line])), start));
            }
            if !siblings.last().is_some_and(|last| matches!(last.kind, Kind::Definitions)) {
                siblings.push(Block::new(Kind::Definitions, offset));
            }
        }
        if let Some(list) = siblings.last_mut() {
            list.children.extend(terms);
            list.children.push(description);
        }
    }
}
