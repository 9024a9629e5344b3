//! Each file here is a small site, followed by calls with the answers that Hugo 0.168 gave.

use super::super::testing::{build, eval};

const PATHS: &str = "{{ range $i, $p := . }}{{ if $i }} {{ end }}{{ .Path }}{{ end }}";

/// A line `-- path --` starts a file, and `-- calls --` starts the lines `template => answer`.
fn check(case: &str) {
    let (site, calls) = case.split_once("\n-- calls --\n").unwrap();
    let files = site["-- ".len()..].split("\n-- ").map(|file| file.split_once(" --\n").unwrap());
    let files: Vec<_> = files.chain([("layouts/_partials/paths.html", PATHS)]).collect();
    let (calls, expected): (Vec<_>, Vec<_>) =
        calls.lines().map(|line| line.split_once(" =>").unwrap()).unzip();
    let template = ["{{ if site.IsDefault }}", &calls.join("\n"), "{{ end }}"].concat();
    let output = eval(&files, &template);
    let answers: Vec<&str> = output.split('\n').collect();
    assert_eq!(answers.len(), calls.len(), "{output}");
    for ((call, expected), answer) in calls.iter().zip(expected).zip(answers) {
        assert_eq!(answer.trim(), expected.trim(), "{call}");
    }
}

#[test]
fn pages_tell_of_themselves_and_find_each_other() {
    check(include_str!("pages.txt"));
}

#[test]
fn unusual_names_and_keys_are_read_as_hugo_reads_them() {
    check(include_str!("unusual_keys.txt"));
    check(include_str!("one_language.txt"));
}

#[test]
fn lists_are_sorted_grouped_and_paginated() {
    check(include_str!("lists.txt"));
}

#[test]
fn related_pages_follow_the_settings() {
    check(include_str!("related.txt"));
}

#[test]
fn taxonomies_hold_their_terms_and_pages() {
    check(include_str!("taxonomies.txt"));
}

#[test]
fn disabled_kinds_leave_the_lists() {
    check(include_str!("disabled_kinds.txt"));
    check(include_str!("no_terms.txt"));
    check(include_str!("only_taxonomies.txt"));
}

#[test]
fn menus_come_from_settings_sections_and_front_matter() {
    check(include_str!("menus.txt"));
}

#[test]
fn languages_go_by_weight() {
    check(include_str!("languages.txt"));
}

#[test]
fn each_pager_is_written_with_the_list_of_the_first_call() {
    let list = "{{ $_ := .Paginate .Pages.ByTitle.Reverse 2 }}\
        {{ range .Paginator.Pages }}{{ .Title }}{{ end }} {{ with .Paginator.Prev }}{{ .URL }}{{ end }}";
    let output = build(&[
        ("content/s/a.md", "---\ntitle: A\n---"),
        ("content/s/b.md", "---\ntitle: B\n---"),
        ("content/s/c.md", "---\ntitle: C\n---"),
        ("layouts/home.html", "{{ (site.GetPage `s`).Paginator.TotalPages }}"),
        ("layouts/section.html", list),
    ])
    .unwrap();
    assert_eq!(output["index.html"], "1");
    assert_eq!(output["s/index.html"], "CB ");
    assert_eq!(output["s/page/2/index.html"], "A /s/");
    assert!(!output.contains_key("s/page/3/index.html"));
}

#[test]
fn names_that_hugo_has_removed_still_work() {
    let settings = "baseURL = 'https://example.org/'\ngoogleAnalytics = 'G-1'\n\
        disqusShortname = 'talk'\n[author]\nName = 'Ann'\n[params.social]\nchat = 'ann'";
    let files = [("hugo.toml", settings), ("content/s/a.md", "---\ndate: 2020-01-02\n---")];
    for (template, expected) in [
        ("{{ .Site.Author.name }} {{ .Site.Social.chat }}", "Ann ann"),
        ("{{ .Site.GoogleAnalytics }} {{ .Site.DisqusShortname }}", "G-1 talk"),
        ("{{ .Site.IsMultiLingual }} {{ .Site.IsServer }}", "false false"),
        ("{{ .Site.LastChange.Year }} {{ .RSSLink }}", "2020 https://example.org/index.xml"),
        ("{{ with .GetPage `s/a` }}{{ .URL }} {{ .Dir }} {{ .File.Lang }}{{ end }}", "/s/a/ s/ en"),
        ("{{ .Paginator.PageSize }} {{ .Sites.First.Language }}", "10 en"),
    ] {
        assert_eq!(eval(&files, template), expected, "{template}");
    }
}

#[test]
fn dates_keep_the_fraction_of_their_second() {
    let page = "+++\ndate = 2020-01-02T03:04:05.678Z\nseen = 2020-03-04T05:06:07.5+02:00\n+++";
    let template = "{{ .Date.Nanosecond }} {{ .Lastmod.Nanosecond }} {{ .PublishDate.Nanosecond }} \
        {{ .Params.seen.Nanosecond }}";
    assert_eq!(
        eval(&[("content/_index.md", page)], template),
        "678000000 678000000 678000000 500000000"
    );
}
