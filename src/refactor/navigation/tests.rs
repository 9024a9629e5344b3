//! Each format writes the changes that only the workstation asks for.

use super::*;
use crate::refactor::FileChange;
use crate::site::testing::load;

#[derive(Clone, Copy)]
enum Action {
    TakeOut,
    Rename,
    AddHeader,
}

/// The text of the one file that changes when the action is done to the entry titled "A".
fn text_after(files: &[(&str, &str)], action: Action) -> Result<String> {
    let (_folder, site) = load(files);
    let mut menus = site.structure().trees[0].iter();
    let entry = menus.find_map(|&menu| MenuPath::find(&site, menu, |it| it.title == "A")).unwrap();
    let plan = match action {
        Action::TakeOut => take_out(&site, &entry),
        Action::Rename => rename(&site, &entry, "New"),
        Action::AddHeader => add_header(&site, &entry, "New"),
    };
    match &plan?.files[..] {
        [FileChange::Edit { new, .. }] => Ok(new.text.clone()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_summary_keeps_the_children_of_an_entry_that_goes() {
    let files = [("deckle.yaml", "summary:\n  - title: A\n    children:\n      - title: B\n")];
    assert_eq!(text_after(&files, Action::TakeOut).unwrap(), "summary:\n  - title: B\n");
    assert_eq!(text_after(&files, Action::Rename).unwrap(), files[0].1.replace('A', "New"));
    let text = text_after(&files, Action::AddHeader).unwrap();
    assert!(text.starts_with("summary:\n  - header: New\n  - title: A\n"), "{text}");
}

#[test]
fn a_menu_keeps_track_of_parents() {
    let files = [("hugo.yaml", "menus:\n  main:\n    - name: A\n    - name: B\n      parent: A\n")];
    assert_eq!(text_after(&files, Action::TakeOut).unwrap(), "menus:\n  main:\n    - name: B\n");
    let text = text_after(&files, Action::Rename).unwrap();
    assert!(text.contains("- name: New\n      identifier: A\n"), "{text}");
    assert!(text_after(&files, Action::AddHeader).is_err());
}

#[test]
fn a_tree_of_sections_hides_and_shows_pages() {
    let files = [("a.md", "---\ntitle: A\n---\n")];
    let hidden = text_after(&files, Action::TakeOut).unwrap();
    assert_eq!(hidden, "---\ntitle: A\nhidden: true\n---\n");
    assert!(text_after(&files, Action::Rename).unwrap().contains("linkTitle: New"));
    assert!(text_after(&[("README.md", "# A")], Action::TakeOut).is_err());

    let (_folder, site) = load(&[("a.md", &hidden)]);
    let plan = add(&site, site.page_at("a.md").unwrap(), None).unwrap();
    assert!(matches!(&plan.files[..], [FileChange::Edit { new, .. }] if new.text == files[0].1));
}

#[test]
fn lazysite_edits_lines_and_removes_markup() {
    let files = [("lazysite/nav.conf", "A | /a\n  B | /b")];
    assert_eq!(text_after(&files, Action::TakeOut).unwrap(), "A\n  B | /b");
    assert_eq!(text_after(&files, Action::Rename).unwrap(), "New | /a\n  B | /b");
    assert_eq!(text_after(&files, Action::AddHeader).unwrap(), "New\nA | /a\n  B | /b");

    let files = [("templates/layout.tt", "<nav>\n  <a href=\"/a\">A</a>\n</nav>\n")];
    assert_eq!(text_after(&files, Action::TakeOut).unwrap(), "<nav>\n</nav>\n");
    assert!(text_after(&files, Action::Rename).is_err());
}
