use base64::Engine;
use sha2::{Digest, Sha256};

use super::{assert_has, built_files};
use crate::support::Sandbox;

const SETTINGS: &str = "title: Harbour\nbaseURL: https://example.org/\ntheme: quay\n\
    taxonomies: {tag: tags}\nparams: {tagline: Boats & tides, recent_posts_limit: 1, \
    socials: {github: 'https://example.org/code', rss: /index.xml}}\n";

fn site(templates: &[(&str, &str)]) -> Sandbox {
    let site = Sandbox::new(&[
        ("verne.yaml", SETTINGS),
        ("themes/quay/templates/_default/single.html", "single {{ page.title }}"),
        ("content/about.md", "---\ntitle: About\nllms: optional\n---\nWho we are.\n"),
        ("content/posts/_index.md", "---\ntitle: Log\n---\n"),
        (
            "content/posts/launch.md",
            "---\ntitle: Launch\ndescription: A </script> day\ndate: 2021-11-04\ntags: [sea, yard]\n---\nShe floats.\n",
        ),
        (
            "content/posts/trial.md",
            "---\ntitle: Trial\ndate: 2022-01-09\ntags: [sea]\n---\nShe sails well.\n",
        ),
        (
            "content/posts/wreck.md",
            "---\ntitle: Wreck\ndate: 2022-02-01\ndraft: true\ntags: [hush]\n---\n",
        ),
    ]);
    templates
        .iter()
        .for_each(|(name, text)| site.write(&format!("themes/quay/templates/{name}"), text));
    site
}

#[test]
fn each_page_gets_the_first_template_that_exists() {
    let site = site(&[
        ("index.html", "home {% include 'partials/a.html' %}{% include 'partials/b.html' %}"),
        ("partials/a.html", "theme"),
        ("posts/single.html", "post"),
        ("_default/list.html", "list"),
        ("_default/wide.html", "wide"),
        ("_default/term.html", "term {{ page.term }} {{ page.pages | length }}"),
    ]);
    site.write("themes/_shared/templates/partials/a.html", "shadowed");
    site.write("themes/_shared/templates/partials/b.html", "+shared");
    site.write("content/posts/map.md", "---\nlayout: wide\n---\n");
    site.write("content/odd.md", "---\ntitle: Odd\nlayout: absent\n---\n");
    site.succeed(&["build"]);
    for (folder, expected) in [
        ("", "home theme+shared"),
        ("posts", "list"),
        ("posts/trial", "post"),
        ("posts/map", "wide"),
        ("odd", "single Odd"),
        ("tags/sea", "term sea 2"),
    ] {
        assert_eq!(site.read(&format!("public/{folder}/index.html")), expected);
    }
    assert!(!site.exists("public/tags/index.html") && !site.exists("public/404.html"));
}

#[test]
fn bundles_are_named_and_vouched_for_by_their_hashes() {
    let template = "{{ assets.css_url }} {{ assets.css_integrity }} {{ assets.js_url }} {{ assets.js_integrity }}";
    let site = site(&[("index.html", template)]);
    for (path, text) in [
        ("quay/assets/css/fonts.css", "a"),
        ("quay/assets/css/style.css", "b"),
        ("quay/assets/js/app.js", "3"),
        ("_shared/assets/js/02-menu.js", "2"),
        ("_shared/assets/js/01-theme.js", "1"),
    ] {
        site.write(&format!("themes/{path}"), text);
    }
    site.succeed(&["build"]);
    let expected =
        [("css/bundle", "css", "ab"), ("js/app", "js", "123")].map(|(name, kind, text)| {
            let hash = Sha256::digest(text);
            let path = format!("/{name}.{}.{kind}", &format!("{hash:x}")[..8]);
            assert_eq!(site.read(&format!("public{path}")), text);
            format!("{path} sha256-{}", base64::engine::general_purpose::STANDARD.encode(hash))
        });
    assert_eq!(site.read("public/index.html"), expected.join(" "));
}

#[test]
fn the_blog_fields_describe_the_published_posts() {
    let site = site(&[
        (
            "index.html",
            "{% for p in site.recent_posts %}{{ p.title }} {{ p.word_count }}{% endfor %} {{ site.has_more_posts }}\n\
             {% for t in site.popular_tags %}{{ t.name }}{{ t.count }}{% endfor %}|\n\
             {% with s = site.stats %}{{ s.total_words }} {{ s.since_year }} \
             {{ s.last_post_date | format_date('2 Jan') }}{% endwith %}|\n\
             {% for m in site.heatmap %}{{ m.key }}={{ m.level }} {% endfor %}|\n\
             {% for y in site.heatmap_years %}{{ y.year }}{{ y.cells[0].empty }}{% endfor %}|\n\
             {% for s in site.footer_socials %}{{ s.label }}{% endfor %} {{ config.tagline }}\n\
             {{ site.projects | length }} {{ now.year > 2000 }}",
        ),
        (
            "posts/single.html",
            "{{ page.og_type }} {{ page.breadcrumb_path }} {{ page.next_in_section.title }}\n{{ page.jsonld }}",
        ),
    ]);
    site.succeed(&["build"]);
    assert_eq!(
        site.read("public/index.html"),
        "Trial 3 true\nsea2yard1|\n5 2021 9 Jan|\n2021-11=3 2021-12=0 2022-01=3 |\n\
         2021true2022false|\nrssgithub Boats &amp; tides\n0 true"
    );
    let post = site.read("public/posts/launch/index.html");
    let (fields, json) = post.split_once('\n').unwrap();
    assert_eq!(fields, "article posts/launch.md Trial");
    assert!(!json.contains("</script>"));
    let json: serde_json::Value = serde_json::from_str(json).unwrap();
    assert_eq!(json["description"], "A </script> day");
    assert_eq!(json["datePublished"], "2021-11-04T00:00:00Z");
}

#[test]
fn a_shortcode_file_serves_templates_and_pages() {
    let site = site(&[
        (
            "shortcodes/flag.html",
            "<b class=\"{{ args.kind | default('plain') }}\">{{ page.title }}:{{ body }}</b>",
        ),
        (
            "index.html",
            "{% shortcode flag kind='red' %}\n  **Stop**\n{% endshortcode %}{% shortcode flag %}",
        ),
        ("posts/single.html", "{{ page.content }}"),
    ]);
    site.write("content/posts/note.md", "---\ntitle: Note\n---\n{{< flag kind=\"blue\" >}}\n");
    site.succeed(&["build"]);
    assert_eq!(
        site.read("public/index.html"),
        "<b class=\"red\">Harbour:<p><strong>Stop</strong></p></b><b class=\"plain\">Harbour:</b>"
    );
    assert_has(&site, "public/posts/note/index.html", &["<b class=\"blue\">Note:</b>"]);
}

#[test]
fn the_llms_files_follow_each_pages_wish() {
    let site = site(&[]);
    site.write("content/posts/quiet.md", "---\ntitle: Quiet\nllms: false\n---\n");
    site.succeed(&["build"]);
    assert_eq!(
        site.read("public/llms.txt"),
        "# Harbour\n\n> Boats & tides\n\n## Log\n\n\
         - [Log](https://example.org/posts/index.html.md)\n\
         - [Trial](https://example.org/posts/trial/index.html.md)\n\
         - [Launch](https://example.org/posts/launch/index.html.md): A </script> day\n\n\
         ## Optional\n\n- [About](https://example.org/about/index.html.md)\n"
    );
    assert_eq!(
        site.read("public/posts/launch/index.html.md"),
        "# Launch\n\n_A </script> day_\n\nShe floats.\n"
    );
    assert!(
        site.read("public/llms-full.txt")
            .starts_with("# Harbour\n\n---\n\n# Log\n\n---\n\n# Trial\n")
    );
    assert!(!site.exists("public/posts/quiet/index.html.md"));

    site.write("verne.yaml", format!("{SETTINGS}llms:\n  enabled: false\n"));
    site.succeed(&["build"]);
    assert!(
        !built_files(&site, "public")
            .iter()
            .any(|file| file.contains("llms") || file.ends_with(".md"))
    );
}

#[test]
fn a_base_path_reaches_every_link_once() {
    let template =
        "<a href=\"/\"></a><img src='/a.svg'><a href=\"{{ page.relpermalink | relurl }}\"></a>";
    let site = site(&[("posts/single.html", template)]);
    site.succeed(&["build", "-u", "https://example.org/log/"]);
    assert_eq!(
        site.read("public/posts/trial/index.html"),
        "<a href=\"/log/\"></a><img src='/log/a.svg'><a href=\"/log/posts/trial/\"></a>"
    );
}

#[test]
fn a_fault_in_a_partial_stops_the_build_and_names_its_place() {
    let site = site(&[
        ("index.html", "{% include 'partials/a.html' %}"),
        ("partials/a.html", "\n<p>{{ tilte }}"),
    ]);
    let run = site.run(&["build"]);
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains("themes/quay/templates/partials/a.html:2:7"), "{run:?}");
    assert!(!site.exists("public/about/index.html"));
}

#[test]
fn without_a_theme_the_sites_own_templates_may_be_in_either_language() {
    let site = Sandbox::new(&[
        ("verne.yaml", SETTINGS),
        (
            "templates/_default/single.html",
            "{% with t = page.title %}{% shortcode flag %}{% endwith %}",
        ),
        ("templates/shortcodes/flag.html", "<b>{{ args.kind | default('plain') }}</b>"),
        ("templates/posts/single.html", "{% set n = 1 + 1 %}{{ n }}"),
        ("content/_index.md", "{{< flag kind=\"red\" >}}\n"),
        ("content/about.md", ""),
        ("content/posts/launch.md", ""),
    ]);
    site.succeed(&["build"]);
    assert_eq!(site.read("public/about/index.html"), "<b>plain</b>");
    assert_eq!(site.read("public/posts/launch/index.html"), "2");
    assert_has(&site, "public/index.html", &["<title>Harbour", "<b>red</b>"]);
}
