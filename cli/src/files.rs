//! What it takes to put one file in the place of another, keeping its owner, mode and links.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::bail;

pub(crate) use self::system::{has_other_names, is_same_file};

const MOST_SYMBOLIC_LINKS: usize = 40;

/// A new and empty file, with the owner and mode of `model`.
pub(crate) fn create_like(path: &Path, model: Option<&Metadata>) -> io::Result<File> {
    // Whatever a run that was cut short left there may be a link to something else.
    fs::remove_file(path)
        .or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })?;
    let file = File::create_new(path)?;
    if let Some(model) = model {
        system::copy_owner(model, &file);
        file.set_permissions(model.permissions())?;
    }
    Ok(file)
}

/// Unlike `canonicalize`, this takes a link to a file that does not exist yet.
pub(crate) fn follow_links(path: &Path) -> anyhow::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_SYMBOLIC_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path.set_file_name(target),
            Err(_) => return Ok(path),
        }
    }
    bail!("cannot be read: its symbolic links form a loop")
}

pub(crate) fn beside(path: &Path, extension: &str) -> PathBuf {
    path.with_added_extension(extension)
}

/// Makes a change of name last, where the system can.
pub(crate) fn sync_folder(path: &Path) {
    let _ = File::open(path.with_file_name(".")).and_then(|folder| folder.sync_all());
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::os::unix::fs::{MetadataExt, fchown};

    pub(crate) fn is_same_file(one: &Metadata, other: &Metadata) -> bool {
        (one.dev(), one.ino()) == (other.dev(), other.ino())
    }

    pub(crate) fn has_other_names(file: &Metadata) -> bool {
        file.nlink() > 1
    }

    /// Only the superuser may give a file away, but others may still keep its group.
    pub(super) fn copy_owner(model: &Metadata, file: &File) {
        let _ = fchown(file, Some(model.uid()), Some(model.gid()))
            .or_else(|_| fchown(file, None, Some(model.gid())));
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};

    pub(crate) fn is_same_file(one: &Metadata, other: &Metadata) -> bool {
        (one.len(), one.modified().ok()) == (other.len(), other.modified().ok())
    }

    pub(crate) const fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub(super) const fn copy_owner(_: &Metadata, _: &File) {}
}
