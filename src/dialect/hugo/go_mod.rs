//! What Go's files say of where a module lies: `go.mod`, a workspace file and the module cache.

use std::path::PathBuf;

use crate::source::paths;

#[derive(Default)]
pub struct GoMod {
    /// The path of the module that the file describes.
    pub name: Option<String>,
    /// Each module with its version.
    required: Vec<(String, String)>,
    replaced: Vec<(String, Replacement)>,
    /// The folders of a workspace.
    pub used: Vec<String>,
}

pub enum Replacement {
    Folder(String),
    Module { name: String, version: String },
}

impl GoMod {
    pub fn parse(text: &str) -> Self {
        let mut file = Self::default();
        let mut block = None;
        for line in text.lines() {
            let line = line.split_once("//").map_or(line, |(code, _)| code);
            let words: Vec<&str> =
                line.split_whitespace().map(|word| word.trim_matches(['"', '`'])).collect();
            match (block, &words[..]) {
                (None, [verb, "("]) => block = Some(*verb),
                (Some(_), [")"]) => block = None,
                (Some(verb), rest) => file.add(verb, rest),
                (None, [verb, rest @ ..]) => file.add(verb, rest),
                (None, []) => {}
            }
        }
        file
    }

    fn add(&mut self, verb: &str, words: &[&str]) {
        match (verb, words) {
            ("module", &[name]) => self.name = Some(name.into()),
            ("use", &[folder]) => self.used.push(folder.into()),
            ("require", &[name, version]) => self.required.push((name.into(), version.into())),
            ("replace", &[old, .., "=>", folder]) => {
                self.replaced.push((old.into(), Replacement::Folder(folder.into())));
            }
            ("replace", &[old, .., "=>", name, version]) => {
                let new = Replacement::Module { name: name.into(), version: version.into() };
                self.replaced.push((old.into(), new));
            }
            _ => {}
        }
    }

    pub fn version(&self, name: &str) -> Option<&str> {
        self.required.iter().find(|(it, _)| it == name).map(|(_, version)| version.as_str())
    }

    pub fn replacement(&self, name: &str) -> Option<&Replacement> {
        self.replaced.iter().find(|(it, _)| it == name).map(|(_, new)| new)
    }
}

/// The folders in which Hugo may keep the modules that it has downloaded. Only the user's
/// environment names them, never the site.
pub fn caches() -> Vec<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let of_user = directories::BaseDirs::new().map(|it| it.cache_dir().join("hugo_cache"));
    let temporary = match std::env::var("USER") {
        Ok(user) if !user.is_empty() => format!("hugo_cache_{user}"),
        _ => "hugo_cache".to_owned(),
    };
    let tops = [variable("HUGO_CACHEDIR"), of_user, Some(std::env::temp_dir().join(temporary))];
    tops.into_iter().flatten().map(|top| top.join("modules/filecache/modules/pkg/mod")).collect()
}

/// The real folder of one version of a module, if a cache has it.
pub fn cached(caches: &[PathBuf], name: &str, version: &str) -> Option<PathBuf> {
    let mut escaped = String::new();
    for character in format!("{name}@{version}").chars() {
        if character.is_ascii_uppercase() {
            escaped.push('!');
        }
        escaped.push(character.to_ascii_lowercase());
    }
    if escaped.split(['/', '\\']).any(|part| matches!(part, "" | "." | "..")) {
        return None;
    }
    caches.iter().find_map(|cache| {
        let folder = cache.join(&escaped).canonicalize().ok()?;
        (folder.is_dir() && folder.starts_with(paths::canonical(cache))).then_some(folder)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn directives_stand_alone_or_in_blocks() {
        let file = GoMod::parse(
            "module a.org/site\nrequire a.org/x v1.0.0 // indirect\nrequire (\n\ta.org/y v2.0.0\n)\n\
             replace a.org/x v1.0.0 => ../x\nreplace (\n a.org/y => b.org/y v3.0.0\n)\n",
        );
        assert_eq!(file.name.as_deref(), Some("a.org/site"));
        assert_eq!(
            ["a.org/x", "a.org/y"].map(|it| file.version(it).unwrap()),
            ["v1.0.0", "v2.0.0"]
        );
        assert!(
            matches!(file.replacement("a.org/x"), Some(Replacement::Folder(it)) if it == "../x")
        );
        assert!(matches!(file.replacement("a.org/y"), Some(Replacement::Module { .. })));
    }

    #[test]
    fn a_name_finds_only_what_lies_in_the_cache() {
        let folder = tempfile::tempdir().unwrap();
        for path in ["mod/a.org/!big@v1", "beside@v1"] {
            std::fs::create_dir_all(folder.path().join(path)).unwrap();
        }
        let caches = [folder.path().join("mod")];
        assert!(cached(&caches, "a.org/Big", "v1").is_some());
        assert!(cached(&caches, "a.org/Big", "v2").is_none());
        assert!(cached(&caches, "../beside", "v1").is_none());
    }
}
