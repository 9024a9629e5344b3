//! The real program in a pseudo-terminal.

#![cfg(unix)]

mod commands;
mod input;
mod terminal;

use std::time::Duration;

use terminal::Terminal;

use crate::support::Sandbox;

const PAGE: &str = "content/ferries.md";
const F5: &str = "\x1b[15~";

fn site() -> Sandbox {
    let paragraph = "The tide turns at noon and the boats follow it. ".repeat(8);
    Sandbox::new(&[
        ("deckle.yaml", "title: Harbour\n"),
        ("content/_index.md", "---\ntitle: Home\n---\nWelcome.\n"),
        (PAGE, &format!("---\ntitle: Ferries\n---\nHourly.\n\n{paragraph}\n\nLast line.\n")),
        ("content/tickets.md", "---\ntitle: Tickets\n---\nPay on board.\n"),
    ])
}

fn on_page(site: &Sandbox) -> Terminal {
    let mut terminal = Terminal::start(site, &[PAGE], &[]);
    terminal.wait_for("no problems");
    terminal
}

fn has_recovery_file(site: &Sandbox) -> bool {
    let state = site.root().with_file_name("XDG_STATE_HOME");
    let mut files = ignore::Walk::new(state).flatten().map(ignore::DirEntry::into_path);
    files.any(|file| {
        file.extension().is_some_and(|it| it == "json")
            && file.parent().unwrap().ends_with("recovery")
    })
}

#[test]
fn a_page_is_picked_retitled_mended_saved_and_built() {
    let site = site();
    let mut terminal = Terminal::start(&site, &[], &[]);
    for pane in ["Pages", "Front matter", "Welcome.", "Outline", "Build"] {
        terminal.wait_for(pane);
    }
    terminal.send("\x10ferr\r").wait_for("Hourly.");
    terminal.send("\x14 and boats\x14").send("See [fares](/tikets/) ").wait_for("✗ /tikets/");
    terminal.send("\x06tik\rtick").wait_for("✓ /tickets/");
    terminal.send("\x13").wait_for("Saved").send(F5).wait_for("pages in");
    let built = site.read("public/ferries/index.html");
    assert!(built.contains("Ferries and boats") && built.contains(">fares</a>"), "{built}");
    assert!(terminal.send("\x11").wait_for_exit());
    assert!(terminal.is_restored());
}

#[test]
fn text_survives_kill_9() {
    let site = site();
    let mut terminal = on_page(&site);
    terminal.send("Unsaved ").wait_until("a recovery file", |_| has_recovery_file(&site));
    Terminal::start(&site, &[], &[]).wait_for("no problems").assert_lacks("Recover");
    terminal.signal("KILL").wait_for_exit();
    Terminal::start(&site, &[], &[]).wait_for("+Unsaved Hourly.").send("\r\x13").wait_for("Saved");
    assert!(site.read(PAGE).contains("Unsaved Hourly."));
}

#[test]
fn text_survives_a_hang_up_or_termination_at_once() {
    for signal in ["HUP", "TERM"] {
        let site = site();
        let mut terminal = on_page(&site);
        terminal.send("Unsaved ").wait_for("Unsaved Hourly").signal(signal).wait_for_exit();
        assert!(terminal.is_restored());
        Terminal::start(&site, &[], &[]).wait_for("+Unsaved Hourly.");
    }
}

#[test]
fn outside_edits_and_new_pages_show_up() {
    let site = site();
    let mut terminal = on_page(&site);
    terminal.send("Mine ").wait_for("Mine Hourly");
    site.write(PAGE, site.read(PAGE).replace("Last line", "Their line"));
    terminal.wait_for("Their line").wait_for("Mine Hourly");
    site.write("content/new/buses.md", "---\ntitle: Buses\n---\n");
    terminal.wait_for("Buses");
}

#[test]
fn keys_that_arrive_joined_to_esc_keep_their_meaning() {
    let site = site();
    on_page(&site).send("\x1b\x1b[B").wait_for("Pay on board");
}

#[test]
fn the_screen_follows_the_size_of_the_window() {
    let site = site();
    let mut terminal = on_page(&site);
    terminal
        .resize(20, 5)
        .wait_for("small")
        .resize(80, 24)
        .wait_for("Hourly.")
        .assert_lacks("Outline");
    terminal.resize(160, 45).wait_for("Outline");
}

#[test]
fn a_paste_is_text_and_a_copy_reaches_the_terminal() {
    let site = site();
    let mut terminal = on_page(&site);
    terminal
        .send("\x1b[200~- a\r- b\x11\r\x1b[201~\x03")
        .wait_for("Copied")
        .send("\x13")
        .wait_for("Saved");
    assert!(site.read(PAGE).contains("---\n- a\n- b\x11\nHourly."));
    assert!(terminal.output().contains("\x1b]52;c;SG91cmx5Lgo=\x07"));
}

#[test]
fn the_users_editor_gets_the_line_and_the_keyboard() {
    let site = site();
    site.write("../editor.sh", "printf 'At %s? ' \"$1\"; read word; echo \"$word\" >> \"$2\"");
    let mut terminal = Terminal::start(&site, &[PAGE], &[("VISUAL", "sh ../editor.sh")]);
    terminal.wait_for("Hourly.").send("\x1b[B\x1bE").wait_for("At +5?").send("Added\r");
    terminal.wait_for("Reloaded").wait_for("9 Added");
}

#[test]
fn an_idle_screen_sends_nothing_and_a_letter_sends_little() {
    let site = site();
    let mut terminal = on_page(&site);
    terminal.send(&format!("\x1b[B\x1b[B\x1b[B{}x", "\x1b[C".repeat(9))).wait_for("1 unsaved");
    terminal.bytes_within(Duration::from_millis(900));
    assert_eq!(terminal.bytes_within(Duration::from_millis(1300)), 0);
    let sent = terminal.send("y").bytes_within(Duration::from_millis(900));
    terminal.wait_for("xy");
    assert!(sent < 400, "{sent} bytes");
}

#[test]
fn keys_in_one_burst_from_the_first_moment_all_arrive() {
    let site = site();
    let mut terminal = Terminal::start(&site, &[PAGE], &[]);
    terminal.wait_until("output", |terminal| !terminal.output().is_empty());
    assert!(terminal.send("One\rtwo \x13\x11").wait_for_exit());
    assert!(site.read(PAGE).contains("---\nOne\ntwo Hourly."));
}
