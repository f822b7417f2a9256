//! A state file that one run has to itself, and that a cut in power leaves whole.

use std::fs::{self, File, Metadata, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, bail, ensure};

/// Long enough for a run that only feeds a few alerts to finish.
const LONGEST_WAIT: Duration = Duration::from_secs(2);
const RETRY_INTERVAL: Duration = Duration::from_millis(10);
const MOST_SYMBOLIC_LINKS: usize = 40;

/// The lock is on the file itself, so it holds under each of the file's names.
pub(crate) struct StateFile {
    /// With symbolic links followed.
    path: PathBuf,
    locked: File,
}

impl StateFile {
    /// Locks the file and gives its content. If there is none, it is made with `fresh`.
    pub(crate) fn open(path: &Path, fresh: &[u8]) -> anyhow::Result<(Self, Vec<u8>)> {
        let (path, started) = (follow_links(path)?, Instant::now());
        let locked = loop {
            if let Some(file) = try_lock(&path, fresh)? {
                break file;
            }
            ensure!(started.elapsed() < LONGEST_WAIT, "is locked by another run");
            std::thread::sleep(RETRY_INTERVAL);
        };
        let mut state = Self { path, locked };
        let content = state.read().context("cannot be read")?;
        Ok((state, content))
    }

    /// Writes beside the file, and then puts that in its place.
    pub(crate) fn replace(&mut self, content: &[u8]) -> anyhow::Result<()> {
        self.try_replace(content).context("cannot be written")
    }

    fn try_replace(&mut self, content: &[u8]) -> io::Result<()> {
        let (old, new_path) = (self.locked.metadata()?, beside(&self.path, "new"));
        let new = write_locked(&new_path, content, Some(&old))?;
        if system::has_other_names(&old) {
            // A rename would leave the other names with the old state.
            sync_folder(&self.path);
            self.overwrite(content)?;
            return fs::remove_file(new_path);
        }
        fs::rename(new_path, &self.path)?;
        self.locked = new;
        sync_folder(&self.path);
        Ok(())
    }

    fn overwrite(&self, content: &[u8]) -> io::Result<()> {
        let mut file = OpenOptions::new().write(true).truncate(true).open(&self.path)?;
        file.write_all(content)?;
        file.sync_all()
    }

    /// If an overwrite was cut short, the whole of it is still beside the file.
    fn read(&mut self) -> io::Result<Vec<u8>> {
        let mut content = Vec::new();
        self.locked.read_to_end(&mut content)?;
        match fs::read(beside(&self.path, "new")) {
            Ok(whole) if whole.len() > content.len() && whole.starts_with(&content) => {
                self.overwrite(&whole).map(|()| whole)
            }
            _ => Ok(content),
        }
    }
}

/// `None` if another run has the file, or has just made or replaced it.
fn try_lock(path: &Path, fresh: &[u8]) -> anyhow::Result<Option<File>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            create(path, fresh).context("cannot be written")?
        }
        other => ensure!(
            other.context("cannot be read")?.is_file(),
            "cannot be read: it is not a regular file"
        ),
    }
    let file = File::open(path).context("cannot be read")?;
    match file.try_lock() {
        Ok(()) => Ok(system::is_same_file(&file.metadata()?, &fs::metadata(path)?).then_some(file)),
        Err(TryLockError::WouldBlock) => Ok(None),
        Err(TryLockError::Error(error)) => Err(error).context("cannot be locked"),
    }
}

/// Makes the file appear whole, unless another run is first.
fn create(path: &Path, content: &[u8]) -> io::Result<()> {
    let own_path = beside(path, &format!("{}.new", std::process::id()));
    let _locked = write_locked(&own_path, content, None)?;
    match fs::hard_link(&own_path, path) {
        // Not every file system has hard links.
        Err(error) if error.kind() != ErrorKind::AlreadyExists => fs::rename(own_path, path),
        _ => fs::remove_file(own_path),
    }
}

/// A new file on disk, with the owner and mode of `model`.
fn write_locked(path: &Path, content: &[u8], model: Option<&Metadata>) -> io::Result<File> {
    // Whatever a run that was cut short left there may be a link to something else.
    fs::remove_file(path)
        .or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })?;
    let mut file = File::create_new(path)?;
    file.lock()?;
    if let Some(model) = model {
        system::copy_owner(model, &file);
        file.set_permissions(model.permissions())?;
    }
    file.write_all(content)?;
    file.sync_all()?;
    Ok(file)
}

/// Unlike `canonicalize`, this takes a link to a file that does not exist yet.
fn follow_links(path: &Path) -> anyhow::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_SYMBOLIC_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path.set_file_name(target),
            Err(_) => return Ok(path),
        }
    }
    bail!("cannot be read: its symbolic links form a loop")
}

fn beside(path: &Path, extension: &str) -> PathBuf {
    path.with_added_extension(extension)
}

/// Makes a change of name last, where the system can.
fn sync_folder(path: &Path) {
    let _ = File::open(path.with_file_name(".")).and_then(|folder| folder.sync_all());
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::os::unix::fs::{MetadataExt, fchown};

    pub(super) fn is_same_file(one: &Metadata, other: &Metadata) -> bool {
        (one.dev(), one.ino()) == (other.dev(), other.ino())
    }

    pub(super) fn has_other_names(file: &Metadata) -> bool {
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

    pub(super) fn is_same_file(one: &Metadata, other: &Metadata) -> bool {
        (one.len(), one.modified().ok()) == (other.len(), other.modified().ok())
    }

    pub(super) const fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub(super) const fn copy_owner(_: &Metadata, _: &File) {}
}
