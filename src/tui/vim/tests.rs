//! Text, keys, the text expected. `⎋` is Esc.

use super::{Mode, Vim};
use crate::tui::clipboard::Clipboard;
use crate::tui::editor::Editor;
use crate::tui::editor::tests::{editor, marked};

fn after(before: &str, keys: &str) -> Editor {
    let (mut editor, mut vim, mut clipboard) =
        (editor(before), Vim::default(), Clipboard::default());
    for key in keys.chars() {
        match key {
            '⎋' => drop(vim.escape(&mut editor)),
            _ if vim.mode == Mode::Insert => editor.type_character(key),
            _ => vim.feed(key, &mut editor, &mut clipboard),
        }
    }
    editor
}

#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for (before, keys, expected) in cases {
        assert_eq!(marked(&after(before, keys)), *expected, "{keys} on {before:?}");
    }
}

#[test]
fn motions_take_counts() {
    check(&[
        ("‸one, two three", "2w", "one, ‸two three"),
        ("‸one, two three", "2W", "one, two ‸three"),
        ("one two th‸ree", "2b", "one ‸two three"),
        ("‸one two", "ee", "one tw‸o"),
        ("‸a.b.c.d", "f.;;,", "a.b‸.c.d"),
        ("ab‸c\n\nabcd\n", "jj", "abc\n\nab‸cd\n"),
        ("‸a\n b\nc\n", "G", "a\n b\n‸c\n"),
        ("‸a\n b\nc\n", "2gg", "a\n ‸b\nc\n"),
        ("‸[a (b)] c", "%", "[a (b)‸] c"),
        ("‸e\u{301}潮👩‍🚀", "$h", "e\u{301}‸潮👩‍🚀"),
    ]);
}

#[test]
fn operators_work_over_motions_and_objects() {
    check(&[
        ("‸a b c d e f g", "2d3w", "‸g"),
        ("a ‸b\nc", "dw", "a‸ \nc"),
        ("‸old tide", "cwnew⎋", "ne‸w tide"),
        ("a\n‸b\nc\nd\n", "2dd", "a\n‸d\n"),
        ("a\r\n‸b", "dd", "‸a"),
        ("[t](/o‸ld/) x", "ci(/new/⎋", "[t](/new‸/) x"),
        ("one t‸wo three", "daw", "one ‸three"),
        ("One. T‸wo\nmore. End.", "das", "One. ‸End."),
        ("‸a\nb\n\nc\n", "dap", "‸c\n"),
        ("‸low tide", "gUiw", "‸LOW tide"),
        ("‸a, b", "dt,", "‸, b"),
        ("‸a\nb\n", ">j", "  ‸a\n  b\n"),
    ]);
}

#[test]
fn yanks_are_put_as_lines_or_as_characters() {
    check(&[
        ("‸a\r\nb", "yyjp", "a\r\nb\r\n‸a"),
        ("‸ab", "xp", "b‸a"),
        ("‸one two", "vey$2p", "one twooneon‸e"),
        ("‸a\nb\nc\n", "Vjd", "‸c\n"),
    ]);
}

#[test]
fn the_dot_repeats_a_change_with_what_was_typed() {
    check(&[
        ("‸a a a", "cwxy⎋w.w.", "xy xy x‸y"),
        ("‸abcdef", "x3.", "‸ef"),
        ("‸", "3i-⎋", "--‸-"),
        ("‸a\n  b\nc", "J.", "a b‸ c"),
    ]);
}

#[test]
fn a_change_is_one_undo_step() {
    let mut editor = after("‸old tide", "cwtwo new words⎋");
    editor.undo();
    assert_eq!(editor.text(), "old tide");
}
