//! Times the built program beside other evaluators, on the programs in `benches/programs` or those
//! given. The times are CPU seconds.
//!
//!     cargo bench --bench speed [-- [--steps] FILE…]
//!
//! A `.hs` file is also compiled by `ghc -O0`, if that is installed, and with `--steps` every step
//! of `graph` is taken too. A `.lam` file must be one pure term, and is also reduced by the
//! `lambda_calculus` crate.

mod scale;
mod timing;

use std::path::{Path, PathBuf};

use timing::{median, report, seconds};

const THUNKSCOPE: &str = env!("CARGO_BIN_EXE_thunkscope");

/// The benchmark runs itself with this flag, so that the crate is timed as a process too.
const AS_PEER: &str = "--as-peer";

fn main() {
    let (flags, mut files): (Vec<String>, Vec<String>) = std::env::args()
        .skip(1)
        .partition(|argument| argument.starts_with('-'));
    let has_flag = |wanted: &str| flags.iter().any(|flag| flag == wanted);
    if has_flag(AS_PEER) {
        return reduce_as_peer(&files[0]);
    }
    let scratch = tempfile::tempdir().unwrap();
    let is_whole = files.is_empty();
    if is_whole {
        files = own_programs();
    }
    for file in &files {
        let path = Path::new(file);
        let stepped = |strategy| median(&[THUNKSCOPE, "run", "-s", strategy, file]);
        let mut columns = vec![("run", median(&[THUNKSCOPE, "run", file]))];
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("hs") => {
                columns.push(("ghc -O0", compiled_by_ghc(file, scratch.path())));
                if has_flag("--steps") {
                    columns.push(("-s graph", stepped("graph")));
                }
            }
            Some("lam") => {
                let peer = std::env::current_exe().unwrap().display().to_string();
                columns.push(("-s normal", stepped("normal")));
                columns.push(("lambda_calculus", median(&[&peer, AS_PEER, file])));
            }
            _ => {
                columns.push(("-s graph", stepped("graph")));
                columns.push(("-s heap", stepped("heap")));
            }
        }
        report(&path.file_name().unwrap().to_string_lossy(), &columns);
    }
    if is_whole {
        let empty = scratch.path().join("empty.hs").display().to_string();
        std::fs::write(&empty, "main = print 1").unwrap();
        report("start-up", &[("run", median(&[THUNKSCOPE, "run", &empty]))]);
        scale::measure(scratch.path());
    }
}

/// Grouped by notation.
fn own_programs() -> Vec<String> {
    let mut paths: Vec<PathBuf> = std::fs::read_dir("benches/programs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort_by_key(|path| (path.extension().map(ToOwned::to_owned), path.clone()));
    paths
        .iter()
        .map(|path| path.display().to_string())
        .collect()
}

fn compiled_by_ghc(file: &str, scratch: &Path) -> Option<f64> {
    let objects = scratch.join("objects").display().to_string();
    let program = scratch.join("compiled").display().to_string();
    let flags = ["ghc", "-O0", "-fforce-recomp", "-outputdir", &objects];
    seconds(&[&flags[..], &["-o", &program, file]].concat())?;
    median(&[&program])
}

fn reduce_as_peer(file: &str) {
    let text = std::fs::read_to_string(file).unwrap();
    let reduce = move || {
        let mut term = lambda_calculus::parse(&text, lambda_calculus::Classic).unwrap();
        term.reduce(lambda_calculus::NOR, 0);
        // Freeing the result is no part of reducing it.
        std::mem::forget(term);
    };
    // The crate recurses on the depth of the term.
    let thread = std::thread::Builder::new().stack_size(4 << 30);
    thread.spawn(reduce).unwrap().join().unwrap();
}
