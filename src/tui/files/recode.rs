//! Carrying unsaved edits from one reading of a file's bytes to another.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use crate::source::{Charset, SourceFile};
use crate::tui::document::OpenDocument;

/// Gives a document `file`, which is its saved bytes in another encoding, and keeps its edits.
pub fn read_again(document: &mut OpenDocument, file: SourceFile) {
    if let Some(charset) = file.encoding.charset()
        && file.text != document.saved.text
    {
        let edited = recode(&document.saved, document.text(), charset);
        // Undo must not bring the misreading back as if it had been typed.
        document.rewrite(&file.text);
        document.editor.clear_history();
        document.rewrite(&edited);
        document.linked_versions.clear();
    }
    document.rebase(file);
}

/// `text` is an edit of `base`. What came from the file is read again as `charset`, and what was
/// typed stays as it was typed.
pub fn recode(base: &SourceFile, text: &str, charset: Charset) -> String {
    let read_again = |part: &str| {
        let bytes = base.encoding.encode(part).ok();
        // An edit may have cut a character in two. Its line then stays as the user saw it.
        bytes.and_then(|bytes| charset.decode(&bytes)).unwrap_or_else(|| part.to_owned())
    };
    let mut recoded = String::new();
    let mut start = 0;
    for (at, typed) in typed_characters(&base.text, text) {
        recoded.extend(text[start..at].split_inclusive('\n').map(read_again));
        recoded.push(typed);
        start = at + typed.len_utf8();
    }
    recoded.extend(text[start..].split_inclusive('\n').map(read_again));
    recoded
}

/// The characters outside ASCII that `text` did not get from `base`, with their offsets.
fn typed_characters(base: &str, text: &str) -> Vec<(usize, char)> {
    let mut config = TextDiff::configure();
    config.timeout(Duration::from_secs(1));
    let lines = config.diff_lines(base, text);
    let mut typed = Vec::new();
    let mut at = 0;
    for operation in lines.ops() {
        let old: String = operation.old_range().filter_map(|it| lines.old_slice(it)).collect();
        let new: String = operation.new_range().filter_map(|it| lines.new_slice(it)).collect();
        if old != new {
            // Text that was moved or copied within the page is as misread as its source.
            let is_copied = |word: &str| {
                word.chars().filter(|c| !c.is_ascii()).count() > 1 && base.contains(word)
            };
            let mut offset = 0;
            for change in config.diff_chars(&*old, &*new).iter_all_changes() {
                if change.tag() == ChangeTag::Delete {
                    continue;
                }
                let piece = change.value();
                if change.tag() == ChangeTag::Insert
                    && !piece.is_ascii()
                    && !is_copied(word_at(&new, offset))
                {
                    typed.extend(piece.chars().map(|character| (at + offset, character)));
                }
                offset += piece.len();
            }
        }
        at += new.len();
    }
    typed
}

fn word_at(text: &str, offset: usize) -> &str {
    let is_space = |c: char| c.is_ascii_whitespace();
    let start = text[..offset].rfind(is_space).map_or(0, |space| space + 1);
    let end = text[offset..].find(is_space).map_or(text.len(), |space| offset + space);
    &text[start..end]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Encoding;

    #[test]
    fn misread_text_is_mended_and_typed_text_is_kept() {
        for (name, base, edited, expected) in [
            ("Windows-1251", "Ïðèâåò\n", "Ïðèâåò, мир é\n", "Привет, мир é\n"),
            ("Windows-1251", "Ïðèâåò\nìèð\n", "ìèð\nÏðèâåò Ïðèâåò\n", "мир\nПривет Привет\n"),
            ("Shift-JIS", "ƒAƒC\n", "AƒAAƒC潮\n", "AアAイ潮\n"),
            ("Shift-JIS", "ƒA\nƒC\n", "ƒ\nƒC\n", "ƒ\nイ\n"),
        ] {
            let base = SourceFile::new("a.md", base, Encoding::Guessed(Charset::WESTERN));
            assert_eq!(recode(&base, edited, Charset::named(name).unwrap()), expected);
        }
    }
}
