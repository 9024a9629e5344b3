use crate::tui::harness::Harness;

const SUMMARY: &str = "taxonomies: {tag: tags}\nsummary:\n  - {title: Home, url: /}\n  - {title: Ferry, url: /ferry/} # busy\n  - {title: Tug, url: /tug/}\n";
const HOME: &str = "---\ntitle: Home\ntags: [boats]\n---\nSee [fares](ferry.md#fares).\n";
const FERRY: &str =
    "---\ntitle: Ferry\ntags: [boats]\n---\n## Times\n\nHourly.\n\n## Fares\n\nCheap.\n";
const FILES: &[(&str, &str)] = &[
    ("deckle.yaml", SUMMARY),
    ("content/_index.md", HOME),
    ("content/ferry.md", FERRY),
    ("content/tug.md", "---\ntitle: Tug\ntags: [boat]\n---\nThe [ferry](/ferry/) is cheap.\n"),
    ("content/barge.md", "---\ntitle: Barge\n---\n"),
];

fn in_tree_at(page: &str) -> Harness {
    let mut screen = Harness::on_page(FILES, page);
    screen.run("pane.tree");
    screen
}

#[test]
fn a_move_takes_unsaved_text_along_and_undo_gives_it_back() {
    let mut screen = Harness::on_page(FILES, "content/ferry.md");
    screen
        .type_text("Typed.\n\n")
        .run("pane.tree")
        .press("m ctrl-u")
        .type_text("content/boat.md\n");
    screen.shows("/ferry/ → /boat/").shows("saves your edits").shows("[ ] Redirect");
    assert_eq!(screen.read("content/_index.md"), HOME);
    screen.press("r").shows("[x] Redirect").press("enter");
    assert_eq!(screen.read("content/_index.md"), HOME.replace("ferry.md", "boat.md"));
    assert!(screen.text().contains("aliases:\n  - /ferry/\n---\nTyped."));
    assert_eq!(screen.read("content/boat.md"), screen.text());

    let mut screen = screen.restart();
    screen.run("site.undo").press("enter");
    assert_eq!(screen.read("content/ferry.md"), FERRY.replace("## Times", "Typed.\n\n## Times"));
    assert_eq!(screen.read("deckle.yaml"), SUMMARY);
}

#[test]
fn undo_does_not_overwrite_unsaved_text() {
    let mut screen = in_tree_at("content/ferry.md");
    screen.press("m ctrl-u").type_text("content/boat.md\n").press("enter enter").type_text("x");
    screen.run("site.undo").shows("would overwrite your unsaved text");
}

#[test]
fn single_keys_reorder_the_summary_without_asking() {
    let mut screen = in_tree_at("content/ferry.md");
    screen.press("J >");
    let nested = "url: /tug/\n    children:\n      - {title: Ferry, url: /ferry/} # busy\n";
    assert!(screen.read("deckle.yaml").contains(nested), "{}", screen.read("deckle.yaml"));
    screen.press("< K K K").shows("already first");
    assert!(
        screen.read("deckle.yaml").contains("summary:\n  - {title: Ferry, url: /ferry/} # busy\n")
    );
}

#[test]
fn a_loose_page_is_pasted_into_the_navigation_under_a_new_header() {
    let mut screen = in_tree_at("content/barge.md");
    screen.press("x g p enter H").type_text("Cargo\n").press("y");
    let listed = "url: /}\n  - {header: Cargo}\n  - {title: Barge, url: /barge/}\n";
    assert!(screen.read("deckle.yaml").contains(listed), "{}", screen.read("deckle.yaml"));
    screen.press("a enter g j r ctrl-u").type_text("Freight\n").press("y");
    assert!(screen.read("deckle.yaml").contains("{header: Freight}\n  - {title: Ferry"));
    screen.press("d enter");
    assert_eq!(screen.read("deckle.yaml"), SUMMARY);
}

#[test]
fn deleting_shows_who_links_there_and_points_them_elsewhere() {
    let mut screen = in_tree_at("content/ferry.md");
    screen.press("d").shows("2 links would break").shows("content/tug.md:5");
    screen.press("p").type_text("barge\n").shows("content/ferry.md (deleted)").press("enter");
    assert_eq!(screen.read("content/_index.md"), HOME.replace("ferry.md#fares", "barge.md"));
    assert!(!screen.read("deckle.yaml").contains("Ferry"));
}

#[test]
fn sections_are_moved_renamed_and_extracted_from_the_outline() {
    let mut screen = Harness::on_page(FILES, "content/ferry.md");
    screen.run("pane.outline").press("j K");
    assert!(screen.text().ends_with("## Fares\n\nCheap.\n\n## Times\n\nHourly.\n"));
    screen.press("r ctrl-u").type_text("Prices\n").press("enter");
    assert_eq!(screen.read("content/_index.md"), HOME.replace("#fares", "#prices"));
    screen.run("heading.extract").press("enter enter");
    assert_eq!(screen.read("content/prices.md"), "---\ntitle: Prices\n---\n\nCheap.\n");
    assert_eq!(screen.read("content/_index.md"), HOME.replace("ferry.md#fares", "prices.md"));
}

#[test]
fn moving_a_section_does_not_save_what_is_being_written() {
    let mut screen = Harness::on_page(FILES, "content/ferry.md");
    screen.press("end").type_text("!").run("heading.move-down");
    assert!(screen.text().ends_with("Cheap.\n\n## Times!\n\nHourly.\n"));
    assert_eq!(screen.read("content/ferry.md"), FERRY);
}

#[test]
fn saving_an_edited_heading_or_slug_offers_to_update_the_links() {
    let mut screen = Harness::on_page(FILES, "content/ferry.md");
    let edit = |screen: &mut Harness, old: &str, new: &str| {
        let text = screen.text().replace(old, new);
        screen.app.document_mut().unwrap().rewrite(&text);
        screen.press("ctrl-s");
    };
    edit(&mut screen, "## Times", "## Hours");
    screen.lacks("Update the links");
    edit(&mut screen, "## Fares", "## Tickets");
    screen.shows("Update the links").press("f10 enter");
    assert_eq!(screen.read("content/_index.md"), HOME.replace("#fares", "#tickets"));
    edit(&mut screen, "title: Ferry", "slug: boat");
    screen.press("f10").shows("/ferry/ → /boat/").press("enter");
    assert!(screen.read("content/tug.md").contains("(/boat/)"));
}

#[test]
fn a_near_duplicate_term_is_pointed_out_and_merged() {
    let mut screen = in_tree_at("content/ferry.md");
    screen.run("site.terms").shows("looks like boats").press("enter").shows("merges it");
    screen.press("enter enter");
    assert!(screen.read("content/tug.md").contains("tags: [boats]"));
}

#[test]
fn a_hit_can_be_left_out_of_a_replacement() {
    let mut screen = in_tree_at("content/ferry.md");
    screen.run("site.replace").type_text("cheap").shows("1 hit").press("ctrl-t").shows("2 hits");
    screen.type_text("\ndear").press("tab space").shows("1 left out").press("enter enter");
    assert_eq!(screen.read("content/ferry.md"), FERRY);
    assert!(screen.read("content/tug.md").contains("is dear."));
}

#[test]
fn a_new_page_that_would_swallow_others_is_shown_first() {
    let files = [("hugo.toml", ""), ("content/_index.md", ""), ("content/trees/oak.md", "Oak\n")];
    let mut screen = Harness::on_page(&files, "content/_index.md");
    screen.run("file.new").type_text("trees/index.md\n").shows("Apply").shows("oak.md");
    assert!(!screen.app.model.root().join("content/trees/index.md").exists());
    screen.press("enter").shows("content/trees/index.md");
    assert_eq!(screen.text(), screen.read("content/trees/index.md"));
}

#[test]
fn a_reordering_with_a_warning_is_shown_first() {
    let mut screen = Harness::new(&[("hugo.toml", "")]);
    screen.press("esc").write("content/a.md", b"---\ntitle: A\nweight: 1\n---\nCaf\xe9\n");
    screen.write("content/b.md", b"---\ntitle: B\nweight: 2\n---\nCaf\xe9\n");
    screen.run("file.reload-site").press("G K").shows("only a guess").shows("Apply");
    assert!(screen.app.model.journal().titles().next().is_none());
}

#[test]
fn a_quick_fix_warns_of_a_guessed_encoding() {
    let mut screen = in_tree_at("content/ferry.md");
    screen.write("content/old.md", b"Caf\xe9 by the [ferry](/fery/).\n").run("file.reload-site");
    screen.run("problems.open").type_text("fery").run("problems.fix-selected").press("enter");
    screen.shows("only a guess").shows("Apply");
}
