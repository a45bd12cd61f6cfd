//! Times the stepper in a pseudo-terminal of 120 by 36, from a key to the frame that answers it.
//!
//!     cargo bench --bench app

#[cfg(unix)]
#[path = "../tests/pty/mod.rs"]
mod pty;

#[cfg(not(unix))]
fn main() {}

#[cfg(unix)]
fn main() {
    use std::time::Instant;

    use pty::Terminal;

    let timed = |terminal: &mut Terminal, keys: &str, wanted: &str| {
        let started = Instant::now();
        terminal.expect(keys, wanted);
        started.elapsed().as_secs_f64() * 1000.0
    };
    let report = |what: &str, mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        println!(
            "{what:44} median {:6.1} ms   worst {:6.1} ms",
            times[times.len() / 2],
            times[times.len() - 1]
        );
    };
    let open = |arguments: &[&str]| {
        let mut terminal = Terminal::start(arguments);
        terminal.expect("", "step 0");
        terminal.resize(120, 36);
        std::thread::sleep(std::time::Duration::from_millis(300));
        terminal
    };

    for sample in ["sharing", "fibs"] {
        let first_frame = |_| {
            let started = Instant::now();
            let mut terminal = Terminal::start(&["--sample", sample]);
            terminal.expect("", "q quit");
            started.elapsed().as_secs_f64() * 1000.0
        };
        report(
            &format!("first frame of {sample}"),
            (0..9).map(first_frame).collect(),
        );
    }

    let scratch = tempfile::tempdir().unwrap();
    let large = scratch.path().join("large.lam").display().to_string();
    std::fs::write(
        &large,
        (0..14).fold("(\\x. x * 2) 1".to_string(), |half, _| {
            format!("({half} + {half})")
        }),
    )
    .unwrap();
    for strategy in ["graph", "normal"] {
        let mut terminal = open(&[&large, "-s", strategy]);
        let times = (1..=100)
            .map(|step| timed(&mut terminal, "l", &format!("step {step}")))
            .collect();
        report(&format!("a step in 180,000 nodes, {strategy}"), times);
        terminal.leave("q");
    }

    let long = scratch.path().join("Long.hs").display().to_string();
    let definitions: String = (1..500)
        .map(|i| format!("f{i} x = map (+ {i}) (f{} x)\n", i - 1))
        .collect();
    let text = format!("{definitions}f0 x = [x]\nmain = print (f9 1) -- ");
    std::fs::write(&long, text).unwrap();
    let mut terminal = open(&[&long]);
    terminal.expect("e", "Esc");
    let times = (1..=30)
        .map(|typed| {
            std::thread::sleep(std::time::Duration::from_millis(60));
            timed(&mut terminal, "z", &"z".repeat(typed))
        })
        .collect();
    report("a key in the editor, in 500 lines", times);
    terminal.child.kill().unwrap();

    for program in ["fib.l", "search-tree.hs"] {
        let path = format!("{}/benches/programs/{program}", env!("CARGO_MANIFEST_DIR"));
        let mut terminal = open(&[&path]);
        terminal.expect(":100000", "goto 100000");
        let there = timed(&mut terminal, "\r", "step 100000");
        println!(
            "{program} as a calculation: step 100,000 in {:.1} s",
            there / 1000.0
        );
        let mut walk = |key: &str, steps: Vec<u64>| -> Vec<f64> {
            let times = steps
                .iter()
                .map(|step| timed(&mut terminal, key, &format!("step {step}")));
            times.collect()
        };
        report("  a step", walk("l", (100_001..=100_100).collect()));
        report(
            "  a step back",
            walk("h", (99_950..100_100).rev().collect()),
        );
    }

    let runs = [
        ("fib.l", 10_000_000),
        ("search-tree.hs", 3_000_000),
        ("search-tree.hs", 10_000_000_u64),
    ];
    for ((program, steps), strategy) in runs
        .into_iter()
        .flat_map(|run| [(run, "graph"), (run, "heap")])
    {
        let path = format!("{}/benches/programs/{program}", env!("CARGO_MANIFEST_DIR"));
        let mut terminal = open(&[&path, "-s", strategy, "--max-steps", &steps.to_string()]);
        if strategy == "graph" {
            terminal.expect("M", "machine step 0");
        }
        let whole = timed(&mut terminal, "G", "no end within");
        let back = (1..=40)
            .map(|back| timed(&mut terminal, "h", &format!("step {}", steps - back)))
            .collect();
        let jump = |turn: u64| {
            let step = turn * 6_180_339 % 10_000_000 * steps / 10_000_000;
            terminal.expect(&format!(":{step}"), &format!("goto {step}"));
            timed(&mut terminal, "\r", &format!("step {step}"))
        };
        let jumps = (1..=15).map(jump).collect();
        let status = std::fs::read_to_string(format!(
            "/proc/{}/status",
            terminal.child.process_id().unwrap()
        ))
        .unwrap_or_default();
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))
            .unwrap_or("unknown")
            .trim();
        println!(
            "{program} under {strategy}: {steps} steps in {:.1} s, peak memory {peak}",
            whole / 1000.0
        );
        report("  a step back", back);
        report("  a jump", jumps);
    }
}
