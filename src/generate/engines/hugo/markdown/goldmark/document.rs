//! A whole text: its blocks with their inlines read, its footnotes in order and its ids given.

use foldhash::HashMap;

use super::inlines::{Context, Place};
use super::tree::{Block, Kind, Text};
use super::typographer::OpenQuotes;
use super::{Settings, blocks, plain};
use crate::generate::engines::hugo::template::Result;
use crate::markdown::heading_id::{HeadingText, Ids};

pub struct Document {
    pub blocks: Vec<Block>,
    /// Those that are mentioned, in that order, each with the number of its mentions.
    pub footnotes: Vec<(Block, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Everything,
    Headings,
}

impl Document {
    pub fn parse(source: &str, settings: &Settings, mut wanted: Wanted) -> Result<Self> {
        let blocks::Blocks { mut blocks, mut footnotes, references } =
            blocks::parse(source, settings)?;
        let mut labels = HashMap::default();
        for (index, footnote) in footnotes.iter().enumerate() {
            if let Kind::Footnote { label } = &footnote.kind {
                labels.entry(label.clone()).or_insert(index);
            }
        }
        // A quote in a heading may close one that a paragraph has opened.
        if has_quoted_heading(&blocks) {
            wanted = Wanted::Everything;
        }
        let quotes = OpenQuotes::default();
        let context = Context { settings, references, labels, mentions: Vec::new(), quotes };
        let mut reader = Reader { context, ids: Ids::new(settings.syntax.ids), wanted };
        reader.read(&mut blocks, &mut footnotes, false);
        let mut defined: Vec<_> = footnotes.into_iter().map(Some).collect();
        let mentions = reader.context.mentions.into_iter();
        let footnotes = mentions.filter_map(|(index, count)| Some((defined[index].take()?, count)));
        Ok(Self { blocks, footnotes: footnotes.collect() })
    }
}

fn has_quoted_heading(blocks: &[Block]) -> bool {
    blocks.iter().any(|block| match &block.kind {
        Kind::Heading { text, .. } => text.written.contains(['"', '\'']),
        _ => has_quoted_heading(&block.children),
    })
}

struct Reader<'a> {
    context: Context<'a>,
    ids: Ids,
    wanted: Wanted,
}

impl Reader<'_> {
    fn read(&mut self, blocks: &mut [Block], footnotes: &mut [Block], is_in_item: bool) {
        let settings = self.context.settings;
        for (index, block) in blocks.iter_mut().enumerate() {
            let is_term = matches!(block.kind, Kind::Term(_));
            match &mut block.kind {
                Kind::Heading { text, .. } | Kind::Term(text) => {
                    self.context.parse(text, Place::default());
                    let gets_id =
                        if is_term { settings.syntax.definition_ids } else { settings.heading_ids };
                    if let Some(id) = block.attributes.text("id") {
                        self.ids.reserve(id);
                    } else if gets_id && let Some(id) = self.next_id(text, is_term) {
                        block.attributes.set("id", id.into());
                    }
                }
                Kind::Paragraph { .. } | Kind::Table(_) if self.wanted == Wanted::Headings => {}
                Kind::Paragraph { text, is_tight } => {
                    let opens_item = is_in_item && index == 0;
                    self.context.parse(text, Place { opens_item, is_tight: *is_tight });
                }
                Kind::Table(table) => {
                    for cell in table.rows.iter_mut().flatten() {
                        self.context.parse(&mut cell.text, Place::default());
                    }
                }
                Kind::Footnotes => self.read(footnotes, &mut [], false),
                kind => self.read(&mut block.children, footnotes, matches!(kind, Kind::Item)),
            }
        }
    }

    /// A heading without plain text, such as a bare address, gets none.
    fn next_id(&mut self, text: &Text, is_term: bool) -> Option<String> {
        let plain = plain::text(&text.written, &text.inlines);
        let mut literal = plain.rsplit('\n').next().filter(|line| !line.is_empty())?;
        if is_term && self.context.settings.syntax.ids.slug_of(literal).is_empty() {
            literal = "term";
        }
        Some(self.ids.next(&HeadingText { literal: literal.to_owned(), ..HeadingText::default() }))
    }
}
