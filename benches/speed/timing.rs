//! The CPU time of a whole process, user and system together.

use std::process::{Command, Stdio};

const MOST_RUNS: usize = 9;
/// No further run starts once this many seconds are spent.
const PATIENCE: f64 = 5.0;

/// One run, by the shell's `time`. `None` if it fails.
pub fn seconds(command: &[&str]) -> Option<f64> {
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

pub fn median(command: &[&str]) -> Option<f64> {
    let mut times: Vec<f64> = Vec::new();
    while times.len() < MOST_RUNS && times.iter().sum::<f64>() < PATIENCE {
        times.push(seconds(command)?);
    }
    times.sort_by(f64::total_cmp);
    Some(times[times.len() / 2])
}

/// One line of named times. A run that failed is a dash.
pub fn report(subject: &str, columns: &[(&str, Option<f64>)]) {
    print!("{subject:28}");
    for (name, time) in columns {
        match time {
            Some(time) => print!("   {name} {time:.3}"),
            None => print!("   {name} -"),
        }
    }
    println!();
}
