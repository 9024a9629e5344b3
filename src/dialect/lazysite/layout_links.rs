//! The navigation of a site without `nav.conf`: the links to pages that are written in its layout.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use crate::dialect::shared::link_in_text;
use crate::markdown::TargetParts;
use crate::markdown::html::Html;
use crate::model::{Edit, Gap, NavContext, NavEntry, NavFormat, NewEntry, Origin};
use crate::source::{Error, ErrorKind, Result, SourceFile, Splice, paths};

/// Lists that lie deeper than this count as part of the list around them.
const DEPTH_LIMIT: usize = 16;

/// An entry's range is its `<li>` if it has one to itself, else its `<a>` or its `{ … }`.
pub fn entries(layout: &SourceFile) -> Vec<NavEntry> {
    static HIDDEN: Pattern = LazyLock::new(|| pattern(r"(?s)\[%.*?%\]|<!--.*?-->"));
    let markup =
        HIDDEN.replace_all(&layout.text, |found: &regex::Captures| "\u{1}".repeat(found[0].len()));
    let mut entries = of_hashes(layout);
    let (in_nav, elsewhere) = of_elements(layout, &markup);
    entries.extend(if entries.is_empty() && in_nav.is_empty() { elsewhere } else { in_nav });
    entries
}

type Pattern = LazyLock<Regex>;

fn pattern(written: &str) -> Regex {
    Regex::new(written).expect("the pattern is valid")
}

/// Items of a list such as `[ { label => 'Home', url => '/' } ]`.
fn of_hashes(layout: &SourceFile) -> Vec<NavEntry> {
    static TAG: Pattern = LazyLock::new(|| pattern(r"(?s)\[%[^#].*?%\]"));
    static HASH: Pattern = LazyLock::new(|| pattern(r"\{[^{}]*\}"));
    static PAIR: Pattern =
        LazyLock::new(|| pattern(r#"(\w+)['"]?\s*=>?\s*(?:'([^']*)'|"([^"$]*)")"#));
    let entry = |range: Range<usize>| {
        let value_of = |keys: [&str; 4]| {
            let mut pairs = PAIR.captures_iter(&layout.text[range.clone()]);
            let pair = pairs.find(|pair| keys.contains(&&pair[1]))?;
            let value = pair.get(2).or(pair.get(3))?;
            Some(range.start + value.start()..range.start + value.end())
        };
        let title = value_of(["label", "title", "name", "text"]).unwrap_or_default();
        entry(layout, &layout.text[title], value_of(["url", "href", "path", "link"])?, range)
    };
    let hashes = TAG.find_iter(&layout.text).flat_map(|tag| {
        HASH.find_iter(tag.as_str())
            .map(move |hash| tag.start() + hash.start()..tag.start() + hash.end())
    });
    hashes.filter_map(entry).collect()
}

/// The entries inside `<nav>` elements, and the others. `markup` has its template tags blanked.
fn of_elements(layout: &SourceFile, markup: &str) -> (Vec<NavEntry>, Vec<NavEntry>) {
    static ELEMENT: Pattern =
        LazyLock::new(|| pattern(r"(?is)<a\s[^>]*>(.*?)</a\s*>|<(/?)(li|nav)\b[^>]*>"));
    let mut in_nav = Vec::new();
    let mut elsewhere = Vec::new();
    let mut is_in_nav = false;
    // Each open `<li>`: where it starts, and the entries found in it so far.
    let mut items: Vec<(usize, Vec<NavEntry>)> = Vec::new();
    for element in ELEMENT.captures_iter(markup) {
        let whole = element.get_match().range();
        let closes = element.get(2).is_some_and(|slash| !slash.is_empty());
        let found = match element.get(3).map(|name| name.as_str().eq_ignore_ascii_case("li")) {
            None => Vec::from_iter(anchor(layout, markup, whole, &element[1])),
            Some(true) if closes => match items.pop() {
                Some((start, inner)) if items.len() < DEPTH_LIMIT => {
                    list_item(markup, start..whole.end, inner)
                }
                item => item.map(|(_, inner)| inner).unwrap_or_default(),
            },
            Some(true) => {
                items.push((whole.start, Vec::new()));
                continue;
            }
            Some(false) => {
                let unclosed = items.drain(..).flat_map(|(_, inner)| inner);
                let outside = if is_in_nav { &mut in_nav } else { &mut elsewhere };
                outside.extend(unclosed);
                is_in_nav = !closes;
                continue;
            }
        };
        let outside = if is_in_nav { &mut in_nav } else { &mut elsewhere };
        items.last_mut().map_or(outside, |(_, inner)| inner).extend(found);
    }
    elsewhere.extend(items.into_iter().flat_map(|(_, inner)| inner));
    (in_nav, elsewhere)
}

fn anchor(layout: &SourceFile, markup: &str, whole: Range<usize>, text: &str) -> Option<NavEntry> {
    let href = Html::scan(&markup[whole.clone()]).links.into_iter().find(|link| !link.embed)?;
    if href.target.contains('\u{1}') {
        return None;
    }
    let url = whole.start + href.range.start..whole.start + href.range.end;
    // Without a title of its own, an entry shows that of its page.
    let title = if text.contains('\u{1}') { String::new() } else { plain(text) };
    entry(layout, &title, url, whole)
}

/// Makes the links of a list inside an item the children of the link before that list.
fn list_item(markup: &str, item: Range<usize>, mut inner: Vec<NavEntry>) -> Vec<NavEntry> {
    static LIST: Pattern = LazyLock::new(|| pattern(r"(?i)<[uo]l\b"));
    let list = LIST.find(&markup[item.clone()]).map_or(item.end, |list| item.start + list.start());
    let is_own = |entry: &NavEntry| entry.origin.range.start < list;
    if inner.partition_point(is_own) == 1 {
        inner[0].children = inner.split_off(1);
        inner[0].origin.range = item;
    }
    inner
}

fn entry(
    layout: &SourceFile,
    title: &str,
    url: Range<usize>,
    range: Range<usize>,
) -> Option<NavEntry> {
    let path = TargetParts::of(&layout.text[url.clone()]).path;
    let is_page = path.starts_with('/')
        && !path.starts_with("//")
        && matches!(paths::extension(path), "" | "html");
    if !is_page {
        return None;
    }
    let origin = Origin { range, ..Origin::new(&LayoutFormat, &layout.path) };
    Some(NavEntry { link: link_in_text(layout, url), ..NavEntry::new(title, origin) })
}

/// The words of a piece of HTML.
fn plain(html: &str) -> String {
    let runs = html5gum::Tokenizer::new(html).flatten().filter_map(|token| match token {
        html5gum::Token::String(run) => Some(String::from_utf8_lossy(&run).into_owned()),
        _ => None,
    });
    runs.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Entries in markup can trade places and be removed. Any other change would need new markup.
#[derive(Debug)]
struct LayoutFormat;

impl NavFormat for LayoutFormat {
    /// Siblings trade places, and what stands between them stays.
    fn move_entry(&self, site: NavContext, entry: &NavEntry, gap: &Gap) -> Result<Vec<Edit>> {
        let SourceFile { path, text, .. } = site.file_of(entry)?;
        let from = gap.old_index.ok_or_else(|| only_reordered(entry))?;
        let involved = &gap.siblings[from.min(gap.index)..(from + 1).max(gap.index)];
        let old: Vec<Range<usize>> = involved.iter().map(|it| it.origin.range.clone()).collect();
        // An `<li>`, an `<a>` and a `{ … }` cannot stand in for each other.
        let tag_letter = |range: &Range<usize>| {
            text[range.clone()].strip_prefix('<').map(|tag| tag.chars().next())
        };
        if old.iter().any(|range| tag_letter(range) != tag_letter(&old[0])) {
            return Err(only_reordered(entry));
        }
        let mut new = old.clone();
        if from < gap.index {
            new.rotate_left(1);
        } else {
            new.rotate_right(1);
        }
        let splices = old.into_iter().zip(new).map(|(old, new)| Splice::replace(old, &text[new]));
        Ok(vec![Edit::text(path, splices.collect())])
    }

    fn add_entry(&self, _site: NavContext, _new: &NewEntry, gap: &Gap) -> Result<Vec<Edit>> {
        Err(only_reordered(gap.anchor))
    }

    fn add_header(&self, _site: NavContext, _title: &str, gap: &Gap) -> Result<Vec<Edit>> {
        Err(only_reordered(gap.anchor))
    }

    fn rename(&self, _site: NavContext, entry: &NavEntry, _title: &str) -> Result<Vec<Edit>> {
        Err(only_reordered(entry))
    }

    fn remove(&self, site: NavContext, entries: &[&NavEntry]) -> Result<Vec<Edit>> {
        let file = site.file_of(entries[0])?;
        let mut splices = Vec::new();
        for entry in entries {
            if !entry.children.is_empty() {
                return Err(only_reordered(entry));
            }
            splices.push(Splice::remove(range_to_remove(file, &entry.origin.range)));
        }
        Ok(vec![Edit::text(&file.path, splices)])
    }

    fn lists_extracted_pages(&self) -> bool {
        false
    }
}

/// An entry goes with the comma after it, and with its line if nothing else is there.
fn range_to_remove(file: &SourceFile, entry: &Range<usize>) -> Range<usize> {
    let text = &file.text;
    let line = file.lines().line_range(text, file.lines().line_at(entry.start));
    let rest = text[entry.end..].split_inclusive('\n').next().unwrap_or_default();
    let comma = usize::from(rest.starts_with(','));
    let is_alone =
        text[line.start..entry.start].trim().is_empty() && rest[comma..].trim().is_empty();
    if is_alone { line.start..entry.end + rest.len() } else { entry.start..entry.end + comma }
}

pub fn only_reordered(entry: &NavEntry) -> Error {
    let error = Error::of(
        ErrorKind::Refused,
        "this navigation is written in markup, where entries can only trade places",
    );
    error.in_file(&entry.origin.path).with_help("edit the file by hand")
}
