//! The tree, the outline, and the ways between panes.

use crossterm::event::{MouseButton, MouseEventKind};
use ratatui::layout::Position;

use super::{FERRIES, GUIDE, ferries, page};
use crate::tui::harness::Harness;
use crate::tui::pane::PaneId;

#[test]
fn moving_in_the_tree_shows_pages_and_keeps_unsaved_edits() {
    let mut deckle = ferries();
    deckle.type_text("Six ").press("esc down").shows("Pay on board").shows("● 1 unsaved");
    deckle.press("up enter").type_text("or more ").shows("Six or more Boats");
}

#[test]
fn keys_that_need_the_site_wait_for_it_in_order() {
    let mut deckle = Harness::new(GUIDE).restart_unsettled();
    deckle.send("ctrl-p");
    deckle.type_text("tickets\nDo ").shows("Do Pay on board");
}

#[test]
fn saving_reaches_an_edited_page_that_is_out_of_sight() {
    let mut deckle = ferries();
    assert!(
        deckle.type_text("Six ").press("esc down ctrl-s enter").read(FERRIES).contains("Six Boats")
    );
}

#[test]
fn the_tree_folds_and_filters() {
    let mut deckle = Harness::new(GUIDE);
    deckle
        .press("down down left")
        .lacks("Ferries")
        .shows("1 Getting around     ✗")
        .press("right")
        .shows("Ferries");
    deckle.type_text("/ferr").lacks("Tickets").shows("Getting around").press("enter");
    deckle.shows("Tickets").shows("Boats leave hourly");
    assert_eq!(deckle.app.layout.focus, PaneId::BUFFER);
}

#[test]
fn the_outline_follows_typing_and_jumps() {
    let mut deckle = ferries();
    deckle.type_text("## Où? [a](/old/)\n").shows("#où-a").shows("✓ /old/").lacks("#sundays");
    deckle.press("ctrl-o down down enter").shows(" 15:1 ").shows("▸ Fares");
    deckle.press("ctrl-o .").shows("#sundays");
}

#[test]
fn a_link_is_flagged_while_it_is_broken() {
    let mut deckle = ferries();
    deckle.shows("✗ /tikets/").shows("1 error").press("ctrl-f").type_text("tikets\ntickets");
    deckle.shows("✓ /tickets/").lacks("1 error");
}

#[test]
fn the_palette_runs_a_command_in_the_pane_that_it_belongs_to() {
    let mut deckle = ferries();
    deckle.press("esc ctrl-k").type_text("write.bold\n").shows("**Boats**");
    deckle.press("f1").shows("Keys of the default keymap").shows("Alt-i  Italic");
}

#[test]
fn borders_can_be_dragged_and_the_place_is_remembered() {
    let mut deckle = ferries();
    let edge = deckle.app.layout.area_of(PaneId::TREE).right() - 1;
    deckle.mouse(MouseEventKind::Down(MouseButton::Left), Position::new(edge, 9));
    deckle.mouse(MouseEventKind::Drag(MouseButton::Left), Position::new(19, 9));
    crate::tui::session::remember(&deckle.press("down down right").app);
    let mut deckle = deckle.restart();
    assert_eq!(deckle.app.layout.area_of(PaneId::TREE).width, 20);
    deckle.shows(FERRIES).press("enter").shows(" 8:2 ");
}

#[test]
fn zoom_gives_one_pane_the_whole_window() {
    ferries().press("alt-z").lacks("Pages").lacks("Outline").press("alt-z").shows("Pages");
}

#[test]
fn mistakes_in_settings_are_placed_and_the_defaults_stand_in() {
    let mut deckle = page("Text\n");
    deckle.write("../config/settings.toml", "mouse = true\nkeymap = \"vin\"\n");
    deckle
        .restart()
        .shows("settings.toml:2:1: there is no keymap `vin`")
        .press("ctrl-p")
        .shows("Go to page");
}

#[test]
fn a_broken_config_or_page_leaves_the_rest_open() {
    let files = [
        ("deckle.yaml", "title: [\n"),
        ("content/a.md", "---\n: [\n"),
        ("content/b.md", "Sound\n"),
    ];
    Harness::new(&files).shows("✗ 1 error").press("ctrl-p").type_text("b.md\n").shows("Sound");
}

#[test]
fn languages_switch_and_missing_translations_show() {
    let mut deckle = Harness::on_page(
        &[
            ("hugo.toml", "[languages.en]\nweight = 1\n[languages.fr]\nweight = 2\n"),
            ("content/tides.md", "---\ntitle: Tides\n---\n"),
            ("content/tides.fr.md", "---\ntitle: Marées\n---\n"),
            ("content/boats.md", "---\ntitle: Boats\n---\n"),
        ],
        "content/boats.md",
    );
    deckle.shows("not translated: fr").lacks("Marées").press("esc down L enter");
    deckle.shows("content/tides.fr.md").shows("NOT TRANSLATED").shows("Boats");
}

#[test]
fn a_new_page_is_made_beside_the_selected_one() {
    let mut deckle = ferries();
    deckle.press("ctrl-n").type_text("Night buses").shows("content/around/night-buses.md");
    deckle.type_text("\nEvery hour").press("ctrl-s");
    let text = deckle.read("content/around/night-buses.md");
    assert!(text.contains("Night buses") && text.contains("Every hour"), "{text}");
}

#[test]
fn an_empty_folder_is_offered_a_site() {
    let mut deckle = Harness::new(&[]);
    deckle.shows("Start a site").press("enter").type_text("Log book\n").shows(" Log book  deckle");
    assert!(deckle.read("deckle.yaml").contains("Log book"));
}

#[test]
fn text_typed_into_a_new_page_ends_its_line() {
    for archetype in ["---\na: 1\n---\n", "---\na: 1\n---\n\nIntro", "---\r\na: 1\r\n---\r\n"] {
        let mut deckle = Harness::new(&[
            ("hugo.toml", ""),
            ("content/_index.md", ""),
            ("archetypes/default.md", archetype),
        ]);
        let saved = deckle.press("ctrl-n").type_text("B\nHi").press("ctrl-s").read("content/b.md");
        assert!(saved.replace('\r', "").ends_with("\nHi\n"), "{saved:?}");
    }
}

#[test]
fn a_missing_translation_is_made_from_the_original() {
    let by_name = "[languages.en]\nweight = 1\n[languages.fr]\nweight = 2\n";
    let by_folder = "[languages.en]\nweight = 1\ncontentDir = 'en'\n\
                     [languages.fr]\nweight = 2\ncontentDir = 'fr'\n";
    for (config, original, translation) in [
        (by_name, "content/boats.md", "content/boats.fr.md"),
        (by_name, "content/boats/index.en.md", "content/boats/index.fr.md"),
        (by_folder, "en/boats.md", "fr/boats.md"),
    ] {
        let text = "---\ntitle: Boats\n---\nHourly\n";
        let mut deckle = Harness::new(&[("hugo.toml", config), (original, text)]);
        deckle.press("L enter G enter").shows(translation).press("enter").lacks("NOT TRANSLATED");
        deckle.type_text("Oui ").press("ctrl-s");
        assert_eq!(deckle.read(translation), text.replace("Hourly", "Oui Hourly"));
        assert_eq!(deckle.read(original), text);
    }
}

#[test]
fn a_refused_move_keeps_the_path_that_was_typed() {
    let mut deckle = ferries();
    deckle.press("esc m ctrl-a").type_text("content/old.md\n");
    deckle.shows("already exists").shows("› content/old.md");
}

#[test]
fn a_line_feed_counts_as_enter() {
    ferries().press("ctrl-p").type_text("tickets").press("ctrl-j").shows("Pay on board");
}

#[test]
fn a_place_of_version_1_opens() {
    let mut deckle = Harness::new(GUIDE);
    let file = deckle.app.model.state_folder().join("place.json");
    let stored = r#"{"version":1,"page":"content/old.md","line":4,"column":3,"sizes":{"tree":21}}"#;
    deckle.write(file.to_str().unwrap(), stored);
    let mut deckle = deckle.restart();
    assert_eq!(deckle.app.layout.area_of(PaneId::TREE).width, 21);
    deckle.shows("content/old.md").press("enter").shows(" 4:3 ");
}

#[test]
fn a_preview_names_the_pages_that_the_change_would_orphan() {
    let mut deckle = Harness::on_page(
        &[
            ("deckle.yaml", "summary:\n  - {title: Home, url: /}\n  - {title: A, url: /a/}\n"),
            ("content/_index.md", "Home\n"),
            ("content/a.md", "[b](/b/)\n"),
            ("content/b.md", "B\n"),
        ],
        "content/a.md",
    );
    deckle.press("esc d").shows("content/b.md:1: afterwards");
}
