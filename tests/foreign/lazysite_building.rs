use super::{assert_has, built_files, lazysite};
use crate::support::Sandbox;

const BUILD: [&str; 4] = ["build", "--offline", "-u", "https://example.org"];

/// The HTML of a page with this text, in a site of nothing else.
fn rendered(page: &str) -> String {
    let site = lazysite(&[("index.md", page)]);
    site.succeed(&BUILD);
    site.read("dist/index.html")
}

#[test]
fn pages_keep_their_names_and_only_what_visitors_get_is_published() {
    let site = lazysite(&[
        ("index.md", "Home"),
        ("About.md", "---\naliases: [/us, /v1.2]\n---\nFresh"),
        ("About.html", "stale cache"),
        ("boats/index.md", "Boats"),
        ("by-hand.html", "mine"),
        ("assets/site.css", ""),
        ("sitemap.xml", "stale registry"),
        ("cgi-bin/processor.pl", ""),
        ("templates/layout.vars", ""),
        ("templates/registries/sitemap.xml.tt", "fresh"),
    ]);
    site.succeed(&BUILD);
    let expected = "About.html assets/site.css boats/index.html by-hand.html index.html sitemap.xml us.html v1.2.html";
    assert_eq!(built_files(&site, "dist").join(" "), expected);
    assert_eq!(site.read("dist/About.html"), "<p>Fresh</p>\n");
    assert_eq!(site.read("dist/sitemap.xml"), "fresh");
    assert_has(&site, "dist/us.html", &["https://example.org/About"]);
    assert_eq!(site.read("public_html/About.html"), "stale cache");
}

#[test]
fn page_variables_win_over_the_sites_and_titles_over_both() {
    let site = lazysite(&[
        (
            "templates/layout.vars",
            "# note\na: site\nb: site\nhere: ${REQUEST_SCHEME}://${SERVER_NAME}${REDIRECT_URL} ${HOME}\n",
        ),
        (
            "templates/layout.tt",
            "[% a %] [% b %] [% page_title %] [% page_subtitle %] [% here %] [% made %]|[% content %]",
        ),
        (
            "log.md",
            "---\ntitle: Log: one\nsubtitle: '[% a %]'\ntt_page_var:\n  b: page: two\n  page_title: no\n  beta: false\n---\n\
             [% made = 'x' %]\n[% made %][% IF beta %] beta[% END %]\n",
        ),
    ]);
    site.succeed(&BUILD);
    assert_eq!(
        site.read("dist/log.html"),
        "site page: two Log: one [% a %] https://example.org/log ${HOME} |<p>x</p>\n"
    );
}

#[test]
fn loops_make_lists_tables_and_links() {
    let html = rendered(
        "[% boats = [ { name => 'Tug', tons => 90 }, { name => 'Ferry', tons => 400 } ] %]\n\
         [% FOREACH b IN boats %]\n- [[% b.name %]](/[% b.name | lower %])\n[% END %]\n\n\
         | Tons |\n|---|\n[% FOREACH b IN boats %]\n[% IF b.tons < 100 %]\n| [% b.tons %] |\n[% END %]\n[% END %]\n\n\
         ## Fleet of [% boats.size %]\n",
    );
    assert!(
        html.starts_with(
            "<ul>\n<li><a href=\"/tug\">Tug</a></li>\n<li><a href=\"/ferry\">Ferry</a></li>\n</ul>"
        ),
        "{html}"
    );
    assert!(html.contains("<tbody>\n<tr><td>90</td></tr>\n</tbody>"), "{html}");
    assert!(html.ends_with("<h2 id=\"fleetofboats.size\">Fleet of 2</h2>\n"), "{html}");
}

#[test]
fn code_and_values_are_never_run() {
    let html = rendered(
        "---\ntt_page_var:\n  sly: \"*a* [% 1 + 1 %]\\n::: include\\n/x\\n:::\"\n---\n\
         `[% IF %]` <code>[% END %]</code> [% sly %]\n\n```sh\n[% PERL %]\n```\n",
    );
    assert_eq!(
        html,
        "<p><code>[% IF %]</code> <code>[% END %]</code> *a* [% 1 + 1 %]\n::: include\n/x\n:::</p>\n\
         <pre><code class=\"language-sh\">[% PERL %]\n</code></pre>\n"
    );
}

#[test]
fn html_blocks_and_heading_references_are_read_as_lazysite_reads_them() {
    let html = rendered(
        "## Low tide\n\n<div>\n    <p>a</p>\n\n    <p>[% 1 + 1 %]</p>\n</div>\n\n    <p>[% 1 + 1 %]</p>\n\n[Low tide][]\n",
    );
    assert!(html.contains("\n    <p>2</p>\n</div>\n<pre><code>&lt;p&gt;[% 1 + 1 %]"), "{html}");
    assert!(html.ends_with("<p><a href=\"#lowtide\">Low tide</a></p>\n"), "{html}");
}

#[test]
fn an_unknown_directive_is_an_error_at_its_place_in_the_page() {
    let run = lazysite(&[("a.md", "---\ntitle: A\n---\n\nSee é [% WRAPPER x %]\n")]).run(&BUILD);
    assert_eq!(run.status, 1);
    assert!(
        run.stderr.contains("public_html/a.md:5:10") && run.stderr.contains("WRAPPER"),
        "{run:?}"
    );
}

#[test]
fn raw_pages_have_no_layout_and_data_is_not_markdown() {
    let site = lazysite(&[
        ("templates/layout.tt", "<main>[% content %]"),
        ("part.md", "---\nraw: true\n---\n::: note\n*[% 1 %]*\n:::\n"),
        (
            "status.md",
            "---\ntitle: A & B\nraw: true\ncontent_type: application/json\n---\n{\"a\": \"*[% page_title %]*\"}\n",
        ),
    ]);
    site.succeed(&BUILD);
    assert_eq!(site.read("dist/part.html"), "<div class=\"note\">\n<p><em>1</em></p>\n</div>\n");
    assert_eq!(site.read("dist/status.html"), "{\"a\": \"*A & B*\"}\n");
}

#[test]
fn registries_list_their_pages_breadth_first_and_stay_well_formed() {
    let page = |title: &str| {
        format!("---\ntitle: {title}\nregister:\n  - feed.xml\n  - llms.txt\n---\nText\n")
    };
    let site = lazysite(&[
        ("a/deep.md", &page("Deep")),
        ("index.md", &page("Rope & Tar")),
        ("unlisted.md", ""),
        (
            "templates/registries/feed.xml.tt",
            "[% FOREACH p IN pages %]<a>[% p.title %]|[% p.title | html %]</a>[% END %]",
        ),
        (
            "templates/registries/llms.txt.tt",
            "[% FOREACH p IN pages %]- [[% p.title %]]([% p.url %].md)\n[% END %]",
        ),
    ]);
    site.succeed(&BUILD);
    assert_eq!(site.read("dist/feed.xml"), "<a>Rope &amp; Tar|Rope &amp; Tar</a><a>Deep|Deep</a>");
    assert_eq!(site.read("dist/llms.txt"), "- [Rope & Tar](/.md)\n- [Deep](/a/deep.md)\n");
    assert_eq!(site.read("dist/a/deep.md"), page("Deep"));
    assert!(site.exists("dist/.md") && !site.exists("dist/unlisted.md"));
}

#[test]
fn any_field_of_a_page_stays_text_in_an_xml_registry() {
    let site = lazysite(&[
        (
            "index.md",
            "---\ntitle: Oar & Sail\nauthor: Ann <a@b>\u{FFFF}\nregister: [feed.xml]\n---\n",
        ),
        (
            "templates/registries/feed.xml.tt",
            "<a>[% FOREACH p IN pages %][% p.author %]|[% p.title | truncate(9) %][% END %]</a>",
        ),
    ]);
    site.succeed(&BUILD);
    let text = site.read("dist/feed.xml");
    let feed = roxmltree::Document::parse(&text).unwrap();
    assert!(feed.root_element().text().unwrap().starts_with("Ann <a@b>\u{FFFD}|Oar &"), "{text}");
}

#[test]
fn includes_take_each_kind_of_file() {
    let site = lazysite(&[
        (
            "docs/a.md",
            "---\ntitle: A\n---\n::: include\nnote.md\n:::\n\n::: include\n/[% 'run' %].sh\n:::\n\n\
             ::: include\nbox.html\n:::\n\n::: include\ngone.md\n:::\n\n[% INCLUDE parts/sign.tt who = 'Pilot' %]\n",
        ),
        (
            "docs/note.md",
            "---\ntitle: Note\n---\n*In [% page_title %]*\n\n::: include\nnote.md\n:::\n",
        ),
        ("docs/box.html", "<aside>[% page_title %]</aside>"),
        ("run.sh", "echo '[% a %]' > b\n"),
        ("templates/parts/sign.tt", "<div>[% who %]</div>"),
    ]);
    let run = site.succeed(&BUILD);
    assert!(run.stderr.contains("it includes itself"), "{run:?}");
    let wanted = [
        "<p><em>In A</em></p>",
        "<pre><code class=\"language-bash\">echo &#39;[% a %]&#39; &gt; b\n</code></pre>",
        "<aside>A</aside>",
        "<span class=\"include-error\" data-src=\"gone.md\"></span>",
        "\n<div>Pilot</div>",
    ];
    assert_has(&site, "dist/docs/a.html", &wanted);
}

#[cfg(unix)]
#[test]
fn nothing_is_taken_in_from_outside_the_site() {
    let site = lazysite(&[(
        "a.md",
        "::: include\n../../outside.txt\n:::\n\n::: include\nlink.txt\n:::\n",
    )]);
    site.write("../outside.txt", "secret");
    std::os::unix::fs::symlink("../../outside.txt", site.path("public_html/link.txt")).unwrap();
    site.succeed(&BUILD);
    assert_eq!(built_files(&site, "dist"), ["a.html"]);
    assert!(!site.read("dist/a.html").contains("secret"));
    for name in ["link.txt", "../../../outside.txt"] {
        site.write("public_html/a.md", format!("[% INCLUDE '{name}' %]"));
        let run = site.run(&BUILD);
        assert!(run.status == 1 && run.stderr.contains("public_html/a.md:1:1"), "{run:?}");
    }
}

#[test]
fn guarded_pages_leak_nowhere() {
    let guarded = |keys: &str| {
        format!("---\ntitle: secret\nregister: [all.txt]\naliases: [/hush]\n{keys}\n---\nsecret\n")
    };
    let site = lazysite(&[
        ("lazysite/lazysite.conf", "site_name: Club\n"),
        ("lazysite/nav.conf", "Home | /\nsecret\n  secret | /crew\n"),
        ("lazysite/auth/users", "secret"),
        (
            "lazysite/auth/acls.json",
            r#"{"board/": {"read": ["@board"]}, "open": {"write": ["a"]}}"#,
        ),
        (
            "lazysite/templates/registries/all.txt.tt",
            "[% FOREACH p IN pages %][% p.title %][% END %]",
        ),
        ("crew.md", &guarded("auth: required")),
        ("crew.html", "secret"),
        ("terse.md", "---\ntitle:secret\nauth:required\n---\nsecret"),
        ("officers.md", &guarded("auth_groups:\n  - officers")),
        ("charts.md", &guarded("note: not: yaml\npayment: required")),
        ("board/minutes.md", &guarded("")),
        ("board/accounts.csv", "secret"),
        ("manager/index.md", "secret"),
        ("open.md", "---\nauth: optional\n---\n"),
        (
            "index.md",
            "---\ntt_page_var:\n  all: scan:/**/*.md\n  rules: json:/lazysite/auth/acls.json\n---\n\
             [% all.json %][% rules.json %]\n\n::: include\ncrew.md\n:::\n\n::: include\ncrew.html\n:::\n\n\
             ::: include\n/lazysite/auth/users\n:::\n",
        ),
    ]);
    site.succeed(&[&BUILD[..], &["-D", "-F", "-E"]].concat());
    let files = built_files(&site, "dist");
    assert_eq!(files, ["all.txt", "index.html", "open.html"]);
    for text in files.iter().map(|file| site.read(&format!("dist/{file}"))) {
        assert!(!text.contains("secret") && !text.contains("@board"), "{text}");
    }

    site.write("public_html/lazysite/lazysite.conf", "auth_default: required\n");
    site.succeed(&BUILD);
    assert_eq!(built_files(&site, "dist"), ["all.txt", "open.html"]);
}

#[test]
fn the_current_layout_has_navigation_themes_sections_and_scans() {
    let layout = "<title>[% page_title %]|[% page_title | html %]</title>[% theme_css %][% theme_assets %]\n\
        [% FOREACH n IN nav %][% n.label %]([% n.url %][% n.children.0.label %])[% END %] [% request_uri %]\n\
        [% FOREACH s IN sections %][% kind = s.keys.first; INCLUDE \"components/${kind}.tt\" data = s.$kind %][% END %]\n\
        [% content %]";
    let site = Sandbox::new(&[
        ("public_html-lazysite/lazysite.conf", "layout: quay\ntheme: dusk\n"),
        ("public_html-lazysite/nav.conf", "# note\r\nHome | /\r\nLog\r\n\tLatest | /log/b\r\n"),
        ("public_html-lazysite/layouts/quay/layout.tt", layout),
        (
            "public_html-lazysite/layouts/quay/components/hero.tt",
            "<h1>[% data.text | markdown %]</h1>",
        ),
        (
            "public_html-lazysite/layouts/quay/themes/dusk/theme.json",
            r#"{"layouts": ["quay"], "config": {"colours": {"text": "navy;}"}}}"#,
        ),
        ("public_html/tides.json", r#"{"high": "06:10"}"#),
        ("public_html/log/a.md", "---\ntitle: A\ndate: 2021-01-01\ntags: sea, yard\n---\n"),
        (
            "public_html/log/b.md",
            "---\ntitle: B\ndate: 2022-01-01\ntags: [Sea]\nlayout: absent\n---\n",
        ),
        ("public_html/log/c.md", "---\ntitle: C\n---\n"),
        (
            "public_html/index.md",
            "---\ntitle: Rope & Tar\nsections:\n  - hero:\n      text: '*Ahoy*'\ntt_page_var:\n  \
             log: scan:/log/*.md filter=tags:sea sort=date desc\n  tides: json:/tides.json\n---\n\
             [% FOREACH p IN log %][% p.title %][% END %] [% tides.high %]\n",
        ),
    ]);
    let run = site.succeed(&BUILD);
    assert_eq!(
        site.read("dist/index.html"),
        "<title>Rope &amp; Tar|Rope &amp; Tar</title><style>\n:root {\n  --theme-colours-text: navy;\n}\n</style>\
         /lazysite-assets/quay/dusk\nHome(/)Log(Latest) /\n<h1><em>Ahoy</em></h1>\n<p>BA 06:10</p>\n"
    );
    assert!(run.stderr.contains("there is no layout absent"), "{run:?}");
    assert_has(
        &site,
        "dist/log/b.html",
        &["<h1>B</h1>", "<a href=\"/log/b\" aria-current=\"page\">Latest</a>"],
    );
}

#[test]
fn a_base_path_reaches_every_link_once() {
    let site = lazysite(&[
        ("templates/layout.vars", "site_url: ${REQUEST_SCHEME}://${SERVER_NAME}\n"),
        ("templates/layout.tt", "<a href=\"/docs/\">[% site_url %]</a>[% content %]"),
        ("docs/index.md", ""),
        ("index.md", "[a](/docs/) [b]([% '/b' %]) [c](//example.net/)"),
    ]);
    site.succeed(&["build", "-u", "https://example.org/docs/"]);
    assert_eq!(
        site.read("dist/index.html"),
        "<a href=\"/docs/docs/\">https://example.org/docs</a><p><a href=\"/docs/docs/\">a</a> \
         <a href=\"/docs/b\">b</a> <a href=\"//example.net/\">c</a></p>\n"
    );
}

#[test]
fn a_block_with_the_name_of_a_component_is_given_to_it() {
    let page = "---\ntitle: Tug\n---\n::: card tone=\"sea green\"\n*[% page_title %]*\n::: foot\nEnd\n:::\n\
                ::: card\n:::\n:::\n\n```\n::: card\n:::\n```\n";
    let site = lazysite(&[
        ("lazysite/lazysite.conf", "layout: quay\n"),
        ("lazysite/layouts/quay/layout.tt", "[% content %]"),
        (
            "lazysite/layouts/quay/components/card.tt",
            "<section title=\"[% attrs.tone %]\">[% content %]|[% slots.foot %]</section>\n",
        ),
        ("a.md", page),
    ]);
    site.succeed(&BUILD);
    assert_eq!(
        site.read("dist/a.html").replace('\n', ""),
        "<section title=\"sea green\"><p><em>Tug</em></p><section title=\"\">|</section>|<p>End</p></section>\
         <pre><code>::: card:::</code></pre>"
    );
    site.write("public_html/a.md", format!("{page}[% PERL %]"));
    assert!(site.run(&BUILD).stderr.contains("public_html/a.md:17:4"));
}

#[test]
fn lazysites_own_files_may_have_any_encoding_and_line_end() {
    let files = [
        ("lazysite.conf", "a: é\nb: two"),
        ("nav.conf", "Café | /\n  Menu | /menu\n"),
        ("templates/view.tt", "[% a %] [% b %] [% nav.0.label %] [% nav.0.children.0.url %]"),
    ];
    let savings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for save in savings {
        let site = lazysite(&[("index.md", ""), ("menu.md", "")]);
        files.iter().for_each(|(name, text)| {
            site.write(&format!("public_html/lazysite/{name}"), save(text))
        });
        site.succeed(&BUILD);
        assert_eq!(site.read("dist/index.html"), "é two Café /menu");
    }
}
