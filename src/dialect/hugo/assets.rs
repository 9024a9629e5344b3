//! Where the files that are no pages are published.

use super::Hugo;
use super::mounts::Component;
use crate::dialect::Resource;
use crate::front_matter::Node;
use crate::model::{Asset, Files, Kind, Page, PageId, Structure, clean_url, logical_path};
use crate::source::paths;

impl Hugo {
    pub(super) fn add_assets(
        &self,
        structure: &mut Structure,
        files: &Files,
        resources: &[Resource],
    ) {
        for source in resources {
            self.add_resource(structure, files, source);
        }
        for (component, on_demand) in [(Component::Static, false), (Component::Assets, true)] {
            let mounted = self.mounts.files(component, files);
            structure.assets.extend(mounted.map(|(file, path, _)| Asset {
                file,
                url: clean_url(&path),
                owner: None,
                on_demand,
            }));
        }
        // A theme for Deckle, which `deckle.yaml` or the command line may name, has its own.
        let is_mounted = |name: &String| self.modules.found.iter().any(|it| it.name == *name);
        let theme = self.config.theme.as_ref().filter(|name| !is_mounted(name));
        let theme = theme.map(|theme| format!("themes/{theme}/static"));
        crate::dialect::shared::add_static_files(structure, files, theme.as_slice());
        for (language, settings) in self.config.languages.iter().zip(&self.settings) {
            let has_json = settings
                .items_at("outputs.home")
                .iter()
                .filter_map(Node::text)
                .any(|format| format.eq_ignore_ascii_case("json"));
            if has_json {
                structure.generated.push(format!("{}/index.json", language.prefix));
            }
        }
    }

    /// A resource is published below the page whose folder it is in. One without a language
    /// serves all translations from the first of them, unless the site asks for copies.
    fn add_resource(&self, structure: &mut Structure, files: &Files, source: &Resource) {
        let languages = source
            .language
            .map_or(0..self.config.languages.len(), |language| language..language + 1);
        let owners = languages
            .filter_map(|language| owner(structure, language, paths::parent(&source.path)));
        let mut owners: Vec<(PageId, usize)> = owners.collect();
        let nearest = owners.iter().map(|(_, depth)| *depth).max();
        owners.retain(|(_, depth)| Some(*depth) == nearest);
        if source.is_partial {
            if let Some(&(page, _)) = owners.first() {
                structure.partials.push((source.file, page));
            }
            return;
        }
        if self.config.settings.flag_at("markup.goldmark.duplicateResourceFiles") != Some(true) {
            owners.truncate(1);
        }
        for (page, depth) in owners {
            let inner = source.path.splitn(depth + 1, '/').last().unwrap_or_default();
            let on_demand = ["build", "_build"].iter().any(|key| {
                structure[page]
                    .keys(files)
                    .get(key)
                    .and_then(|build| build.flag_at("publishResources"))
                    == Some(false)
            });
            let url = clean_url(&format!("{}/{inner}", folder_of(&structure[page])));
            // Files beside a section's pages serve those pages, even if the section is a draft.
            let owner = Some(page)
                .filter(|&page| structure[page].kind == Kind::Page || structure[page].published);
            structure.assets.push(Asset { file: source.file, url, owner, on_demand });
        }
    }
}

/// The nearest page that has `folder` or one above it as its own, and that folder's depth.
fn owner(structure: &Structure, language: usize, folder: &str) -> Option<(PageId, usize)> {
    let mut above = std::iter::successors(Some(folder), |folder| {
        (!folder.is_empty()).then(|| paths::parent(folder))
    });
    above.find_map(|folder| {
        let id = structure.lookup.get(language, &logical_path(folder))?;
        Some((id, folder.split_terminator('/').count()))
    })
}

fn folder_of(page: &Page) -> &str {
    let url = page.url.strip_suffix("index.html").unwrap_or(&page.url);
    url.strip_suffix(".html").unwrap_or(url)
}
