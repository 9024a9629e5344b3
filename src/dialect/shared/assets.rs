//! Publishing the files that are no pages.

use foldhash::HashMap;

use crate::dialect::Resource;
use crate::model::{Asset, Files, Kind, PageId, Structure};
use crate::source::paths;

/// Publishes each folder's files from the site's root. An earlier folder wins.
pub fn add_static_files(structure: &mut Structure, files: &Files, folders: &[String]) {
    for folder in folders {
        structure.assets.extend(files.under(folder).map(|(file, path)| {
            let url = format!("/{}", path[folder.len()..].trim_start_matches('/'));
            Asset { file, url, owner: None, on_demand: false }
        }));
    }
}

/// Publishes the files that lie among the pages.
pub fn add_resources(structure: &mut Structure, resources: &[Resource]) {
    if resources.is_empty() {
        return;
    }
    let bundles = structure
        .page_ids()
        .filter(|&id| structure[id].is_bundle && structure[id].kind == Kind::Page);
    let bundles: HashMap<&str, PageId> =
        bundles.map(|id| (paths::parent(&structure.pages[id.0].content_path), id)).collect();
    for &Resource { file, ref path, .. } in resources {
        let bundle = path
            .rmatch_indices('/')
            .find_map(|(at, _)| Some((*bundles.get(&path[..at])?, &path[at..])));
        // A bundle's files follow its page to wherever a slug or pattern puts it.
        let url = match bundle {
            Some((page, inner)) => [paths::parent(&structure[page].url), inner].concat(),
            None => format!("/{path}"),
        };
        structure.assets.push(Asset {
            file,
            url,
            owner: bundle.map(|(page, _)| page),
            on_demand: false,
        });
    }
}
