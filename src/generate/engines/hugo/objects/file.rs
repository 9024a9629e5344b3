//! A page's `.File`.

use std::path::Path;

use md5::{Digest, Md5};

use super::super::state::State;
use super::super::template::Value;
use super::record::Record;
use crate::front_matter::Node;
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

/// What follows the page's date in its file's name, if the settings read dates from there.
pub fn slug_in_name(state: &State, id: PageId) -> Option<&str> {
    let page = state.pages.get(id);
    let settings = state.project.settings(page.language).entries_at("frontmatter");
    let mut sources = settings.iter().flat_map(|entry| entry.node.items()).filter_map(Node::text);
    if !sources.any(|source| source.eq_ignore_ascii_case(":filename")) {
        return None;
    }
    let path = &page.content_path;
    let name = if page.is_bundle {
        paths::file_name(paths::parent(path))
    } else {
        without_language(state, paths::stem(path))
    };
    let date = page.date.as_ref()?;
    let mut prefixes = ["%F-%H-%M-%S", "%F"].into_iter().map(|it| date.strftime(it).to_string());
    Some(prefixes.find_map(|prefix| name.strip_prefix(&prefix))?.trim_matches([' ', '-', '_']))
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
    let section = if page.section.is_empty() { "" } else { path.split('/').next().unwrap_or(path) };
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
        ("Section", section.into()),
        ("UniqueID", hash.into()),
        ("Lang", state.site.config().languages[page.language].code.as_str().into()),
        ("IsContentAdapter", adapter.is_some().into()),
        ("IsZero", false.into()),
        ("FileInfo", file_info(state.site.root(), content_folder.unwrap_or_default(), &filename)),
    ];
    Some(Record { type_name: "*source.File", text: base.to_owned(), values, fields: &[] })
}

/// Hugo does not document this, but themes find the content folder by it.
fn file_info(root: &Path, content_folder: &str, file: &Path) -> Value {
    let text = |path: &Path| Value::from(&*path.to_string_lossy());
    let record = |type_name, values| {
        Value::object(Record { type_name, text: String::new(), values, fields: &[] })
    };
    let meta = vec![
        ("BaseDir", text(root)),
        ("SourceRoot", text(&root.join(content_folder.trim_end_matches('/')))),
        ("Filename", text(file)),
    ];
    let name = text(Path::new(file.file_name().unwrap_or_default()));
    record("hugofs.FileMetaInfo", vec![("Name", name), ("Meta", record("*hugofs.FileMeta", meta))])
}
