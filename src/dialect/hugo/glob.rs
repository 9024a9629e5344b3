//! Hugo's glob patterns. Unlike git's, their `**` crosses folders wherever it stands.

use regex::{Regex, RegexBuilder};

/// `None` if the pattern is malformed. Case does not count.
pub fn glob(pattern: &str) -> Option<Regex> {
    let mut expression = String::from("^");
    let mut in_set = false;
    let mut alternatives = 0;
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '[' if !in_set => {
                expression.push_str(if characters.next_if_eq(&'!').is_some() { "[^" } else { "[" })
            }
            ']' | '-' if in_set => expression.push(character),
            '*' if !in_set => expression.push_str(if characters.next_if_eq(&'*').is_some() {
                ".*"
            } else {
                "[^/]*"
            }),
            '?' if !in_set => expression.push_str("[^/]"),
            '{' => expression.push_str("(?:"),
            ',' if alternatives > 0 => expression.push('|'),
            '}' => expression.push(')'),
            '\\' => expression.push_str(&regex::escape(&characters.next()?.to_string())),
            _ => expression.push_str(&regex::escape(&character.to_string())),
        }
        in_set = character == '[' || (in_set && character != ']');
        alternatives += i32::from(character == '{') - i32::from(character == '}');
    }
    RegexBuilder::new(&(expression + "$")).case_insensitive(true).build().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_star_stops_at_a_slash_and_two_do_not() {
        for (pattern, path, matches) in [
            ("/a/*", "/a/b/c", false),
            ("/a/**", "/A/b/c", true),
            ("/a/**", "/a", false),
            ("**.md", "a/b.md", true),
            ("{/a,/a/[0-9]?}", "/a/1x", true),
            ("/[!a]", "/a", false),
        ] {
            assert_eq!(glob(pattern).unwrap().is_match(path), matches, "{pattern} {path}");
        }
    }
}
