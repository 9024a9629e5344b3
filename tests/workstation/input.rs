//! What terminals really send, and how it arrives.

use super::{PAGE, on_page, site};

#[test]
fn a_long_burst_is_read_to_its_end() {
    let site = site();
    let words = "ebb ".repeat(700);
    on_page(&site).send(&format!("{words}end \x13")).wait_for("Saved");
    assert!(site.read(PAGE).contains(&format!("{words}end Hourly.")));
}

#[test]
fn a_paste_without_brackets_keeps_its_own_bullets_and_indents() {
    let site = site();
    let list = "- rope and tar\r  - spare pins\r".repeat(400);
    on_page(&site).send(&list).wait_for("804 Hourly.").send("\x13").wait_for("Saved");
    assert!(site.read(PAGE).contains(&format!("---\n{}Hourly.", list.replace('\r', "\n"))));
}

#[test]
fn shift_f3_goes_to_the_previous_match() {
    let site = site();
    site.write(PAGE, "one tide\ntwo tide\nsix tide\n");
    let mut terminal = super::Terminal::start(&site, &[PAGE], &[]);
    terminal.wait_for("six tide").send("\x06tide").wait_for("1 of 3");
    terminal.send("\x1b[1;2R").wait_for("3 of 3");
}

#[test]
fn voiced_half_width_kana_are_drawn() {
    let site = site();
    let mut terminal = on_page(&site);
    terminal.send("ｶﾞｲﾄﾞ ").wait_for("ｶﾞｲﾄﾞ Hourly.");
}
