//! The project's files, as the compilers read them.

use std::sync::Arc;

use crate::generate::assets::{Entry, Files, Location};
use crate::generate::engines::hugo::project::{Component, MountedFile};
use crate::generate::engines::hugo::resources::Source;
use crate::generate::engines::hugo::state::State;
use crate::source::{Error, ErrorKind, Result, SourceFile, paths};

pub struct ProjectFiles<'a>(pub &'a State);

impl ProjectFiles<'_> {
    pub fn entry(&self, source: &Source) -> Result<Entry> {
        let path = source.asset_path.as_ref().unwrap_or(&source.path).trim_start_matches('/');
        let name = self.asset(path).map_or(path, |asset| &asset.source);
        let file = SourceFile::decode(name, source.bytes.to_vec())?;
        Ok(Entry { location: Location::Asset(path.to_owned()), file: Arc::new(file) })
    }

    fn asset(&self, path: &str) -> Result<&MountedFile> {
        let found = self.0.project.find(Component::Assets, path);
        found.ok_or_else(|| Error::of(ErrorKind::NotFound, format!("there is no asset {path}")))
    }
}

impl Files for ProjectFiles<'_> {
    fn is_file(&self, file: &Location) -> bool {
        match file {
            Location::Asset(path) => self.0.project.find(Component::Assets, path).is_some(),
            Location::Site(path) => {
                self.0.site.boundary().readable(path).is_ok_and(|it| it.is_file())
            }
        }
    }

    fn read(&self, file: &Location) -> Result<Vec<u8>> {
        let real = match file {
            Location::Asset(path) => self.0.project.disk_path(self.asset(path)?)?,
            Location::Site(path) => self.0.site.boundary().readable(path)?,
        };
        std::fs::read(real).map_err(|cause| Error::io("read", file.path(), &cause))
    }

    fn read_text(&self, file: &Location) -> Result<Arc<SourceFile>> {
        match file {
            Location::Asset(path) => Ok(self.0.project.read_text(self.asset(path)?)?),
            Location::Site(path) => self.0.site.boundary().read(path).map(Arc::new),
        }
    }

    fn alias(&self, file: &Location) -> Option<Location> {
        match file {
            Location::Asset(path) => Some(Location::Site(self.asset(path).ok()?.source.clone())),
            Location::Site(path) => {
                let assets = self.0.project.files(Component::Assets);
                Some(Location::Asset(assets.iter().find(|it| it.source == *path)?.path.clone()))
            }
        }
    }

    fn canonical(&self, file: Location) -> Location {
        let boundary = self.0.site.boundary();
        if let Location::Site(path) = &file
            && let Ok(real) = boundary.readable(path)
            && let Some((root, real)) = boundary.root().to_str().zip(real.to_str())
        {
            let [root, real] = [root, real].map(|it| it.replace(std::path::MAIN_SEPARATOR, "/"));
            return Location::Site(paths::relative(&root, &real));
        }
        file
    }
}
