//! The cost of a step: taking every graph step of queens beside `ghc -O0`, and inputs at one size
//! and at ten times that, under a memory cap. The times are CPU seconds of the whole process.
//!
//!     cargo bench --bench stepping

use std::process::{Command, Stdio};

const THUNKSCOPE: &str = env!("CARGO_BIN_EXE_thunkscope");
const MEMORY_CAP: &str = "1G";

const QUEENS: &str = include_str!("stepping/queens.hs");

/// The CPU seconds of one run, from the shell's `time`. `None` if it fails.
fn cpu_seconds(command: &[&str]) -> Option<f64> {
    let script = "TIMEFORMAT='%3U %3S'; time \"$@\" > /dev/null 2>&1";
    let ran = Command::new("bash")
        .args(["-c", script, "bash"])
        .args(command)
        .stdin(Stdio::null())
        .output()
        .ok()
        .filter(|ran| ran.status.success())?;
    let times = String::from_utf8(ran.stderr).ok()?;
    times
        .split_whitespace()
        .map(|time| time.parse::<f64>().ok())
        .sum()
}

fn median(command: &[&str]) -> Option<f64> {
    let mut times = (0..5)
        .map(|_| cpu_seconds(command))
        .collect::<Option<Vec<f64>>>()?;
    times.sort_by(f64::total_cmp);
    Some(times[times.len() / 2])
}

fn stepped(strategy: &str, path: &str) -> Option<f64> {
    median(&[
        THUNKSCOPE,
        "run",
        "-s",
        strategy,
        "--max-memory",
        MEMORY_CAP,
        path,
    ])
}

fn report(what: &str, first: Option<f64>, second: Option<f64>) {
    match first.zip(second) {
        Some((first, second)) => {
            println!(
                "{what:52} {first:.3}   {second:.3}   ratio {:.1}",
                second / first
            );
        }
        None => println!("{what:52} {first:?}   {second:?}"),
    }
}

fn lets(count: usize) -> String {
    let chain: String = (0..count)
        .map(|i| format!("let x{} = x{i} + 1 in\n", i + 1))
        .collect();
    format!("let x0 = 0 in\n{chain}x{count}\n")
}

fn nested(depth: usize) -> String {
    format!("{}0{}", "succ (".repeat(depth), ")".repeat(depth))
}

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    let path_of = |name: &str| scratch.path().join(name).display().to_string();
    let write = |name: &str, text: &str| {
        std::fs::write(path_of(name), text).unwrap();
        path_of(name)
    };

    let queens = write("queens.hs", QUEENS);
    let compiled = path_of("queens");
    let by_ghc =
        cpu_seconds(&["ghc", "-O0", "-o", &compiled, &queens]).and_then(|_| median(&[&compiled]));
    report(
        "queens: ghc -O0, and -s graph",
        by_ghc,
        stepped("graph", &queens),
    );

    let scale = |name: &str, text: fn(usize) -> String, size: usize, strategy: &str| {
        let time = |size| stepped(strategy, &write(name, &text(size)));
        let what = format!("{name}, -s {strategy}: {size}, and ten times that");
        report(&what, time(size), time(10 * size));
    };
    scale("lets.lam", lets, 5000, "graph");
    scale("nested.lam", nested, 9000, "need");
    scale("nested.lam", nested, 9000, "parallel");
}
