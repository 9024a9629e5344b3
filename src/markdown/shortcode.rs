//! Finding `{{< name args >}}` and `{{% name args %}}`, and pairing them with their closers.

use std::ops::Range;

use foldhash::HashMap;

use super::offsets::Lookahead;
use crate::source::TextFinding;

/// The shortcodes that every site has.
pub const BUILT_IN_SHORTCODES: &[&str] = &[
    "attachments",
    "badge",
    "button",
    "children",
    "details",
    "expand",
    "figure",
    "highlight",
    "icon",
    "include",
    "math",
    "mermaid",
    "notice",
    "param",
    "ref",
    "relref",
    "tab",
    "tabs",
    "vimeo",
    "youtube",
];

/// One use of a shortcode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub name: String,
    pub arguments: Vec<Argument>,
    /// The call is written with `%`, so its content counts as part of the page's own Markdown.
    pub markdown: bool,
    pub opening: Range<usize>,
    /// What lies between the tags of a pair.
    pub inner: Option<Range<usize>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Argument {
    /// A positional argument has no name.
    pub name: Option<String>,
    pub value: String,
    /// The range of the value, inside any quotes.
    pub range: Range<usize>,
    pub quoted: bool,
}

impl Call {
    /// The further shortcodes that every Hugo site has, which are Go templates.
    pub const HUGO_NAMES: &[&str] = &[
        "comment",
        "gist",
        "instagram",
        "instagram_simple",
        "qr",
        "tweet",
        "twitter",
        "twitter_simple",
        "vimeo_simple",
        "x",
        "x_simple",
    ];

    /// The name of the shortcode that a file is, given its path from a folder of templates.
    pub fn name_of_template(path: &str) -> Option<&str> {
        let inside = path.strip_prefix("shortcodes/").or_else(|| path.strip_prefix("_shortcodes/"));
        let inside = inside.or_else(|| Some(path.split_once("/_shortcodes/")?.1))?;
        inside.split('.').next()
    }

    /// Reads the one tag whose `{{<` or `{{%` is at `start`, for callers that pair tags themselves.
    pub fn read_tag(text: &str, start: usize) -> Option<Tag> {
        Tag::read(text, start, text[start..].starts_with("{{%"))
    }

    pub fn named(&self, name: &str) -> Option<&Argument> {
        let is_it = |given: &String| given.eq_ignore_ascii_case(name);
        self.arguments.iter().find(|argument| argument.name.as_ref().is_some_and(is_it))
    }

    /// An argument that may be given by name or by position.
    pub fn argument(&self, name: &str, position: usize) -> Option<&Argument> {
        let mut positional = self.arguments.iter().filter(|argument| argument.name.is_none());
        self.named(name).or_else(|| positional.nth(position))
    }

    pub fn is_ref(&self) -> bool {
        matches!(self.name.as_str(), "ref" | "relref")
    }

    pub fn is_built_in(&self) -> bool {
        BUILT_IN_SHORTCODES.contains(&self.name.as_str())
    }

    /// The arguments that a built-in shortcode publishes as Markdown: its title or caption.
    pub fn markdown_arguments(&self) -> Vec<&Argument> {
        let arguments = match self.name.as_str() {
            "figure" => [self.named("caption"), self.named("attr")],
            "details" | "expand" => [self.named("summary").or(self.argument("title", 0)), None],
            "tab" | "tabs" => {
                [self.argument("title", 0).or(self.named("name")).or(self.named("header")), None]
            }
            "notice" => [self.argument("title", 1), None],
            "attachments" | "badge" | "button" => [self.named("title"), None],
            _ => [None, None],
        };
        arguments.into_iter().flatten().collect()
    }

    /// Whether the content is code or a template rather than Markdown.
    pub fn has_verbatim_content(&self) -> bool {
        matches!(self.name.as_str(), "highlight" | "math" | "mermaid")
            || self.name.ends_with(".inline")
    }
}

pub enum Found {
    Call(Call),
    /// The `/*` or `*/` of an inert tag, or a closer without an opener: all are dropped.
    Dropped,
}

/// The outermost calls of `text` with their whole ranges, in order. Tags for which `is_live` is
/// false are left as they are.
pub fn find(
    text: &str,
    is_live: impl Fn(usize) -> bool,
    findings: &mut Vec<TextFinding>,
) -> Vec<(Range<usize>, Found)> {
    let mut found: Vec<(Range<usize>, Found)> = Vec::new();
    let mut open: HashMap<String, Vec<usize>> = HashMap::default();
    let mut comment_ends = [Lookahead::new(text, "*/>}}"), Lookahead::new(text, "*/%}}")];
    let mut next = 0;
    for start in memchr::memchr_iter(b'{', text.as_bytes()) {
        let markdown = text[start..].starts_with("{{%");
        if start < next || !(markdown || text[start..].starts_with("{{<")) {
            continue;
        }
        if text[start + 3..].starts_with("/*") {
            if let Some(end) = comment_ends[usize::from(markdown)].from(start + 5) {
                found.extend([start + 3, end].map(|at| (at..at + 2, Found::Dropped)));
                next = end + 5;
            }
            continue;
        }
        if !is_live(start) {
            continue;
        }
        let Some(Tag { call, closes, complete }) = Tag::read(text, start, markdown) else {
            let closer = if markdown { "%}}" } else { ">}}" };
            let message = format!("this shortcode is not complete; end it with {closer}");
            findings.push(TextFinding::warning(start..start + 3, message));
            continue;
        };
        next = call.opening.end;
        if !closes {
            if !complete {
                open.entry(call.name.clone()).or_default().push(found.len());
            }
            found.push((start..next, Found::Call(call)));
        } else if let Some(index) = open.get_mut(&call.name).and_then(Vec::pop) {
            // Calls inside the pair are found again when its content is read.
            for (_, inside) in found.drain(index + 1..) {
                if let Found::Call(inside) = inside
                    && let Some(indices) = open.get_mut(&inside.name)
                {
                    indices.truncate(indices.partition_point(|&other| other < index));
                }
            }
            if let Some((range, Found::Call(opener))) = found.last_mut() {
                opener.inner = Some(range.end..start);
                range.end = next;
            }
        } else {
            let message = format!("this closes `{}`, which is not open; remove it", call.name);
            findings.push(TextFinding::warning(start..next, message));
            found.push((start..next, Found::Dropped));
        }
    }
    found
}

pub struct Tag {
    pub call: Call,
    pub closes: bool,
    /// The tag ends in `/`, so it takes no closer.
    pub complete: bool,
}

impl Tag {
    fn read(text: &str, start: usize, markdown: bool) -> Option<Self> {
        let end_mark = if markdown { "%}}" } else { ">}}" };
        let mut reader = Reader { text, at: start + 3, end_mark };
        let closes = reader.take("/");
        reader.skip_space();
        let name = reader.word(Some('='))?.to_owned();
        let mut arguments = Vec::new();
        let complete = loop {
            let before = reader.at;
            let slash = reader.take("/");
            if reader.take(end_mark) {
                break slash;
            }
            reader.at = before;
            arguments.push(reader.argument()?);
        };
        let call = Call { name, arguments, markdown, opening: start..reader.at, inner: None };
        Some(Self { call, closes, complete })
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    end_mark: &'static str,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_space(&mut self) {
        self.at = self.text.len() - self.rest().trim_start().len();
    }

    fn take(&mut self, token: &str) -> bool {
        self.skip_space();
        let there = self.rest().starts_with(token);
        self.at += if there { token.len() } else { 0 };
        there
    }

    /// Bare text up to a space, `stop` or the end of the tag. It never runs into the next tag.
    fn word(&mut self, stop: Option<char>) -> Option<&'a str> {
        let rest = self.rest();
        let (length, _) = rest.char_indices().find(|&(at, c)| {
            let after_slash = rest[at..].strip_prefix('/').unwrap_or(&rest[at..]);
            c.is_whitespace()
                || Some(c) == stop
                || rest[at..].starts_with("{{")
                || after_slash.starts_with(self.end_mark)
        })?;
        self.at += length;
        (length > 0).then(|| &rest[..length])
    }

    fn argument(&mut self) -> Option<Argument> {
        let first = self.value(Some('='))?;
        if first.quoted || !self.take("=") {
            return Some(first);
        }
        Some(Argument { name: Some(first.value), ..self.value(None)? })
    }

    fn value(&mut self, stop: Option<char>) -> Option<Argument> {
        self.skip_space();
        let start = self.at;
        let rest = self.rest();
        let (length, value) = if let Some(raw) = rest.strip_prefix('`') {
            raw.find('`').map(|length| (length, raw[..length].to_owned()))?
        } else if let Some(quoted) = rest.strip_prefix('"') {
            let mut ends = quoted.match_indices('"').map(|(at, _)| at);
            let length = ends.find(|&at| !quoted[..at].ends_with('\\'))?;
            (length, quoted[..length].replace("\\\"", "\""))
        } else if let Some(quoted) = rest.strip_prefix("\\\"") {
            // A call that stands in a quoted text has its own quotes escaped.
            let value = quoted[..quoted.find('"')?].strip_suffix('\\')?.to_owned();
            self.at += value.len() + 4;
            let range = start + 2..self.at - 2;
            return Some(Argument { name: None, value, range, quoted: true });
        } else {
            let value = self.word(stop)?.to_owned();
            return Some(Argument { name: None, value, range: start..self.at, quoted: false });
        };
        self.at += length + 2;
        Some(Argument { name: None, value, range: start + 1..self.at - 1, quoted: true })
    }
}
