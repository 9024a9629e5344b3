//! A link passes the audit exactly when its target is in the built output.

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;

use super::{PAGES, apply, build, contents, front_matter, seeds};
use crate::audit::Auditor;
use crate::generate::Generator;
use crate::site::{Site, testing};
use crate::source::Severity;

const LISTS: [&str; 7] =
    ["/", "/boats/", "/boats/old/", "/posts/", "/tags/", "/tags/sea/", "/about/"];
const BESIDE_LISTS: [&str; 7] =
    ["", "index.xml", "page/1/", "page/2/", "page/3", "page/99/", "index.html.md"];
const OTHERS: [&str; 14] = [
    "/404.html",
    "/robots.txt",
    "/sitemap.xml",
    "/sitemap-1.xml",
    "/llms.txt",
    "/llms-full.txt",
    "/all.txt",
    "/archive/",
    "/note.txt",
    "/boats/tug/",
    "/search-index/en/index.json",
    "/js/navigation.en.json",
    "/former/",
    "/about",
];

/// Each is there or not, in the site and in a theme of its own.
const FILES: [(&str, &str); 10] = [
    ("templates/registries/archive/index.html", "archive"),
    ("templates/registries/all.txt", "all"),
    ("templates/_default/list.html", "{{ paginator.total }}"),
    ("templates/boats/list.html", "{{ page.title }}"),
    ("themes/own/templates/404.html", "lost"),
    ("themes/own/templates/_default/terms.html", "terms"),
    ("themes/own/templates/_default/term.html", "{{ paginator.total }}{{ assets.search_url }}"),
    ("themes/own/theme.yaml", "paginate: 1"),
    ("static/note.txt", "note"),
    ("content/moved.md", "---\ntitle: Moved\naliases: [/former/]\n---\n"),
];

fn settings(random: &mut Rng, file: &str) -> String {
    let theme = random.choice(["docs", "minimal", "own", "own"]).unwrap();
    let off = random.choice(["", "RSS", "sitemap", "404", "rss, sitemap"]).unwrap();
    let size = random.choice(["", "paginate: 1", "paginate: 2"]).unwrap();
    let [llms, full, robots] = [(); 3].map(|()| random.bool());
    let taxonomies = if file == "verne.yaml" { "" } else { "taxonomies: {tag: tags}" };
    format!(
        "title: Quay\ntheme: {theme}\ndisableKinds: [{off}]\n{size}\n{taxonomies}\n\
         llms: {{enabled: {llms}, full: {full}}}\nenableRobotsTXT: {robots}\n"
    )
}

fn urls() -> Vec<String> {
    let beside = LISTS.iter().flat_map(|list| BESIDE_LISTS.map(|name| format!("{list}{name}")));
    beside.chain(OTHERS.map(String::from)).collect()
}

fn links(urls: &[String]) -> String {
    urls.iter().map(|url| format!("[x]({url})\n")).collect()
}

#[track_caller]
fn assert_agreement(auditor: &Auditor, site: &Site, output: &Path, urls: &[String], moment: &str) {
    build(&mut Generator::new(None), site, output);
    let report = auditor.check(site);
    let errors = report.findings.iter().filter(|finding| finding.severity == Severity::Error);
    let errors = errors.filter(|finding| finding.path.ends_with("links.md"));
    let refused: BTreeSet<&str> = errors.filter_map(|finding| finding.target.as_deref()).collect();
    for url in urls {
        let file = output.join(&url[1..]);
        let is_served = file.is_file() || file.join("index.html").is_file();
        assert_eq!(!refused.contains(&**url), is_served, "{url}, {moment}");
    }
}

#[test]
fn a_link_passes_exactly_when_the_build_writes_its_target() {
    let urls = urls();
    for seed in seeds() {
        let mut random = Rng::with_seed(seed);
        let file = ["deckle.yaml", "verne.yaml", "hugo.yaml"][seed as usize % 3];
        let (folder, mut site) = testing::load(&[
            (file, &settings(&mut random, file)),
            ("content/links.md", &links(&urls)),
            ("themes/own/templates/_default/single.html", "{{ page.content }}"),
        ]);
        let page = |random: &mut Rng| format!("content/{}.md", random.choice(PAGES).unwrap());
        for _ in 0..12 {
            site = apply(&site, &page(&mut random), Some(&front_matter(&mut random)));
        }
        // One auditor sees every step, so what it keeps from the step before is tested too.
        let auditor = Auditor::default();
        for step in 0..16 {
            let (path, text) = random.choice(FILES).unwrap();
            site = match random.u8(..8) {
                0 | 1 => apply(&site, file, Some(&settings(&mut random, file))),
                2 | 3 => apply(&site, &page(&mut random), Some(&front_matter(&mut random))),
                4 => apply(&site, path, None),
                _ => apply(&site, path, Some(text)),
            };
            let output = folder.path().join("out");
            assert_agreement(&auditor, &site, &output, &urls, &format!("seed {seed}, step {step}"));
        }
    }
}

#[test]
fn a_link_to_any_file_of_the_output_passes() {
    for files in [
        &[("deckle.yaml", "title: Quay"), ("content/a.md", "# A")][..],
        &[
            ("lazysite/lazysite.conf", "site_name: Quay"),
            (
                "lazysite/templates/registries/llms.txt.tt",
                "[% FOREACH p IN pages %](/a.md)[% END %]",
            ),
            ("a.md", "---\nregister: [llms.txt]\n---\n"),
        ],
    ] {
        let (folder, site) = testing::load(files);
        let output = folder.path().join("out");
        build(&mut Generator::new(None), &site, &output);
        let written = contents(&output).into_keys().filter(|path| output.join(path).is_file());
        let written = written.filter(|path| !path.starts_with('.'));
        let mut urls: Vec<String> = written.map(|path| format!("/{path}")).collect();
        assert!(urls.len() > 2, "{urls:?}");
        urls.extend(["/page/2/", "/sitemap.xml", "/index.xml"].map(String::from));
        let page = crate::source::paths::join(&site.config().folders.content[0], "links.md");
        let site = apply(&site, &page, Some(&links(&urls)));
        assert_agreement(&Auditor::default(), &site, &output, &urls, files[0].0);
    }
}
