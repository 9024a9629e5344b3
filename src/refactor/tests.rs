//! Random changes to random sites: every link keeps its meaning, and undo restores every byte.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use fastrand::Rng;
use regex::Regex;

use super::navigation::{self, Side};
use super::{Journal, Plan, headings, move_path};
use crate::generate::PUBLISHER;
use crate::model::PageId;
use crate::site::{Site, Target, testing};
use crate::source::folders::UserFolders;
use crate::source::{Progress, Result, paths};

const FOLDERS: [&str; 5] = ["", "a", "a/b", "Côte d'Or", "c (old)"];
const TITLES: [&str; 5] = ["Fares", "Fares", "Fares 1", "Été", "Times & tides"];

/// A site's settings, its content folder and its index file.
const KINDS: [(&str, &str, &str, &str); 5] = [
    ("deckle.yaml", "baseURL: https://example.org/manual/\n", "content", "_index"),
    ("verne.yaml", "baseURL: https://example.org/\n", "content", "_index"),
    ("hugo.toml", "baseURL = 'https://example.org/'\n", "content", "_index"),
    ("lazysite/lazysite.conf", "site_name: Harbour\n", "", "index"),
    ("notes.txt", "", "", "README"),
];

#[test]
fn links_keep_their_meaning_and_undo_restores_every_byte() {
    let seeds = std::env::var("DECKLE_SEEDS").map_or(10, |count| count.parse().unwrap());
    let mut applied = 0;
    for seed in 0..seeds {
        let random = &mut Rng::with_seed(seed);
        let (folder, mut site) = generate(KINDS[seed as usize % KINDS.len()], random);
        let journal = Journal::new(&UserFolders::under(folder.path()), site.root());
        let bytes = contents(site.root());
        let meant = meanings(&site);
        assert!(meant.len() > 30, "seed {seed} has only {} links", meant.len());
        let mut titles = Vec::new();
        for _ in 0..10 {
            let Some(plan) = change(&site, random).ok().filter(|plan| !plan.is_empty()) else {
                continue;
            };
            journal.apply(&plan).unwrap();
            titles.push(plan.title);
            site = reload(&site);
            let now = meanings(&site);
            let changed: Vec<_> =
                meant.iter().filter(|(name, to)| now.get(*name) != Some(to)).collect();
            let diff = plan.files.iter().flat_map(|file| file.hunks(0)).map(|line| line.text);
            assert!(
                changed.is_empty(),
                "seed {seed}, {titles:?}: {changed:?}\n{:#?}",
                diff.collect::<Vec<_>>()
            );
        }
        applied += titles.len();
        for _ in &titles {
            journal.lock().unwrap().undo().unwrap();
        }
        assert_eq!(contents(site.root()), bytes, "seed {seed}, {titles:?}");
    }
    assert!(applied as u64 > seeds * 5, "only {applied} changes were not refused");
}

fn reload(site: &Site) -> Site {
    Site::load(site.root(), Default::default(), PUBLISHER, &Progress::default()).unwrap()
}

/// Pages are written first, so that links can be given their real URLs and ids.
fn generate(
    (file, settings, content, index): (&str, &str, &str, &str),
    random: &mut Rng,
) -> (tempfile::TempDir, Site) {
    let mut names: Vec<String> = FOLDERS.iter().map(|folder| paths::join(folder, index)).collect();
    names.extend(
        (0..6).map(|number| paths::join(pick(&FOLDERS, random), &format!("page {number}"))),
    );
    let mut files = vec![(file.to_owned(), settings.to_owned())];
    for (number, name) in names.iter().enumerate() {
        let sections =
            (0..3).map(|part| format!("## {}\n\nPart {number}.{part}\n\n", pick(&TITLES, random)));
        let sections: String = sections.collect();
        let text = format!(
            "---\ntitle: P{number}\nweight: {}\n---\n{sections}## Links\n\n",
            random.u8(..4)
        );
        files.push((paths::join(content, &format!("{name}.md")), text));
    }
    let (folder, site) =
        testing::load(&files.iter().map(|(a, b)| (&**a, &**b)).collect::<Vec<_>>());
    let pages = pages(&site);
    for &page in &pages {
        let mut text = site.document(page).unwrap().file.text.clone();
        for number in 0..8 {
            text +=
                &link(&site, page, pick(&pages, random), &format!("L{}x{number}", page.0), random);
        }
        let text = if random.bool() { text.replace('\n', "\r\n") } else { text };
        std::fs::write(site.root().join(site.path(page).unwrap()), text).unwrap();
    }
    if file.ends_with(".yaml") && random.bool() {
        let entry = |&id: &PageId| {
            format!("  - {{title: N{}, url: \"{}\"}} # c\n", id.0, site.page(id).url)
        };
        let summary: String = pages.iter().map(entry).collect();
        std::fs::write(site.root().join(file), format!("{settings}summary:\n{summary}")).unwrap();
    }
    (folder, reload(&site))
}

fn link(site: &Site, from: PageId, to: PageId, name: &str, random: &mut Rng) -> String {
    let url = &site.page(to).url;
    let file = site.path(to).unwrap();
    let slash = if url.ends_with('/') { "/" } else { "" };
    let path = match random.u8(..6) {
        0 => paths::relative(paths::parent(site.path(from).unwrap()), file),
        1 => format!("/{}", site.page(to).content_path),
        2 => format!("./{}{slash}", paths::relative(paths::parent(&site.page(from).url), url)),
        3 => format!("{}{}{url}", site.config().base_url.origin, site.config().base_url.path),
        4 if from == to => String::new(),
        _ => url.clone(),
    };
    let id = &pick(&site.document(to).unwrap().body.headings, random).id;
    let fragment = if random.bool() || path.is_empty() { format!("#{id}") } else { String::new() };
    let encoded = paths::percent_encode(&path).replace('(', "%28").replace(')', "%29") + &fragment;
    match random.u8(..5) {
        0 => format!("[{name}](<{path}{fragment}> \"A title\")\n\n"),
        1 => format!("[{name}]\n\n[{name}]: {encoded}\n\n"),
        2 => format!("{name} <a href='{encoded}'>here</a>\n\n"),
        3 if !site.config().syntax.template_tags => {
            format!("[{name}]({{{{< ref \"{}{fragment}\" >}}}})\n\n", site.page(to).logical_path)
        }
        _ => format!("> [{name}]({encoded})\n\n"),
    }
}

fn change(site: &Site, random: &mut Rng) -> Result<Plan> {
    let pages = pages(site);
    let page = pick(&pages, random);
    let other = pick(&pages, random);
    let path = site.path(page).unwrap();
    let folder = paths::parent(site.path(other).unwrap());
    let name = format!("{}{}", pick(&["n", "Né w", "x(1)"], random), random.u8(..));
    match random.u8(..7) {
        0 => move_path(site, path, &paths::join(folder, &format!("{name}.md")), random.bool()),
        1 => move_path(site, path, &paths::join(folder, &format!("{name}/index.md")), false),
        2 => move_path(site, paths::parent(path), &paths::join(folder, &name), random.bool()),
        3 | 4 => {
            let side = pick(&[Side::Before, Side::After, Side::Into], random);
            navigation::reorder_pages(site, page, side, other, false)
        }
        5 => headings::rename(site, path, random.usize(..3), pick(&TITLES, random)),
        _ => headings::shift(site, path, random.usize(..3), random.bool()).map(|(plan, _)| plan),
    }
}

/// For each sound link, by its name: the title of its page, and the words under its heading.
fn meanings(site: &Site) -> BTreeMap<String, (String, Option<String>)> {
    static NAME: LazyLock<Regex> =
        LazyLock::new(|| Regex::new("L[0-9]+x[0-9]|title: N[0-9]+").unwrap());
    let mut meanings = BTreeMap::new();
    for source in site.link_sources() {
        for link in source.links {
            let Target::Page(page) = site.resolve(source.base, link).target else { continue };
            let Some(document) = site.document(page) else { continue };
            let id = link.parts().fragment.map(paths::percent_decode);
            let heading = document.body.headings.iter().find(|it| Some(&*it.id) == id.as_deref());
            let words = heading.map(|it| match &*it.text {
                "Links" => it.text.clone(),
                _ => document.file.text[it.range.end..]
                    .trim_start()
                    .lines()
                    .next()
                    .unwrap()
                    .to_owned(),
            });
            let own = NAME.find_iter(&source.file.text[..link.range.start]).last().unwrap();
            meanings.insert(own.as_str().to_owned(), (site.page(page).title.clone(), words));
        }
    }
    meanings
}

fn pages(site: &Site) -> Vec<PageId> {
    site.pages().filter(|(_, page)| page.file.is_some()).map(|(id, _)| id).collect()
}

fn pick<T: Clone>(choices: &[T], random: &mut Rng) -> T {
    choices[random.usize(..choices.len())].clone()
}

/// Every file and folder.
pub fn contents(root: &Path) -> BTreeMap<String, Option<String>> {
    let entries = ignore::WalkBuilder::new(root).standard_filters(false).build().flatten();
    let read =
        |path: &Path| (paths::in_site(root, path).unwrap(), std::fs::read_to_string(path).ok());
    entries.map(|entry| read(entry.path())).collect()
}
