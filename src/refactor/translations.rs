//! Keeping a page's translations beside it.

use std::borrow::Cow;

use super::name_parts;
use crate::model::{LoadOptions, PageId};
use crate::site::Site;
use crate::source::paths;

/// The site with the languages that its settings switch off, whose pages and links must survive a
/// change too. The other languages keep their indices, but pages get other ids.
pub fn with_all_languages(site: &Site) -> Cow<'_, Site> {
    if !site.config().has_disabled_languages {
        return Cow::Borrowed(site);
    }
    Cow::Owned(site.with_options(LoadOptions { all_languages: true, ..site.options().clone() }))
}

/// The move that keeps `other`, a translation of `page`, beside it when `from` moves to `to`.
/// Either page may be a bundle while the other is a single file.
pub fn companion(
    site: &Site,
    page: PageId,
    other: PageId,
    from: &str,
    to: &str,
) -> Option<(String, String)> {
    if site.page(page).logical_path != site.page(other).logical_path {
        return None;
    }
    let top = |id| site.path(id)?.strip_suffix(&site.page(id).content_path);
    let own_top = top(page)?;
    let other_top = top(other)?;
    let in_other = |path: &str| Some([other_top, path.strip_prefix(own_top)?].concat());
    let other_path = site.path(other)?;
    let [other_name, other_code, other_extension] = name_parts(site, other_path);
    let file_move =
        |name: &str| Some((other_path.to_owned(), in_other(name)? + other_code + other_extension));
    if site.path(page) != Some(from) {
        let folder = in_other(from)?;
        return match paths::inside(&folder, other_path) {
            Some(_) => Some((folder, in_other(to)?)),
            None => file_move(to),
        };
    }
    let [_, own_code, _] = name_parts(site, from);
    let [name, code, _] = name_parts(site, to);
    let is_default = |code: &str| {
        code.is_empty() || code[1..].eq_ignore_ascii_case(&site.config().languages[0].code)
    };
    if own_code != code && !(is_default(own_code) && is_default(code)) {
        return None;
    }
    if site.page(page).is_bundle || !site.page(other).is_bundle {
        return file_move(name);
    }
    let becomes_index = site.config().conventions.index_names.contains(&paths::file_name(name));
    let folder = in_other(if becomes_index { paths::parent(name) } else { name })?;
    if folder != paths::parent(other_name) {
        Some((paths::parent(other_name).to_owned(), folder))
    } else if becomes_index {
        file_move(name)
    } else {
        None
    }
}
