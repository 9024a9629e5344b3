//! Headings and definition terms.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::{Scanner, hugo_id_text};
use crate::markdown::heading_id::HeadingText;
use crate::markdown::{Anchor, Fragment, Heading, InsertKind, Piece, Spanned};

impl Scanner<'_> {
    pub(super) fn heading(
        &mut self,
        fragment: &Fragment<'_>,
        tag: &Tag<'_>,
        range: &Range<usize>,
        content: &[Spanned<'_>],
    ) {
        let range = fragment.locate(range.clone());
        let Tag::Heading { level, id, .. } = tag else {
            if self.syntax.definition_ids {
                let id = self.ids.next(&self.wording(fragment, content));
                self.body.anchors.push(Anchor { id, offset: range.start });
            }
            return;
        };
        let text_range = match (content.first(), content.last()) {
            (Some((_, first)), Some((_, last))) => {
                // The range of escaped text leaves out its backslash.
                let escaped = fragment.text[..first.start].ends_with('\\');
                fragment.locate(first.start - usize::from(escaped)..last.end)
            }
            _ => {
                let end =
                    range.start + self.source[range.clone()].trim_end_matches(['\r', '\n']).len();
                end..end
            }
        };
        let mut wording = self.wording(fragment, content);
        self.source[text_range.clone()].clone_into(&mut wording.written);
        if let Some(id) = id {
            self.ids.reserve(id);
        }
        self.body.headings.push(Heading {
            level: *level as u8,
            id: id.as_ref().map_or_else(|| self.ids.next(&wording), |id| id.to_string()),
            text: wording.shown.trim().to_owned(),
            range,
            text_range,
            explicit_id: id.is_some(),
            in_shortcode: fragment.depth > 0,
        });
    }

    fn wording(&self, fragment: &Fragment<'_>, content: &[Spanned<'_>]) -> HeadingText {
        let mut wording = HeadingText { is_blank: content.is_empty(), ..HeadingText::default() };
        let mut images = 0;
        for (event, _) in content {
            match event {
                Event::Text(text) | Event::Code(text) if images == 0 => {
                    wording.shown.extend(fragment.pieces(text).map(|piece| match piece {
                        Piece::Text(text) => text,
                        Piece::Insert(insert)
                            if matches!(insert.kind, InsertKind::Shortcode(_)) =>
                        {
                            ""
                        }
                        Piece::Insert(insert) => &self.source[insert.range.clone()],
                    }));
                }
                Event::SoftBreak | Event::HardBreak => wording.shown.push(' '),
                Event::Start(Tag::Image { .. }) => images += 1,
                Event::End(TagEnd::Image) => images -= 1,
                _ => {}
            }
        }
        if self.syntax.ids.reads_like_hugo {
            wording.literal = hugo_id_text::literal(fragment, content, self.syntax);
        }
        wording
    }
}
