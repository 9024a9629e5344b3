//! Vim's keys, pressed in the whole workstation. `‸` is the cursor.
//!
//! `recorded.jsonl` holds what real vim made of each sequence. `record.py` makes it again.

use crossterm::event::{Event as Input, KeyEvent};

use super::Mode;
use crate::tui::editor::tests::{editor, marked};
use crate::tui::harness::Harness;
use crate::tui::jobs::Event;
use crate::tui::keys::Key;
use crate::tui::pane::PaneId;

fn start(text: &str) -> Harness {
    let mut deckle = Harness::on_page(&[("a.md", text), ("b.md", "## Fares\n")], "a.md");
    deckle.run("settings.keymap").type_text("vim\n");
    deckle
}

/// Presses keys that are written as in vim's manual: `cwnew<Esc>`.
fn press(deckle: &mut Harness, mut keys: &str) {
    while let Some(first) = keys.chars().next() {
        let name = keys.strip_prefix('<').and_then(|rest| Some(rest.split_once('>')?.0));
        let named = name.and_then(|name| match name {
            "CR" => Some("enter".to_owned()),
            "BS" => Some("backspace".to_owned()),
            "Del" => Some("delete".to_owned()),
            "Esc" | "Tab" | "Left" | "Right" | "Up" | "Down" => Some(name.to_owned()),
            _ => Some(format!("ctrl-{}", name.strip_prefix("C-")?)),
        });
        let (key, length) = match (named, name) {
            (Some(named), Some(name)) => (Key::parse_sequence(&named).unwrap()[0], name.len() + 2),
            _ => (super::strokes::key_of(first), first.len_utf8()),
        };
        deckle.app.handle(Event::Input(Input::Key(KeyEvent::new(key.code, key.modifiers))));
        keys = &keys[length..];
    }
}

/// Starts afresh on `before`, and gives the text after the keys.
fn after(deckle: &mut Harness, before: &str, keys: &str) -> String {
    deckle.app.vim = Default::default();
    deckle.app.memory.clipboard = Default::default();
    let document = deckle.app.document_mut().unwrap();
    document.editor = editor(before);
    document.rebase(document.saved.clone());
    deckle.app.sync();
    press(deckle, keys);
    marked(&deckle.app.document().unwrap().editor)
}

#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    let mut deckle = start("");
    let mut wrong = Vec::new();
    for (before, keys, expected) in cases {
        let result = after(&mut deckle, before, &format!("{keys}<Esc><Esc>"));
        if result != *expected {
            wrong.push(format!("{keys} on {before:?}\n  gave {result:?}\n   not {expected:?}"));
        }
    }
    assert!(wrong.is_empty(), "{} of {} differ:\n{}", wrong.len(), cases.len(), wrong.join("\n"));
}

fn check_table(table: &[[String; 3]]) {
    check(&table.iter().map(|[a, b, c]| (&**a, &**b, &**c)).collect::<Vec<_>>());
}

fn recorded() -> Vec<[String; 3]> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/tui/vim/tests/recorded.jsonl");
    std::fs::read_to_string(path)
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn keys_do_what_they_do_in_real_vim() {
    let table = recorded();
    assert!(table.len() > 300);
    check_table(&table);
}

#[test]
fn the_same_holds_below_front_matter_and_with_crlf() {
    // Line numbers count the front matter, and an emptied page has no line end to go by.
    let line_number = regex::Regex::new(r"\d(G|gg)|:[^s/]*\d|[mt]\d").unwrap();
    let is_portable =
        |[_, keys, after]: &[String; 3]| !line_number.is_match(keys) && after.contains('\n');
    let convert = |text: &str| format!("---\ntitle: A\n---\n{text}").replace('\n', "\r\n");
    let portable = recorded().into_iter().filter(is_portable);
    let table: Vec<_> = portable.map(|[a, keys, b]| [convert(&a), keys, convert(&b)]).collect();
    check_table(&table);
}

#[test]
fn what_is_left_out_is_refused_whole() {
    let sequences = "gqip gqq gqgq gwap gq} g?iw g?? =ip == =G !ipsort<CR> !!date<CR> zfap zf2j \
        zo za zc z= zug z12<CR> ZA [p ]s [i ]] [[ 2]c gx ga g; g<C-a> gp grx gRabc<Esc> ghabc<Esc> \
        Qabc<Esc> <C-w>s <C-w>o <C-w>c <C-w>5> <C-w>gf <C-\\><C-n> <C-v>jjd <C-v>jI-a<Esc> \
        <C-v>j$Ax<Esc> <C-v>2lcis<Esc> <C-v>jrx <C-v>iw~ <C-v>j:sort<CR> dit citdone<Esc> \
        cgnso<Esc> c]]ax<Esc> dvj d<C-v>j d]] dz d:3<CR> mA q:dd<CR> \"=1+1<CR>p \"%p \
        \"!cwox<Esc> @=a<CR> r<C-k>a: U K vitd Vgq vj= Vj!sort<CR> vIa<Esc> v<C-a> gq/a<CR> 潮";
    let text = "one ‸two 3\nand a tide\n\nlast\n";
    let mut deckle = start("");
    for keys in sequences.split_whitespace().chain([" i", "2 w"]) {
        let (body, end) = keys.strip_suffix("<Esc>").map_or((keys, ""), |body| (body, "<Esc>"));
        after(&mut deckle, text, body);
        let message = deckle
            .app
            .dialogs
            .message()
            .cloned()
            .unwrap_or_else(|| panic!("{keys} says nothing"))
            .1;
        assert!(message.contains("do not include"), "{keys}: {message}");
        press(&mut deckle, end);
        let app = &deckle.app;
        assert_eq!(deckle.text(), text.replace('‸', ""), "{keys}");
        assert_eq!((app.vim.mode, &*app.vim.pending), (Mode::Normal, ""), "{keys}");
        assert!(app.layout.focus == PaneId::BUFFER && app.dialogs.is_empty(), "{keys}");
    }
}

#[test]
fn a_line_that_cannot_run_says_why_and_changes_nothing() {
    let mut deckle = start("");
    for (keys, reason) in [
        (r":s/\(a\)\1/x/<CR>", r"no `\1`"),
        (r":s/a\@=/x/<CR>", r"no `\@`"),
        (r":s/\(a/x/<CR>", "not a valid pattern"),
        (":s/a/x/gc<CR>", "no flag `c`"),
        (":s/z/x/<CR>", "nothing matches `z`"),
        (":1,9d<CR>", "outside the lines 1 to 1"),
        (":'q,.d<CR>", "mark `q` is not set"),
        (":%sort<CR>", "no command for lines"),
        (":g/a/d<CR>", "no command `g/a/d`"),
        ("d/a/+1<CR>", "no offset"),
        ("\"qp", "register `q` is empty"),
        ("\".dd", "can only be read"),
    ] {
        assert_eq!(after(&mut deckle, "‸aa\n", keys), "‸aa\n", "{keys}");
        let (_, message) = deckle.app.dialogs.message().cloned().unwrap();
        assert!(message.contains(reason) && deckle.app.dialogs.is_empty(), "{keys}: {message}");
    }
}

#[test]
fn markdown_has_ways_of_its_own() {
    check(&[
        ("‸1. a\n", "2ob", "1. a\n2. b\n3. ‸b\n"),
        ("‸- \n", "ob", "- \n- ‸b\n"),
        ("* a **lo‸w tide** b\n", "ci*x", "* a **‸x** b\n"),
        ("a ‸low tide\n", "ve *", "a **‸low** tide\n"),
        ("‸潮が引く。船が出る。\n", "das", "‸船が出る。\n"),
        ("‸  a\n", "A<CR><CR>b", "  a\n\n‸b\n"),
        ("a\n‸b", "dd", "‸a"),
        ("‸a", "yyp", "a\n‸a"),
        ("‸a", "o<Esc>ib", "a\n‸b\n"),
    ]);
}

/// Vim does this only for a Ctrl-C from a terminal, so it cannot be recorded.
#[test]
fn ctrl_c_drops_the_count_of_an_insert() {
    check(&[("‸b\n", "3ia<C-c>", "‸ab\n")]);
}

#[test]
fn random_keys_never_panic_or_reach_the_front_matter() {
    let keys: Vec<&str> =
        "d c y v V g gU > < i a o O R r x J p P ~ . u <C-r> w b e ge h j k l 0 ^ $ \
        G gg { } ( ) % f t ; * # n iw aw is as ip ap i( a\" i* ma 'a `a `. gv gi \"a \"A 2 9 潮 ß \
        <Esc> <Esc> <Esc> <CR> <BS> <C-w>u <C-u> <C-o> <C-a> <Left> <Up> /.<CR> ?$<CR> zz L \
        :s/./é\\r/<CR> :%s/\\n//<CR> :m$<CR> :t.<CR> :j<CR>"
            .split_whitespace()
            .collect();
    let front = "---\ntitle: A\n---\n";
    let bodies =
        ["‸", "‸潮 (e\u{301}ß \"👩‍🚀\").\r\n\r\n  - *a*\u{3000}b\r\n", "‸\n\t潮。 \n\nİ 9\ra"];
    let mut deckle = start("");
    deckle.app.settings.keymap.retain(|it| {
        it.name == "app.back"
            || it.name == "app.command-line"
            || ["vim", "edit", "cursor", "write", "dialog"]
                .iter()
                .any(|area| it.name.starts_with(area))
    });
    let runs = std::env::var("DECKLE_SEEDS").map_or(150, |count| count.parse().unwrap());
    for seed in 0..runs {
        let mut random = fastrand::Rng::with_seed(seed);
        let sequence: String = (0..25).map(|_| keys[random.usize(..keys.len())]).collect();
        let before = [front, bodies[seed as usize % 3]].concat();
        println!("{sequence} on {before:?}");
        deckle.app.layout.focus = PaneId::BUFFER;
        deckle.app.dialogs.close_all();
        assert!(after(&mut deckle, &before, &sequence).starts_with(front));
        let editor = &mut deckle.app.document_mut().unwrap().editor;
        while editor.undo() {}
        assert_eq!(editor.text(), before.replace('‸', ""));
    }
}

#[test]
fn a_macro_that_never_fails_is_stopped_and_undone_in_one_step() {
    let mut deckle = start("");
    for keys in ["qa~h@aq", "qa@axq"] {
        let recorded = after(&mut deckle, "‸ab\n", keys).replace('‸', "");
        press(&mut deckle, "@a");
        deckle.settle().shows("did not end");
        if deckle.text() != recorded {
            press(&mut deckle, "u");
        }
        assert_eq!(deckle.text(), recorded);
    }
}

#[test]
fn a_macro_stops_where_it_leaves_the_text() {
    let mut deckle = start("");
    after(&mut deckle, "‸ edy\n", "y$@\"");
    assert!(deckle.settle().shows("left the text").app.dialogs.is_empty());
}

#[test]
fn a_macro_holds_pastes_and_keys_without_a_code() {
    let mut deckle = start("a\nb\n");
    press(&mut deckle, "qaA");
    deckle.input(Input::Paste("xy".into())).press("left").type_text("-").press("alt-j q");
    press(&mut deckle, "@a");
    assert_eq!(deckle.text(), "ax-y\nbx-y\n");
}

#[test]
fn a_search_shows_its_matches_and_esc_goes_back() {
    let mut deckle = start("ebb\nflood\nflow\n");
    deckle.type_text("d/flo").shows("1 of 2").type_text("w").shows("1 of 1").press("esc");
    assert_eq!(deckle.type_text("x").text(), "bb\nflood\nflow\n");
    deckle.type_text("/w\ngg/").press("up enter").type_text("x/").press("backspace x");
    assert_eq!(deckle.text(), "bb\nflood\nfl\n");
}

#[test]
fn one_esc_closes_completions_and_insert_mode() {
    let mut deckle = start("");
    assert_eq!(deckle.type_text("i[a](b").app.dialogs.len(), 1);
    deckle.press("esc").type_text(":w\n");
    assert_eq!(deckle.read("a.md"), "[a](b\n");
}
