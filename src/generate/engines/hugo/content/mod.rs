//! A page's text as templates see it: shortcodes run, Markdown rendered, and a summary cut.
//!
//! Themes depend on the order of the work, since shortcodes and hooks write to the page's store:
//!
//! 1. `{{% %}}` calls run, and `{{< >}}` calls become placeholders. The headings are then known.
//! 2. The Markdown is rendered, with its hooks.
//! 3. Each placeholder that is still there runs its call.

mod arguments;
mod calls;
mod foreign;
mod format;
mod markup;
mod parse;
mod placeholder;
mod shortcode;
mod snippets;
mod stage;
mod summary;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod words;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

use foldhash::{HashMap, HashSet};

pub use self::foreign::foreign_templates;
use self::parse::Body;
use self::stage::Stage;
use self::text::{Memos, PageText};
pub use self::words::has_cjk;
use super::pages::Pages;
use super::project::FormatId;
use super::scope::Scope;
use super::template::{FunctionTable, Result, Value, exactly};
use crate::model::PageId;

pub const FUNCTIONS: FunctionTable =
    &[("markdownify", snippets::markdownify), ("transform.Markdownify", snippets::markdownify)];

/// What has been rendered in one build.
pub struct Contents {
    pages: Vec<PageEntry>,
    variants: RwLock<HashMap<Variant, Arc<Memos>>>,
}

#[derive(Default)]
struct PageEntry {
    memos: Arc<Memos>,
    /// The format that `memos` belong to, once the text is known to depend on the format.
    own_format: OnceLock<FormatId>,
    /// Without a shortcode or hook, a second rendering could only give the same again.
    has_templates: AtomicBool,
    /// The shortcodes of the pages that it has included, and of the texts that it has rendered.
    borrowed_names: Mutex<HashSet<Arc<str>>>,
}

/// A page in a further format, if its text depends on the format, or in a scope of `.Markup`.
type Variant = (PageId, Option<FormatId>, Option<Arc<str>>);

impl Contents {
    pub fn new(pages: &Pages) -> Self {
        let pages = pages.ids().map(|_| PageEntry::default()).collect();
        Self { pages, variants: RwLock::default() }
    }

    /// Notes that a shortcode or hook has been found for the page's text.
    pub fn note_template(&self, page: PageId) {
        self.pages[page.0].has_templates.store(true, Ordering::Relaxed);
    }

    /// Has the page's text rendered anew in each format other than `scope.format`.
    pub fn note_format_matters(&self, scope: &Scope, page: PageId) {
        self.pages[page.0].own_format.get_or_init(|| scope.format);
    }

    fn memos(&self, scope: &Scope, page: PageId) -> Arc<Memos> {
        let entry = &self.pages[page.0];
        let is_apart = entry.own_format.get().is_some_and(|&own| own != scope.format)
            && entry.has_templates.load(Ordering::Relaxed);
        let variant = (page, is_apart.then_some(scope.format), Stage::current().markup_scope);
        if matches!(variant, (_, None, None)) {
            return Arc::clone(&entry.memos);
        }
        if let Some(memos) =
            self.variants.read().unwrap_or_else(PoisonError::into_inner).get(&variant)
        {
            return Arc::clone(memos);
        }
        let mut variants = self.variants.write().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(variants.entry(variant).or_default())
    }

    fn borrow_names(&self, page: PageId, body: &Body) {
        let names = &self.pages[page.0].borrowed_names;
        names.lock().unwrap_or_else(PoisonError::into_inner).extend(body.names());
    }

    fn has_borrowed_name(&self, page: PageId, name: &str) -> bool {
        let names = &self.pages[page.0].borrowed_names;
        names.lock().unwrap_or_else(PoisonError::into_inner).contains(name)
    }
}

/// `hugo.Context.MarkupScope`.
pub fn markup_scope() -> Value {
    Stage::current().markup_scope.unwrap_or_default().into()
}

/// The methods of a page that read its text, such as `.Content`, `.Summary` and `.RenderString`.
pub fn page_method(
    scope: &Scope,
    page: PageId,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let read: fn(&PageText<'_>) -> Result<Value> = match name {
        "Content" => |text| Ok(Value::html(text.parts()?.content)),
        "ContentWithoutSummary" => |text| Ok(Value::html(text.parts()?.rest)),
        "Summary" => |text| Ok(Value::html(text.parts()?.summary)),
        "Truncated" => |text| Ok(text.parts()?.is_truncated.into()),
        "Len" => |text| Ok(text.parts()?.content.len().into()),
        "Plain" => |text| Ok(text.words()?.plain.into()),
        "PlainWords" => |text| text.plain_words(),
        "WordCount" => |text| Ok(text.words()?.count.into()),
        "FuzzyWordCount" => |text| Ok(text.words()?.count.next_multiple_of(100).into()),
        "ReadingTime" => |text| Ok(text.words()?.minutes.into()),
        "RawContent" => |text| Ok(text.raw().into()),
        "TableOfContents" => |text| text.table_of_contents_or_placeholder(),
        "Fragments" => |text| text.fragments(),
        "RenderShortcodes" => |text| text.with_shortcodes_rendered(),
        // Only a page that `.Related` gives has headings that matched.
        "HeadingsFiltered" => return Ok(Some(Value::list("tableofcontents.Headings", []))),
        "HasShortcode" => {
            let [wanted] = exactly(arguments)?;
            let has = PageText::new(scope, page).has_shortcode(&wanted.to_text()?)?;
            return Ok(Some(has.into()));
        }
        "RenderString" => return snippets::render_string(scope, page, arguments).map(Some),
        "Markup" => return markup::value(page, arguments).map(Some),
        _ => return Ok(None),
    };
    let [] = exactly(arguments)?;
    read(&PageText::new(scope, page)).map(Some)
}
