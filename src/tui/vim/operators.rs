//! What vim's operators and other changes do to the text.

use super::lines::{
    BLANKS, after_in_line, before_in_line, characters_on, first_letter, last_row, line_at,
};
use super::phrase::Operator;
use super::registers::Register;
use super::span::Span;
use super::{Failure, Outcome};
use crate::source::{Error, SIZE_LIMIT};
use crate::tui::editor::{Editor, Run, wrap};

/// The caller has put the text into a register, where the operator asks for that.
pub fn operate(editor: &mut Editor, operator: Operator, span: &Span) {
    let (first, last) = span.rows(editor);
    let range = span.range.clone();
    // Undo returns to this place.
    editor.set_cursor(span.cursor);
    match operator {
        Operator::Yank => {}
        Operator::Change if span.is_lines => {
            editor.replace(
                first_letter(editor, first)..editor.line_range(last).end,
                "",
                Run::Alone,
            );
        }
        Operator::Delete if span.is_lines => delete_lines(editor, first, last),
        Operator::Delete | Operator::Change => editor.replace(range, "", Run::Alone),
        Operator::Indent | Operator::Outdent => {
            editor.select(editor.line_range(first).start, editor.lines().after_line(last));
            if operator == Operator::Indent {
                editor.indent_lines();
            } else {
                editor.outdent();
            }
            editor.set_cursor(first_letter(editor, first));
        }
        Operator::Join { with_spaces } => join(editor, first, (last - first).max(1), with_spaces),
        Operator::Upper => map_characters(editor, span, str::to_uppercase),
        Operator::Lower => map_characters(editor, span, str::to_lowercase),
        Operator::SwapCase => map_characters(editor, span, other_case),
        Operator::Replace(new) => map_characters(editor, span, |old| {
            if old == "\r" || old == "\n" { old.to_owned() } else { new.to_string() }
        }),
    }
}

pub fn delete_lines(editor: &mut Editor, first: usize, last: usize) {
    let mut range = Span::of_rows(editor, first, last).range;
    // A last line without a line end takes the one before it along.
    if range.end == editor.line_range(last).end {
        range.start = editor.before(range.start);
    }
    editor.replace(range, "", Run::Alone);
    editor.set_cursor(first_letter(editor, first.min(last_row(editor))));
}

fn map_characters(editor: &mut Editor, span: &Span, change: impl Fn(&str) -> String) {
    let old = &editor.text()[span.range.clone()];
    let new: String = wrap::characters(old).map(|(_, character)| change(character)).collect();
    editor.replace(span.range.clone(), &new, Run::Alone);
    editor.set_cursor(span.cursor);
}

fn other_case(character: &str) -> String {
    let upper = character.to_uppercase();
    if upper == character { character.to_lowercase() } else { upper }
}

/// `~`, which moves on over what it changed.
pub fn swap_case(editor: &mut Editor, times: usize) {
    let start = editor.cursor();
    let span = Span::of_characters(start..characters_on(editor, start, times));
    map_characters(editor, &span, other_case);
    editor.set_cursor(characters_on(editor, start, times));
}

/// A count must not make more text than a page may hold.
pub fn repeated(editor: &Editor, text: &str, times: usize) -> Outcome<String> {
    if editor.text().len().saturating_add(text.len().saturating_mul(times)) > SIZE_LIMIT as usize {
        return Err(Error::new("that would make the page too large").into());
    }
    Ok(text.repeat(times))
}

pub fn put(editor: &mut Editor, register: &Register, after: bool, times: usize) -> Outcome {
    let text = repeated(editor, &register.text, times)?;
    if register.is_lines {
        let row = editor.row() + usize::from(after);
        insert_lines(editor, row, &text);
        editor.set_cursor(first_letter(editor, row));
        return Ok(());
    }
    let start = if after { after_in_line(editor, editor.cursor()) } else { editor.cursor() };
    editor.replace(start..start, &editor.with_line_ends(&text), Run::Alone);
    editor.set_cursor(if text.contains('\n') { start } else { editor.before(editor.cursor()) });
    Ok(())
}

/// Inserts whole lines, so that the first of them is `row`.
pub fn insert_lines(editor: &mut Editor, row: usize, lines: &str) {
    if row <= editor.lines().last_row() {
        let start = editor.line_range(row).start;
        return editor.replace(start..start, &editor.with_line_ends(lines), Run::Alone);
    }
    let end = editor.text().len();
    let text = format!("\n{}", lines.strip_suffix('\n').unwrap_or(lines));
    editor.replace(end..end, &editor.with_line_ends(&text), Run::Alone);
}

/// Puts a register in place of a selection.
pub fn put_over(editor: &mut Editor, span: &Span, register: &Register, times: usize) -> Outcome {
    let (first, last) = span.rows(editor);
    editor.set_cursor(span.cursor);
    if span.is_lines {
        let lines = Register::of_page_text(&register.text, true).text;
        let lines = repeated(editor, &lines, times)?;
        let old = span.range.start..editor.line_range(last).end;
        editor.replace(old, &editor.with_line_ends(&lines[..lines.len() - 1]), Run::Alone);
        editor.set_cursor(first_letter(editor, first));
    } else if register.is_lines {
        let text = format!("\n{}", repeated(editor, &register.text, times)?);
        editor.replace(span.range.clone(), &editor.with_line_ends(&text), Run::Alone);
        editor.set_cursor(first_letter(editor, first + 1));
    } else {
        repeated(editor, &register.text, times)?;
        editor.replace(span.range.clone(), "", Run::Alone);
        put(editor, register, false, times)?;
    }
    Ok(())
}

pub fn replace_characters(editor: &mut Editor, character: char, times: usize) -> Outcome {
    let start = editor.cursor();
    let line = line_at(editor, start);
    if characters_on(editor, start, times - 1) == line.end {
        return Err(Failure::Silent);
    }
    let end = characters_on(editor, start, times);
    if character == '\r' {
        editor.select(start, end);
        editor.break_line(true);
    } else {
        editor.replace(start..end, &character.to_string().repeat(times), Run::Alone);
    }
    editor.set_cursor(before_in_line(editor, editor.cursor()));
    Ok(())
}

pub fn join(editor: &mut Editor, row: usize, breaks: usize, with_spaces: bool) {
    let last = (row + breaks).min(last_row(editor));
    if last == row {
        return;
    }
    let first_line = editor.line_range(row);
    let mut joined = editor.text()[first_line.clone()].to_owned();
    let mut seam = joined.len();
    for next in row + 1..=last {
        let mut line = editor.lines().line(next);
        seam = joined.len();
        if with_spaces {
            line = line.trim_start_matches(BLANKS);
            let has_gap = joined.is_empty() || joined.ends_with(BLANKS);
            if !has_gap && !line.is_empty() && !line.starts_with(')') {
                joined.push(' ');
            }
        }
        joined.push_str(line);
    }
    let rest = first_line.end..editor.line_range(last).end;
    editor.replace(rest, &joined[first_line.len()..], Run::Alone);
    editor.set_cursor(first_line.start + seam);
}

/// Adds to the decimal number at or after the cursor. Leading zeros keep its width.
pub fn increment(editor: &mut Editor, amount: i128) -> Outcome {
    let line = editor.line_range(editor.row());
    let text = editor.text();
    let is_digit = |character: char| character.is_ascii_digit();
    let rest = &text[editor.cursor()..line.end];
    let digit = editor.cursor() + rest.find(is_digit).ok_or(Failure::Silent)?;
    let first = line.start + text[line.start..digit].trim_end_matches(is_digit).len();
    let end = line.end - text[digit..line.end].trim_start_matches(is_digit).len();
    let start = first - usize::from(text[line.start..first].ends_with('-'));
    let old: i128 = text[start..end].parse().map_err(|_| Failure::Silent)?;
    let new = old.saturating_add(amount);
    let width = if text[first..].starts_with('0') { end - first } else { 0 };
    let digits = new.unsigned_abs().to_string();
    let zeros = "0".repeat(width.saturating_sub(digits.len()));
    let sign = if new < 0 { "-" } else { "" };
    editor.replace(start..end, &format!("{sign}{zeros}{digits}"), Run::Alone);
    editor.set_cursor(editor.before(editor.cursor()));
    Ok(())
}
