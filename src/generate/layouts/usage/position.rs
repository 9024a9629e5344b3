//! What a tag does with the value of an expression in it.

use std::ops::Range;

use crate::generate::templating::tags::Token::{self, Number, Sign, Text, Word};
use crate::generate::templating::tags::{Tag, closing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position<'a> {
    /// Only whether it is true, or of what type it is, matters.
    Condition,
    /// `set` or `with` gives it this name.
    Assigned(&'a str),
    /// A component gets it under this name.
    Argument(&'a str),
    /// A loop gives each of its items this name.
    Looped(&'a str),
    Other,
}

/// Whether the word at `at` reads a variable, and is no field, filter, or name that is being given.
pub fn is_read(tag: &Tag<'_>, at: usize) -> bool {
    let (before, after) = tag.tokens.split_at(at);
    let only_names = matches!(tag.keyword(), Some("block" | "endblock" | "component"));
    let is_other_name = matches!(before, [.., Sign("." | "|") | Word("is" | "for")])
        || matches!(before, [.., Word("for"), Word(_), Sign(",")])
        || matches!(after, [_, Sign("="), ..]);
    !only_names && !is_other_name
}

/// The position of the expression that takes up `range` of the tag's tokens.
pub fn of<'a>(tag: &'a Tag<'_>, range: Range<usize>) -> Position<'a> {
    let before = &tag.tokens[..range.start];
    let after = &tag.tokens[range.end..];
    match (before, after) {
        ([.., Word("for"), Word(name), Word("in")], [] | [Word("if") | Sign("]"), ..])
        | ([.., Word("for"), Word(_), Sign(","), Word(name), Word("in")], []) => {
            return Position::Looped(name);
        }
        ([.., Word(name), Sign("="), Sign("{")], [Sign("}"), ..]) if is_component_call(tag) => {
            return Position::Argument(name);
        }
        _ => {}
    }
    if !before.last().is_some_and(starts_operand) {
        return Position::Other;
    }
    match after {
        [Word("is"), ..] if !after.contains(&Word("containing")) => Position::Condition,
        [Sign("==" | "!="), Text(_) | Number | Word("none"), rest @ ..]
            if rest.first().is_none_or(ends_operand) =>
        {
            Position::Condition
        }
        _ if after.first().is_none_or(ends_operand) => of_operand(tag, range),
        _ => Position::Other,
    }
}

/// An operand of `and`, `or` or a conditional goes where the value of all that goes.
fn of_operand<'a>(tag: &'a Tag<'_>, range: Range<usize>) -> Position<'a> {
    let tokens = &tag.tokens;
    let mut depth = 0_usize;
    let mut is_in_else = false;
    for at in (0..range.start).rev() {
        match tokens[at] {
            Sign(")" | "]" | "}") => depth += 1,
            Sign("(" | "[" | "{") if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            Word("else") => is_in_else = true,
            Word("if" | "elif") if !is_in_else || at == 0 => return Position::Condition,
            Sign("(") => {
                let end = closing(tokens, at);
                return end.map_or(Position::Other, |end| of(tag, at..end + 1));
            }
            Sign("[" | "{" | "," | ":") => return Position::Other,
            Sign("=") => break,
            _ => {}
        }
    }
    match tokens[..] {
        [Word("set" | "set_global" | "with"), Word(name), Sign("="), ref rest @ ..]
            if tag.is_statement && !is_in_brackets(&rest[..range.start.saturating_sub(3)]) =>
        {
            Position::Assigned(name)
        }
        _ => Position::Other,
    }
}

fn is_in_brackets(before: &[Token<'_>]) -> bool {
    let count = |signs: [&str; 3]| {
        before.iter().filter(|token| matches!(token, Sign(sign) if signs.contains(sign))).count()
    };
    count(["(", "[", "{"]) > count([")", "]", "}"])
}

fn is_component_call(tag: &Tag<'_>) -> bool {
    matches!(tag.tokens[..], [Sign("<"), Word(_), ..])
}

fn starts_operand(token: &Token<'_>) -> bool {
    matches!(token, Word("if" | "elif" | "else" | "and" | "or" | "not") | Sign("(" | "="))
}

fn ends_operand(token: &Token<'_>) -> bool {
    matches!(token, Word("if" | "else" | "and" | "or") | Sign(")"))
}
