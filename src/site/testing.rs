//! Sites for unit tests.

use fastrand::Rng;
use tempfile::TempDir;

use super::{Change, Output, Publisher, Site};
use crate::generate::PUBLISHER;
use crate::model::{LoadOptions, output_path};
use crate::source::{Encoding, Progress, SourceFile};

/// Writes the files into `site/` of a temporary folder, which lasts as long as the first value.
pub fn load(files: &[(&str, &str)]) -> (TempDir, Site) {
    load_with(files, PUBLISHER)
}

fn load_with(files: &[(&str, &str)], publisher: Publisher) -> (TempDir, Site) {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("site");
    std::fs::create_dir(&root).unwrap();
    for (path, text) in files {
        std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        std::fs::write(root.join(path), text).unwrap();
    }
    let site = Site::load(&root, LoadOptions::default(), publisher, &Progress::default()).unwrap();
    (folder, site)
}

/// The settings of a site of each kind.
const SETTINGS: [(&str, &str); 6] = [
    ("deckle.yaml", "taxonomies: {tag: tags}\nmenus: {main: [{name: A, url: '/a/#two'}]}"),
    ("deckle.yaml", "taxonomies: {tag: tags}\npermalinks: {s: '/:year/:slug/'}"),
    ("verne.yaml", "taxonomies: {tag: tags}\nsummary: [{title: A, url: /a/}, {url: /gone/}]"),
    ("hugo.yaml", "theme: relearn\nlanguages: {en: {weight: 1}, fr: {weight: 2}}"),
    ("hugo.yaml", "permalinks: {s: '/:sectionslugs/:title/'}\ncascade: {weight: 2}"),
    ("public_html/lazysite/lazysite.conf", "site_name: Log"),
];
const DOCUMENTS: [&str; 13] = [
    "_index.md",
    "a.md",
    "a.fr.md",
    "b.md",
    "c/index.md",
    "c/part.md",
    "s.md",
    "s/_index.md",
    "s/one.md",
    "s/two.md",
    "s/t/_index.md",
    "s/t/deep.md",
    "tags/sea/_index.md",
];
const KEYS: [&[&str]; 19] = [
    &["title: One", "title: two", "title: Été"],
    &["linkTitle: A", "linkTitle: Z"],
    &["weight: 1", "weight: 2", "weight: heavy"],
    &["date: 2020-01-01", "date: 2021-01-01", "date: 2999-01-01"],
    &["lastmod: 2022-01-01", "expiryDate: 2001-01-01"],
    &["tags: [sea]", "tags: [Sea, one]", "tags: [b, a/b]"],
    &["tags_weight: 1", "translationKey: same"],
    &["draft: true", "build: {render: link}", "build: {publishResources: false}", "auth: required"],
    &["slug: gone", "slug: b", "url: /a/", "url: /tags/one/"],
    &["aliases: [/gone/]", "aliases: [/b/, /c/chart.png]"],
    &["hidden: true", "params: {hidden: true, menuPre: x}"],
    &["menuUrl: /gone/", "menuPageRef: /b"],
    &["menus: main", "menus: {main: {parent: A}}"],
    &["ordersectionsby: title", "alwaysopen: true"],
    &["sidebarmenus: [{type: page, pageRef: /s}]"],
    &["urlIgnoreCheck: [gone]", "urlIgnoreCheck: ['(']", "link: {errorlevel: error}"],
    &[
        "cascade: {draft: true}",
        "cascade: {link: {errorlevel: error}}",
        "cascade: {tags: [one], urlIgnoreCheck: [gone]}",
        "cascade: {sidebarmenus: [{type: page, pageRef: '.'}]}",
    ],
    &["tt_page_var: {all: 'scan:/s/*.md'}"],
    &["half: [typed"],
];
const PIECES: [&str; 22] = [
    "# Heading",
    "## One",
    "## Two",
    "[x](/a/#one)",
    "[x](/b/#two)",
    "[x](/c/#one)",
    "[x](#two)",
    "[x](/gone/)",
    "[x](../two/)",
    "[x](one)",
    "[x](/s/one.md)",
    "[x](/tags/one/)",
    "[x](/s/index.xml)",
    "[x]({{< ref \"one\" >}})",
    "[x][label]",
    "![x](/chart.png)",
    "![x](/c/chart.png)",
    "![x](chart.png)",
    "<a id=\"one\" href=\"/b/\"></a>",
    "{{< include \"/c/part.md\" >}}",
    "{{< include \"/b.md\" >}}",
    "{{< unknown >}}",
];

/// Shows `see` each snapshot of a seeded run of edits, on a site of each kind.
pub fn after_random_edits(mut see: impl FnMut(&Site)) {
    let seeds = std::env::var("DECKLE_TEST_SEEDS").map_or(1, |count| count.parse().unwrap());
    for (seed, settings) in (0..seeds).flat_map(|seed| SETTINGS.map(|settings| (seed, settings))) {
        let top = if settings.0.contains("lazysite") { "public_html" } else { "content" };
        let mut paths = DOCUMENTS.map(|path| format!("{top}/{path}")).to_vec();
        paths.push("templates/index.html".into());
        let picture = format!("{top}/c/chart.png");
        let files = paths.iter().map(String::as_str).chain([&picture, "static/chart.png"]);
        let files: Vec<_> = files.map(|path| (path, "")).chain([settings]).collect();
        let (_folder, mut site) = load_with(&files, feeds_of_lists);
        let mut random = Rng::with_seed(seed);
        for _ in 0..400 {
            let edits = (0..random.usize(1..3)).map(|_| {
                let path = random.choice(&paths).unwrap();
                Change::Text(SourceFile::new(path, random_page(&mut random), Encoding::Utf8))
            });
            site = site.with_changes(edits.collect());
            see(&site);
        }
    }
}

/// Reading a theme for each of some thousand snapshots would take most of the tests' time.
fn feeds_of_lists(site: &Site) -> Output {
    let lists = site.pages().filter(|(_, page)| page.published && page.is_list());
    let mut generated: Vec<_> =
        lists.map(|(_, page)| output_path(&format!("{}index.xml", page.url))).collect();
    generated.sort();
    Output { generated, ..Output::default() }
}

fn random_page(random: &mut Rng) -> String {
    let keys = (0..random.usize(..4)).map(|_| {
        let values = random.choice(KEYS).unwrap();
        format!("{}\n", random.choice(values).unwrap())
    });
    let keys: String = keys.collect();
    let pieces: Vec<_> = (0..random.usize(..4)).filter_map(|_| random.choice(PIECES)).collect();
    format!("---\n{keys}---\n{}", pieces.join("\n\n"))
}
