//! An estimate of a formula's size with its macros expanded. KaTeX limits only the number of
//! expansions, which leaves room to exhaust the stack or the memory.

use super::{command, enclosed};

const BYTE_LIMIT: usize = 64 << 10;

/// Each command or brace can open a level of the parser's recursion.
const OPENING_LIMIT: usize = 4000;

const MACRO_DEPTH_LIMIT: usize = 32;

const DEFINERS: [&str; 9] = [
    r"\def",
    r"\gdef",
    r"\edef",
    r"\xdef",
    r"\let",
    r"\futurelet",
    r"\newcommand",
    r"\renewcommand",
    r"\providecommand",
];

#[derive(Default)]
struct Size {
    bytes: usize,
    openings: usize,
}

/// In bytes, or `None` if the formula is too large to render.
pub fn expanded_size(latex: &str, macros: &[(String, String)]) -> Option<usize> {
    let mut definitions: Vec<_> = macros.iter().map(|(name, body)| (&**name, &**body)).collect();
    find_definitions(latex, &mut definitions)?;
    for (_, body) in macros {
        find_definitions(body, &mut definitions)?;
    }
    let mut size = Size::default();
    measure(latex, &definitions, 1, 0, &mut size)?;
    Some(size.bytes)
}

fn find_definitions<'a>(text: &'a str, found: &mut Vec<(&'a str, &'a str)>) -> Option<()> {
    if text.len() > BYTE_LIMIT {
        return None;
    }
    for (at, _) in text.match_indices('\\') {
        let Some((definer, rest)) = command(&text[at..]) else { continue };
        if !DEFINERS.contains(&definer) {
            continue;
        }
        let rest = rest.trim_start_matches(['{', '*', ' ', '\n']);
        let first = rest.chars().next().map_or(0, char::len_utf8);
        let (name, rest) = command(rest).unwrap_or(rest.split_at(first));
        let body = if definer.ends_with("let") {
            command(rest.trim_start_matches(['=', ' ']))
        } else {
            rest.find('{').and_then(|at| enclosed(&rest[at..], '{', '}'))
        };
        found.extend(body.map(|(body, _)| (name, body)));
    }
    (found.len() <= OPENING_LIMIT).then_some(())
}

fn measure(
    text: &str,
    definitions: &[(&str, &str)],
    copies: usize,
    depth: usize,
    size: &mut Size,
) -> Option<()> {
    size.bytes += copies * (text.len() + 1);
    size.openings += copies * text.matches(['\\', '{']).count();
    if size.bytes > BYTE_LIMIT || size.openings > OPENING_LIMIT || depth > MACRO_DEPTH_LIMIT {
        return None;
    }
    for (name, body) in definitions {
        let repeats = repeats(body);
        for _ in 0..uses(text, name) {
            // A parameter that is given arguments can be the macro itself.
            if repeats > 1 && passes_to_parameter(body) {
                return None;
            }
            // What a macro repeats grows again in each macro that it calls.
            measure(body, definitions, copies * repeats, depth + 1, size)?;
        }
    }
    Some(())
}

fn uses(text: &str, name: &str) -> usize {
    let is_whole = |at: usize| command(&text[at..]).is_none_or(|(found, _)| found == name);
    text.match_indices(name).filter(|(at, _)| is_whole(*at)).count()
}

/// The most times that a macro's body has one parameter, and at least one.
fn repeats(body: &str) -> usize {
    let mut counts = [0; 10];
    for pair in body.as_bytes().windows(2) {
        if let [b'#', digit @ b'0'..=b'9'] = pair {
            counts[usize::from(digit - b'0')] += 1;
        }
    }
    counts.into_iter().fold(1, usize::max)
}

fn passes_to_parameter(body: &str) -> bool {
    body.as_bytes().windows(3).any(|it| matches!(it, [b'#', b'1'..=b'9', b'{' | b'#']))
}
