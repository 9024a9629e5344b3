use super::*;
use crate::generate::templating::mutations;
use crate::site::{Change, testing};

const FILES: [(&str, &str); 5] = [
    (
        "a.md",
        "---\ntitle: é: a\ntt_page_var:\n  all: scan:/*.md filter=date:>2 sort=title desc\n---\n\
         [% FOREACH p IN all -%]\n## [[% p.title %]]([% p.url %])\n[% END %]\n<div>\n\n    <code>[% a %]</code>\n</div>\n\n\
         ::: card a=\"é\"\n::: foot\n[% 1 %]\n:::\n:::\n::: include\n[% 'a' %].md\n:::\n",
    ),
    (
        "lazysite/lazysite.conf",
        "site_name: 'é'\nhere: ${REDIRECT_URL}\nnav_file: lazysite/nav.conf\n",
    ),
    ("lazysite/nav.conf", "é | /a#b\nGroup\n  é | /\n"),
    (
        "lazysite/templates/view.tt",
        "[% n = [{ label => 'é', url => '/a' }] %]<nav><li><a href=\"/a\">é</a><ul><li><a href=/>[% b %]</a>\
         </li></ul></li></nav><!-- é -->[% content %]",
    ),
    (
        "lazysite/templates/components/card.tt",
        "[% attrs.a %][% slots.foot %][% content | markdown %]",
    ),
];

#[test]
fn mutated_pages_layouts_and_settings_never_panic() {
    let tools = Tools { offline: true, ..Tools::new(None, Default::default()) };
    let (_folder, site) = testing::load(&FILES);
    let mut built = 0;
    let texts = mutations(FILES.map(|(_, text)| text).into()).take(300);
    for (text, (path, _)) in texts.zip(FILES.iter().cycle()) {
        let site =
            site.with_changes(vec![Change::Text(SourceFile::new(*path, text, Default::default()))]);
        let mut lazysite = Lazysite::open(&site, &tools);
        lazysite.read_variables();
        lazysite.fetch_pages();
        built += lazysite.pages().filter(|&page| lazysite.page(page).is_ok()).count();
    }
    assert!((100..300).contains(&built), "{built} variants were built");
}
