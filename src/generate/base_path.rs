//! Templates of both languages write links such as `/about` whatever the base URL is.

use crate::markdown::TargetParts;
use crate::markdown::html::Html;
use crate::model::BaseUrl;
use crate::source::{Splice, escape, paths};

/// Puts the base URL's path in front of each link from the site's root. A link that starts with
/// that path has it already, unless `is_own` says otherwise of its offset and decoded path.
pub fn add(base: &BaseUrl, html: String, is_own: impl Fn(usize, &str) -> bool) -> String {
    if base.path.is_empty() {
        return html;
    }
    let prefix = escape::html(&base.rooted(""));
    let lacking = Html::scan(&html).links.into_iter().filter(|link| {
        let path = paths::percent_decode(TargetParts::of(&link.target).path);
        let is_from_root = path.starts_with('/') && !path.starts_with("//");
        is_from_root && (base.strip_path(&path).is_none() || is_own(link.range.start, &path))
    });
    let splices = Vec::from_iter(lacking.map(|link| Splice::insert(link.range.start, &prefix)));
    Splice::apply_all(&html, &splices).unwrap_or(html)
}
