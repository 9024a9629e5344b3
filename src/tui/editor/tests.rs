//! Text, an action, the text expected. `‸` is the cursor and `⟨` the other end of a selection.

use super::{Editor, Motion, Run};
use crate::source::Splice;

pub fn editor(marked: &str) -> Editor {
    let mut editor = Editor::new(&marked.replace(['‸', '⟨'], ""));
    let cursor = marked.replace('⟨', "").find('‸').unwrap();
    editor.select(marked.replace('‸', "").find('⟨').unwrap_or(cursor), cursor);
    editor
}

pub fn marked(editor: &Editor) -> String {
    let mut marks = vec![Splice::insert(editor.cursor(), "‸")];
    marks.extend((!editor.selection().is_empty()).then(|| Splice::insert(editor.anchor(), "⟨")));
    Splice::apply_all(editor.text(), &marks).unwrap()
}

/// Runs one case, and checks that one undo brings the text back.
#[track_caller]
fn check<T>(before: &str, action: impl FnOnce(&mut Editor) -> T, after: &str) {
    let mut editor = editor(before);
    let original = editor.text().to_owned();
    action(&mut editor);
    assert_eq!(marked(&editor), after);
    editor.undo();
    assert_eq!(editor.text(), original);
}

#[test]
fn accents_emoji_and_line_ends_go_as_whole_characters() {
    for character in ["e\u{301}", "潮", "👩‍🚀", "🇳🇴", "\r\n"] {
        check(&format!("a{character}‸b"), |it| it.delete(Motion::Left), "a‸b");
        check(&format!("a‸{character}b"), |it| it.delete(Motion::Right), "a‸b");
    }
}

#[test]
fn undo_takes_back_a_word_at_a_time() {
    let mut editor = editor("⟨old‸");
    "slack water".chars().for_each(|character| editor.type_character(character));
    editor.undo();
    assert_eq!(marked(&editor), "slack ‸");
    editor.undo();
    assert_eq!(marked(&editor), "⟨old‸");
    editor.redo();
    editor.redo();
    assert_eq!(marked(&editor), "slack water‸");
}

#[test]
fn the_column_survives_a_blank_line_and_wide_characters() {
    let down = |it: &mut Editor| (0..2).for_each(|_| it.go(Motion::Rows(1), false));
    check("abcd‸e\n\n潮が引く", down, "abcde\n\n潮が‸引く");
}

#[test]
fn vertical_motion_follows_wrapped_rows() {
    let mut editor = editor("on‸e two three");
    editor.layout(8, 5);
    editor.go(Motion::Rows(1), false);
    assert_eq!(marked(&editor), "one two th‸ree");
}

#[test]
fn words_and_paragraphs() {
    check("it's ‸low, tide", |it| it.go(Motion::WordLeft, true), "‸it's ⟨low, tide");
    check("low‸, tide", |it| it.go(Motion::WordRight, false), "low, tide‸");
    check("‸a\nb\n\nc", |it| it.go(Motion::ParagraphDown, false), "a\nb\n‸\nc");
}

#[test]
fn new_lines_take_the_line_end_of_their_neighbours() {
    check("a\nb‸\r\nc\n", |it| it.insert("1\n2\r3"), "a\nb1\r\n2\r\n3‸\r\nc\n");
}

#[test]
fn lists_and_quotes_continue_and_end() {
    let enter = |it: &mut Editor| it.break_line(false);
    check("9. a‸", enter, "9. a\n10. ‸");
    check("> - [x] a‸b", enter, "> - [x] a\n> - [ ] ‸b");
    check("- a\n- ‸", enter, "- a\n‸");
    check("- a\n  - ‸", enter, "- a\n- ‸");
    check("> ‸", enter, "‸");
    check("‸- a", enter, "\n‸- a");
    check("  - a‸", |it| it.break_line(true), "  - a\n  ‸");
}

#[test]
fn items_nest_under_the_text_of_their_parent() {
    check("1. a\n2. b‸", Editor::indent, "1. a\n   1. b‸");
    check("1. a\n   - b‸", Editor::outdent, "1. a\n- b‸");
    check("⟨a\n\nb\n‸c", Editor::indent, "  ⟨a\n\n  b\n‸c");
}

#[test]
fn marks_toggle() {
    check("a ti‸de", |it| it.toggle_emphasis("**"), "a **ti‸de**");
    check("a **ti‸de**", |it| it.toggle_emphasis("**"), "a ti‸de");
    check("**ti‸de**", |it| it.toggle_emphasis("*"), "***ti‸de***");
    check("⟨low tide ‸x", Editor::make_link, "[low tide](‸) x");
    check("- [ ] a‸", Editor::toggle_task, "- [x] a‸");
    check("a‸", Editor::toggle_task, "- [ ] a‸");
    check("⟨a\nb‸", |it| it.surround("> [!TIP]\n> ", ""), "> [!TIP]\n> a\n> b‸");
}

#[test]
fn a_mark_pressed_again_steps_out() {
    for (before, mark, after) in [
        ("a **low tide‸** b", "**", "a **low tide**‸ b"),
        ("**low ‸**", "**", "**low** ‸"),
        ("* 2*3 *潮‸*", "*", "* 2*3 *潮*‸"),
        ("`a` `b ‸`", "`", "`a` `b `‸"),
        ("***both‸***", "**", "***both**‸*"),
        ("***both**‸*", "*", "***both***‸"),
        ("**a *b‸***", "*", "**a *b*‸**"),
        ("a **‸**", "**", "a ‸"),
        ("**one t‸wo three**", "**", "one t‸wo three"),
        ("**a** b‸ **c**", "**", "**a** **b‸** **c**"),
    ] {
        check(before, |it| it.toggle_emphasis(mark), after);
    }
}

#[test]
fn lines_move_and_each_line_end_stays() {
    check("a\r\nb‸", |it| it.move_lines(false), "b‸\r\na");
    check("a‸\nbb\n", |it| it.move_lines(true), "bb\na‸\n");
}

#[test]
fn tables_align_by_width_on_screen() {
    let aligned = "| a    |    b |\n| ---- | ---: |\n| 潮汐 | ‸x\\|y |\n";
    check("a|b\n-|-:\n潮汐|x‸\\|y\n", Editor::align_table, aligned);
    check("a | b‸", Editor::align_table, "a | b‸");
}

#[test]
fn the_cursor_keeps_its_place_when_text_above_changes() {
    let splices = [Splice::replace(0..1, "long"), Splice::remove(4..5)];
    check("a\nb‸c\n", |it| it.apply(&splices, Run::Alone), "long\nb‸c");
}

#[test]
fn typing_after_a_closing_fence_starts_a_line() {
    let mut editor = editor("---\r\n---‸");
    editor.set_floor(8);
    editor.type_character('a');
    assert_eq!(marked(&editor), "---\r\n---\r\na‸");
}
