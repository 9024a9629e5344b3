//! `canonifyURLs` and `relativeURLs`, and the full URLs of a feed.
//!
//! Hugo does this by searching for a few attribute names, in scripts and text too. Reading the file
//! as HTML would give another result.

use super::super::scope::Scope;

const NAMES: [&str; 5] = ["src", "href", "url", "action", "srcset"];
/// A longer `srcset` is left alone.
const SRCSET_LIMIT: usize = 2000;

struct Rewriter<'a> {
    /// What replaces a URL's first slash.
    start: &'a str,
    /// The base URL's path, which is not given twice.
    top: &'a str,
    quotes: [&'static str; 2],
}

/// `path` is that of the file in the output folder.
pub fn rewrite(scope: &Scope, path: &str, text: String) -> String {
    let format = scope.state.project.format(scope.format);
    let is_relative = scope.settings().flag_at("relativeURLs") == Some(true);
    let is_feed = format.name == "rss";
    let is_wanted = is_feed || (format.is_html && (is_relative || scope.state.canonifies_urls));
    if !is_wanted {
        return text;
    }
    let base = &scope.state.project.base_url;
    let top = if is_relative { String::new() } else { base.rooted("/") };
    let start = match (is_relative, path.matches('/').count()) {
        (false, _) => base.absolute("/"),
        (true, 0) => "./".into(),
        (true, depth) => "../".repeat(depth),
    };
    let quotes = if format.is_html { ["\"", "'"] } else { ["&#34;", "&#39;"] };
    Rewriter { start: &start, top: top.trim_start_matches('/'), quotes }.apply(&text)
}

impl Rewriter<'_> {
    fn apply(&self, text: &str) -> String {
        let mut out = String::with_capacity(text.len() + text.len() / 8);
        let mut copied = 0;
        for at in memchr::memchr_iter(b'=', text.as_bytes()) {
            let Some(name) = NAMES.into_iter().find(|name| text[..at].ends_with(name)) else {
                continue;
            };
            let quote = self.quotes.into_iter().find(|quote| text[at + 1..].starts_with(quote));
            let start = at + 1 + quote.map_or(0, str::len);
            let value = &text[start..];
            if at < copied || !value.starts_with('/') || value.starts_with("//") {
                continue;
            }
            if name != "srcset" {
                out.extend([&text[copied..start], self.start]);
                copied = text.len() - self.below_top(value).len();
            } else if let Some(end) =
                quote.and_then(|quote| value.find(quote)).filter(|&end| end <= SRCSET_LIMIT)
            {
                let words = value[..end].split_whitespace().map(|word| {
                    if word.starts_with('/') {
                        [self.start, self.below_top(word)].concat()
                    } else {
                        word.to_owned()
                    }
                });
                out.extend([&text[copied..start], &words.collect::<Vec<_>>().join(" ")]);
                copied = start + end;
            }
        }
        out + &text[copied..]
    }

    /// `url` must start with a slash.
    fn below_top<'u>(&self, url: &'u str) -> &'u str {
        url[1..].strip_prefix(self.top).unwrap_or(&url[1..])
    }
}
