//! Writes a file whole or not at all.

use crate::cli::failure::Failure;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{PoisonError, RwLock};

/// Held while a temporary file exists, so that Ctrl-C waits until it is renamed or removed.
static WRITING: RwLock<()> = RwLock::new(());

pub fn finish_writes_on_interrupt() {
    // Without a handler the program still works, and at worst leaves a hidden temporary file.
    _ = ctrlc::set_handler(|| {
        let _no_write_under_way = WRITING.write();
        crate::cli::console::error("\ninterrupted\n");
        std::process::exit(130);
    });
}

/// A pipe or a device such as /dev/null is written to, not replaced.
pub fn is_stream(path: &Path) -> bool {
    #[cfg(unix)]
    let is_stream = |kind| {
        std::os::unix::fs::FileTypeExt::is_fifo(&kind)
            || std::os::unix::fs::FileTypeExt::is_char_device(&kind)
    };
    #[cfg(not(unix))]
    let is_stream = |_| false;
    path == "-" || path.metadata().is_ok_and(|metadata| is_stream(metadata.file_type()))
}

pub fn write(path: &Path, bytes: &[u8], replace: bool) -> Result<(), Failure> {
    let result = match path {
        _ if path == "-" => return Ok(crate::cli::console::output(bytes)?),
        _ if is_stream(path) => std::fs::write(path, bytes),
        // A link is followed, so that the file behind it is the one replaced.
        _ => write_atomically(&path.canonicalize().unwrap_or_else(|_| path.into()), bytes, replace),
    };
    result.map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => {
            format!("{} exists; --force replaces it", path.display()).into()
        }
        _ => format!("cannot write {}: {error}", path.display()).into(),
    })
}

/// Whether the file is a picture by ncrank, which a new one may replace.
pub fn is_picture(path: &Path) -> bool {
    let mark = crate::internal::PICTURE_MARK.as_bytes();
    path.is_file() && std::fs::read(path).is_ok_and(|old| old.starts_with(mark))
}

/// Finds out before any work whether a file can be made there.
pub fn try_folder(path: &Path) -> Result<(), Failure> {
    let _writing = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    let real = path.canonicalize().unwrap_or_else(|_| path.into());
    let name_fits = match real.symlink_metadata() {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ => Ok(()),
    };
    match is_stream(path) {
        true => Ok(()),
        false => name_fits
            .and_then(|()| temporary_beside(&real).map(drop))
            .map_err(|error| format!("cannot write {}: {}", path.display(), error.kind()).into()),
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.prefix(".ncrank-").suffix(".tmp").tempfile_in(folder_of(path))
}

fn write_atomically(path: &Path, bytes: &[u8], replace: bool) -> io::Result<()> {
    let _writing = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    let mut file = temporary_beside(path)?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_data()?;
    let persisted = if replace { file.persist(path) } else { file.persist_noclobber(path) };
    persisted.map(drop).map_err(|error| error.error)
}
