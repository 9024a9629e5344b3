use crate::tui::harness::Harness;

const SETTINGS: &str = "title: Harbour\nsummary:\n  - {title: Ferries, url: /ferries/}\n  - {title: Tickets, url: /tickets/}\n";
const FERRIES: &str = "content/ferries.md";
const TICKETS: (&str, &str) = (
    "content/tickets.md",
    "---\ntitle: Buying tickets\n---\nIntro.\n\n## Day fares\n\n## Refunds\n",
);

fn on_ferries(body: &str, others: &[(&str, &str)]) -> Harness {
    let page = format!("---\ntitle: Ferries\n---\n{body}");
    let files = [&[("deckle.yaml", SETTINGS), (FERRIES, &page), TICKETS], others].concat();
    Harness::on_page(&files, FERRIES)
}

fn body(harness: &Harness) -> &str {
    harness.text().rsplit("---\n").next().unwrap()
}

#[test]
fn deleting_a_heading_flags_the_links_to_it_before_saving() {
    let mut harness =
        on_ferries("## Times\n", &[("content/_index.md", "[when](/ferries/#times)\n")]);
    harness.shows("no problems").shows("▸ Harbour:1 #times");
    harness.press("delete delete delete").shows("1 error");
    harness.press("ctrl-e").shows("broken-anchor 1").shows("no #times on /ferries/");
    harness.press("tab").shows("Problems by page").shows("content/_index.md 1");
    harness.press("tab").shows("/ferries/#times 1").type_text("tram").shows("Nothing matches");
    harness.press("ctrl-u enter").lacks("Problems by");
    assert_eq!(harness.text(), "[when](/ferries/#times)\n");
}

#[test]
fn next_and_previous_visit_every_problem_and_wrap() {
    let isle = ("content/isle.md", "---\ntitle: Isle\n---\nAlone.\n");
    let mut harness = on_ferries("A [a](/a/) and [b](/b/)\n", &[isle]);
    harness.press("f8").shows("1 of 3: no page at /a/").press("f8").shows("2 of 3");
    harness.press("f8").shows("3 of 3: /isle/ cannot be reached").press("f8").shows("1 of 3");
    harness.press("shift-f8").shows("3 of 3").press("shift-f8").shows("2 of 3");
}

#[test]
fn a_suggestion_is_taken_in_the_buffer_and_can_be_undone() {
    let mut harness = on_ferries("[Buy](/tikets/#refunds)\n", &[]);
    harness.press("alt-a").shows("Change it to /tickets/#refunds").press("enter");
    assert_eq!(body(&harness), "[Buy](/tickets/#refunds)\n");
    harness.shows("no problems").press("ctrl-z").shows("1 error");
}

#[test]
fn every_link_with_the_target_is_mended_in_its_own_spelling() {
    let mut harness = on_ferries("[Buy](/tikets/)\n", &[("content/_index.md", "[Pay](tikets/)\n")]);
    harness.press("alt-a").type_text("Mend all 2\n").press("enter").shows("no problems");
    assert_eq!(harness.read("content/_index.md"), "[Pay](tickets/)\n");
    assert_eq!(body(&harness), "[Buy](/tickets/)\n");
}

#[test]
fn a_link_is_pointed_at_a_chosen_page() {
    let mut harness = on_ferries("[Buy](kiosk.md#refunds)\n", &[]);
    harness.press("alt-a").type_text("another\nbuying\n");
    assert_eq!(body(&harness), "[Buy](tickets.md#refunds)\n");
}

#[test]
fn the_missing_page_is_created_and_opened() {
    let mut harness = on_ferries("[Night boats](/routes/night/)\n", &[]);
    harness.press("alt-a").shows("Create the page content/routes/night.md").press("enter");
    assert!(harness.text().contains("title: Night boats"), "{}", harness.text());
    harness.press("alt-u");
    assert_eq!(body(&harness), "[Night boats](/routes/night/)\n");
}

#[test]
fn a_created_page_is_where_each_dialect_looks_for_it() {
    let languages = "[languages.en]\nweight = 1\n[languages.fr]";
    for (settings, page, link) in [
        (("lazysite/lazysite.conf", "site_name: A"), "index.md", "/docs/"),
        (("lazysite/lazysite.conf", "site_name: A"), "index.md", "/docs"),
        (("hugo.toml", languages), "content/_index.fr.md", "/fr/quai/"),
        (("hugo.toml", "uglyURLs = true"), "content/_index.md", "/a/quay.html"),
        (("hugo.toml", ""), "content/a/b.md", "{{< relref \"quay\" >}}"),
        (("verne.yaml", "title: A"), "content/_index.md", "/a/quay/"),
    ] {
        let text = format!("---\ntitle: A\n---\n[Quay]({link})\n");
        let mut harness = Harness::on_page(&[settings, (page, &text)], page);
        harness.shows("1 error").press("alt-a").type_text("Create\n").lacks("1 error");
    }
}

#[test]
fn a_target_is_ignored_everywhere_in_one_step() {
    let mut harness = on_ferries("[term](g) [other](g)\n", &[]);
    harness
        .shows("2 errors")
        .press("ctrl-e alt-a")
        .type_text("Ignore\n")
        .shows("No errors or warnings");
    assert_eq!(harness.read("deckle.yaml"), format!("{SETTINGS}audit:\n  ignore:\n    - g\n"));
}

#[test]
fn an_orphan_is_added_to_the_navigation() {
    let mut harness = on_ferries("", &[("content/isle.md", "---\ntitle: Isle\n---\n")]);
    harness.press("f8 alt-a").shows("Add the page to the navigation").press("enter");
    assert!(harness.shows("no problems").read("deckle.yaml").contains("/isle/"));
}

#[test]
fn a_link_is_followed_to_its_heading_and_back() {
    let mut harness = on_ferries("[Money back][r]\n\n[r]: tickets.md#refunds\n", &[]);
    harness.press("right alt-g").type_text("!");
    assert!(harness.text().ends_with("!## Refunds\n"));
    harness.press("alt-u").type_text("!");
    assert!(body(&harness).starts_with("[!Money"));
}

#[test]
fn completion_writes_the_form_that_the_site_uses() {
    for (usual, expected) in [
        ("[a](/ferries/)", "/tickets/#day-fares"),
        ("[a](ferries.md)", "tickets.md#day-fares"),
        ("[a]({{< ref \"/ferries\" >}})", "{{< ref \"/tickets#day-fares\" >}}"),
    ] {
        let mut harness = on_ferries("", &[("content/_index.md", usual)]);
        harness.type_text("[Pay](buying t").shows("/tickets/").type_text("\n#").shows("#refunds");
        harness.type_text("day\n) now");
        assert_eq!(body(&harness), format!("[Pay]({expected}) now"));
    }
}

#[test]
fn completion_offers_pictures_and_refs_and_fills_in_empty_text() {
    let mut harness = on_ferries("", &[("static/img/tide chart.png", "")]);
    harness
        .type_text("![Tides](")
        .lacks("/tickets/")
        .type_text("\n ([](tick\n) {{< relref \"tick\n\" >}}");
    let expected = "![Tides](/img/tide%20chart.png) ([Buying tickets](tickets.md)) {{< relref \"/tickets/\" >}}";
    assert_eq!(body(&harness), expected);
}

#[test]
fn typing_past_the_completion_changes_nothing() {
    let text = "[a](/tickets/#refunds) [b](https://example.org/)\n[c](nowhere-at-all\nend";
    let mut harness = on_ferries("", &[]);
    harness.type_text(text).type_text(" [d](").press("esc").type_text("t\n");
    assert_eq!(body(&harness), format!("{text} [d](t\n"));
}
