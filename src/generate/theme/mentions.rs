//! Which variables and fields a template names, so that only those are computed.

use std::collections::BTreeSet;
use std::sync::Arc;

pub type Names = BTreeSet<Arc<str>>;

/// Names that stand before a dot and never hold a page.
const NOT_PAGES: [&str; 9] =
    ["args", "assets", "config", "data", "i18n", "loop", "now", "paginator", "params"];

const BASIC_FIELDS: [&str; 6] =
    ["date", "description", "params", "permalink", "relpermalink", "tags"];

/// The names inside the tags of some templates. It may hold too many, never too few.
#[derive(Clone, Debug, Default)]
pub struct Mentions {
    /// Every word, in any position.
    pub words: Names,
    /// Fields of `page`.
    pub page: Names,
    /// Fields of `site`.
    pub site: Names,
    /// Fields of anything else, which may be a page in a list.
    pub other: Names,
    /// Quoted text, some of which names templates.
    pub literals: Names,
    /// The components that the template defines, by the first word of each name.
    pub components: Names,
    /// Whether `page` and `site` stand alone somewhere, and so may get or lend another name.
    page_is_passed: bool,
    site_is_passed: bool,
}

impl Mentions {
    pub fn of(template: &str) -> Self {
        let mut mentions = Self::default();
        let mut rest = template;
        while let Some((_, after)) = rest.split_once('{') {
            rest = match after.as_bytes().first() {
                Some(b'{') => mentions.read_tag(&after[1..], "}}"),
                Some(b'%') => mentions.read_tag(&after[1..], "%}"),
                Some(b'#') => after.split_once("#}").map_or(after, |(_, rest)| rest),
                _ => after,
            };
        }
        mentions
    }

    /// Returns what follows the tag.
    fn read_tag<'a>(&mut self, mut rest: &'a str, end: &str) -> &'a str {
        // The word before the dot that was just read; empty after `].` or `).`.
        let mut owner = None;
        let mut braces = 0_usize;
        while let Some(first) = rest.chars().next() {
            if braces == 0 && rest.starts_with(end) {
                break;
            }
            if is_word(first) {
                let (word, after) = rest.split_at(rest.find(|c| !is_word(c)).unwrap_or(rest.len()));
                let dotted = after.strip_prefix('.').or_else(|| after.strip_prefix("?."));
                self.note(owner, word, dotted.is_some());
                if word == "component" && after.starts_with(char::is_whitespace) {
                    let name = after.trim_start().split(|c| !is_word(c)).next();
                    self.components.extend(name.map(Arc::from));
                }
                // Only a variable is surely the page or the site: `entry.page` is another page.
                let is_field = owner.is_some() && matches!(word, "page" | "site");
                owner = dotted.map(|_| if is_field { "" } else { word });
                rest = dotted.unwrap_or(after);
                continue;
            }
            rest = &rest[first.len_utf8()..];
            owner = (first == '.').then_some("");
            match first {
                '"' | '\'' | '`' => rest = self.read_literal(rest, first),
                '{' => braces += 1,
                '}' => braces = braces.saturating_sub(1),
                '%' if rest.starts_with('}') => break,
                _ => {}
            }
        }
        rest
    }

    fn read_literal<'a>(&mut self, text: &'a str, quote: char) -> &'a str {
        let mut escaped = false;
        let closes = |character: char| {
            let closes = character == quote && !escaped;
            escaped = character == '\\' && !escaped;
            closes
        };
        let (literal, rest) = text.split_once(closes).unwrap_or(("", text));
        // As in `sort(attribute="date")` and `page["title"]`.
        if literal.chars().all(|character| is_word(character) || character == '.') {
            self.other.extend(literal.split('.').map(Arc::from));
        }
        self.literals.insert(literal.trim_start_matches("./").into());
        rest
    }

    fn note(&mut self, owner: Option<&str>, word: &str, has_field: bool) {
        self.words.insert(word.into());
        let fields = match owner {
            Some("page") => &mut self.page,
            Some("site") => &mut self.site,
            Some(owner) if NOT_PAGES.contains(&owner) => return,
            Some(_) => &mut self.other,
            None => {
                self.page_is_passed |= word == "page" && !has_field;
                self.site_is_passed |= word == "site" && !has_field;
                return;
            }
        };
        fields.insert(word.into());
    }

    /// Adds the mentions of a template that this one uses.
    pub fn include(&mut self, used: &Self) {
        self.words.extend(used.words.iter().cloned());
        self.page.extend(used.page.iter().cloned());
        self.site.extend(used.site.iter().cloned());
        self.other.extend(used.other.iter().cloned());
        self.page_is_passed |= used.page_is_passed;
        self.site_is_passed |= used.site_is_passed;
    }

    /// Allows for `page` and `site` going by other names, once every template is included.
    pub fn settled(mut self) -> Self {
        if self.words.contains("param") {
            self.page.insert("params".into());
        }
        if self.site_is_passed {
            self.site.extend(self.other.iter().cloned());
        }
        if self.page_is_passed {
            self.page.extend(self.other.iter().cloned());
            self.other.clone_from(&self.page);
        }
        // What is written out whole has fields that nobody names.
        if ["jsonify", "__tera_context"].iter().any(|word| self.words.contains(*word)) {
            self.page.extend(BASIC_FIELDS.map(Arc::from));
            self.other.extend(BASIC_FIELDS.map(Arc::from));
        }
        // An empty map would count as false in `{% if page.next %}`.
        self.other.insert("title".into());
        self.page.insert("title".into());
        self
    }
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(set: &Names) -> String {
        Vec::from_iter(set.iter().map(|name| &**name)).join(" ")
    }

    #[test]
    fn fields_are_told_apart_by_their_owner() {
        let template = "site.text {{ page.content }}{# page.plain #}{% for p in site?.pages %}\
            {{ p.title ~ '}} it\\'s' ~ page.next.summary ~ paginator.total ~ a[0].date }}";
        let mentions = Mentions::of(template).settled();
        assert_eq!(names(&mentions.page), "content next title");
        assert_eq!(names(&mentions.site), "pages");
        assert_eq!(names(&mentions.other), "date summary title");
    }

    #[test]
    fn a_loop_variable_called_page_counts_for_listed_pages() {
        let mentions = Mentions::of("{% for page in site.pages %}{{ page.summary }}").settled();
        assert_eq!(names(&mentions.other), "summary title");
    }

    #[test]
    fn braces_inside_a_tag_do_not_end_it() {
        let mentions = Mentions::of("{{ <card a={{'k': 1}} b={page.toc} /> }}");
        assert_eq!(names(&mentions.page), "toc");
    }
}
