//! Files that nothing uses. A file counts as used if its name is so much as mentioned where a
//! template, style sheet or script could pick it up.

use foldhash::HashSet;
use rayon::prelude::*;

use super::graph::Graph;
use super::templates::Templates;
use crate::markdown::Certainty;
use crate::model::{Asset, Document, FileId};
use crate::site::{Site, Target};
use crate::source::{Finding, Rule, paths};

/// Themes, servers and crawlers ask for other kinds of file without being told.
const CONTENT_KINDS: &[&str] = &[
    "avif", "bmp", "csv", "doc", "docx", "epub", "gif", "gz", "jpeg", "jpg", "m4a", "mov", "mp3",
    "mp4", "odt", "ogg", "pdf", "png", "ppt", "pptx", "svg", "tgz", "tif", "tiff", "wav", "webm",
    "webp", "xls", "xlsx", "zip",
];
/// How the names start that browsers and themes look for by convention.
const CONVENTIONAL: &[&str] = &[
    "favicon",
    "apple-touch-icon",
    "android-chrome",
    "mstile",
    "safari-pinned-tab",
    "logo",
    "feature",
    "cover",
    "thumbnail",
];
const MENTIONING_KINDS: &[&str] = &[
    "css",
    "scss",
    "sass",
    "js",
    "ts",
    "html",
    "htm",
    "json",
    "webmanifest",
    "xml",
    "yaml",
    "yml",
    "toml",
];

pub fn findings(graph: &Graph) -> Vec<Finding> {
    let site = &graph.site;
    let context = &graph.context;
    let assets = &site.structure().assets;
    if assets.is_empty() || !context.settings.is_on(Rule::UnusedFile) {
        return Vec::new();
    }
    let mut used = vec![false; site.files().paths.len()];
    for target in graph.nodes.iter().flat_map(|node| &node.targets) {
        match *target {
            Target::Asset(asset) => used[site.asset(asset).file.0] = true,
            Target::File(file) => used[file.0] = true,
            _ => {}
        }
    }
    let unused = assets
        .iter()
        .filter(|asset| !used[asset.file.0] && needs_a_link(site, &context.templates, asset));
    let mut unused: Vec<FileId> = unused.map(|asset| asset.file).collect();
    if unused.is_empty() {
        return Vec::new();
    }
    unused.sort_unstable();
    unused.dedup();
    let in_sources = mentioned_in_sources(site);
    let on_disk = context.mentioned_on_disk.get_or_init(|| mentioned_on_disk(site));
    let is_mentioned = |path: &str| {
        names_in(paths::file_name(path))
            .last()
            .is_some_and(|name| in_sources.contains(name) || on_disk.contains(name))
    };
    let paths =
        unused.into_iter().map(|file| site.files().path(file)).filter(|path| !is_mentioned(path));
    paths
        .map(|path| {
            Finding::about_file(Rule::UnusedFile, path, "nothing links to or embeds this file")
        })
        .collect()
}

fn needs_a_link(site: &Site, templates: &Templates, asset: &Asset) -> bool {
    let path = site.files().path(asset.file);
    let name = paths::file_name(path);
    // Such a shortcode may show the files of its page without naming them.
    let shows_files = |name: &str| name == "attachments" || !templates.knows_shortcode(name);
    let owner = asset.owner.and_then(|page| site.document(page));
    is_of_kind(name, CONTENT_KINDS)
        && !CONVENTIONAL.iter().any(|start| name.starts_with(start))
        && !path.starts_with("themes/")
        && !owner
            .is_some_and(|document| document.body.calls.iter().any(|call| shows_files(&call.name)))
}

fn is_of_kind(path: &str, kinds: &[&str]) -> bool {
    let extension = paths::extension(path);
    kinds.iter().any(|kind| kind.eq_ignore_ascii_case(extension))
}

fn mentioned_in_sources(site: &Site) -> HashSet<&str> {
    let documents = site.files().documents.par_iter().with_min_len(256).flatten();
    let texts = documents.flat_map_iter(|document| unfollowed_texts(site, document));
    let settings = site.config().files.par_iter().map(|file| file.text.as_str());
    texts.chain(settings).flat_map_iter(names_in).collect()
}

/// The parts of a document that may name a file in a way that no link shows.
fn unfollowed_texts<'a>(site: &Site, document: &'a Document) -> impl Iterator<Item = &'a str> {
    let text = &document.file.text;
    let body = &document.body;
    let head = if site.is_template(&document.file.path) {
        text.len()
    } else {
        document.front_matter.body_start
    };
    let computed = body.links.iter().filter(|link| link.certainty != Certainty::Literal);
    let ranges = std::iter::once(0..head)
        .chain(body.calls.iter().map(|call| call.range.clone()))
        .chain(computed.map(|link| link.range.clone()));
    ranges.filter_map(|range| text.get(range))
}

fn mentioned_on_disk(site: &Site) -> HashSet<String> {
    let files = site.files().iter();
    let unparsed = files.filter(|&(id, path)| {
        site.files().document(id).is_none() && is_of_kind(path, MENTIONING_KINDS)
    });
    let mut names = HashSet::default();
    // An unreadable file mentions nothing.
    for file in unparsed.filter_map(|(_, path)| site.read(path).ok()) {
        names.extend(names_in(&file.text).map(String::from));
    }
    names
}

/// The words that end like the name of a picture or a download. Of `my photo.png`, written with
/// a space or with `%20`, that is `photo.png`.
fn names_in(text: &str) -> impl Iterator<Item = &str> {
    memchr::memchr_iter(b'.', text.as_bytes()).filter_map(|dot| {
        let end = dot + 1 + text[dot + 1..].bytes().take_while(u8::is_ascii_alphanumeric).count();
        if !is_of_kind(&text[dot..end], CONTENT_KINDS) {
            return None;
        }
        let before =
            text[..dot].trim_end_matches(|c: char| c.is_alphanumeric() || "-_@".contains(c));
        let follows_space = before.ends_with('%') && text[before.len()..dot].starts_with("20");
        let start = before.len() + if follows_space { 2 } else { 0 };
        Some(&text[start..end])
    })
}
