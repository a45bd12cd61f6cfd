//! Each kind of input at one size and at ten times that, under a memory cap.

use std::path::Path;

use crate::THUNKSCOPE;
use crate::timing::{median, report};

struct Input {
    name: &'static str,
    text: fn(usize) -> String,
    size: usize,
    commands: &'static [&'static str],
}

const INPUTS: [Input; 5] = [
    Input {
        name: "lines.hs",
        text: lines,
        size: 10_000,
        commands: &["type"],
    },
    Input {
        name: "loop.l",
        text: rounds,
        size: 200_000,
        commands: &["run", "run -s graph", "run -s heap"],
    },
    Input {
        name: "deep.hs",
        text: recursion,
        size: 100_000,
        commands: &["run", "run -s graph", "run -s heap"],
    },
    Input {
        name: "nested.lam",
        text: brackets,
        size: 9_000,
        commands: &["run", "run -s normal", "run -s need", "run -s parallel"],
    },
    Input {
        name: "lets.lam",
        text: lets,
        size: 5_000,
        commands: &["run -s graph"],
    },
];

fn lines(count: usize) -> String {
    let later: String = (1..count)
        .map(|i| format!("f{i} x = map (+ {i}) (f{} x)\n", i - 1))
        .collect();
    format!("f0 x = [x + 1]\n{later}")
}

fn rounds(count: usize) -> String {
    format!("fun go n = if (n == 0) 0; else go (n - 1);;\nfun main = go {count};")
}

fn recursion(depth: usize) -> String {
    format!("go 0 = 0\ngo n = 1 + go (n - 1)\nmain = print (go {depth})")
}

fn brackets(depth: usize) -> String {
    format!("{}0{}", "succ (".repeat(depth), ")".repeat(depth))
}

fn lets(count: usize) -> String {
    let chain: String = (0..count)
        .map(|i| format!("let x{} = x{i} + 1 in\n", i + 1))
        .collect();
    format!("let x0 = 0 in\n{chain}x{count}\n")
}

pub fn measure(scratch: &Path) {
    for input in INPUTS {
        let path = scratch.join(input.name).display().to_string();
        for command in input.commands {
            let mut words = vec![THUNKSCOPE];
            words.extend(command.split(' '));
            words.push(&path);
            if command.starts_with("run") {
                words.extend(["--max-memory", "1G"]);
            }
            let time = |size| {
                std::fs::write(&path, (input.text)(size)).unwrap();
                median(&words)
            };
            report(
                &format!("{}: {command}", input.name),
                &[
                    (&format!("{} in", input.size), time(input.size)),
                    ("ten times in", time(10 * input.size)),
                ],
            );
        }
    }
}
