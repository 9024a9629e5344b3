//! A long-lived generator must give what a new one gives, whatever is edited.

use std::fs;
use std::sync::Arc;

use fastrand::Rng;

use super::{apply, build, contents, random_edit, random_site, seeds};
use crate::generate::{BuildOptions, Generator, PUBLISHER};
use crate::site::{Site, testing};
use crate::source::Progress;

#[test]
fn an_incremental_build_equals_a_cold_one() {
    for seed in seeds() {
        let mut random = Rng::with_seed(seed);
        let (folder, mut site) = random_site(&mut random);
        let warm = folder.path().join("warm");
        let mut generator = Generator::new(None);
        for step in 0..20 {
            let (path, text) = random_edit(&mut random, site.root());
            site = apply(&site, &path, text.as_deref());
            let incremental = build(&mut generator, &site, &warm);
            let cold = folder.path().join(format!("cold-{step}"));
            let loaded =
                Site::load(site.root(), Default::default(), PUBLISHER, &Progress::default())
                    .unwrap();
            assert_eq!(
                build(&mut Generator::new(None), &loaded, &cold).findings,
                incremental.findings
            );
            let warm = contents(&warm);
            let cold = contents(&cold);
            for name in warm.keys().chain(cold.keys()) {
                assert_eq!(
                    warm.get(name),
                    cold.get(name),
                    "{name}: seed {seed}, step {step}, after {path}"
                );
            }
        }
    }
}

fn blog(posts: usize) -> (tempfile::TempDir, Site) {
    let post =
        |number| (format!("content/posts/p{number:03}.md"), format!("# Post {number}\n\nText.\n"));
    let files: Vec<_> =
        (0..posts).map(post).chain([("deckle.yaml".into(), "title: Log".into())]).collect();
    testing::load(&files.iter().map(|(path, text)| (&**path, &**text)).collect::<Vec<_>>())
}

#[test]
fn editing_a_text_redoes_only_its_page_its_list_its_feeds_and_its_words() {
    let (folder, site) = blog(128);
    let output = folder.path().join("out");
    let mut generator = Generator::new(None);
    build(&mut generator, &site, &output);
    let before = generator.files();
    let site = apply(&site, "content/posts/p001.md", Some("# Post 1\n\nText. Seaweed.\n"));
    let built = build(&mut generator, &site, &output);
    let redone = before.iter().zip(generator.files()).filter(|(old, new)| !Arc::ptr_eq(old, new));
    // The section's list shows the page's first words.
    assert_eq!((redone.count(), built.written), (5, 5));
}

#[test]
fn a_page_that_includes_another_is_redone_only_with_it() {
    let (folder, site) = blog(3);
    let site = apply(&site, "content/all.md", Some("{{% include \"/posts/p000.md\" %}}"));
    let output = folder.path().join("out");
    let mut generator = Generator::new(None);
    build(&mut generator, &site, &output);
    let mut redone_after = |site: &Site| {
        let before = generator.made("all/index.html");
        build(&mut generator, site, &output);
        !Arc::ptr_eq(&before, &generator.made("all/index.html"))
    };
    let site = apply(&site, "content/posts/p001.md", Some("# Post 1\n\nKelp.\n"));
    assert!(!redone_after(&site));
    assert!(redone_after(&apply(&site, "content/posts/p000.md", Some("# Post 0\n\nKelp.\n"))));
    assert!(contents(&output)["all/index.html"].contains("Kelp"));
}

#[test]
fn a_resource_is_published_for_as_long_as_a_text_links_to_it() {
    let files = [("hugo.toml", ""), ("assets/chart.png", ""), ("content/a.md", "Text")];
    let (folder, mut site) = testing::load(&files);
    let output = folder.path().join("out");
    let mut generator = Generator::new(None);
    for (text, is_published) in
        [("Text", false), ("![a](/chart.png)", true), ("Now ![a](/chart.png)", true), ("", false)]
    {
        site = apply(&site, "content/a.md", Some(text));
        build(&mut generator, &site, &output);
        assert_eq!(output.join("chart.png").exists(), is_published, "{text}");
    }
}

#[test]
fn output_that_was_changed_or_removed_between_builds_is_put_right() {
    let (folder, site) = blog(2);
    let output = folder.path().join("out");
    let mut generator = Generator::new(None);
    build(&mut generator, &site, &output);
    let first = contents(&output);
    fs::write(output.join("index.html"), "scribbled").unwrap();
    fs::remove_dir_all(output.join("posts")).unwrap();
    build(&mut generator, &site, &output);
    assert_eq!(contents(&output), first);
}

#[test]
fn a_failed_build_does_not_hide_an_edit_from_the_next() {
    let (folder, site) = blog(2);
    let output = folder.path().join("out");
    let mut generator = Generator::new(None);
    build(&mut generator, &site, &output);
    let site = apply(&site, "content/posts/p000.md", Some("# Post 0\n\nSeaweed.\n"));
    let broken = apply(&site, "templates/404.html", Some("{{ nothing }}"));
    let options = BuildOptions { output: Some(output.clone()), ..BuildOptions::default() };
    assert!(generator.build(&broken, &options, &Progress::default()).is_err());
    fs::remove_file(site.root().join("templates/404.html")).unwrap();
    build(&mut generator, &site, &output);
    assert!(contents(&output)["posts/p000/index.html"].contains("Seaweed"));
}
