//! Finds and reads the files to check.

use ncrank_certs::Limits;
use ncrank_certs::internal::Limit;
use std::io::{self, Read};
use std::{fs, path::Path, path::PathBuf};

/// A path to check, or one that is an error already.
pub type Found = (PathBuf, io::Result<()>);

/// The path itself, or for a folder every `*.cbor` below it, in the order of their paths.
pub fn find(path: &Path) -> Vec<Found> {
    if path == "-" || !path.is_dir() {
        return vec![(path.to_owned(), Ok(()))];
    }
    let (mut found, mut folders) = (Vec::new(), vec![path.to_owned()]);
    while let Some(folder) = folders.pop() {
        if let Err(error) = list(&folder, &mut found, &mut folders) {
            found.push((folder, Err(error)));
        }
    }
    if found.is_empty() {
        found.push((path.to_owned(), Err(io::Error::other("the folder holds no .cbor file"))));
    }
    found.sort_by(|first, second| first.0.cmp(&second.0));
    found
}

/// Links to folders are not followed, as they can loop. Pipes are not read, as they can block.
fn list(folder: &Path, found: &mut Vec<Found>, folders: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let (path, kind) = entry.and_then(|entry| Ok((entry.path(), entry.file_type()?)))?;
        if kind.is_dir() {
            folders.push(path);
        } else if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("cbor")) {
            let regular = path.is_file().then_some(());
            found.push((path, regular.ok_or_else(|| io::Error::other("not a regular file"))));
        } else if kind.is_symlink() && !path.is_file() {
            super::warn(
                &path,
                "skipped this link; to check a folder behind it, name it as an argument",
            );
        }
    }
    Ok(())
}

/// Reads a file or standard input, but only one byte past the limit.
pub fn read(path: &Path, limits: &Limits) -> io::Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), limits.get(Limit::Bytes).saturating_add(1));
    if path == "-" {
        io::stdin().take(most).read_to_end(&mut bytes)?;
    } else {
        fs::File::open(path)?.take(most).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
