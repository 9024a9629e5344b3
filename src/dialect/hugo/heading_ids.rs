//! The three kinds of heading id that `autoHeadingIDType` chooses from.

use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_properties::props::GeneralCategoryGroup as Group;

use crate::markdown::heading_id::{HeadingText, IdRule, hyphenate, is_in, join_words};

pub const HUGO: IdRule = IdRule {
    name: "hugo",
    slug: |wording| slug(&wording.literal),
    reads_like_hugo: true,
    ..IdRule::GITHUB
};
pub const HUGO_ASCII: IdRule = IdRule { name: "hugo-ascii", slug: ascii_slug, ..HUGO };
pub const BLACKFRIDAY: IdRule = IdRule { name: "blackfriday", slug: blackfriday_slug, ..HUGO };

fn slug(text: &str) -> String {
    let is_kept = |c| c == '_' || is_in(Group::Letter.union(Group::DecimalNumber), c);
    hyphenate(&lower_by_letter(text.trim()), is_kept)
}

fn ascii_slug(wording: &HeadingText) -> String {
    let decomposed = DecomposingNormalizerBorrowed::new_nfd().normalize(&wording.literal);
    slug(&decomposed).chars().filter(char::is_ascii).collect()
}

fn blackfriday_slug(wording: &HeadingText) -> String {
    let is_word = |c| is_in(Group::Letter.union(Group::Number), c);
    join_words(wording.literal.split(|c| !is_word(c)).map(lower_by_letter))
}

/// Go lower-cases one character to one, whatever stands around it.
fn lower_by_letter(text: &str) -> String {
    text.chars().filter_map(|c| c.to_lowercase().next()).collect()
}
