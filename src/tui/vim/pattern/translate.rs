//! Writing a pattern of vim's in the syntax of the `regex` crate.

use crate::source::{Error, Result};

/// The anchors keep a CRLF from counting as two line ends.
const LINE_END: &str = r"(?:$(?:\r\n|\r|\n)^)";

/// The letters of `\s` and its like, with what they match. A capital matches all else.
const CLASSES: [(char, &str); 10] = [
    ('s', r" \t"),
    ('d', "0-9"),
    ('w', "0-9A-Za-z_"),
    ('a', "A-Za-z"),
    ('l', "a-z"),
    ('u', "A-Z"),
    ('x', "0-9A-Fa-f"),
    ('o', "0-7"),
    ('h', "A-Za-z_"),
    ('k', r"\w"),
];

/// The expression, and whether it ignores case. Groups are named `g1`, `g2` and so on, and the
/// empty groups `start` and `end` stand for `\zs` and `\ze`.
pub fn translate(
    source: &str,
    ignores_case: bool,
    last_replacement: &str,
) -> Result<(String, bool)> {
    let mut translator = Translator {
        rest: source,
        regex: String::new(),
        magic: Magic::Normal,
        groups: 0,
        is_at_start: true,
        ignores_case,
        last_replacement,
    };
    translator.translate()?;
    Ok((translator.regex, translator.ignores_case))
}

/// The length of what follows a `[`, with the closing bracket. Returns `None` if nothing closes it.
pub fn collection_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('^').unwrap_or(text);
    rest = rest.strip_prefix(']').unwrap_or(rest);
    loop {
        let mut characters = rest.chars();
        match characters.next()? {
            ']' => return Some(text.len() - rest.len() + 1),
            '\\' => drop(characters.next()),
            '[' => characters = rest[named_class_length(rest).unwrap_or(1)..].chars(),
            _ => {}
        }
        rest = characters.as_str();
    }
}

/// The length of the `[:alpha:]` or its like that `text` starts with.
fn named_class_length(text: &str) -> Option<usize> {
    let (name, _) = text.strip_prefix("[:")?.split_once(":]")?;
    name.bytes().all(|byte| byte.is_ascii_lowercase()).then_some(name.len() + 4)
}

/// How many signs have a meaning without a backslash.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Magic {
    None,
    Few,
    Normal,
    All,
}

struct Translator<'a> {
    rest: &'a str,
    regex: String,
    magic: Magic,
    groups: usize,
    /// Whether a branch begins here, where `^` is an anchor and `*` is not a repeat.
    is_at_start: bool,
    ignores_case: bool,
    last_replacement: &'a str,
}

impl Translator<'_> {
    fn translate(&mut self) -> Result<()> {
        while let Some(first) = self.next() {
            let escaped = if first == '\\' { self.next() } else { None };
            let character = escaped.unwrap_or(first);
            let was_at_start = std::mem::replace(&mut self.is_at_start, false);
            if escaped.is_some() && (character.is_ascii_alphanumeric() || character == '_') {
                self.letter(character, was_at_start)?;
            } else if self.is_special(character, escaped.is_some()) {
                self.sign(character, was_at_start)?;
            } else {
                self.literal(character);
            }
        }
        Ok(())
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn literal(&mut self, character: char) {
        self.regex.push_str(&regex::escape(character.encode_utf8(&mut [0; 4])));
    }

    fn is_special(&self, sign: char, is_escaped: bool) -> bool {
        let is_special_when_bare = match sign {
            '^' | '$' => self.magic != Magic::None,
            '.' | '*' | '[' | '~' => matches!(self.magic, Magic::Normal | Magic::All),
            _ if "()|+?={<>@%&".contains(sign) => self.magic == Magic::All,
            _ => return false,
        };
        is_special_when_bare != is_escaped
    }

    fn sign(&mut self, sign: char, is_at_start: bool) -> Result<()> {
        let is_anchor_anywhere = matches!(self.magic, Magic::All | Magic::None);
        let is_at_end = self.rest.is_empty()
            || [r"\|", r"\)", r"\n"].iter().any(|it| self.rest.starts_with(it));
        match sign {
            '^' if is_at_start || is_anchor_anywhere => self.regex.push('^'),
            '$' if is_at_end || is_anchor_anywhere => self.regex.push('$'),
            '*' if !is_at_start && !self.regex.ends_with('^') => self.regex.push('*'),
            // An accent belongs to the letter before it.
            '.' => self.regex.push_str(r"(?:.\p{M}*)"),
            '+' | '?' | ')' | '|' => self.regex.push(sign),
            '=' => self.regex.push('?'),
            '<' => self.regex.push_str(r"\b{start}"),
            '>' => self.regex.push_str(r"\b{end}"),
            '(' => {
                self.groups += 1;
                self.regex.push_str(&format!("(?<g{}>", self.groups));
            }
            '%' if self.rest.starts_with('(') => {
                self.next();
                self.regex.push_str("(?:");
            }
            '~' => self.regex.push_str(&format!("(?:{})", regex::escape(self.last_replacement))),
            '{' => self.repeat()?,
            '[' => self.collection(false),
            '^' | '$' | '*' => self.literal(sign),
            _ => return Err(unsupported(&format!("\\{sign}"))),
        }
        self.is_at_start = matches!(sign, '(' | '|' | '%');
        Ok(())
    }

    fn letter(&mut self, letter: char, was_at_start: bool) -> Result<()> {
        match letter {
            'c' | 'C' => self.ignores_case = letter == 'c',
            'v' => self.magic = Magic::All,
            'm' => self.magic = Magic::Normal,
            'M' => self.magic = Magic::Few,
            'V' => self.magic = Magic::None,
            'n' => self.regex.push_str(LINE_END),
            't' => self.regex.push_str(r"\t"),
            'e' => self.regex.push_str(r"\x1b"),
            'z' => match self.next() {
                Some('s') => self.regex.push_str("(?<start>)"),
                Some('e') => self.regex.push_str("(?<end>)"),
                _ => return Err(unsupported(r"\z")),
            },
            '_' => match self.next() {
                Some('.') => self.regex.push_str(&format!("(?:.|{LINE_END})")),
                Some(anchor @ ('^' | '$')) => self.regex.push(anchor),
                Some('[') => self.collection(true),
                Some(letter) => self.regex.push_str(&format!("(?:{}|{LINE_END})", class(letter)?)),
                None => return Err(unsupported(r"\_")),
            },
            _ => self.regex.push_str(&class(letter)?),
        }
        self.is_at_start = letter == 'n' || was_at_start && "cCvmMV".contains(letter);
        Ok(())
    }

    /// Reads what follows `\{`.
    fn repeat(&mut self) -> Result<()> {
        let (bounds, rest) =
            self.rest.split_once('}').ok_or_else(|| Error::new(r"`\{` has no closing `}`"))?;
        self.rest = rest;
        let bounds = bounds.trim_end_matches('\\');
        let lazy = if bounds.starts_with('-') { "?" } else { "" };
        let bounds = match bounds.trim_start_matches('-') {
            "" => ",",
            bounds => bounds,
        };
        let least = if bounds.starts_with(',') { "0" } else { "" };
        self.regex.push_str(&format!("{{{least}{bounds}}}{lazy}"));
        Ok(())
    }

    /// Reads what follows `[`.
    fn collection(&mut self, has_line_end: bool) {
        let Some(length) = collection_length(self.rest) else { return self.literal('[') };
        let after = &self.rest[length..];
        self.rest = &self.rest[..length - 1];
        let is_negated = self.rest.starts_with('^');
        let has_line_end =
            has_line_end || !is_negated && self.rest.replace(r"\\", "").contains(r"\n");
        self.rest = &self.rest[usize::from(is_negated)..];
        self.regex.push_str(if is_negated { r"(?:[^\r\n" } else { "(?:[" });
        let mut can_start_range = false;
        while !self.rest.is_empty() {
            if let Some(length) = named_class_length(self.rest) {
                // Vim's class of spaces never matches the end of a line.
                self.regex.push_str(&self.rest[..length].replace("space", "blank"));
                self.rest = &self.rest[length..];
                can_start_range = false;
                continue;
            }
            let is_range = can_start_range && self.rest.starts_with('-') && self.rest.len() > 1;
            if is_range {
                self.next();
                self.regex.push('-');
            }
            self.collection_member();
            can_start_range = !is_range;
        }
        self.regex.push_str(&if has_line_end { format!("]|{LINE_END})") } else { "])".into() });
        self.rest = after;
    }

    fn collection_member(&mut self) {
        let Some(character) = self.next() else { return };
        if character != '\\' || !self.rest.starts_with(['\\', ']', '^', '-', 't', 'n']) {
            return self.literal(character);
        }
        match self.next() {
            Some('t') => self.literal('\t'),
            // The line end is matched beside the collection, which must not be left empty.
            Some('n') => self.regex.push_str(r"[^\s\S]"),
            escaped => self.literal(escaped.unwrap_or('\\')),
        }
    }
}

fn class(letter: char) -> Result<String> {
    let found = CLASSES.iter().find(|(name, _)| *name == letter.to_ascii_lowercase());
    let (_, members) = found.ok_or_else(|| unsupported(&format!("\\{letter}")))?;
    Ok(match letter {
        'K' => r"[\w--0-9]".to_owned(),
        _ if letter.is_lowercase() => format!("(?-i:[{members}])"),
        _ => format!(r"(?-i:[^{members}\r\n])"),
    })
}

fn unsupported(item: &str) -> Error {
    Error::new(format!("Deckle's patterns have no `{item}`"))
}
