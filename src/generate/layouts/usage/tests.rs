use super::{Fields, Usage};
use crate::generate::templating::tags;

fn usage(template: &str) -> Usage {
    Usage::of(&Vec::from_iter(&tags::scan(template)))
}

fn describe(fields: &Fields) -> String {
    let named = fields.named.iter().map(String::as_str).filter(|name| *name != "title");
    let whole = fields.is_used_whole.then_some("WHOLE");
    let indexed = fields.is_indexed.then_some("INDEXED");
    Vec::from_iter(named.chain(whole).chain(indexed)).join(" ")
}

/// Each case is a template, with the fields that it needs of its own page and of other pages.
#[track_caller]
fn assert_fields(cases: &[(&str, &str, &str)]) {
    for &(template, page, other_pages) in cases {
        let usage = usage(template);
        let found = [&usage.page, &usage.other_pages].map(describe);
        assert_eq!(found, [page, other_pages], "{template}");
    }
}

#[test]
fn objects_are_followed_under_any_name() {
    assert_fields(&[
        ("page.plain {{ page.toc }}{# {{ page.content }} #}", "toc", ""),
        ("{% for data in page.pages %}{{ data.date }}{{ data['url'] }}", "pages", "date url"),
        (
            "{{ p.summary }}{% set p = q %}{% set q = page?.next or page.prev %}",
            "next prev",
            "summary",
        ),
        ("{% set p = page if a else site.home %}{{ p.kind }}", "kind", "kind"),
        ("{% if (page.prev or page.next) and not page.parent is none %}", "next parent prev", ""),
        (
            "{{ page.pages | length }}{{ page.pages[0].date }}{{ 1 if page.next else 2 }}",
            "next pages",
            "date",
        ),
        (
            "{% for p in site.pages[:3] | sort(attribute='weight') | reverse %}{{ p.url }}",
            "",
            "url weight",
        ),
        (
            "{% for k, all in pages | group_by(attribute='section') %}{{ all[0].date }}",
            "",
            "date section",
        ),
        ("{{ <card of={page.parent} /> }}{% component card(of) %}{{ of.url }}", "parent", "url"),
        ("{{ [p.url for p in paginator.pages if p.hidden] }}", "", "hidden url"),
        ("{{ param(name='a') }}{% block page %}{{ entry.page.content }}", "params", ""),
    ]);
}

#[test]
fn any_other_use_asks_for_everything() {
    assert_fields(&[
        ("{{ page }}", "WHOLE", ""),
        ("{{ page | jsonify }}{{ page.next.url }}", "next WHOLE", "url WHOLE"),
        ("{% for k, v in page %}", "WHOLE", ""),
        ("{% if 'toc' in page %}", "WHOLE", ""),
        ("{{ page[key] }}", "INDEXED", "WHOLE"),
        ("{{ (page.next or page.prev).url }}", "next prev", "WHOLE"),
        ("{{ page.next if a else page.prev }}", "next prev", "WHOLE"),
        ("{% set all = [page.next] %}", "next", "WHOLE"),
        ("{% set a = f(b=page.next) %}", "next", "WHOLE"),
        ("{% set a = {'b': c or page.next} %}", "next", "WHOLE"),
        ("{% if f(page.next) %}", "next", "WHOLE"),
        ("{{ site.pages | sort(attribute=key) }}", "", "pages WHOLE INDEXED"),
        ("{% shortcode card of=page %}", "WHOLE", ""),
        ("{{ <card of={page} /> }}{% component card(...rest) %}", "WHOLE", ""),
    ]);
}

#[test]
fn a_name_counts_only_where_it_is_read() {
    let usage = usage("paginator {{ page.params.paginator ~ 'assets.search_url' }}{{ now.day }}");
    assert!(!usage.paginator.is_used() && !usage.assets.is_used());
    assert!(usage.now.has("day") && !usage.now.has("unix"));
}
