use super::{Auditor, check};
use crate::site::Change;
use crate::site::testing::load;
use crate::source::{Encoding, SourceFile};

const PATHS: [&str; 5] = [
    "content/a.md",
    "content/b.md",
    "content/c/index.md",
    "content/c/part.md",
    "templates/index.html",
];
const PIECES: [&str; 13] = [
    "## One",
    "## Two",
    "[x](/a/#one)",
    "[x](/b/#two)",
    "[x](/c/#one)",
    "[x](#two)",
    "[x](/gone/)",
    "[x][label]",
    "![x](/chart.png)",
    "<a id=\"one\" href=\"/b/\"></a>",
    "{{< include \"/c/part.md\" >}}",
    "{{< include \"/b.md\" >}}",
    "{{< unknown >}}",
];

/// The last is by far the most likely.
const KEYS: [&str; 7] = [
    "draft: true",
    "slug: gone",
    "aliases: [/gone/]",
    "menuUrl: /gone/",
    "urlIgnoreCheck: [gone]",
    "title: Other",
    "title: Usual",
];

#[test]
fn an_audit_that_follows_edits_equals_a_fresh_one() {
    let menu = "menus: {main: [{name: A, url: '/a/#two'}]}";
    let others = [("deckle.yaml", menu), ("static/chart.png", "")];
    let (_folder, mut site) = load(&[&PATHS.map(|path| (path, ""))[..], &others].concat());
    let (auditor, mut random) = (Auditor::default(), fastrand::Rng::with_seed(7));
    for _ in 0..1500 {
        let head = format!("---\n{}\n---\n", KEYS[random.usize(..40).min(KEYS.len() - 1)]);
        let pieces: Vec<_> =
            (0..random.usize(..4)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
        let path = PATHS[random.usize(..PATHS.len())];
        let file = SourceFile::new(path, head + &pieces.join("\n\n"), Encoding::Utf8);
        site = site.with_changes(vec![Change::Text(file)]);
        let (followed, fresh) = (auditor.check(&site), check(&site));
        assert_eq!(followed.findings, fresh.findings, "{path}: {pieces:?}");
        assert_eq!(followed.not_checked(), fresh.not_checked());
    }
}
