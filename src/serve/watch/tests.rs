use std::fs;

use notify::event::Flag;

use super::*;
use crate::site::testing;

/// Takes batches until one is not empty.
fn batch(watch: &mut Watch, messages: &Receiver<Message>) -> Vec<String> {
    std::iter::from_fn(|| watch.next_batch(messages)).find(|batch| !batch.is_empty()).unwrap()
}

#[test]
fn the_nearest_mount_says_whether_events_come() {
    let mounts =
        "/dev/a / ext4 rw\nhost:/x /my\\040sites nfs4 rw\n/dev/b /my\\040sites/own xfs rw\n";
    let is_shared = |root| is_shared(Path::new(root), mounts);
    assert_eq!(["/home/a", "/my sites/a", "/my sites/own/a"].map(is_shared), [false, true, false]);
}

#[test]
fn events_and_polling_both_report_sources_and_leave_out_the_output() {
    for is_polling in [false, true] {
        let files = [("deckle.yaml", ""), ("content/a.md", ""), ("public/a.html", "")];
        let (_folder, site) = testing::load(&files);
        let root = site.root().to_owned();
        let (sender, messages) = mpsc::channel();
        let mut watch = Watch::new(site, sender, is_polling);
        for path in ["public/b.html", "content/b.md"] {
            fs::write(root.join(path), "new").unwrap();
        }
        assert_eq!(batch(&mut watch, &messages), ["content/b.md"]);
    }
}

#[test]
fn a_folder_that_came_while_events_were_lost_is_watched() {
    let (_folder, site) = testing::load(&[("deckle.yaml", ""), ("content/a.md", "")]);
    let root = site.root().to_owned();
    let (sender, messages) = mpsc::channel();
    let mut watch = Watch::new(site, sender.clone(), false);
    watch.source = None;
    fs::create_dir(root.join("content/new")).unwrap();
    sender.send(Message::Event(Ok(Event::new(EventKind::Other).set_flag(Flag::Rescan)))).unwrap();
    assert_eq!(batch(&mut watch, &messages), [""]);
    assert!(watch.source.is_some());
    fs::write(root.join("content/new/b.md"), "new").unwrap();
    assert_eq!(batch(&mut watch, &messages), ["content/new/b.md"]);
}

#[cfg(unix)]
#[test]
fn links_that_leave_the_site_or_go_in_circles_add_nothing_to_watch() {
    use std::os::unix::fs::symlink;

    let outside = tempfile::tempdir().unwrap();
    let files = [("deckle.yaml", ""), ("content/a/a.md", ""), ("content/b/b.md", "")];
    let (_folder, site) = testing::load(&files);
    let content = site.root().join("content");
    symlink(outside.path(), content.join("out")).unwrap();
    for (link, target) in [("up", ".."), ("a/b", "../b"), ("b/a", "../a"), ("c", "d"), ("d", "c")] {
        symlink(target, content.join(link)).unwrap();
    }
    let coverage = Coverage::of(&site);
    let folders: Vec<&Path> = coverage.folders().map(|(folder, _)| folder).collect();
    assert_eq!(folders, [site.root(), &content]);
    assert_eq!(coverage.site_paths(site.root(), &content.join("a/a.md")), [""]);
}
