//! Named menus, from the settings and from pages' front matter. This file reads them.

mod write;

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use self::write::MenuFormat;
pub(super) use self::write::join_menu;
use super::{Navigation, link_in_value};
use crate::front_matter::{Node, Step, Value};
use crate::markdown::LinkForm;
use crate::model::{Menu, MenuKind, NavEntry, Origin, PageId, SettingsFile, SortKey, Structure};
use crate::source::{Finding, Rule, SourceFile};

const DEPTH_LIMIT: usize = 16;
pub const MENU_KEYS: [&str; 2] = ["menus", "menu"];

/// One entry of a named menu, as it is written.
pub struct MenuSource<'a> {
    pub menu: String,
    pub file: &'a SourceFile,
    pub steps: Vec<Step>,
    pub node: &'a Node,
    /// The page in whose front matter it stands.
    pub page: Option<PageId>,
}

impl<'a> MenuSource<'a> {
    /// The entries under the top-level `menus` of a settings file.
    pub fn all_in(settings: &'a SettingsFile) -> Vec<Self> {
        let found = MENU_KEYS.iter().filter_map(|&key| Some((key, settings.root.get(key)?)));
        found
            .flat_map(|(key, menus)| Self::read(&settings.file, &[key.into()], menus, None))
            .collect()
    }

    /// `menus` is a map from names to entries, or in front matter just a name or a list of them.
    pub fn read(
        file: &'a SourceFile,
        above: &[Step],
        menus: &'a Node,
        page: Option<PageId>,
    ) -> Vec<Self> {
        let mut sources = Vec::new();
        let mut add = |name: Option<&str>, owner: &'a Node, steps: Vec<Step>| {
            let is_list = matches!(owner.value, Value::List(_));
            let nodes = if is_list { owner.items() } else { std::slice::from_ref(owner) };
            for (index, node) in nodes.iter().enumerate() {
                let mut steps = steps.clone();
                if is_list {
                    steps.push(Step::Index(index));
                }
                let menu = name.map(str::to_owned).or_else(|| Some(node.text()?.into_owned()));
                if let Some(menu) = menu {
                    sources.push(Self { menu: menu.to_lowercase(), file, steps, node, page });
                }
            }
        };
        for entry in menus.entries() {
            add(Some(&entry.key), &entry.node, [above, &[entry.key.as_str().into()]].concat());
        }
        if !menus.is_map() && page.is_some() {
            add(None, menus, above.to_vec());
        }
        sources.retain(|source| source.page.is_some() || source.node.is_map());
        sources
    }

    /// `problem` completes "the menu `main` …".
    fn parent_finding(&self, problem: &str) -> Finding {
        let range = self.node.get("parent").unwrap_or(self.node).range.clone();
        self.file.finding(Rule::BrokenNav, range, format!("the menu `{}` {problem}", self.menu))
    }
}

/// An entry that still has to find its parent.
struct FlatEntry<'a> {
    entry: NavEntry,
    source: MenuSource<'a>,
    identifier: String,
    weight: i64,
}

impl<'a> Navigation<'a> {
    /// The language's menus by name. `sources` are those of the settings.
    pub(super) fn named_menus(
        &self,
        structure: &mut Structure,
        mut sources: Vec<MenuSource<'a>>,
    ) -> Vec<Menu> {
        let pages = structure
            .pages
            .par_iter()
            .enumerate()
            .filter(|(_, page)| page.language == self.language);
        let documents = pages.filter_map(|(index, page)| {
            let keys = page.keys(self.files).without_inherited();
            MENU_KEYS.iter().find_map(|key| keys.get(key))?;
            Some((PageId(index), self.files.document(page.file?)?))
        });
        sources.par_extend(documents.flat_map_iter(|(id, document)| {
            let found = MENU_KEYS
                .into_iter()
                .filter_map(|key| Some((key, document.front_matter.root.get(key)?)));
            found.flat_map(move |(key, menus)| {
                MenuSource::read(&document.file, &[key.into()], menus, Some(id))
            })
        }));
        let mut by_menu: BTreeMap<String, Vec<FlatEntry<'_>>> = BTreeMap::new();
        for source in sources {
            by_menu
                .entry(source.menu.clone())
                .or_default()
                .push(self.flat_entry(structure, source));
        }
        let menus = by_menu.into_iter().map(|(name, flat)| {
            let entries = self.nest(flat, &mut structure.findings);
            Menu { name, title: None, kind: MenuKind::Named, language: self.language, entries }
        });
        menus.collect()
    }

    fn flat_entry(&self, structure: &Structure, source: MenuSource<'a>) -> FlatEntry<'a> {
        let node = source.node;
        let link = |key, form| {
            // An entry in front matter always leads to its own page.
            if source.page.is_some() {
                return None;
            }
            link_in_value(source.file, node.get(key)?, form)
        };
        let link = link("pageRef", LinkForm::Ref)
            .filter(|found| !found.link.target.is_empty())
            .or_else(|| link("url", LinkForm::Navigation));
        let home = structure.lookup.get(self.language, "/");
        let referenced = link.as_ref().filter(|found| found.link.form == LinkForm::Ref);
        let id = source
            .page
            .or_else(|| structure.lookup.find(&structure[home?], referenced?.link.parts().path));
        let page = id.map(|id| &structure[id]);
        let of_page = |key| page?.keys(self.files).text(key);
        let name = node.text_at("name").or_else(|| Some(page?.label().to_owned()));
        // Elsewhere an entry's `title` is only a tooltip.
        let title = if self.is_relearn {
            node.text_at("title").or(name.clone())
        } else {
            name.clone().or(node.text_at("title"))
        };
        let title = title.unwrap_or_default();
        let identifier = node.text_at("identifier").or(name).unwrap_or_default();
        let weight = node.get("weight").and_then(Node::integer).filter(|&weight| weight != 0);
        let weight = weight.or(page.map(|page| page.weight)).unwrap_or(0);
        let param = |key| node.items_at("params").iter().find_map(|params| params.flag_at(key));
        let origin = Origin {
            steps: source.steps.clone(),
            identifier: identifier.clone(),
            sort_key: SortKey::Weight(weight),
            ..Origin::new(&MenuFormat, &source.file.path)
        };
        let entry = NavEntry {
            link,
            page: source.page,
            before: node.text_at("pre").or_else(|| of_page("menuPre")).unwrap_or_default(),
            after: node.text_at("post").or_else(|| of_page("menuPost")).unwrap_or_default(),
            always_open: param("alwaysopen"),
            collapsible: param("collapsibleMenu"),
            ..NavEntry::new(title, origin)
        };
        FlatEntry { entry, source, identifier, weight }
    }

    fn nest(&self, mut flat: Vec<FlatEntry<'_>>, findings: &mut Vec<Finding>) -> Vec<NavEntry> {
        flat.sort_by(|a, b| {
            let by_weight = (a.weight == 0, a.weight).cmp(&(b.weight == 0, b.weight));
            by_weight.then_with(|| self.sorter.compare_text(&a.entry.title, &b.entry.title))
        });
        let identifiers: HashSet<String> = flat.iter().map(|it| it.identifier.clone()).collect();
        let mut nesting = Nesting { by_parent: HashMap::default(), findings };
        for item in flat {
            nesting.by_parent.entry(item.source.node.text_at("parent")).or_default().push(item);
        }
        let mut entries = nesting.take_children(None, 0);
        // What is left has no way up to the top. It is shown there, and reported. A parent that no
        // entry is comes first, so that only circles remain after those.
        let mut parents: Vec<String> = nesting.by_parent.keys().flatten().cloned().collect();
        parents.sort_by_cached_key(|name| (identifiers.contains(name), name.clone()));
        for name in parents {
            let parent = Some(name.clone());
            for FlatEntry { source, .. } in nesting.by_parent.get(&parent).into_iter().flatten() {
                let problem = if identifiers.contains(&name) {
                    "has parents that lead in a circle from here; mend `parent`".to_owned()
                } else {
                    format!("has no entry `{name}` to put this under; add it, or mend `parent`")
                };
                nesting.findings.push(source.parent_finding(&problem).with_target(&name));
            }
            entries.extend(nesting.take_children(parent, 0));
        }
        entries
    }
}

/// The entries of one menu that are not in its tree yet.
struct Nesting<'a, 'f> {
    by_parent: HashMap<Option<String>, Vec<FlatEntry<'a>>>,
    findings: &'f mut Vec<Finding>,
}

impl Nesting<'_, '_> {
    fn take_children(&mut self, parent: Option<String>, depth: usize) -> Vec<NavEntry> {
        let items = self.by_parent.remove(&parent).unwrap_or_default();
        if depth >= DEPTH_LIMIT {
            self.refuse(items);
            return Vec::new();
        }
        let entries = items.into_iter().map(|item| NavEntry {
            children: self.take_children(Some(item.identifier), depth + 1),
            ..item.entry
        });
        entries.collect()
    }

    /// Leaves out entries that lie too deep, and all below them, with one finding.
    fn refuse(&mut self, items: Vec<FlatEntry<'_>>) {
        let Some(first) = items.first() else { return };
        let problem =
            format!("may be {DEPTH_LIMIT} levels deep, and ends here; move this entry up");
        self.findings.push(first.source.parent_finding(&problem));
        let mut waiting: Vec<String> = items.into_iter().map(|item| item.identifier).collect();
        while let Some(parent) = waiting.pop() {
            let below = self.by_parent.remove(&Some(parent)).unwrap_or_default();
            waiting.extend(below.into_iter().map(|item| item.identifier));
        }
    }
}
