//! Small helps for writing messages.

/// "1 page" or "2 pages", for nouns whose plural adds an `s`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
