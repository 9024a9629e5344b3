use std::fs;
use std::path::Path;

use super::{Permission, Writer, clean};

fn start(folder: &Path, files: &[&str], text: &str) -> Writer {
    let writer = Writer::open(folder, files, Permission::Usual).unwrap();
    for file in files {
        writer.write(file, text.as_bytes()).unwrap();
    }
    writer
}

fn build(folder: &Path, files: &[&str], text: &str) {
    start(folder, files, text).commit(files).unwrap();
}

#[test]
fn what_a_killed_build_wrote_is_removed_by_the_next_and_by_clean() {
    for has_earlier_build in [false, true] {
        let temporary = tempfile::tempdir().unwrap();
        let folder = temporary.path().join("public");
        if has_earlier_build {
            build(&folder, &["index.html"], "old");
        }
        start(&folder, &["draft/index.html", "index.html"], "new").abandon();
        assert!(folder.join("draft/index.html").exists());
        build(&folder, &["index.html"], "old");
        assert!(!folder.join("draft").exists());
        start(&folder, &["draft/index.html", "index.html"], "new").abandon();
        clean(&folder).unwrap();
        assert!(!folder.exists());
    }
}

#[test]
fn a_killed_build_does_not_claim_a_file_that_it_never_replaced() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("CNAME"), "mine").unwrap();
    start(folder.path(), &["CNAME", "index.html"], "new").abandon();
    clean(folder.path()).unwrap();
    assert_eq!(fs::read_to_string(folder.path().join("CNAME")).unwrap(), "mine");
}

#[test]
fn the_old_style_sheet_stays_until_every_page_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    build(folder.path(), &["index.html", "old.css"], "old");
    let files = ["index.html", "new.css"];
    let writer = start(folder.path(), &files, "new");
    fs::remove_dir_all(folder.path().join(super::writer::STAGING)).unwrap();
    assert!(writer.commit(&files).is_err());
    assert_eq!(fs::read_to_string(folder.path().join("index.html")).unwrap(), "old");
    assert!(folder.path().join("old.css").exists());
    build(folder.path(), &files, "new");
    assert!(!folder.path().join("old.css").exists());
}

#[test]
fn a_failed_build_puts_the_record_back() {
    let folder = tempfile::tempdir().unwrap();
    build(folder.path(), &["index.html"], "old");
    drop(start(folder.path(), &["index.html", "pier.html"], "new"));
    assert_eq!(super::record::read(folder.path()).unwrap().unwrap(), ["index.html"]);
}
