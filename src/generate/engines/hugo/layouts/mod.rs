//! Finding and running the templates of a site and its themes.

mod catalogue;
mod layout;
mod legacy;
mod lookup;
mod name;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::{Arc, PoisonError, RwLock};

use foldhash::HashMap;

use self::catalogue::{Catalogue, TemplateFile};
pub use self::layout::Layout;
use self::lookup::{Candidate, Query};
use self::name::{Category, modern_path};
use super::pages::Role;
use super::project::Project;
use super::scope::Scope;
use super::table;
use super::template::{self, Mode, Result, TemplateError};
use crate::model::{Kind, Language, PageId};
use crate::source::{SourceFile, paths};

pub struct Layouts {
    catalogue: Catalogue,
    with_base: RwLock<LayoutsWithBase>,
}

/// Layouts with their base templates, by the indices of both files.
type LayoutsWithBase = HashMap<(usize, usize), Result<Arc<Layout>>>;

/// What of a page decides its templates.
struct Subject<'a> {
    path: Cow<'a, str>,
    kind: &'static str,
    standard_layout: &'static str,
    custom_layout: String,
    language: usize,
}

impl Layouts {
    pub fn new(project: &Project, languages: &[Language]) -> Self {
        Self { catalogue: Catalogue::new(project, languages), with_base: RwLock::default() }
    }

    /// The first template that cannot be read or parsed.
    pub fn first_fault(&self) -> Option<TemplateError> {
        let known = self.catalogue.files.iter().filter(|file| {
            !file.name.media_type.starts_with("image/") || file.name.suffix == "svg"
        });
        known.filter_map(|file| file.parsed.as_ref().err()).next().cloned()
    }

    /// The layout of `scope.page` in `scope.format`.
    pub fn page(&self, scope: &Scope) -> Result<Option<Arc<Layout>>> {
        let subject = Subject::of(scope, scope.page);
        self.layout(&subject.query(scope))
    }

    /// The template of a redirect.
    pub fn alias(&self, scope: &Scope) -> Result<Option<Arc<Layout>>> {
        let subject = Subject::of(scope, scope.page);
        let Some(format) = scope.state.project.format_named("alias") else { return Ok(None) };
        let query =
            Query { kind: "", standard_layout: "", custom_layout: "", ..subject.query(scope) };
        self.layout(&Query { format, media_type: "text/html", is_plain_text: false, ..query })
    }

    /// The template of `.Render "name"`.
    pub fn view(&self, scope: &Scope, page: PageId, name: &str) -> Result<Option<Arc<Layout>>> {
        let subject = Subject::of(scope, page);
        let name = name.to_lowercase();
        let query = Query {
            custom_layout: paths::file_name(&name),
            needs_custom_layout: true,
            ..subject.query(scope)
        };
        let folder = paths::parent(&name);
        if folder.is_empty() {
            return self.layout(&query);
        }
        let mut above = subject.path.as_ref();
        loop {
            let path = paths::join(above, folder);
            let inside = self
                .catalogue
                .candidates(Category::Layout, "")
                .iter()
                .filter(|it| it.name.folder == path);
            if let Some(found) = lookup::best(inside, &Query { path: &path, ..query }) {
                return self.linked(found.file).cloned().map(Some);
            }
            if above.is_empty() {
                return Ok(None);
            }
            above = paths::parent(above);
        }
    }

    /// The shortcode for this page in `scope.format`.
    pub fn shortcode(
        &self,
        scope: &Scope,
        page: PageId,
        name: &str,
    ) -> Result<Option<Arc<Layout>>> {
        let candidates = self.catalogue.candidates(Category::Shortcode, &name.to_lowercase());
        let found = match candidates {
            [only] if only.name.folder.is_empty() => Some(only),
            _ => lookup::best(candidates.iter(), &Subject::of(scope, page).query(scope)),
        };
        if candidates.len() > 1 && has_variants(scope, candidates) {
            scope.state.contents.note_format_matters(scope, page);
        }
        self.for_text(scope, page, found)
    }

    /// A render hook, such as `codeblock` with the variant `mermaid`, or the one without a variant.
    /// The embedded ones count where the site's settings ask for them.
    pub fn hook(
        &self,
        scope: &Scope,
        page: PageId,
        kind: &str,
        variant: &str,
    ) -> Result<Option<Arc<Layout>>> {
        let candidates = self.catalogue.candidates(Category::Hook, kind);
        // Hugo has a hook for tables in every format.
        if kind == "table" {
            scope.state.contents.note_format_matters(scope, page);
        }
        if candidates.is_empty() {
            return Ok(None);
        }
        let choice = embedded_choice(scope, kind);
        let is_allowed = |it: &&Candidate| match &*choice {
            "always" => it.is_embedded,
            "never" => !it.is_embedded,
            _ => true,
        };
        let subject = Subject::of(scope, page);
        let variant = variant.to_lowercase();
        let query = Query { variant: &variant, ..subject.query(scope) };
        let found = lookup::best(candidates.iter().filter(is_allowed), &query);
        let mut allowed = candidates.iter().filter(is_allowed);
        if allowed.any(|it| lookup::is_rival(it, found, &query)) {
            scope.state.contents.note_format_matters(scope, page);
        }
        self.for_text(scope, page, found)
    }

    pub fn partial(&self, name: &str, language: usize) -> Result<&Arc<Layout>> {
        let lower = if name.bytes().any(|byte| byte.is_ascii_uppercase()) || !name.is_ascii() {
            name.to_lowercase().into()
        } else {
            Cow::Borrowed(name)
        };
        let found = self.find_partial(&lower, language).or_else(|| {
            let tidy = paths::follow("", &lower)?;
            self.find_partial(tidy.strip_prefix("partials/").unwrap_or(&tidy), language)
        });
        match found {
            Some(found) => self.linked(found.file),
            // It may be defined in a file that does not parse.
            None => Err(self.first_fault().unwrap_or_else(|| {
                TemplateError::new(format!(
                    "there is no partial `{name}`; add layouts/_partials/{name}"
                ))
            })),
        }
    }

    /// `templates.Exists`.
    pub fn exists(&self, path: &str) -> bool {
        self.catalogue.by_path.contains_key(&*modern_path(path))
    }

    /// Makes a template of other text, such as a resource, a translation or an inline shortcode.
    pub fn compile(&self, file: &Arc<SourceFile>, mode: Mode) -> Result<Layout> {
        let parsed = template::parse(file, table::find)?;
        Layout::of_text(&self.catalogue, file, &parsed, mode)
    }

    /// A name's suffix is only a preference, and HTML is preferred without one.
    fn find_partial(&self, name: &str, language: usize) -> Option<&Candidate> {
        let mut suffix = paths::extension(name);
        let mut candidates =
            self.catalogue.candidates(Category::Partial, paths::without_extension(name));
        if let Some(&file) = self.catalogue.by_path.get(&*["_partials/", name].concat())
            && !candidates.iter().any(|it| it.file == file)
        {
            let named =
                self.catalogue.candidates(Category::Partial, &self.catalogue.files[file].name.name);
            return named.iter().find(|it| it.file == file);
        }
        if candidates.is_empty() {
            candidates = self.catalogue.candidates(Category::Partial, name);
            suffix = "";
        }
        let wanted = if suffix.is_empty() { "html" } else { suffix };
        let fitting =
            candidates.iter().filter(|it| it.name.language.is_none_or(|own| own == language));
        fitting.min_by_key(|it| {
            (it.name.suffix != wanted, it.is_embedded, it.name.language.is_none(), it.path.len())
        })
    }

    fn layout(&self, query: &Query<'_>) -> Result<Option<Arc<Layout>>> {
        let layouts = self.catalogue.candidates(Category::Layout, "");
        let Some(found) = lookup::best(layouts.iter(), query) else { return Ok(None) };
        let bases = self.catalogue.candidates(Category::Base, "").iter();
        let bases = bases.filter(|base| lookup::may_be_base_of(&base.name, &found.name));
        let for_base = Query { needs_custom_layout: false, ..*query };
        let needs_base = self.catalogue.files[found.file].needs_base();
        let base = if needs_base { lookup::best(bases, &for_base) } else { None };
        let Some(base) = base else { return self.linked(found.file).cloned().map(Some) };
        let key = (found.file, base.file);
        if let Some(known) = self.with_base.read().unwrap_or_else(PoisonError::into_inner).get(&key)
        {
            return known.clone().map(Some);
        }
        let files = &self.catalogue.files;
        let layout =
            Layout::over_base(&self.catalogue, &files[found.file], &files[base.file]).map(Arc::new);
        let mut with_base = self.with_base.write().unwrap_or_else(PoisonError::into_inner);
        with_base.entry(key).or_insert(layout).clone().map(Some)
    }

    fn for_text(
        &self,
        scope: &Scope,
        page: PageId,
        found: Option<&Candidate>,
    ) -> Result<Option<Arc<Layout>>> {
        let Some(found) = found else { return Ok(None) };
        scope.state.contents.note_template(page);
        self.linked(found.file).cloned().map(Some)
    }

    fn linked(&self, file: usize) -> Result<&Arc<Layout>> {
        let file: &TemplateFile = &self.catalogue.files[file];
        let linked =
            file.linked.get_or_init(|| Layout::of_file(&self.catalogue, file).map(Arc::new));
        linked.as_ref().map_err(TemplateError::clone)
    }
}

/// Whether one of these shortcodes is for a format other than HTML.
fn has_variants(scope: &Scope, candidates: &[Candidate]) -> bool {
    let mut formats = candidates.iter().filter_map(|it| it.name.format);
    formats.any(|id| scope.state.project.format(id).name != "html")
}

/// `always`, `never` or `fallback`, for the embedded hook of this kind.
fn embedded_choice(scope: &Scope, kind: &str) -> Cow<'static, str> {
    if !matches!(kind, "link" | "image") {
        return "fallback".into();
    }
    let goldmark = scope.settings().lookup("markup.goldmark");
    let hook = goldmark.and_then(|goldmark| goldmark.get("renderHooks")?.get(kind));
    let written =
        hook.and_then(|hook| hook.text_at("useEmbedded").or_else(|| hook.text_at("enableDefault")));
    // Even one language counts, if the settings list it.
    let shares_resources = !scope.settings().entries_at("languages").is_empty()
        && goldmark.and_then(|it| it.flag_at("duplicateResourceFiles")) != Some(true);
    match written.as_deref() {
        Some("always") => "always".into(),
        Some("fallback" | "true") => "fallback".into(),
        None | Some("auto") if shares_resources => "fallback".into(),
        _ => "never".into(),
    }
}

impl<'a> Subject<'a> {
    fn of(scope: &'a Scope, id: PageId) -> Self {
        let pages = &scope.state.pages;
        let page = pages.get(id);
        let keys = pages.keys(id);
        let text = |key| Some(keys.get(key)?.text()?.to_lowercase());
        let own_path = page.logical_path.trim_start_matches('/');
        let path = match text("type").filter(|name| !name.is_empty()) {
            Some(name) => {
                let below = own_path.split_once('/').map_or("", |(_, below)| below);
                paths::join(&name, below).trim_end_matches('/').to_owned().into()
            }
            None => Cow::Borrowed(own_path),
        };
        let (kind, standard_layout) = match (pages.role(id), page.kind) {
            (Role::Standalone(_), _) => ("", ""),
            (_, Kind::Page) => ("page", "single"),
            (_, kind) => (kind.name(), "list"),
        };
        Self {
            path,
            kind,
            standard_layout,
            custom_layout: text("layout").unwrap_or_default(),
            language: page.language,
        }
    }

    fn query<'q>(&'q self, scope: &'q Scope) -> Query<'q> {
        let format = scope.state.project.format(scope.format);
        Query {
            path: &self.path,
            kind: self.kind,
            standard_layout: self.standard_layout,
            custom_layout: &self.custom_layout,
            needs_custom_layout: false,
            variant: "",
            language: self.language,
            format: scope.format,
            is_html_format: format.name == "html",
            media_type: &format.media_type.name,
            is_plain_text: format.is_plain_text,
        }
    }
}
