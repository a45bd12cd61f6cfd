//! The files that a running program reads and writes, once `--allow-files` has let it.
//!
//! It is kept to the plain files beneath one folder. A path is followed a part at a time and refused
//! as soon as it leaves, so a program cannot even learn what exists outside.

#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it reads and writes a program's files"
)]

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Component, Path, PathBuf};

use crate::term::journal::{FileAccess, FileRequest, LONGEST_TEXT, OutsideReply};

/// Does it beneath the current folder.
pub fn carry_out(request: &FileRequest) -> OutsideReply {
    match Path::new(".").canonicalize() {
        Ok(root) => carry_out_beneath(&root, request),
        Err(error) => failure(&error),
    }
}

/// `root` has no links in it.
fn carry_out_beneath(root: &Path, request: &FileRequest) -> OutsideReply {
    let refusal = |rule: &str| {
        OutsideReply::Refused(format!(
            "the program wants to {request}, but --allow-files {rule}"
        ))
    };
    if request.path.is_empty() {
        return OutsideReply::NoSuchFile;
    }
    let Some(path) = beneath(root, Path::new(&request.path)) else {
        return refusal("reaches only beneath the current folder, links included");
    };
    // Merely to open a pipe or a device may block, or have an effect.
    if path
        .metadata()
        .is_ok_and(|found| !found.is_file() && !found.is_dir())
    {
        return refusal("is only for plain files");
    }
    let done = match request.access {
        FileAccess::Read => read(&path),
        FileAccess::Write => write(
            OpenOptions::new().write(true).truncate(true),
            &path,
            &request.text,
        ),
        FileAccess::Append => write(OpenOptions::new().append(true), &path, &request.text),
    };
    done.unwrap_or_else(|error| failure(&error))
}

/// Where `path` leads from `root`, with no link left in it. `None` if it leaves `root` on the way,
/// or goes through a link that leads nowhere.
fn beneath(root: &Path, path: &Path) -> Option<PathBuf> {
    let mut reached = root.to_path_buf();
    for component in path.strip_prefix(root).unwrap_or(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = reached.pop(),
            Component::Normal(name) => reached.push(name),
            Component::RootDir | Component::Prefix(_) => return None,
        }
        if reached.is_symlink() {
            reached = reached.canonicalize().ok()?;
        }
        if !reached.starts_with(root) {
            return None;
        }
    }
    Some(reached)
}

fn read(path: &Path) -> io::Result<OutsideReply> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(LONGEST_TEXT as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > LONGEST_TEXT {
        return Ok(OutsideReply::Failed(
            "the file is larger than the limit of 8 MiB".into(),
        ));
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => OutsideReply::Done(text),
        Err(_) => OutsideReply::Failed("invalid byte sequence".into()),
    })
}

fn write(options: &mut OpenOptions, path: &Path, text: &str) -> io::Result<OutsideReply> {
    options
        .create(true)
        .open(path)?
        .write_all(text.as_bytes())?;
    Ok(OutsideReply::Done(String::new()))
}

fn failure(error: &io::Error) -> OutsideReply {
    match error.kind() {
        ErrorKind::NotFound => OutsideReply::NoSuchFile,
        ErrorKind::PermissionDenied => OutsideReply::PermissionDenied,
        other => OutsideReply::Failed(other.to_string()),
    }
}
