//! Capitals in titles, in each of Hugo's styles.

const SMALL_WORDS: [&str; 23] = [
    "a", "an", "and", "as", "at", "but", "by", "en", "for", "if", "in", "nor", "of", "on", "or",
    "per", "the", "to", "v", "v.", "via", "vs", "vs.",
];
/// The Chicago style keeps these prepositions small too.
const PREPOSITIONS: &str = "\
    about above across after against along among around before between beyond concerning despite \
    down during following from including into near over since through throughout towards under \
    until upon with within without";

/// `style` is a value of `titleCaseStyle` in lower case. The default is that of the AP.
pub fn title_case(text: &str, style: &str) -> String {
    let ends_word =
        |c: char| c.is_whitespace() || (c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_');
    match style {
        "none" => text.to_owned(),
        "firstupper" => first_upper(text),
        "go" => text.split_inclusive(ends_word).map(first_upper).collect(),
        _ => headline(text, style == "chicago"),
    }
}

/// A letter whose capital is two letters, such as `ß`, stays as it is.
pub fn first_upper(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    let capital = first.to_uppercase();
    if capital.chars().count() == 1 { capital + rest } else { text.to_owned() }
}

fn headline(text: &str, is_chicago: bool) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find(char::is_alphanumeric) {
        out.push_str(&rest[..start]);
        rest = &rest[start..];
        let end = rest.find(|c: char| c.is_ascii_whitespace() || "-/".contains(c));
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        let lower = word.to_lowercase();
        let is_small = SMALL_WORDS.contains(&&*lower)
            || (is_chicago && PREPOSITIONS.split(' ').any(|small| small == lower));
        let word = if is_small && is_inside(&out, after) { lower } else { first_upper(word) };
        out.push_str(&word);
        rest = after;
    }
    out + rest
}

/// Whether a word between these neither starts nor ends the title, a part of it or a compound.
fn is_inside(before: &str, after: &str) -> bool {
    let Some(earlier) = before.strip_suffix([' ', '-', '/', '–', '—']) else { return false };
    let starts_compound = after.starts_with('-') && !before.ends_with('-');
    !(after.is_empty() || starts_compound || earlier.ends_with([':', '-', '–', '—']))
}
