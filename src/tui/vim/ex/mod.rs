//! The commands of the `:` line.

mod range;
mod substitute;

use std::ops::RangeInclusive;

pub use substitute::Substitution;

use super::lines::{first_letter, first_row, last_row};
use super::phrase::Operator;
use super::registers::{self, Register};
use super::span::Span;
use super::{Outcome, Vim, operators};
use crate::source::{Error, Position, Result};
use crate::tui::app::{App, tables};
use crate::tui::clipboard::Clipboard;
use crate::tui::editor::Editor;
use crate::tui::quit;

/// The commands that work on lines. As in vim, any start of a name stands for it.
const LINE_COMMANDS: [&str; 7] = ["substitute", "delete", "yank", "join", "move", "copy", "t"];

pub fn run(app: &mut App, line: &str) -> Outcome {
    let line = line.trim_start_matches([' ', ':']);
    if !line.starts_with('+')
        && let Ok(line) = line.trim_end().parse()
    {
        let document = app.document_mut().ok_or_else(App::no_page)?;
        document.editor.set_mark('\'', document.editor.cursor());
        let offset = document.offset_of(Position { line, column: 1 });
        let row = document.editor.lines().row_at(offset).min(last_row(&document.editor));
        document.jump(offset);
        document.editor.set_cursor(first_letter(&document.editor, row));
        return Ok(());
    }
    let (name, _) = split_name(line);
    let is_about_lines = !name.is_empty() && LINE_COMMANDS.iter().any(|it| it.starts_with(name));
    if line.is_empty() || line.starts_with(char::is_alphabetic) && !is_about_lines {
        return Ok(run_general(app, line.trim_end())?);
    }
    let editor = &mut app.files.documents.current_mut().ok_or_else(App::no_page)?.editor;
    app.vim.group_edits(editor, true);
    let outcome = app.vim.run_on_lines(editor, &mut app.memory.clipboard, line);
    app.vim.group_edits(editor, false);
    if let Some(report) = outcome? {
        app.say(report);
    }
    Ok(())
}

fn run_general(app: &mut App, line: &str) -> Result<()> {
    if let Some(("set" | "se", options)) = line.split_once(' ') {
        for option in options.split_whitespace() {
            set(&mut app.vim, option)?;
        }
        return Ok(());
    }
    let name = match line {
        "" | "noh" | "nohl" | "nohlsearch" => return Ok(()),
        "wq" | "wq!" | "x" | "wqa" | "xa" => return quit::after_saving(app),
        "q!" | "qa!" => return quit::without_saving(app),
        "w" | "w!" | "write" | "up" | "update" => "file.save",
        "wa" | "wall" => "file.save-all",
        "q" | "qa" | "quit" => "app.quit",
        "e" => "app.go-to-page",
        "e!" => "file.revert",
        "u" | "undo" => "edit.undo",
        "red" | "redo" => "edit.redo",
        "make" => "build.run",
        "h" | "help" => "app.help",
        other => other,
    };
    tables::command(name).ok_or_else(|| unknown(name))?.invoke(app)
}

fn set(vim: &mut Vim, option: &str) -> Result<()> {
    let is_on = !option.starts_with("no");
    match option.strip_prefix("no").unwrap_or(option) {
        "ic" | "ignorecase" => vim.search.ignores_case = is_on,
        "scs" | "smartcase" => vim.search.has_smart_case = is_on,
        _ => {
            let error = Error::new(format!("there is no option `{option}`"));
            return Err(error.with_help("Deckle has ignorecase and smartcase"));
        }
    }
    Ok(())
}

fn unknown(name: &str) -> Error {
    Error::new(format!("there is no command `{name}`"))
}

/// The letters that `line` starts with, and the rest.
fn split_name(line: &str) -> (&str, &str) {
    line.split_at(line.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(line.len()))
}

impl Vim {
    /// Returns what to tell the user, if anything.
    fn run_on_lines(
        &mut self,
        editor: &mut Editor,
        clipboard: &mut Clipboard,
        line: &str,
    ) -> Outcome<Option<String>> {
        let (rows, command) = range::parse(editor, &mut self.search, line)?;
        let (name, rest) = split_name(command);
        let full_name =
            LINE_COMMANDS.into_iter().find(|it| !name.is_empty() && it.starts_with(name));
        let (first, last) = rows.clone().into_inner();
        match (full_name, command.chars().next()) {
            (_, None) => {
                editor.set_mark('\'', editor.cursor());
                editor.set_cursor(first_letter(editor, last));
            }
            (Some("substitute"), _) => return Ok(self.substitute(editor, rows, rest)?),
            (_, Some('&')) => return Ok(self.substitute(editor, rows, &command[1..])?),
            (Some(name @ ("delete" | "yank")), _) => {
                let rest = rest.trim();
                let register =
                    rest.chars().next().filter(|&it| registers::exists(it) && !it.is_ascii_digit());
                let rows = counted_rows(editor, rows, &rest[register.map_or(0, char::len_utf8)..])?;
                let mut span = Span::of_rows(editor, *rows.start(), *rows.end());
                let operator = if name == "yank" { Operator::Yank } else { Operator::Delete };
                span.cursor = editor.cursor();
                self.operate(editor, clipboard, operator, register, &span)?;
            }
            (Some("join"), _) => {
                let count = rest.strip_prefix('!').unwrap_or(rest);
                let (first, last) = counted_rows(editor, rows, count)?.into_inner();
                operators::join(editor, first, (last - first).max(1), count == rest);
                editor.set_cursor(first_letter(editor, first));
            }
            (Some(name), _) => {
                let target = range::parse_target(editor, &mut self.search, rest)?;
                copy_lines(editor, first, last, target, name == "move")?;
            }
            (None, Some(sign @ ('>' | '<'))) => {
                let count = command.trim_start_matches(sign);
                let (first, last) = counted_rows(editor, rows, count)?.into_inner();
                let operator = if sign == '>' { Operator::Indent } else { Operator::Outdent };
                for _ in count.len()..command.len() {
                    operators::operate(editor, operator, &Span::of_rows(editor, first, last));
                }
                editor.set_cursor(first_letter(editor, last));
            }
            (None, Some(_)) => {
                return Err(Error::new(format!("`{command}` is no command for lines")).into());
            }
        }
        Ok(None)
    }
}

/// A count after a command means so many lines from the last one of its range.
fn counted_rows(
    editor: &Editor,
    rows: RangeInclusive<usize>,
    count: &str,
) -> Result<RangeInclusive<usize>> {
    let count = count.trim();
    if count.is_empty() {
        return Ok(rows);
    }
    match count.parse::<usize>() {
        Ok(count @ 1..) => {
            Ok(*rows.end()..=rows.end().saturating_add(count - 1).min(last_row(editor)))
        }
        _ => Err(Error::new(format!("`{count}` is left over at the end of the command"))),
    }
}

/// Copies or moves lines to before the row `target`.
fn copy_lines(
    editor: &mut Editor,
    first: usize,
    last: usize,
    target: usize,
    is_move: bool,
) -> Outcome {
    let count = last + 1 - first;
    let target = target.max(first_row(editor));
    if is_move && (first + 1..=last).contains(&target) {
        return Err(Error::new("lines cannot be moved into themselves").into());
    }
    let lines =
        Register::of_page_text(&editor.text()[Span::of_rows(editor, first, last).range], true);
    operators::insert_lines(editor, target, &operators::repeated(editor, &lines.text, 1)?);
    let mut end = target + count - 1;
    if is_move && target <= first {
        operators::delete_lines(editor, first + count, last + count);
    } else if is_move {
        operators::delete_lines(editor, first, last);
        end -= count;
    }
    editor.set_cursor(first_letter(editor, end));
    Ok(())
}
