use std::collections::BTreeMap;

use tempfile::TempDir;

use super::*;
use crate::refactor::{FileChange, Move};
use crate::source::{Encoding, SourceFile};

struct Fixture {
    folder: TempDir,
    journal: Journal,
}

impl Fixture {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let journal = Journal::new(&UserFolders::under(folder.path()), &folder.path().join("site"));
        let fixture = Self { folder, journal };
        for path in ["home.md", "a/one.md", "a/two.png", "old/gone.md"] {
            fixture.write(path, path);
        }
        fixture
    }

    fn fail_writes(&self, first: isize, end: isize) {
        *self.journal.disk.faults.lock().unwrap() = (first, end);
    }

    fn write(&self, path: &str, text: &str) {
        write_atomically(&self.journal.disk.root().join(path), text.as_bytes()).unwrap();
    }

    fn contents(&self) -> BTreeMap<String, Option<String>> {
        crate::refactor::tests::contents(self.journal.disk.root())
    }

    fn undo(&self) -> Result<Plan> {
        self.journal.lock()?.undo()
    }
}

fn file(path: &str, text: &str) -> SourceFile {
    SourceFile::new(path, text, Encoding::Utf8)
}

fn edit(path: &str, old: &str, new: &str) -> Plan {
    let mut plan = Plan::new("Edit");
    plan.rewrite(&file(path, old), new.to_owned());
    plan
}

fn every_kind_of_change() -> Plan {
    let mut plan = edit("home.md", "home.md", "new home");
    plan.renames = vec![Move::new("a", "b/c")];
    plan.vacated = vec!["old".to_owned()];
    plan.files.extend([
        FileChange::Edit { old: file("a/one.md", "a/one.md"), new: file("b/c/one.md", "moved") },
        FileChange::Carry(Move::new("a/two.png", "b/c/two.png")),
        FileChange::Create(file("d/e/new.md", "new")),
        FileChange::Remove { path: "old/gone.md".to_owned(), old: None },
    ]);
    plan
}

#[test]
fn a_failure_at_any_write_leaves_the_site_wholly_before_or_wholly_after() {
    let whole = Fixture::new();
    let before = whole.contents();
    whole.journal.apply(&every_kind_of_change()).unwrap();
    let after = whole.contents();
    assert_eq!(after["b/c/one.md"].as_deref(), Some("moved"));
    assert!(!after.contains_key("old") && !after.contains_key("a"));

    // One write fails; or, as after a kill, it and all that follow do.
    for (is_undo, failures) in [(false, 1), (false, 99), (true, 1), (true, 99)] {
        let mut refused = 0;
        for first in 0..9 {
            let fixture = Fixture::new();
            if is_undo {
                fixture.journal.apply(&every_kind_of_change()).unwrap();
            }
            fixture.fail_writes(first, first + failures);
            let outcome = if is_undo {
                fixture.undo().map(drop)
            } else {
                fixture.journal.apply(&every_kind_of_change())
            };
            refused += usize::from(outcome.is_err());
            let is_applied = outcome.is_ok() != is_undo;
            let expected = if is_applied { &after } else { &before };
            if failures == 1 {
                assert_eq!(&fixture.contents(), expected, "write {first}");
            }
            fixture.fail_writes(0, 0);
            fixture.journal.recover().unwrap();
            assert_eq!(&fixture.contents(), expected, "write {first}, after recovery");
            assert_eq!(fixture.undo().is_ok(), is_applied);
            assert_eq!(fixture.contents(), before);
        }
        assert_eq!(refused, 7, "the record, five changes and the commit");
    }
}

#[test]
fn a_failure_among_many_writers_takes_back_the_work_of_all() {
    let fixture = Fixture::new();
    let mut plan = Plan::new("Edit");
    for path in (0..100).map(|number| format!("many/{number}.md")) {
        fixture.write(&path, "old");
        plan.rewrite(&file(&path, "old"), "new".to_owned());
    }
    let before = fixture.contents();
    fixture.fail_writes(70, 71);
    fixture.journal.apply(&plan).unwrap_err();
    assert_eq!(fixture.contents(), before);
    fixture.journal.apply(&plan).unwrap();
    assert_eq!(
        fixture.contents().values().filter(|text| text.as_deref() == Some("new")).count(),
        100
    );
}

#[test]
fn recovery_keeps_what_was_edited_after_the_interruption() {
    let fixture = Fixture::new();
    fixture.fail_writes(3, 99);
    fixture.journal.apply(&every_kind_of_change()).unwrap_err();
    fixture.fail_writes(0, 0);
    fixture.write("home.md", "typed later");
    assert!(fixture.journal.recover().unwrap().unwrap().ends_with("home.md"));
    assert_eq!(fixture.contents()["home.md"].as_deref(), Some("typed later"));
    assert_eq!(fixture.contents()["a/one.md"].as_deref(), Some("a/one.md"));
}

#[test]
fn nothing_is_overwritten_and_nothing_leaves_the_site() {
    let fixture = Fixture::new();
    let before = fixture.contents();
    let create = |path| Plan { files: vec![FileChange::Create(file(path, ""))], ..Plan::new("") };
    let rename = |to| Plan { renames: vec![Move::new("home.md", to)], ..Plan::new("") };
    let stale = edit("home.md", "what it once held", "new");
    for plan in [stale, create("home.md"), create("../x.md"), rename("a/one.md"), rename("../x.md")]
    {
        fixture.journal.apply(&plan).unwrap_err();
        assert_eq!(fixture.contents(), before);
    }
    #[cfg(unix)]
    {
        let link = fixture.journal.disk.root().join("out");
        std::os::unix::fs::symlink(fixture.folder.path(), link).unwrap();
        fixture.journal.apply(&create("out/x.md")).unwrap_err();
    }
    assert!(!fixture.folder.path().join("x.md").exists());
}

#[test]
fn undo_stops_at_a_later_edit_until_the_step_is_skipped() {
    let fixture = Fixture::new();
    fixture.journal.apply(&edit("a/one.md", "a/one.md", "first")).unwrap();
    fixture.journal.apply(&edit("home.md", "home.md", "second")).unwrap();
    fixture.write("home.md", "typed later");
    assert_eq!(fixture.undo().unwrap_err().path.as_deref(), Some("home.md"));
    fixture.journal.lock().unwrap().skip().unwrap();
    fixture.undo().unwrap();
    assert_eq!(fixture.contents()["home.md"].as_deref(), Some("typed later"));
    assert_eq!(fixture.contents()["a/one.md"].as_deref(), Some("a/one.md"));
}

#[test]
fn plans_do_not_interleave() {
    let fixture = Fixture::new();
    let lock = fixture.journal.lock().unwrap();
    let plan = edit("home.md", "home.md", "new");
    assert_eq!(fixture.journal.apply(&plan).unwrap_err().kind(), crate::source::ErrorKind::Locked);
    lock.apply(&plan).unwrap();
}

#[test]
fn the_oldest_steps_are_forgotten() {
    let fixture = Fixture::new();
    create_private(&fixture.journal.folder).unwrap();
    for number in 1..=STEP_LIMIT as u64 {
        fs::write(fixture.journal.path(number), "").unwrap();
    }
    fixture.journal.apply(&edit("home.md", "home.md", "a")).unwrap();
    assert_eq!((fixture.journal.numbers()[0], fixture.journal.numbers().len()), (2, STEP_LIMIT));
    File::create(fixture.journal.path(199)).unwrap().set_len(BYTE_LIMIT).unwrap();
    fixture.journal.apply(&edit("home.md", "a", "b")).unwrap();
    assert_eq!(fixture.journal.numbers(), [200, 201, 202]);
}

#[test]
fn a_version_1_record_can_be_undone() {
    let record = r#"{"version":1,"title":"Move","renames":[{"from":"was.md","to":"home.md"}],
        "files":[{"from":"was.md","to":"home.md","old":"b2xk","mode":null,
        "fingerprint":"851a11def0502f2c0fee0da1776d788e"}],"made":[]}"#;
    let fixture = Fixture::new();
    let path = fixture.journal.path(1);
    write_atomically(&path, record.replace(":1,", ":2,").as_bytes()).unwrap();
    assert!(fixture.undo().unwrap_err().message.contains("newer"));
    write_atomically(&path, record.as_bytes()).unwrap();
    fixture.undo().unwrap();
    assert_eq!(fixture.contents()["was.md"].as_deref(), Some("old"));
}
