//! A page's `.File`.

use md5::{Digest, Md5};

use super::super::state::State;
use super::super::template::Value;
use super::record::Record;
use crate::model::PageId;
use crate::source::paths;

/// It is nil for a generated page.
pub fn of_page(state: &State, id: PageId) -> &Value {
    state.objects.page_caches[id.0].file.get_or_init(|| read(state, id).map(Value::object).into())
}

/// The name without a language's code at its end, as in `about.fr`.
pub fn without_language<'a>(state: &State, stem: &'a str) -> &'a str {
    let code = paths::extension(stem);
    let mut languages = state.site.config().languages.iter();
    if languages.any(|language| language.code.eq_ignore_ascii_case(code)) {
        paths::without_extension(stem)
    } else {
        stem
    }
}

/// The path from the content folder of the adapter that added the page.
pub fn adapter(state: &State, id: PageId) -> Option<&str> {
    state.project.adapter_of(state.site.files().path(state.pages.get(id).file?))
}

fn read(state: &State, id: PageId) -> Option<Record> {
    let page = state.pages.get(id);
    let source = state.site.files().path(page.file?);
    let adapter = adapter(state, id);
    let path = adapter.unwrap_or(&page.content_path);
    let content_folder = source.strip_suffix(&page.content_path);
    let filename = state.site.root().join(match content_folder {
        Some(folder) => [folder, path].concat(),
        None => source.to_owned(),
    });
    let folder = paths::parent(path);
    let base = paths::stem(path);
    let translation_base = without_language(state, base);
    let is_bundle = page.is_bundle || adapter.is_some();
    let content_base = if is_bundle { paths::file_name(folder) } else { translation_base };
    let hash: String = Md5::digest(path).iter().map(|byte| format!("{byte:02x}")).collect();
    let values = vec![
        ("Path", path.into()),
        ("Dir", format!("{folder}/").into()),
        ("BaseFileName", base.into()),
        ("TranslationBaseName", translation_base.into()),
        ("ContentBaseName", content_base.into()),
        ("LogicalName", paths::file_name(path).into()),
        ("Ext", paths::extension(path).into()),
        ("Extension", paths::extension(path).into()),
        ("Filename", (*filename.to_string_lossy()).into()),
        ("Section", page.section.as_str().into()),
        ("UniqueID", hash.into()),
        ("Lang", state.site.config().languages[page.language].code.as_str().into()),
        ("IsContentAdapter", adapter.is_some().into()),
        ("IsZero", false.into()),
    ];
    Some(Record { type_name: "*source.File", text: base.to_owned(), values, fields: &[] })
}
