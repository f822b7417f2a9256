//! The file that `-o` names. It is written beside the old one, so that a failure leaves that whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::files::{beside, create_like, follow_links, has_other_names, sync_folder};

pub(crate) struct OutputFile {
    file: File,
    /// `None` for a file that is written in place.
    draft: Option<Draft>,
}

/// It is removed unless it has been put in place.
struct Draft {
    path: PathBuf,
    target: PathBuf,
}

impl OutputFile {
    pub(crate) fn create(path: &Path) -> anyhow::Result<Self> {
        let in_place = || Ok(Self { file: File::create(path)?, draft: None });
        let old = fs::metadata(path).ok();
        match &old {
            // A device or a pipe has no content to keep, nor has what stands for an open file.
            Some(old) if !old.is_file() || path.starts_with("/dev/fd") || path == "/dev/stdout" => {
                return in_place();
            }
            // A rename would get round the file's own mode.
            Some(_) => drop(OpenOptions::new().write(true).open(path)?),
            None => {}
        }
        let target = follow_links(path)?;
        let draft = Draft { path: beside(&target, &format!("{}.new", std::process::id())), target };
        match create_like(&draft.path, old.as_ref()) {
            Ok(file) => Ok(Self { file, draft: Some(draft) }),
            // The file may be open to us where its folder is not, or have as long a name as any can.
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::PermissionDenied | ErrorKind::InvalidFilename
                ) =>
            {
                in_place()
            }
            Err(error) => Err(error.into()),
        }
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        let Some(Draft { path, target }) = &self.draft else { return Ok(()) };
        self.file.sync_all()?;
        // A rename would leave the file's other names with the old content, and fails on a file that
        // is mounted by itself.
        let has_links = fs::metadata(target).is_ok_and(|old| has_other_names(&old));
        if has_links || fs::rename(path, target).is_err() {
            fs::copy(path, target)?;
        }
        sync_folder(target);
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
