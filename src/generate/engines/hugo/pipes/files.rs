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
        let file = SourceFile::decode(self.source_path(source), source.bytes.to_vec())?;
        let path = source.asset_path.as_ref().unwrap_or(&source.path);
        Ok(Entry { location: Location::Asset(path.clone()), file: Arc::new(file) })
    }

    /// The site path of the asset that it came from, or else its path in the output.
    pub fn source_path<'a>(&'a self, source: &'a Source) -> &'a str {
        let asset = source.asset_path.as_ref().and_then(|path| self.asset(path).ok());
        asset.map_or(&source.path, |asset| &asset.source)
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

    fn media_type(&self, path: &str) -> Option<String> {
        Some(self.0.project.media_type_of_suffix(paths::extension(path))?.name.clone())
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
