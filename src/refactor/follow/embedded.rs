//! Links that the example does not list, because only a theme gives them meaning: paths in template
//! expressions, in the arguments of a site's own shortcodes, and in settings and front matter.

use std::ops::Range;
use std::sync::LazyLock;

use rayon::prelude::*;
use regex::Regex;

use crate::front_matter::{Format, FrontMatter, Node, Value};
use crate::markdown::{BUILT_IN_SHORTCODES, Certainty, Link, LinkForm, TargetParts};
use crate::model::FileId;
use crate::refactor::builder::PlanBuilder;
use crate::site::{LinkBase, LinkSource, Site, SourceKind, Target};
use crate::source::{SourceFile, paths};

/// Keys whose values are prose or names, make URLs rather than name them, or are followed as
/// navigation.
const OTHER_KEYS: &[&str] = &[
    "title",
    "linktitle",
    "description",
    "slug",
    "aliases",
    "aliases_temp",
    "permalinks",
    "baseurl",
    "module",
    "menu",
    "menus",
    "summary",
    "keywords",
    "translationkey",
    "layout",
    "type",
];

pub struct EmbeddedLinks<'a> {
    file: &'a SourceFile,
    link_base: LinkBase<'a>,
    links: Vec<Link>,
}

impl EmbeddedLinks<'_> {
    pub fn source(&self) -> LinkSource<'_> {
        let Self { file, link_base, links } = self;
        LinkSource { kind: SourceKind::Partial, file, base: *link_base, links }
    }
}

pub fn links<'a>(builder: &PlanBuilder<'a>) -> Vec<EmbeddedLinks<'a>> {
    let site = builder.site;
    let at_home = |file: &'a SourceFile| LinkBase { path: &file.path, page: Some(site.home(0)) };
    let documents = site.files().documents.par_iter().enumerate();
    let in_documents = documents.filter_map(|(index, document)| {
        let document = document.as_ref()?;
        let file = &document.file;
        let mut links = Vec::new();
        let page = site.page_of(FileId(index));
        let link_base = page.map_or(at_home(file), |page| site.link_base(page));
        if page.is_some() {
            let entries = document.front_matter.root.entries().iter();
            for entry in entries.filter(|entry| !entry.key.eq_ignore_ascii_case("url")) {
                in_values(site, file, link_base, &entry.key, &entry.node, &mut links);
            }
            let calls =
                document.body.calls.iter().filter(|it| !BUILT_IN_SHORTCODES.contains(&&*it.name));
            links.extend(
                calls.flat_map(|call| in_arguments(site, file, link_base, call.range.clone())),
            );
        } else if site.is_template(&file.path) {
            let computed =
                document.body.links.iter().filter(|it| it.certainty == Certainty::Computed);
            links.extend(computed.filter_map(in_expression));
        }
        (!links.is_empty()).then_some(EmbeddedLinks { file, link_base, links })
    });
    let mut found: Vec<EmbeddedLinks> = in_documents.collect();
    for file in &site.config().files {
        let Some(format) = Format::of_file(&file.path) else { continue };
        let root = FrontMatter::of_file(&file.text, format).root;
        let mut links = Vec::new();
        in_values(site, file, at_home(file), "", &root, &mut links);
        found.push(EmbeddedLinks { file, link_base: at_home(file), links });
    }
    found
}

/// Each `pageRef`, and each value that is nothing but the path of a page or a file.
fn in_values(
    site: &Site,
    file: &SourceFile,
    link_base: LinkBase<'_>,
    key: &str,
    node: &Node,
    links: &mut Vec<Link>,
) {
    let taxonomies = site.config().taxonomies.iter().map(String::as_str);
    if OTHER_KEYS.iter().copied().chain(taxonomies).any(|other| other.eq_ignore_ascii_case(key)) {
        return;
    }
    let text = match &node.value {
        Value::Text(text) => text,
        Value::List(items) => {
            for item in items {
                in_values(site, file, link_base, key, item, links);
            }
            return;
        }
        _ => {
            for entry in node.entries() {
                in_values(site, file, link_base, &entry.key, &entry.node, links);
            }
            return;
        }
    };
    let form = if key.eq_ignore_ascii_case("pageRef") {
        Some(LinkForm::Ref)
    } else {
        form_of(site, link_base, text)
    };
    let start = file.text.get(node.range.clone()).and_then(|written| written.find(text.as_str()));
    if let (Some(form), Some(start)) = (form, start.map(|start| node.range.start + start)) {
        links.push(guess(text, start, form));
    }
}

fn in_arguments(
    site: &Site,
    file: &SourceFile,
    link_base: LinkBase<'_>,
    tag: Range<usize>,
) -> Vec<Link> {
    static VALUE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#""([^"]*)"|`([^`]*)`|([^\s="`>%]+)"#).expect("the pattern is valid")
    });
    let values = VALUE.captures_iter(file.text.get(tag.clone()).unwrap_or_default());
    let links = values.filter_map(|found| {
        let value = found.iter().skip(1).flatten().next()?;
        Some(guess(
            value.as_str(),
            tag.start + value.start(),
            form_of(site, link_base, value.as_str())?,
        ))
    });
    links.collect()
}

/// How a value is a link, if it is one. A bare word may be a page's name by chance, so a page
/// counts only from the top of the site or by its file.
fn form_of(site: &Site, link_base: LinkBase<'_>, value: &str) -> Option<LinkForm> {
    let path = TargetParts::of(value).path;
    let may_be_page = (path.starts_with('/') && path.len() > 1) || paths::is_markdown(path);
    if !may_be_page && paths::extension(path).is_empty() {
        return None;
    }
    let leads_somewhere = |form: &LinkForm| match site.resolve_path(link_base, path, *form).target {
        Target::Page(_) => may_be_page,
        target => matches!(target, Target::Asset(_)),
    };
    [LinkForm::Argument, LinkForm::Navigation, LinkForm::Ref].into_iter().find(leads_somewhere)
}

/// The path in `{{ "/a/" | relURL }}`, `{{ relref . "a.md" }}` or `{{ site.base_url }}a/`.
fn in_expression(link: &Link) -> Option<Link> {
    static PATH: LazyLock<Regex> = LazyLock::new(|| {
        let quoted = r#"["'`]([^"'`]+)["'`]"#;
        let pattern = format!(
            r"(?i)^(?:\{{\{{-?\s*(?:{quoted}\s*\|\s*(?:rel|abs)\w*url|(?:rel|abs)\w*url\s+{quoted}|(?:rel)?ref\s+\S+\s+{quoted})\s*-?\}}\}}$|[\[{{][{{%][^{{}}%]*(?:base|site_?url)[^{{}}%]*[%}}][\]}}]([^\[{{]+)$)"
        );
        Regex::new(&pattern).expect("the pattern is valid")
    });
    let found = PATH.captures(&link.target)?;
    let path = found.iter().skip(1).flatten().next()?;
    let form = if found.get(3).is_some() { LinkForm::Ref } else { LinkForm::Navigation };
    Some(guess(path.as_str(), link.range.start + path.start(), form))
}

fn guess(target: &str, start: usize, form: LinkForm) -> Link {
    Link { certainty: Certainty::Guessed, ..Link::new(target, start..start + target.len(), form) }
}
