//! A state file that one run has to itself, and that a cut in power leaves whole.

use std::fs::{self, File, Metadata, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};

use crate::files::{beside, create_like, follow_links, has_other_names, is_same_file, sync_folder};

/// Long enough for a run that only feeds a few alerts to finish.
const LONGEST_WAIT: Duration = Duration::from_secs(2);
const RETRY_INTERVAL: Duration = Duration::from_millis(10);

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
        if has_other_names(&old) {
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
        Ok(()) => Ok(is_same_file(&file.metadata()?, &fs::metadata(path)?).then_some(file)),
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
    let mut file = create_like(path, model)?;
    file.lock()?;
    file.write_all(content)?;
    file.sync_all()?;
    Ok(file)
}
