//! New pages, from archetypes where the site has them, and new sites.

mod archetype;
mod creator;
mod functions;
mod site;

use jiff::ZonedDateTime;

use self::creator::PageCreator;
pub use self::functions::slug as file_name_for;
pub use self::site::{NewSite, new_site};
use super::Plan;
use super::builder::PlanBuilder;
use crate::front_matter::{Editor, Format, Node, Value};
use crate::site::Site;
use crate::source::{Error, ErrorKind, Result, SourceFile, paths};

/// Kinds that the Relearn theme has archetypes for, and that need none here.
const DESIGNS: [&str; 2] = ["chapter", "home"];

#[derive(Default)]
pub struct NewPage {
    /// From the site's root, or else from its content folder. `.md` may be left out.
    pub path: String,
    pub title: Option<String>,
    /// The archetype, if not the one that is named after the page's section.
    pub kind: Option<String>,
    /// Also add it to a navigation that is written out.
    pub listed: bool,
}

/// Gives the page's path from the site's root as well.
pub fn new_page(site: &Site, page: &NewPage) -> Result<(Plan, String)> {
    let kind = page.kind.as_deref();
    if kind.is_some_and(|kind| kind.is_empty() || kind.contains(['/', '\\']) || kind == "..") {
        return Err(Error::of(
            ErrorKind::Refused,
            "a kind is the name of an archetype, such as `chapter`",
        ));
    }
    let mut path = page_path(site, &page.path)?;
    let section = inner_path(site, &path).split_once('/').map(|(section, _)| section.to_owned());
    let wanted = kind.or(section.as_deref()).unwrap_or("default");
    let is_bare = !super::moves::has_extension(&page.path);
    let bundle = archetype_file(site, wanted).filter(|it| is_bare && site.root().join(it).is_dir());
    let mut creator = PageCreator {
        builder: PlanBuilder::new(site, ""),
        kind: wanted,
        now: ZonedDateTime::now(),
    };
    match bundle {
        Some(folder) => path = creator.copy_bundle(&folder, paths::without_extension(&path))?,
        None => {
            let find =
                |kind: &str| archetype_file(site, &format!("{kind}.{}", paths::extension(&path)));
            let own = find(wanted);
            if let (Some(kind), None) = (kind.filter(|kind| !DESIGNS.contains(kind)), &own) {
                let warning =
                    format!("there is no archetypes/{kind}.md, so the page is an ordinary one");
                creator.builder.plan.warnings.push(warning);
            }
            let design = kind.filter(|kind| DESIGNS.contains(kind) && own.is_none());
            creator.make(&path, own.or_else(|| find("default")).as_deref())?;
            if let Some(design) = design {
                creator.builder.edit_keys(&path, |it| it.set(&["type".into()], &design.into()))?;
            }
        }
    }
    let mut builder = creator.builder;
    builder.plan.title = format!("Create {path}");
    if let Some(title) = &page.title {
        builder.edit_keys(&path, |editor| editor.set(&["title".into()], &title.as_str().into()))?;
    }
    let view = builder.preview();
    builder.refuse_new_collisions(&view)?;
    builder.warn_of_visibility(&view);
    match view.page_at(&path) {
        Some(id) if page.listed && !super::navigation::is_listed(&view, id) => {
            if let Err(error) = builder.add_page(&view, id, None) {
                builder.plan.warnings.push(format!("it is not in the navigation: {error}"));
            }
        }
        Some(_) => {}
        None => {
            builder.plan.warnings.push(format!("{path} is part of a bundle, not a page of its own"))
        }
    }
    Ok((builder.finish()?, path))
}

/// The path of a page that does not exist yet.
pub(super) fn page_path(site: &Site, typed: &str) -> Result<String> {
    let refusal = |message| Error::of(ErrorKind::Refused, message).in_file(typed);
    let path = paths::follow("", typed).filter(|path| !path.is_empty());
    let mut path = path.ok_or_else(|| refusal("a page needs a name inside the site"))?;
    let content = &site.config().folders.content;
    if !content.iter().any(|folder| paths::inside(folder, &path).is_some()) {
        path = paths::join(content.first().map_or("", String::as_str), &path);
    }
    if typed.ends_with('/') || site.root().join(&path).is_dir() {
        path =
            paths::join(&path, site.config().conventions.index_names.first().unwrap_or(&"index"));
    }
    if !site.is_page_source(&path) {
        path.push_str(".md");
    }
    if site.root().join(&path).symlink_metadata().is_ok() || site.file_at(&path).is_some() {
        return Err(Error::already_exists(&path, site.root()));
    } else if !site.is_page_source(&path) || !site.concerns(&path) {
        return Err(
            refusal("the site would not count this as a page").with_help("choose another name")
        );
    }
    Ok(path)
}

/// Front matter with a title, in `format` or else the site's own.
pub(super) fn blank_page(
    site: &Site,
    title: &str,
    format: Option<Format>,
    is_draft: bool,
) -> Result<String> {
    let mut keys = vec![("title", title.into())];
    if is_draft {
        keys.push(("draft", Value::Bool(true)));
    }
    let keys = Value::map(keys).into();
    with_front_matter(&keys, format.unwrap_or_else(|| site.default_format()), "")
}

fn with_front_matter(keys: &Node, format: Format, body: &str) -> Result<String> {
    let empty = SourceFile::default();
    let mut editor = Editor::of_page(&empty, format)?;
    for entry in keys.entries() {
        // TOML has no way to leave a value empty.
        let is_blank = entry.node.value == Value::Null && format == Format::Toml;
        editor.set(
            &[entry.key.as_str().into()],
            &if is_blank { "".into() } else { entry.node.value.clone() },
        )?;
    }
    Ok(editor.into_text() + body)
}

fn inner_path<'p>(site: &Site, path: &'p str) -> &'p str {
    let folders = site.config().folders.content.iter();
    folders
        .filter_map(|folder| paths::inside(folder, path))
        .min_by_key(|it| it.len())
        .unwrap_or(path)
}

/// The kinds that the site and its theme have archetypes for.
pub fn kinds(site: &Site) -> Vec<String> {
    let folders = archetype_folders(site).flat_map(|folder| site.boundary().readable(&folder));
    let listings = folders.flat_map(std::fs::read_dir);
    let names =
        listings.flatten().flatten().filter_map(|entry| entry.file_name().into_string().ok());
    let kinds = names.map(|name| paths::stem(&name).to_owned()).filter(|kind| !kind.is_empty());
    kinds.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// The site's own comes before its theme's.
fn archetype_folders(site: &Site) -> impl Iterator<Item = String> {
    let settings = &site.config().settings;
    let own = settings.text_at("archetypeDir").unwrap_or_else(|| "archetypes".into());
    let themes = settings.items_at("theme").iter().filter_map(Node::text);
    [own].into_iter().chain(themes.map(|theme| format!("themes/{theme}/archetypes")))
}

fn archetype_file(site: &Site, name: &str) -> Option<String> {
    archetype_folders(site)
        .filter_map(|folder| paths::follow(&folder, name))
        .find(|path| site.boundary().readable(path).is_ok())
}
