//! The files that a new site starts with.

use std::path::Path;

use crate::dialect::title_from_name;
use crate::front_matter::{Format, write_text};
use crate::model::BaseUrl;
use crate::refactor::{FileChange, Plan};
use crate::source::paths::Boundary;
use crate::source::{Encoding, Error, ErrorKind, Result, SourceFile};

const SETTINGS: &str = "deckle.yaml";

const HOME: &str = "\
This is the home page. Its text is in `content/_index.md`.

Read [First steps](first-steps.md) to find your way around.
";

const FIRST_STEPS: &str = "\
## Write

Run `deckle` in this folder. Pick a page in the tree and type; Ctrl-S saves it.
A link that leads nowhere is marked as you write it.

## Reorganise

Move, rename or delete pages from the tree. The links to them follow, and each change can be undone.

## Publish

Press F5, or run `deckle build`. The finished site is in `public/`.
";

#[derive(Clone, Debug)]
pub struct NewSite {
    pub title: String,
    pub base_url: String,
    pub locale: String,
    pub theme: String,
    /// An empty tagline is left out.
    pub tagline: String,
}

impl NewSite {
    /// The answers to offer for a site in this folder.
    pub fn suggested(root: &Path) -> Self {
        let name = title_from_name(&root.file_name().unwrap_or_default().to_string_lossy());
        Self {
            title: if name.is_empty() { "My site".into() } else { name },
            base_url: "https://example.org/".into(),
            locale: "en".into(),
            theme: "docs".into(),
            tagline: String::new(),
        }
    }

    pub fn validate(&self) -> Result<()> {
        let refusal = |name: &str, value: &str, help: &str| {
            Err(Error::of(ErrorKind::Refused, format!("`{value}` cannot be the {name}"))
                .with_help(help))
        };
        if !BaseUrl::parse(&self.base_url).is_ok_and(|base| base.origin.starts_with("http")) {
            refusal("base URL", &self.base_url, "write it as https://example.org/")
        } else if self.locale.replace('_', "-").parse::<icu_locale_core::Locale>().is_err() {
            refusal("locale", &self.locale, "give a language tag such as en or pt-BR")
        } else if matches!(&*self.theme, "" | "..") || self.theme.contains(['/', '\\']) {
            refusal("theme", &self.theme, "give docs, minimal, or the name of a folder in themes/")
        } else {
            Ok(())
        }
    }
}

/// With `force`, an existing `deckle.yaml` is replaced. No page ever is. Markdown files that lie
/// in the folder already become the site's pages.
pub fn new_site(root: &Path, site: &NewSite, force: bool) -> Result<Plan> {
    site.validate()?;
    let line = |key: &str, text: &str| format!("{key}: {}\n", write_text(text, "", Format::Yaml));
    let mut settings = line("title", &site.title)
        + &line("baseURL", &format!("{}/", site.base_url.trim().trim_end_matches('/')))
        + &line("locale", &site.locale)
        + &line("theme", &site.theme);
    let adopts = !root.join("content").exists() && has_pages(root);
    settings += if adopts { "contentDir: .\n" } else { "" };
    settings += "taxonomies:\n  tag: tags\n";
    if !site.tagline.is_empty() {
        settings += &format!("params:\n{}", line("  tagline", &site.tagline));
    }
    let mut plan = Plan::new(format!("Start the site “{}”", site.title));
    let mut files = Vec::new();
    if !root.join(SETTINGS).exists() {
        files.push((SETTINGS, settings));
    } else if force {
        plan.rewrite(&Boundary::of(root).read(SETTINGS)?, settings);
    } else {
        return Err(Error::already_exists(SETTINGS, root).with_help("replace it with --force"));
    }
    if !adopts && !has_pages(&root.join("content")) {
        let page = |title, body| format!("---\n{}---\n\n{body}", line("title", title));
        files.push(("content/_index.md", page(&site.title, HOME)));
        files.push(("content/first-steps.md", page("First steps", FIRST_STEPS)));
    }
    if !root.join(".gitignore").exists() {
        files.push((".gitignore", "/public/\n".to_owned()));
    }
    let created = files.into_iter().map(|(path, text)| SourceFile::new(path, text, Encoding::Utf8));
    plan.files.extend(created.map(FileChange::Create));
    Ok(plan)
}

/// A README alone is about the repository, not a page of the site.
fn has_pages(folder: &Path) -> bool {
    let mut entries = ignore::WalkBuilder::new(folder).max_depth(Some(4)).build().flatten();
    entries.any(|entry| {
        let name = entry.file_name().to_string_lossy();
        crate::source::paths::is_markdown(&name) && !name.eq_ignore_ascii_case("readme.md")
    })
}
