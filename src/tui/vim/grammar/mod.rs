//! Reading vim's keys: a count, a register, an operator, and a motion or text object.
//!
//! Sequences that Deckle leaves out are read to their end as well, so that their last keys
//! never run as commands of their own.

mod verbs;

use super::phrase::{Find, Move, Object, Phrase, Target, Verb};
use super::registers;
use super::strokes::{ENTER, control};

#[derive(Debug, PartialEq, Eq)]
pub enum Unfinished {
    NeedsKey,
    NeedsPattern {
        is_forward: bool,
    },
    /// The sequence is left out, and goes on until it is complete or Esc ends it.
    Skipping,
}

type Parsed<T> = Result<T, Unfinished>;

/// Larger counts are slips of the finger, and would only stall the screen.
const COUNT_LIMIT: usize = 99_999;

const CTRL_K: char = control('k');
const CTRL_V: char = control('v');

pub fn parse(keys: &str, is_visual: bool, is_recording: bool) -> Parsed<Phrase> {
    let mut parser = Parser { keys, is_visual, is_recording, count: None };
    parser.phrase()
}

/// The count that `keys` give, if they hold nothing else.
pub fn bare_count(keys: &str) -> Option<usize> {
    let mut parser = Parser { keys, is_visual: false, is_recording: false, count: None };
    parser.read_count();
    if parser.keys.is_empty() { parser.count } else { None }
}

struct Parser<'a> {
    keys: &'a str,
    is_visual: bool,
    is_recording: bool,
    /// The product of the counts so far.
    count: Option<usize>,
}

impl Parser<'_> {
    fn phrase(&mut self) -> Parsed<Phrase> {
        let mut register = None;
        self.read_count();
        while self.take("\"") {
            register = Some(self.register()?);
            self.read_count();
        }
        let mut verb = if self.is_visual { self.visual_verb()? } else { self.normal_verb()? };
        if register.is_some_and(|name| !registers::exists(name)) {
            if verb.starts_insert() {
                return Err(Unfinished::Skipping);
            }
            verb = Verb::Unsupported;
        }
        Ok(Phrase { count: self.count, register, verb })
    }

    /// What the operator of this spelling works on. Returns `None` if that is left out.
    fn target(&mut self, operator: &str) -> Parsed<Option<Target>> {
        self.read_count();
        if self.take(operator) || self.take(&operator[operator.len() - 1..]) {
            return Ok(Some(Target::Lines));
        }
        let start = self.keys;
        match self.key()? {
            key @ ('i' | 'a') => Ok(self.object(key)?.map(Target::Object)),
            'v' | 'V' | CTRL_V => self.target(operator).map(|_| None),
            _ => {
                self.keys = start;
                Ok(self.motion()?.map(Target::Motion))
            }
        }
    }

    fn object(&mut self, key: char) -> Parsed<Option<Object>> {
        let kind = self.key()?;
        let is_known = "wWsp\"'`*_()b[]{}B<>".contains(kind);
        Ok(is_known.then_some(Object { kind, around: key == 'a' }))
    }

    /// Returns `None` if the motion is left out, or is none at all.
    fn motion(&mut self) -> Parsed<Option<Move>> {
        Ok(match self.command()? {
            ("", key @ ('f' | 'F' | 't' | 'T')) => self.character()?.map(|wanted| {
                let stops_short = matches!(key, 't' | 'T');
                Move::Find(Find { wanted, is_forward: key.is_lowercase(), stops_short })
            }),
            (_, key @ ('\'' | '`')) => {
                Some(Move::Mark { name: self.key()?, by_lines: key == '\'' })
            }
            ("", key @ ('/' | '?')) => {
                let is_forward = key == '/';
                let line = self.line().ok_or(Unfinished::NeedsPattern { is_forward })?;
                Some(Move::Search { line, is_forward })
            }
            ("", '[' | ']') => self.key().map(|_| None)?,
            ("", ':') => self.skip_line().map(|_| None)?,
            ("", ENTER) => Some(Move::Plain('+')),
            ("", key) if key == control('j') || key == control('n') => Some(Move::Plain('j')),
            ("", key) if "hjklwWbBeE0^$_|G{}()%;,+-HMLnN*# \x08".contains(key) => {
                Some(Move::Plain(key))
            }
            ("g", key) if "gjkeE_0^$*#".contains(key) => Some(Move::AfterG(key)),
            _ => None,
        })
    }

    /// Reads on over a selection that cannot be made, up to the command that would use it.
    fn skip_selection(&mut self) -> Parsed<Verb> {
        // Each key that is left out would otherwise nest one call deeper.
        if self.keys.len() > 200 {
            return Err(Unfinished::Skipping);
        }
        self.is_visual = true;
        loop {
            if self.take("\x16") {
                return Ok(Verb::Unsupported);
            }
            if self.take(":") {
                return self.skip_line();
            }
            match self.phrase() {
                Ok(Phrase { verb: Verb::Go(_) | Verb::Select(_) | Verb::SwapEnds, .. }) => {}
                Ok(phrase) if !phrase.verb.starts_insert() => return Ok(Verb::Unsupported),
                _ => return Err(Unfinished::Skipping),
            }
        }
    }

    fn skip_line(&mut self) -> Parsed<Verb> {
        self.line().map(|_| Verb::Unsupported).ok_or(Unfinished::Skipping)
    }

    fn line(&mut self) -> Option<String> {
        let (line, rest) = self.keys.split_once(ENTER)?;
        self.keys = rest;
        Some(line.to_owned())
    }

    fn register(&mut self) -> Parsed<char> {
        let name = self.key()?;
        if name == '=' {
            self.skip_line()?;
        }
        Ok(name)
    }

    /// The character after `r` or `f`. Returns `None` for a digraph or a control key.
    fn character(&mut self) -> Parsed<Option<char>> {
        Ok(match self.key()? {
            CTRL_K => self.key().and_then(|_| self.key()).map(|_| None)?,
            CTRL_V => self.key().map(|_| None)?,
            key if key.is_control() && key != '\t' && key != ENTER => None,
            key => Some(key),
        })
    }

    /// A key, and the `g` before it if it has one.
    fn command(&mut self) -> Parsed<(&'static str, char)> {
        let prefix = if self.take("g") { "g" } else { "" };
        Ok((prefix, self.key()?))
    }

    fn key(&mut self) -> Parsed<char> {
        let key = self.keys.chars().next().ok_or(Unfinished::NeedsKey)?;
        self.keys = &self.keys[key.len_utf8()..];
        Ok(key)
    }

    fn take(&mut self, spelling: &str) -> bool {
        let Some(rest) = self.keys.strip_prefix(spelling) else { return false };
        self.keys = rest;
        true
    }

    fn read_count(&mut self) {
        let rest = self.keys.trim_start_matches(|key: char| key.is_ascii_digit());
        if rest.len() == self.keys.len() || self.keys.starts_with('0') {
            return;
        }
        let count: usize = self.keys[..self.keys.len() - rest.len()].parse().unwrap_or(COUNT_LIMIT);
        self.count = Some(count.saturating_mul(self.count.unwrap_or(1)).min(COUNT_LIMIT));
        self.keys = rest;
    }
}
