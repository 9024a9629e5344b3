//! The commands of normal and visual mode.

use super::{CTRL_V, Parsed, Parser, Unfinished};
use crate::tui::vim::phrase::{InsertAt, Move, Operator, Target, Verb};
use crate::tui::vim::registers;
use crate::tui::vim::strokes::{BACKSPACE, ENTER, control};

const CTRL_A: char = control('a');
const CTRL_E: char = control('e');
const CTRL_W: char = control('w');
const CTRL_X: char = control('x');
const CTRL_Y: char = control('y');
const CTRL_BACKSLASH: char = control('\\');

impl Parser<'_> {
    pub(super) fn normal_verb(&mut self) -> Parsed<Verb> {
        if let Some((operator, spelling)) = self.operator() {
            return match self.target(spelling)? {
                Some(target) => Ok(Verb::Operate(operator, target)),
                None if operator == Operator::Change => Err(Unfinished::Skipping),
                None => Ok(Verb::Unsupported),
            };
        }
        if let Some(spelling) = self.unsupported_operator() {
            self.target(spelling)?;
            return self.after_unsupported_operator(spelling);
        }
        let over = |operator, key| Verb::Operate(operator, Target::Motion(Move::Plain(key)));
        let start = self.keys;
        Ok(match self.command()? {
            ("", 'i') => Verb::Insert(InsertAt::Before),
            ("", 'a') => Verb::Insert(InsertAt::After),
            ("", 'I') => Verb::Insert(InsertAt::FirstLetter),
            ("", 'A') => Verb::Insert(InsertAt::LineEnd),
            ("", 'o') => Verb::Insert(InsertAt::Below),
            ("", 'O') => Verb::Insert(InsertAt::Above),
            ("", 'R') => Verb::Insert(InsertAt::Overwrite),
            ("g", 'I') => Verb::Insert(InsertAt::LineStart),
            ("g", 'i') => Verb::Insert(InsertAt::LastInsert),
            ("", 'x') => over(Operator::Delete, 'l'),
            ("", 'X') => over(Operator::Delete, 'h'),
            ("", 'D') => over(Operator::Delete, '$'),
            ("", 'C') => over(Operator::Change, '$'),
            ("", 's') => over(Operator::Change, 'l'),
            ("", 'S') => Verb::Operate(Operator::Change, Target::Lines),
            ("", 'Y') => Verb::Operate(Operator::Yank, Target::Lines),
            ("", '~') => Verb::SwapCase,
            ("", 'r') => self.character()?.map_or(Verb::Unsupported, Verb::Replace),
            (prefix, 'J') => Verb::Join { with_spaces: prefix.is_empty() },
            ("", key @ (CTRL_A | CTRL_X)) => Verb::Increment { is_negative: key == CTRL_X },
            ("", '.') => Verb::Repeat,
            ("", '&') => Verb::Ex("s"),
            ("g", '&') => Verb::Ex("%s//~/&"),
            _ => {
                self.keys = start;
                self.shared_verb()?
            }
        })
    }

    pub(super) fn visual_verb(&mut self) -> Parsed<Verb> {
        let on_selection = |operator| Verb::Operate(operator, Target::Selection);
        let on_lines = |operator| Verb::Operate(operator, Target::SelectedLines);
        if let Some((operator, _)) = self.operator() {
            return Ok(on_selection(operator));
        }
        if let Some(spelling) = self.unsupported_operator() {
            return self.after_unsupported_operator(spelling);
        }
        let start = self.keys;
        Ok(match self.command()? {
            ("", 'x') => on_selection(Operator::Delete),
            ("", 's') => on_selection(Operator::Change),
            ("", 'u') => on_selection(Operator::Lower),
            ("", 'U') => on_selection(Operator::Upper),
            ("", '~') => on_selection(Operator::SwapCase),
            ("", 'X' | 'D') => on_lines(Operator::Delete),
            ("", 'S' | 'C' | 'R') => on_lines(Operator::Change),
            ("", 'Y') => on_lines(Operator::Yank),
            (prefix, 'J') => on_lines(Operator::Join { with_spaces: prefix.is_empty() }),
            ("", 'r') => match self.character()? {
                None | Some(ENTER) => Verb::Unsupported,
                Some(character) => on_selection(Operator::Replace(character)),
            },
            ("", 'o' | 'O') => Verb::SwapEnds,
            ("", 'I' | 'A') => return Err(Unfinished::Skipping),
            ("", CTRL_A | CTRL_X) | ("g", CTRL_A | CTRL_X) => Verb::Unsupported,
            ("", key @ ('i' | 'a')) => match self.object(key)? {
                Some(object) => Verb::Select(object),
                None => self.skip_selection()?,
            },
            _ => {
                self.keys = start;
                self.shared_verb()?
            }
        })
    }

    /// The commands that normal and visual mode have in common.
    fn shared_verb(&mut self) -> Parsed<Verb> {
        let start = self.keys;
        Ok(match self.command()? {
            ("", key @ ('p' | 'P')) => Verb::Put { after: key == 'p' },
            ("", key @ ('v' | 'V')) => Verb::Visual { by_lines: key == 'V' },
            ("g", 'v') => Verb::Reselect,
            ("", 'm') => match self.key()? {
                name @ ('a'..='z' | '\'' | '`') => Verb::Mark(name),
                _ => Verb::Unsupported,
            },
            ("", 'q') if self.is_recording => Verb::StopRecording,
            ("", 'q') => match self.key()? {
                name if name.is_ascii_alphanumeric() => Verb::Record(name),
                ':' | '/' | '?' => self.skip_line()?,
                _ => Verb::Unsupported,
            },
            ("", '@') => match self.register()? {
                name if name == '@' || registers::exists(name) => Verb::Play(name),
                _ => Verb::Unsupported,
            },
            ("", 'Z') => match self.key()? {
                'Z' => Verb::Ex("x"),
                'Q' => Verb::Ex("q!"),
                _ => Verb::Unsupported,
            },
            ("", key @ (CTRL_E | CTRL_Y)) => Verb::Scroll(key),
            ("", 'z') => self.scroll()?,
            ("", CTRL_W) => {
                self.read_count();
                self.command()?;
                Verb::Unsupported
            }
            ("", CTRL_BACKSLASH) | ("g", 'r') => {
                self.key()?;
                Verb::Unsupported
            }
            ("", CTRL_V) | ("g", 'n' | 'N') => self.skip_selection()?,
            (_, 'Q') | ("g", 'R' | 'h' | 'H' | BACKSPACE) => return Err(Unfinished::Skipping),
            _ => {
                self.keys = start;
                match self.motion()? {
                    Some(motion) => Verb::Go(motion),
                    None if self.is_visual => self.skip_selection()?,
                    None => Verb::Unsupported,
                }
            }
        })
    }

    fn scroll(&mut self) -> Parsed<Verb> {
        let before = self.keys;
        self.read_count();
        let has_height = self.keys != before;
        Ok(match self.key()? {
            key @ ('z' | 't' | 'b' | '.' | '-' | ENTER) if !has_height => Verb::Scroll(key),
            'u' => {
                self.key()?;
                Verb::Unsupported
            }
            _ => Verb::Unsupported,
        })
    }

    fn operator(&mut self) -> Option<(Operator, &'static str)> {
        let operators = [
            (Operator::Delete, "d"),
            (Operator::Change, "c"),
            (Operator::Yank, "y"),
            (Operator::Indent, ">"),
            (Operator::Outdent, "<"),
            (Operator::Upper, "gU"),
            (Operator::Lower, "gu"),
            (Operator::SwapCase, "g~"),
        ];
        operators.into_iter().find(|(_, spelling)| self.take(spelling))
    }

    fn unsupported_operator(&mut self) -> Option<&'static str> {
        ["gq", "gw", "g?", "g@", "zf", "zy", "=", "!"].into_iter().find(|it| self.take(it))
    }

    fn after_unsupported_operator(&mut self, spelling: &str) -> Parsed<Verb> {
        if spelling == "!" { self.skip_line() } else { Ok(Verb::Unsupported) }
    }
}
