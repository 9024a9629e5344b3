//! Links that a change breaks and does not rewrite: in files that are published as they are, in
//! the prose of front matter, and wherever else an old URL is mentioned.

use foldhash::HashSet;
use rayon::prelude::*;

use super::Followed;
use super::correspondence::Correspondence;
use super::splices::NewTarget;
use crate::front_matter::{Format, FrontMatter, Node, Value};
use crate::markdown::html::Html;
use crate::markdown::{Body, Certainty, Link, LinkForm};
use crate::model::{Asset, Document, clean_url};
use crate::refactor::builder::PlanBuilder;
use crate::site::{LinkBase, LinkSource, Site, SourceKind, Target};
use crate::source::{SourceFile, paths};

/// Besides data files, these hold URLs in a form that only another program can read.
const SEARCHED_EXTENSIONS: [&str; 5] = ["css", "scss", "sass", "less", "webmanifest"];

/// A link that the author has to mend.
pub struct UnwrittenLink {
    pub file: String,
    /// The link's path, as it is written.
    pub path: String,
    pub warning: String,
}

impl UnwrittenLink {
    /// `None` if the link stays sound. `offset` is its position in the file.
    fn new(file: &SourceFile, offset: usize, link: &Link, new: &NewTarget) -> Option<Self> {
        let advice = match new.breakage {
            Some(reason) => format!(": {reason}"),
            None if new.changes_target() => format!("; change it to {}", new.target(link)),
            None => return None,
        };
        let line = file.position(offset).line;
        Some(Self {
            file: file.path.clone(),
            path: link.parts().path.to_owned(),
            warning: format!("{}: {} on line {line} will break{advice}", file.path, link.target),
        })
    }
}

impl Correspondence<'_> {
    pub fn unwritten_links(&self) -> Vec<UnwrittenLink> {
        let site = self.before;
        let documents = site.files().documents.par_iter().flatten();
        let mut links: Vec<_> = documents.flat_map_iter(|it| self.in_front_matter(it)).collect();
        let assets = site.structure().assets.par_iter();
        links.par_extend(assets.flat_map_iter(|asset| self.in_asset(asset).unwrap_or_default()));
        links.dedup_by(|a, b| a.warning == b.warning);
        links
    }

    /// Whether a value is shown as Markdown is up to the theme.
    fn in_front_matter(&self, document: &Document) -> Vec<UnwrittenLink> {
        let site = self.before;
        let file = &document.file;
        let head = file.text.get(..document.front_matter.body_start).unwrap_or_default();
        // A link needs one of these, plainly or in an escape, and most pages have none.
        if memchr::memchr3(b'(', b'=', b'\\', head.as_bytes()).is_none() {
            return Vec::new();
        }
        let mut values = Vec::new();
        with_markup(&document.front_matter.root, &mut values);
        let mut found = Vec::new();
        for (offset, text) in values {
            let link_base = LinkBase { path: &file.path, page: site.page_at(&file.path) };
            // The link's ranges count in the value, not in the file.
            let value = &file.with_text(text);
            let source =
                LinkSource { kind: SourceKind::Partial, file: value, base: link_base, links: &[] };
            for link in Body::links_of_phrase(text, &site.config().syntax) {
                let within = file.text.get(offset..).and_then(|rest| rest.find(&link.target));
                let new = self.new_target(&source, &link);
                found.extend(UnwrittenLink::new(file, offset + within.unwrap_or(0), &link, &new));
            }
        }
        found
    }

    /// `None` unless the asset is HTML or a style sheet that stays in the site.
    fn in_asset(&self, asset: &Asset) -> Option<Vec<UnwrittenLink>> {
        let site = self.before;
        let path = self.before.files().path(asset.file);
        let scan = match paths::extension(path) {
            "css" => Html::of_style_sheet,
            "html" | "htm" if !is_cached_page(site, path) => Html::scan,
            _ => return None,
        };
        let language = asset.owner.map_or(0, |owner| site.page(owner).language);
        let moved = self.after.target_at(&self.builder.path_after(path)?, language)?;
        let new_url = self.after.url_of(moved)?;
        let file = site.read(path).ok()?;
        let links = scan(&file.text).links;
        let unwritten = links.iter().filter_map(|link| {
            let new = self.as_browser_reads(&file, link, &asset.url, new_url)?;
            UnwrittenLink::new(&file, link.range.start, link, &new)
        });
        Some(unwritten.collect())
    }

    /// What a link needs in a file that is published at `old_url`, and afterwards at `new_url`.
    fn as_browser_reads(
        &self,
        file: &SourceFile,
        link: &Link,
        old_url: &str,
        new_url: &str,
    ) -> Option<NewTarget> {
        let base = &self.before.config().written_base_url;
        let written = link.parts().path;
        let is_relative = !written.starts_with('/') && !paths::is_full_address(written);
        let url = own_url(self.before, written, old_url)?;
        if written.is_empty() || self.before.at_url(&url).is_none() {
            return None;
        }
        let rooted = format!("{}{}", base.rooted(&url), &link.target[written.len()..]);
        let link_base = LinkBase { path: &file.path, page: None };
        let source = LinkSource { kind: SourceKind::Partial, file, base: link_base, links: &[] };
        let mut new = self.new_target(&source, &Link::new(rooted, 0..0, LinkForm::Html));
        let wanted = match &new.path {
            Some(path) => own_url(self.before, path, "/")?,
            None => url,
        };
        new.path = if own_url(self.before, written, new_url).as_ref() == Some(&wanted) {
            None
        } else if is_relative {
            let slash = if wanted.ends_with('/') { "/" } else { "" };
            let relative_path = paths::relative(paths::parent(new_url), &wanted);
            Some(format!(
                "{}{slash}",
                if relative_path.is_empty() {
                    ".".into()
                } else {
                    paths::percent_encode(&relative_path)
                }
            ))
        } else if written.starts_with('/') {
            Some(base.rooted(&wanted))
        } else {
            Some(base.absolute(&wanted))
        };
        Some(new)
    }
}

/// The site's own URL that a browser reaches by `written` from the URL `from`.
fn own_url(site: &Site, written: &str, from: &str) -> Option<String> {
    let base = &site.config().written_base_url;
    let from_host = if paths::is_full_address(written) {
        paths::percent_decode(base.strip_origin(written)?).into_owned()
    } else if written.starts_with('/') {
        paths::percent_decode(written).into_owned()
    } else {
        [&base.path, paths::parent(from), "/", &paths::percent_decode(written)].concat()
    };
    base.strip_path(&clean_url(&from_host)).map(str::to_owned)
}

/// Whether the site's own server made this file from a page, and will make it again.
fn is_cached_page(site: &Site, path: &str) -> bool {
    let source = format!("{}.md", paths::without_extension(path));
    site.cached_output(&source).as_deref() == Some(path) && site.file_at(&source).is_some()
}

/// Collects each text that may hold a Markdown or HTML link, with where it starts.
fn with_markup<'n>(node: &'n Node, found: &mut Vec<(usize, &'n str)>) {
    match &node.value {
        Value::Text(text) if text.contains("](") || text.contains("=\"") || text.contains("='") => {
            found.push((node.range.start, text));
        }
        Value::List(items) => {
            for item in items {
                with_markup(item, found);
            }
        }
        _ => {
            for entry in node.entries() {
                with_markup(&entry.node, found);
            }
        }
    }
}

/// Warns of each URL that is gone and still stands where links are not looked for.
pub fn mentions(builder: &PlanBuilder<'_>, followed: &Followed) -> Vec<String> {
    let site = builder.site;
    let search = Search { builder, gone: gone_urls(builder, followed) };
    if search.gone.is_empty() {
        return Vec::new();
    }
    let documents = site.files().documents.par_iter().flatten();
    let mut warnings: Vec<String> = documents.flat_map_iter(|it| search.in_document(it)).collect();
    for file in &site.config().files {
        warnings.extend(search.in_text(&file.path, search.new_text(file)));
    }
    let others = &site.config().folders.other;
    let is_searched = |path: &str| match paths::extension(path) {
        _ if site.config().folders.is_foreign(path) => false,
        // A style sheet that is published has been read link by link.
        "css" => matches!(site.target_at(path, 0), Some(Target::File(_))),
        extension if SEARCHED_EXTENSIONS.contains(&extension) => true,
        _ => {
            Format::of_file(path).is_some()
                && others.iter().any(|folder| paths::inside(folder, path).is_some())
        }
    };
    let unparsed = site.files().paths.par_iter().filter(|path| is_searched(path));
    let unparsed = unparsed.filter_map(|path| site.read(path).ok());
    warnings.par_extend(unparsed.flat_map_iter(|file| search.in_text(&file.path, &file.text)));
    warnings.dedup();
    warnings
}

/// The URLs that lead nowhere after the change, without their last slash.
fn gone_urls<'a>(builder: &'a PlanBuilder<'_>, followed: &Followed) -> HashSet<&'a str> {
    let site = builder.site;
    let mut old: Vec<&str> = builder.plan.urls.iter().map(|url| url.from.as_str()).collect();
    if builder.moves_files() {
        let lost = site.pages().filter(|(id, page)| page.exists() && followed.page(*id).is_none());
        old.extend(lost.map(|(_, page)| page.url.as_str()));
        let is_removed =
            |asset: &&Asset| builder.path_after(site.files().path(asset.file)).is_none();
        old.extend(site.structure().assets.iter().filter(is_removed).map(|it| it.url.as_str()));
    }
    let gone = old.into_iter().filter(|url| followed.site.at_url(url).is_none());
    gone.map(|url| url.trim_end_matches('/')).collect()
}

struct Search<'a> {
    builder: &'a PlanBuilder<'a>,
    gone: HashSet<&'a str>,
}

impl Search<'_> {
    fn new_text<'s>(&'s self, file: &'s SourceFile) -> &'s str {
        self.builder.texts.get(&file.path).map_or(&file.text, |rewrite| &rewrite.text)
    }

    /// The whole of a template is searched, and of a page what is not Markdown.
    fn in_document(&self, document: &Document) -> Vec<String> {
        let path = &document.file.path;
        let text = self.new_text(&document.file);
        if self.builder.site.is_template(path) {
            return self.in_text(path, text);
        }
        let body_start = if self.builder.texts.contains_key(path) {
            FrontMatter::of_page(text).body_start
        } else {
            document.front_matter.body_start
        };
        let mut warnings = self.in_text(path, text.get(..body_start).unwrap_or(text));
        for link in &document.body.links {
            if link.certainty == Certainty::Computed {
                warnings.extend(self.in_text(path, &link.target));
            }
        }
        warnings
    }

    fn in_text(&self, path: &str, text: &str) -> Vec<String> {
        let mut warnings = Vec::new();
        if !text.contains('/') {
            return warnings;
        }
        let words = text.split(|c: char| c.is_whitespace() || "\"'`<>()[]{},|#?=".contains(c));
        for word in words.filter(|word| self.is_gone(word)) {
            let Some(file) = self.builder.path_after(path) else { break };
            if !self.builder.plan.broken_links.contains(&(file, word.to_owned())) {
                warnings
                    .push(format!("{path}: {word} is mentioned in a way that cannot be rewritten"));
            }
        }
        warnings
    }

    /// A sentence may end right after a URL.
    fn is_gone(&self, word: &str) -> bool {
        if word.len() < 2 || !(word.starts_with('/') || word.contains("://")) {
            return false;
        }
        let word = word.trim_end_matches(['.', ';', ':', '!']);
        let is_gone = |url: &str| {
            let url = url.strip_suffix("/index.html").unwrap_or(url).trim_end_matches('/');
            !url.is_empty() && self.gone.contains(url)
        };
        is_gone(word) || own_url(self.builder.site, word, "/").is_some_and(|url| is_gone(&url))
    }
}
