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

#[test]
fn an_audit_that_follows_edits_equals_a_fresh_one() {
    let others =
        [("deckle.yaml", "summary: [{title: A, url: '/a/#two'}]"), ("static/chart.png", "")];
    let (_folder, mut site) = load(&[&PATHS.map(|path| (path, ""))[..], &others].concat());
    let (auditor, mut random) = (Auditor::default(), fastrand::Rng::with_seed(7));
    for _ in 0..600 {
        let head = if random.u8(..20) == 0 { "---\ndraft: true\n---\n" } else { "" };
        let pieces: Vec<_> =
            (0..random.usize(..4)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
        let path = PATHS[random.usize(..PATHS.len())];
        let file = SourceFile::new(path, head.to_owned() + &pieces.join("\n\n"), Encoding::Utf8);
        site = site.with_changes(vec![Change::Text(file)]);
        let (followed, fresh) = (auditor.check(&site), check(&site));
        assert_eq!(followed.findings, fresh.findings, "{path}: {pieces:?}");
        assert_eq!(followed.not_checked(), fresh.not_checked());
    }
}
