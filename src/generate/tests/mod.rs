//! Seeded sites and edits, for the tests that compare two ways to one result.

mod fields;
mod foreign;
mod incremental;
mod published;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::{BuildOptions, Built, Generator};
use crate::site::{Change, Site, testing};
use crate::source::{Progress, paths};

const PAGES: [&str; 8] = [
    "_index",
    "about",
    "boats/_index",
    "boats/ferry",
    "boats/tug",
    "boats/old/barge",
    "posts/one",
    "posts/two",
];
const WORDS: [&str; 8] = ["tide", "rope", "Café", "潮汐", "anchor", "a&b", "keel", "mast"];

/// Between them, these read other pages' text in every way that a template can.
const TEMPLATES: [(&str, &str); 9] = [
    ("_default/list.html", "{% for p in page.pages %}{{ p.title }}{{ p.summary }}{% endfor %}"),
    ("_default/list.html", "{% for page in paginator.pages %}{{ page.content }}{% endfor %}"),
    ("_default/single.html", "{{ page.content }}{{ page.next?.word_count or 0 }}"),
    (
        "_default/single.html",
        "{% for p in page.related %}{{ p.toc }}{% endfor %}{{ site.data.port.name }}",
    ),
    ("posts/single.html", "{{ site.stats.total_words }}{{ page.content }}"),
    (
        "index.html",
        "{% for s in page.pages %}{% for p in s.pages %}{{ p.plain }}{% endfor %}{% endfor %}",
    ),
    ("partials/foot_custom.html", "{{ page.reading_time }}{{ site.home.summary }}"),
    ("shortcodes/latest.html", "{% for p in site.pages %}{{ p.summary }}{% endfor %}"),
    ("registries/all.txt", "{% for p in pages %}{{ p.meta_description }}{% endfor %}"),
];

fn words(random: &mut Rng, count: usize) -> String {
    (0..count).map(|_| WORDS[random.usize(..WORDS.len())]).collect::<Vec<_>>().join(" ")
}

fn front_matter(random: &mut Rng) -> String {
    let title = words(random, 2);
    let tag = words(random, 1);
    let weight = random.u8(..4);
    let day = random.u8(1..5);
    let draft = random.u8(..8) == 0;
    format!(
        "---\ntitle: {title}\ntags: [sea, {tag}]\nweight: {weight}\ndate: 2024-01-0{day}\ndraft: {draft}\n---\n"
    )
}

fn text(random: &mut Rng) -> String {
    let extras = [
        "",
        "",
        "[tug](/boats/tug.md)",
        "<!--more-->",
        "{{< latest >}}",
        "{{% include \"/posts/two.md\" %}}",
        "{{% include \"/boats/tug.md\" %}}",
        "{{% children description=true %}}",
        "```sh\necho tide\n```",
    ];
    let length = random.usize(1..90);
    let extra = extras[random.usize(..extras.len())];
    format!("{}\n\n{extra}\n\n## {}\n", words(random, length), words(random, 2))
}

fn settings(random: &mut Rng) -> String {
    let title = words(random, 1);
    let theme = ["docs", "minimal"][random.usize(..2)];
    let path = ["", "a/"][random.usize(..2)];
    let size = random.u8(1..4);
    let full = random.bool();
    format!(
        "title: {title}\ntheme: {theme}\nbaseURL: https://example.org/{path}\npaginate: {size}\n\
         taxonomies: {{tag: tags}}\nllms: {{full: {full}}}\n"
    )
}

/// A file's path, and its new text or `None` to remove it.
fn random_edit(random: &mut Rng, root: &Path) -> (String, Option<String>) {
    let page = format!("content/{}.md", PAGES[random.usize(..PAGES.len())]);
    let old = fs::read_to_string(root.join(&page)).unwrap_or_else(|_| front_matter(random));
    let (head, body) = old.split_at(old.find("\n---\n").unwrap() + 5);
    let (name, template) = TEMPLATES[random.usize(..TEMPLATES.len())];
    match random.u8(..20) {
        0 | 1 => (page, Some(front_matter(random) + body)),
        2 => (page, None),
        3..=5 => (format!("templates/{name}"), Some(template.into())),
        6 => (format!("templates/{name}"), None),
        7 => ("deckle.yaml".into(), Some(settings(random))),
        8 => ("data/port.yaml".into(), Some(format!("name: {}", words(random, 1)))),
        9 => ("static/note.txt".into(), random.bool().then(|| words(random, 9))),
        _ => (page, Some(head.to_owned() + &text(random))),
    }
}

fn apply(site: &Site, path: &str, text: Option<&str>) -> Site {
    let file = site.root().join(path);
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    match text {
        Some(text) => fs::write(file, text).unwrap(),
        None => drop(fs::remove_file(file)),
    }
    site.with_changes(vec![Change::Reload(path.into())])
}

fn random_site(random: &mut Rng) -> (tempfile::TempDir, Site) {
    let mut files = vec![
        ("deckle.yaml".to_owned(), settings(random)),
        ("data/port.yaml".into(), "name: x".into()),
    ];
    files.extend(
        PAGES.map(|page| (format!("content/{page}.md"), front_matter(random) + &text(random))),
    );
    testing::load(&files.iter().map(|(path, text)| (&**path, &**text)).collect::<Vec<_>>())
}

fn build(generator: &mut Generator, site: &Site, output: &Path) -> Built {
    let options = BuildOptions { output: Some(output.into()), ..BuildOptions::default() };
    generator.build(site, &options, &Progress::default()).unwrap()
}

/// Folders too, since an empty one left behind would be a difference.
fn contents(folder: &Path) -> BTreeMap<String, String> {
    let entries = ignore::WalkBuilder::new(folder).standard_filters(false).build().flatten();
    let read = |path: &Path| {
        (paths::in_site(folder, path).unwrap(), fs::read_to_string(path).unwrap_or_default())
    };
    entries.map(|entry| read(entry.path())).collect()
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("DECKLE_TEST_SEEDS").map_or(4, |count| count.parse().unwrap())
}
