//! The list of footnotes at the end of a text.

use std::fmt::Write;

use super::{Block, Kind, Writer};
use crate::generate::engines::hugo::template::Result;

impl Writer<'_> {
    pub(super) fn footnotes(&mut self, footnotes: &[(Block, usize)]) -> Result<()> {
        if footnotes.is_empty() {
            return Ok(());
        }
        let prefix = self.id_prefix;
        let rule_end = self.settings.void_end();
        self.put(["<div class=\"footnotes\" role=\"doc-endnotes\">\n<hr", rule_end, "\n<ol>\n"]);
        for (number, (footnote, mentions)) in (1..).zip(footnotes) {
            let _ = writeln!(self.out, "<li id=\"{prefix}fn:{number}\">");
            let mut backlinks = String::new();
            for repeat in 0..*mentions {
                let _ = write!(
                    backlinks,
                    "&#160;<a href=\"#{}\" class=\"footnote-backref\" role=\"doc-backlink\">{}</a>",
                    self.mention_id(number, repeat),
                    self.settings.backlink
                );
            }
            if let Some((last, others)) = footnote.children.split_last()
                && let Kind::Paragraph { text, .. } = &last.kind
            {
                self.blocks(others)?;
                self.paragraph(last, text, false, true, &backlinks)?;
            } else {
                self.blocks(&footnote.children)?;
                self.out.push_str(&backlinks);
            }
            self.out.push_str("</li>\n");
        }
        self.out.push_str("</ol>\n</div>\n");
        Ok(())
    }

    pub(super) fn mention_id(&self, number: usize, repeat: usize) -> String {
        let repeat = if repeat == 0 { String::new() } else { repeat.to_string() };
        format!("{}fnref{repeat}:{number}", self.id_prefix)
    }
}
