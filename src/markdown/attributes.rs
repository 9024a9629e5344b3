//! `{#id .class key=value}`, after a heading, a block or a fence's language.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    pub id: Option<String>,
    pub classes: Vec<String>,
    pub pairs: Vec<(String, String)>,
}

impl Attributes {
    /// Reads a list in braces. Text such as `{id}` or `{}` is not one.
    pub fn in_braces(text: &str) -> Option<Self> {
        let inside = text.strip_prefix('{')?.strip_suffix('}')?;
        Self::read(inside).filter(|attributes| *attributes != Self::default())
    }

    /// Reads a list without its braces.
    pub fn read(text: &str) -> Option<Self> {
        let is_gap = |c: char| c.is_whitespace() || c == ',';
        let mut attributes = Self::default();
        let mut rest = text.trim_start_matches(is_gap);
        while !rest.is_empty() {
            let (word, after) =
                rest.split_at(rest.find(|c| is_gap(c) || c == '=').unwrap_or(rest.len()));
            rest = after;
            match (word.strip_prefix('#'), word.strip_prefix('.')) {
                (Some(""), _) | (_, Some("")) => return None,
                (Some(id), _) => attributes.id = Some(id.to_owned()),
                (_, Some(class)) if !class.starts_with('.') => {
                    attributes.classes.push(class.to_owned())
                }
                _ if word.is_empty() || !word.chars().all(is_name_character) => return None,
                _ => {
                    let (value, after) = value(rest.trim_start().strip_prefix('=')?.trim_start())?;
                    attributes.set(word, value);
                    rest = after;
                }
            }
            rest = rest.trim_start_matches(is_gap);
        }
        Some(attributes)
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        let pair = self.pairs.iter().find(|(given, _)| given.eq_ignore_ascii_case(key))?;
        Some(&pair.1)
    }

    fn set(&mut self, key: &str, value: &str) {
        match key {
            "id" => self.id = Some(value.to_owned()),
            "class" => self.classes.extend(value.split_whitespace().map(str::to_owned)),
            _ => self.pairs.push((key.to_owned(), value.to_owned())),
        }
    }
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_' | ':')
}

/// A quoted, bracketed or bare value, and the text after it.
fn value(text: &str) -> Option<(&str, &str)> {
    match text.chars().next()? {
        quote @ ('"' | '\'') => text[1..].split_once(quote),
        '[' => text[1..].split_once(']'),
        _ => Some(text.split_at(text.find([' ', '\t', ',']).unwrap_or(text.len()))),
    }
}
