//! Writes a file whole or not at all.

use crate::cli::failure::{Failure, OVER_LIMIT};
use std::io::{self, Write};
use std::path::Path;
use std::sync::{PoisonError, RwLock, mpsc};
use std::time::Instant;

/// Held while a temporary file exists, so that Ctrl-C waits until it is renamed or removed.
static WRITING: RwLock<()> = RwLock::new(());

pub fn handle_signals() {
    // Where no estimate has foreseen it, a failed allocation prints its size and then aborts.
    let (signal, always) = (signal_hook::consts::SIGABRT, std::sync::Arc::new(true.into()));
    _ = signal_hook::flag::register_conditional_shutdown(signal, OVER_LIMIT.into(), always);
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
    write_until(None, path, bytes, || replace)
}

/// `may_replace` is asked only if the file exists once the new one is ready.
pub fn write_until(
    deadline: Option<Instant>,
    path: &Path,
    bytes: &[u8],
    may_replace: impl Fn() -> bool,
) -> Result<(), Failure> {
    let result = match deadline {
        // A pipe that nobody reads blocks for ever.
        Some(deadline) if is_stream(path) => {
            let (path, bytes, (sender, receiver)) =
                (path.to_owned(), bytes.to_vec(), mpsc::channel());
            std::thread::spawn(move || sender.send(write(&path, &bytes, true)));
            match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(result) => return result,
                Err(_) => Err(io::ErrorKind::TimedOut.into()),
            }
        }
        _ if path == "-" => return Ok(crate::cli::console::output(bytes)?),
        _ if is_stream(path) => std::fs::write(path, bytes),
        // A link is followed, so that the file behind it is the one replaced.
        _ => write_atomically(
            deadline,
            &path.canonicalize().unwrap_or_else(|_| path.into()),
            bytes,
            may_replace,
        ),
    };
    result.map_err(|error| match error.kind() {
        io::ErrorKind::TimedOut => {
            Failure::new(OVER_LIMIT, format!("the time limit passed (writing {})", path.display()))
        }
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

fn write_atomically(
    deadline: Option<Instant>,
    path: &Path,
    bytes: &[u8],
    may_replace: impl Fn() -> bool,
) -> io::Result<()> {
    let _writing = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    let mut file = temporary_beside(path)?;
    for piece in bytes.chunks(1 << 22) {
        if deadline.is_some_and(|end| Instant::now() >= end) {
            return Err(io::ErrorKind::TimedOut.into());
        }
        // Linux serves a long write with huge pages, which a virtual machine gets five times as slowly.
        piece.chunks(1 << 18).try_for_each(|part| file.as_file_mut().write_all(part))?;
        // So that little is left for the disk to do after the last look at the clock.
        deadline.map_or(Ok(()), |_| file.as_file().sync_data())?;
    }
    file.as_file().sync_data()?;
    let persisted = file.persist_noclobber(path).or_else(|failed| {
        let is_same = || {
            path.metadata().is_ok_and(|old| old.len() == bytes.len() as u64)
                && std::fs::read(path).is_ok_and(|old| old == bytes)
        };
        if may_replace() || is_same() { failed.file.persist(path) } else { Err(failed) }
    });
    persisted.map(drop).map_err(|error| error.error)
}
