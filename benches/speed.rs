//! Times the built program beside other evaluators, on the programs in `benches/programs` or those
//! given.
//!
//!     cargo bench --bench speed [-- FILE…]
//!
//! A `.hs` file is also run by `runghc` and compiled by `ghc -O0`, if those are installed. A `.lam`
//! file must be one pure term, and is also reduced by the `lambda_calculus` crate.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const THUNKSCOPE: &str = env!("CARGO_BIN_EXE_thunkscope");

/// The median of five runs in seconds, or of fewer if they are slow. `None` if one fails.
fn median(mut run: impl FnMut() -> bool) -> Option<f64> {
    let mut times: Vec<f64> = Vec::new();
    while times.len() < 5 && times.iter().sum::<f64>() < 10.0 {
        let started = Instant::now();
        run().then(|| times.push(started.elapsed().as_secs_f64()))?;
    }
    times.sort_by(f64::total_cmp);
    Some(times[times.len() / 2])
}

fn succeeds(program: impl AsRef<Path>, arguments: &[&str]) -> bool {
    Command::new(program.as_ref())
        .args(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .is_ok_and(|status| status.success())
}

fn timed(program: impl AsRef<Path>, arguments: &[&str]) -> Option<f64> {
    median(|| succeeds(&program, arguments))
}

fn report(file: &Path, columns: &[(&str, Option<f64>)]) {
    let cells = columns
        .iter()
        .map(|(name, time)| time.map_or(format!("{name} -"), |time| format!("{name} {time:.3}")));
    println!(
        "{:18} {}",
        file.file_name().unwrap_or_default().display(),
        cells.collect::<Vec<_>>().join("   ")
    );
}

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = scratch.path().join(name);
        std::fs::write(&path, text).unwrap();
        path.display().to_string()
    };
    let mut files: Vec<PathBuf> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .map(PathBuf::from)
        .collect();
    let is_whole = files.is_empty();
    if is_whole {
        files = std::fs::read_dir("benches/programs")
            .unwrap()
            .map(|file| file.unwrap().path())
            .collect();
        files.sort_by_key(|file| (file.extension().map(ToOwned::to_owned), file.clone()));
    }
    let (empty, compiled) = (
        write("empty.hs", "main = print 1"),
        scratch.path().join("compiled").display().to_string(),
    );
    let start_up = timed("runghc", &[&empty]);
    for file in &files {
        let path = file.display().to_string();
        let fast = ("run", timed(THUNKSCOPE, &["run", &path]));
        match file.extension().and_then(|extension| extension.to_str()) {
            Some("hs") => {
                let interpreted = timed("runghc", &[&path])
                    .zip(start_up)
                    .map(|(whole, start_up)| whole - start_up);
                let is_built = succeeds(
                    "ghc",
                    &[
                        "-O0",
                        "-fforce-recomp",
                        "-outputdir",
                        &format!("{compiled}.d"),
                        "-o",
                        &compiled,
                        &path,
                    ],
                );
                report(
                    file,
                    &[
                        fast,
                        ("runghc", interpreted),
                        ("ghc -O0", is_built.then(|| timed(&compiled, &[])).flatten()),
                    ],
                );
            }
            Some("lam") => {
                let term = lambda_calculus::parse(
                    &std::fs::read_to_string(file).unwrap(),
                    lambda_calculus::Classic,
                )
                .ok();
                // The crate recurses on the depth of the term.
                let reduce = move || {
                    median(|| {
                        term.clone().is_some_and(|mut term| {
                            (term.reduce(lambda_calculus::NOR, 0), std::mem::forget(term)).0 > 0
                        })
                    })
                };
                let peer = std::thread::Builder::new()
                    .stack_size(4 << 30)
                    .spawn(reduce)
                    .unwrap()
                    .join()
                    .unwrap();
                report(
                    file,
                    &[
                        fast,
                        (
                            "-s normal",
                            timed(THUNKSCOPE, &["run", "-s", "normal", &path]),
                        ),
                        ("lambda_calculus", peer),
                    ],
                );
            }
            _ => report(
                file,
                &[
                    fast,
                    (
                        "-s graph",
                        timed(THUNKSCOPE, &["run", "-s", "graph", &path]),
                    ),
                    ("-s heap", timed(THUNKSCOPE, &["run", "-s", "heap", &path])),
                ],
            ),
        }
    }
    if is_whole {
        report(
            Path::new("start-up"),
            &[("run", timed(THUNKSCOPE, &["run", &empty]))],
        );
        scaling(&write);
    }
}

/// Each kind of input at one size and at ten times that.
fn scaling(write: &dyn Fn(&str, &str) -> String) {
    let lines = |n: usize| {
        (1..n).fold("f0 x = [x + 1]\n".to_string(), |text, i| {
            text + &format!("f{i} x = map (+ {i}) (f{} x)\n", i - 1)
        })
    };
    let looping =
        |n: usize| format!("fun go n = if (n == 0) 0; else go (n - 1);;\nfun main = go {n};");
    let deep = |n: usize| format!("go 0 = 0\ngo n = 1 + go (n - 1)\nmain = print (go {n})");
    let nested = |n: usize| format!("{}0{}", "succ (".repeat(n), ")".repeat(n));
    type Kind<'a> = (&'a str, &'a dyn Fn(usize) -> String, usize, &'a [&'a str]);
    let kinds: [Kind; 4] = [
        ("lines.hs", &lines, 10_000, &["type"]),
        (
            "loop.l",
            &looping,
            200_000,
            &["run", "run -s graph", "run -s heap"],
        ),
        (
            "deep.hs",
            &deep,
            100_000,
            &["run", "run -s graph", "run -s heap"],
        ),
        (
            "nested.lam",
            &nested,
            9_000,
            &["run", "run -s normal", "run -s graph"],
        ),
    ];
    for (name, text, size, commands) in kinds {
        for command in commands {
            let time = |size| {
                timed(
                    THUNKSCOPE,
                    &[
                        command.split(' ').collect(),
                        vec![write(name, &text(size)).as_str()],
                    ]
                    .concat(),
                )
            };
            report(
                Path::new(name),
                &[
                    (&format!("{command}: {size} in"), time(size)),
                    ("ten times in", time(10 * size)),
                ],
            );
        }
    }
}
