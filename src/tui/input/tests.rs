use crossterm::event::{Event as Input, MouseButton, MouseEventKind};

use super::burst::{Burst, join_lines};
use super::parser::Parser;
use crate::tui::harness::Harness;
use crate::tui::keys::Key;

/// What the packets come to, with a silence at each empty one and after the last.
fn read(packets: &[&[u8]], is_modal: bool) -> String {
    let mut parser = Parser::default();
    parser.is_modal = is_modal;
    let mut inputs = Vec::new();
    for packet in packets.iter().chain([&&b""[..]]) {
        inputs.extend(if packet.is_empty() { parser.time_out() } else { parser.feed(packet) });
    }
    let describe = |input: &Input| match input {
        Input::Key(key) => Key::from(*key).to_string(),
        Input::Paste(text) => format!("<{text}>"),
        other => format!("{other:?}"),
    };
    inputs.iter().map(describe).collect::<Vec<_>>().join(" ")
}

const SEQUENCES: &[(&str, &str)] = &[
    ("aÉ潮\r\t\x7f\x13\0\x1d", "a É 潮 Enter Tab Backspace Ctrl-S Ctrl-Space Ctrl-]"),
    ("\x1b[A\x1b[1;5C\x1b[1;3D\x1b[H\x1b[4~\x1b[Z", "Up Ctrl-Right Alt-Left Home End Shift-Tab"),
    ("\x1b[15~\x1b[24;2~\x1b[3;5~", "F5 Shift-F12 Ctrl-Delete"),
    ("\x1b[1;2R\x1b[13;2~\x1b[13$", "Shift-F3 Shift-F3 Shift-F3"),
    ("\x1b[[A\x1b[11~\x1b[a\x1b[7^", "F1 F1 Shift-Up Ctrl-Home"),
    ("\x1b[13;2u\x1b[27;5;9~\x1b[97;5u", "Shift-Enter Ctrl-Tab Ctrl-A"),
    ("\x1b[I\x1b[?62;4c\x1b[12;40R\x1b[?2026;2$yx", "x"),
    ("\x1b[200~a\x1b[A潮\x1b[201~b", "<a\x1b[A潮> b"),
];

#[test]
fn each_terminals_sequences_give_their_keys() {
    let joined = [
        ("\x1bOP\x1bOR\x1bOH\x1bO2R\x1bO1;2R", "F1 F3 Home Shift-F3 Shift-F3"),
        ("\x1bd\x1bé\x1b\x7f\x1b\r", "Alt-d Alt-é Alt-Backspace Alt-Enter"),
        ("\x1b\x1b[Bj\x1b\x1b[17~\x1b", "Esc Down j Esc F6 Esc"),
        ("\x1b]11;rgb:0/0/0\x07\x1bP>|term\x1b\\x\x1b]x", "x Alt-] x"),
        ("\x1b\x1b[D\x1b\x1b[C\x1b\x1b[3~", "Alt-Left Alt-Right Alt-Delete"),
        ("\x1b[x\x1b[", "Alt-[ x Alt-["),
    ];
    for (bytes, keys) in SEQUENCES.iter().chain(&joined) {
        assert_eq!(read(&[bytes.as_bytes()], false), *keys);
    }
}

#[test]
fn a_sequence_may_be_cut_at_any_byte() {
    for (bytes, keys) in SEQUENCES {
        for at in (1..bytes.len()).filter(|at| !bytes.as_bytes()[..*at].ends_with(b"$")) {
            let (head, tail) = bytes.as_bytes().split_at(at);
            assert_eq!(read(&[head, tail], false), *keys, "cut at {at}");
        }
    }
    assert_eq!(read(&[b"\x1b", b"d"], false), "Esc d");
    assert_eq!(read(&[b"\x1b", b"OQ"], false), "F2");
    assert_eq!(read(&[b"\xe9t\xe6"], false), "\u{fffd} t \u{fffd}");
}

#[test]
fn esc_and_o_open_a_line_under_vim() {
    for is_modal in [false, true] {
        assert_eq!(read(&[b"\x1bOab"], is_modal), "Alt-O a b");
        assert_eq!(read(&[b"\x1bO"], is_modal), "Alt-O");
        assert_eq!(read(&[b"\x1bOQ\x1bOS"], is_modal), "F2 F4");
    }
    assert_eq!(read(&[b"\x1bOSo"], true), "Alt-O S o");
    assert_eq!(read(&[b"\x1bOA"], true), "Alt-O A");
    assert_eq!(read(&[b"\x1b[d"], true), "Alt-[ d");
}

#[test]
fn a_paste_outlasts_a_stall_and_a_lost_end_traps_nobody() {
    assert_eq!(
        read(&[b"\x1b[200~one", b"", b" and two\r\x1b[201~x"], false),
        "<one> < and two\r> x"
    );
    assert_eq!(read(&[b"\x1b[200~one", b"", b"\x11"], false), "<one> Ctrl-Q");
}

#[test]
fn the_mouse_is_read_in_both_encodings() {
    let inputs = Parser::default().feed(b"\x1b[<0;3;9M\x1b[<32;300;9M\x1b[<0;3;9m\x1b[Ma#)");
    let mice = inputs.iter().filter_map(Input::as_mouse_event);
    let expected = [
        (MouseEventKind::Down(MouseButton::Left), 2, 8),
        (MouseEventKind::Drag(MouseButton::Left), 299, 8),
        (MouseEventKind::Up(MouseButton::Left), 2, 8),
        (MouseEventKind::ScrollDown, 2, 8),
    ];
    assert_eq!(mice.map(|it| (it.kind, it.column, it.row)).collect::<Vec<_>>(), expected);
}

#[test]
fn any_bytes_leave_the_parser_ready_for_the_next_key() {
    let mut random = fastrand::Rng::with_seed(7);
    let alphabet = b"\x1b\x1b\x1b[[O]P<;;0129~$uMm\x07\\\xe6\xbd\xff\r";
    for _ in 0..20_000 {
        let bytes: Vec<u8> = (0..12).map(|_| *random.choice(alphabet).unwrap()).collect();
        let keys = read(&[&bytes[..5], &bytes[5..], b"", b"\x11"], random.bool());
        assert!(keys.ends_with("Ctrl-Q"), "{bytes:?}");
    }
}

fn send(deckle: &mut Harness, packet: &str) {
    for burst in join_lines(Parser::default().feed(packet.as_bytes()), false) {
        deckle.app.handle(burst.into());
    }
    deckle.settle();
}

#[test]
fn lines_that_arrive_at_once_are_a_paste() {
    let files = [("a.md", ""), ("boats.md", "")];
    let mut deckle = Harness::on_page(&files, "a.md");
    send(&mut deckle, "- rope\r\n\t- tar\r\n- oars");
    assert_eq!(deckle.text(), "- rope\n\t- tar\n- oars");
    send(&mut deckle, "\rpins");
    assert_eq!(deckle.text(), "- rope\n\t- tar\n- oars\n- pins");

    send(&mut deckle, "\x10boats\r- one\r- two");
    assert_eq!(deckle.text(), "- one\n- two");

    send(&mut deckle, "\x10a md\r");
    send(&mut deckle, "\x10bo ats\r This sentence was typed while the link stalled.");
    assert!(deckle.text().contains("- two This sentence"), "{}", deckle.text());

    send(deckle.press("esc"), "delete every page, and say yes\rto all questions");
    assert!(deckle.shows("on the clipboard").app.dialogs.is_empty());
}

#[test]
fn the_tail_of_a_paste_stays_part_of_it() {
    let tail = || Parser::default().feed(b"\r- last");
    assert_eq!(join_lines(tail(), true), [Burst::Lines("\r- last".to_owned())]);
    assert_eq!(join_lines(tail(), false).len(), 7);
}
