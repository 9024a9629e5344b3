//! Templates that are out of all proportion, in each of the three languages.

use super::lazysite;
use crate::support::Sandbox;

const SINGLE: &str = "templates/_default/single.html";
const PAGE: (&str, &str) = ("content/a.md", "---\ntitle: A\n---\n");

fn tera(template: &str) -> Sandbox {
    Sandbox::new(&[("deckle.yaml", ""), PAGE, (SINGLE, template)])
}

fn verne(template: &str) -> Sandbox {
    let path = format!("themes/quay/{SINGLE}");
    Sandbox::new(&[("verne.yaml", "title: T\ntheme: quay\n"), PAGE, (&path, template)])
}

fn toolkit(template: &str) -> Sandbox {
    lazysite(&[("index.md", "Home"), ("templates/layout.tt", template)])
}

#[track_caller]
fn assert_refused(site: &Sandbox, words: &[&str]) {
    for command in ["check", "build"] {
        let run = site.run(&[command]);
        let said = format!("{}{}", run.stdout, run.stderr);
        assert_eq!(run.status, 1, "{command}: {said}");
        assert!(words.iter().all(|word| said.contains(word)), "{command}: {said}");
    }
}

fn chain(branches: usize) -> String {
    format!(
        "{{% if false %}}{}{{% else %}}last{{% endif %}}",
        "\n{% elif false %}".repeat(branches)
    )
}

#[test]
fn a_long_chain_of_branches_is_refused_in_tera_and_costs_no_stack_elsewhere() {
    assert_refused(&tera(&chain(1500)), &["single.html:502:1", "more than 500 `elif`"]);
    for site in [tera(&chain(500)), verne(&chain(1500))] {
        site.succeed(&["build"]);
        assert_eq!(site.read("public/a/index.html"), "last");
    }
    let site =
        toolkit(&format!("[% IF 0 %]{}[% ELSE %]last[% END %]", "[% ELSIF 0 %]".repeat(1500)));
    site.succeed(&["build"]);
    assert_eq!(site.read("dist/index.html"), "last");
}

#[test]
fn deep_brackets_and_blocks_are_refused_by_check_as_by_build() {
    let brackets = format!("{}1{}", "(".repeat(1500), ")".repeat(1500));
    for template in [format!("{{{{ {brackets} }}}}"), "{% if true %}".repeat(1500)] {
        assert_refused(&tera(&template), &["single.html:1:"]);
        assert_refused(&verne(&template), &["single.html:1:", "48 deep"]);
    }
    for template in [format!("[% {brackets} %]"), "[% IF 1 %]".repeat(1500)] {
        assert_refused(&toolkit(&template), &["layout.tt:1:", "48 deep"]);
        assert_refused(&lazysite(&[("index.md", &template)]), &["index.md:1:", "48 deep"]);
    }
}

#[test]
fn long_chains_of_operators_and_filters_end_in_tera() {
    for link in [" ~ 'a'", " | upper", " or 1"] {
        let template = |links| format!("{{{{ 'a'{} }}}}", link.repeat(links));
        tera(&template(250)).succeed(&["build"]);
        assert_refused(&tera(&template(1500)), &["single.html:1:"]);
    }
    let growth = format!(" | replace(from='a', to='{}')", "a".repeat(1000));
    let run = tera(&format!("{{{{ 'a'{} }}}}", growth.repeat(8))).run(&["build"]);
    assert!(run.status == 1 && run.stderr.contains("grows past 256 MB"), "{run:?}");
}

#[test]
fn tera_files_that_take_each_other_in_are_bounded() {
    let site = |files: usize, tag: &str, copies: usize| {
        let to = |number: usize| format!("{{% {tag} 'partials/{number}.html' %}}").repeat(copies);
        let site = tera(&to(1));
        for number in 1..files {
            site.write(&format!("templates/partials/{number}.html"), to(number + 1));
        }
        site.write(&format!("templates/partials/{files}.html"), "end");
        site
    };
    for tag in ["include", "extends"] {
        site(32, tag, 1).succeed(&["build"]);
        assert_refused(&site(1500, tag, 1), &["partials/32.html:1:1", "more than 32 deep"]);
    }
    assert_refused(&site(30, "include", 2), &["more than 100000 includes"]);
    assert_refused(&tera("{% include '_default/single.html' %}"), &["extends itself"]);
}

#[test]
fn blocks_and_components_that_recurse_end_with_an_error() {
    let inverted = tera(
        "{% extends 'base.html' %}{% block b %}{% block a %}{{ super() }}{% endblock %}{% endblock %}",
    );
    inverted.write("templates/base.html", "{% block a %}{% block b %}{% endblock %}{% endblock %}");
    let run = inverted.run(&["build"]);
    assert!(run.status == 1 && run.stderr.contains("nest too deep"), "{run:?}");

    let countdown = tera(
        "{% component down(n) -%}\n{{ n }}{% if n > 0 %}{{ <down n={n - 1} /> }}{% endif %}\
         {% endcomponent %}{{ <down n={18} /> }}",
    );
    countdown.succeed(&["build"]);
    assert_eq!(countdown.read("public/a/index.html"), "1817161514131211109876543210");
}
