//! Programs that read, write to standard error and touch files, run as a script would run them.
#![cfg(unix)]

#[expect(dead_code, reason = "no JSON is read here")]
mod shell;

use std::fs;

use shell::{Ran, shell};
use tempfile::TempDir;

const REQUESTS: &str =
    "data R = ReadFile | WriteFile | AppendFile | WriteError | Arguments | Seed\n";
const ECHO: &str = r#"echo n = THEN (putStr "? ") (case primInputLine n of { NIL -> putStrLn "bye"; l -> THEN (putStr l) (echo (n + 1)) })
echo 0"#;
const MACHINES: [&str; 6] = [
    "",
    "-s graph",
    "-s normal",
    "-s parallel",
    "-s need",
    "-s heap",
];

/// A folder that holds `secret` and the folder `work`, in which the program is `p.lam`.
fn folder_with(program: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("work")).unwrap();
    fs::write(folder.path().join("secret"), "hidden").unwrap();
    fs::write(
        folder.path().join("work/p.lam"),
        format!("{REQUESTS}{program}"),
    )
    .unwrap();
    folder
}

fn run_in(folder: &TempDir, line: &str, input: &str) -> Ran {
    shell(
        &format!("cd '{}/work' && {line}", folder.path().display()),
        input,
    )
}

fn contents(folder: &TempDir, path: &str) -> Option<String> {
    fs::read_to_string(folder.path().join(path)).ok()
}

#[test]
fn every_machine_reads_the_input_to_its_end() {
    let folder = folder_with(ECHO);
    for machine in MACHINES {
        let ran = run_in(
            &folder,
            &format!("thunkscope run p.lam {machine}"),
            "a\n\nλ",
        );
        assert_eq!(
            (ran.code, ran.out.as_str()),
            (0, "? a\n? \n? λ? bye\n"),
            "{machine}"
        );
    }
    for command in ["trace", "calc", "compare -s graph -s heap"] {
        let ran = run_in(&folder, &format!("thunkscope {command} p.lam"), "word\n");
        assert!(
            ran.code == 0 && ran.out.contains("word"),
            "{command}: {}",
            ran.err
        );
    }
}

#[test]
fn a_prompt_comes_before_the_read_and_waiting_is_not_timed() {
    let folder = folder_with(r#"THEN (putStrLn "Name?") (putStr (primInputLine 0))"#);
    for machine in ["", "-s graph", "-s heap"] {
        // The answer is a copy of what has been printed by then.
        let line = format!(
            "(sleep 2; cp out seen; cat seen) | thunkscope run p.lam --timeout 1 {machine} > out"
        );
        assert_eq!(run_in(&folder, &line, "").code, 0);
        assert_eq!(contents(&folder, "work/out").unwrap(), "Name?\nName?\n");
    }
}

#[test]
fn an_endless_input_meets_a_limit() {
    let folder = folder_with("primInputLine 4000000000");
    let lines = run_in(&folder, "yes | thunkscope run p.lam --max-memory 4M", "");
    assert!(lines.code == 3 && lines.err.contains("--max-memory"));
    let one_line = run_in(
        &folder,
        "head -c 9000000 /dev/zero | thunkscope run p.lam",
        "",
    );
    assert!(one_line.code == 3 && one_line.err.contains("8 MiB"));
}

#[test]
fn standard_error_is_written_once_and_in_order() {
    let folder = folder_with(
        r#"THEN (putStrLn "a") (THEN (seq (primAsk 0 WriteError "" "b\n") (putStrLn "c")) (primTrace "d" (print (1 / 0))))"#,
    );
    for machine in MACHINES {
        let ran = run_in(&folder, &format!("thunkscope run p.lam {machine} 2>&1"), "");
        assert!(
            ran.out.starts_with("a\nb\nc\nd\nerror: division"),
            "{machine}: {}",
            ran.out
        );
    }
}

#[test]
fn arguments_follow_two_dashes() {
    let folder =
        folder_with(r#"print [snd (primAsk 0 Arguments "" ""), snd (primAsk 1 Seed "" "")]"#);
    for line in ["--seed 7 p.lam -- -x 'y z'", "--seed 7 -- p.lam -x 'y z'"] {
        let ran = run_in(&folder, &format!("thunkscope run {line}"), "");
        assert_eq!(ran.out, "(\"-x\\NULy z\\NUL\",\"7\")\n");
    }
}

#[test]
fn a_file_is_written_once_however_many_machines_go_over_it() {
    let program =
        r#"seq (primAsk 0 AppendFile "log" "x") (error (snd (primAsk 1 ReadFile "log" "")))"#;
    for command in [
        "run",
        "compare",
        "calc",
        "trace --format html -s graph -s heap",
    ] {
        let folder = folder_with(program);
        let ran = run_in(
            &folder,
            &format!("thunkscope {command} p.lam --allow-files"),
            "",
        );
        assert_eq!(ran.code, 1);
        assert_eq!(contents(&folder, "work/log").unwrap(), "x", "{command}");
    }
}

#[test]
fn only_the_command_line_allows_files() {
    let folder = folder_with(r#"primTry (primAsk 0 WriteFile "made" "x")"#);
    for machine in MACHINES {
        let ran = run_in(&folder, &format!("thunkscope run p.lam {machine}"), "");
        assert!(ran.code == 1 && ran.err.contains("only with --allow-files"));
    }
    let line = "(echo '-- thunkscope: --allow-files'; cat p.lam) > q.lam; thunkscope run q.lam";
    assert!(
        run_in(&folder, line, "")
            .err
            .contains("in the options comment")
    );
    assert_eq!(contents(&folder, "work/made"), None);
}

#[test]
fn files_are_plain_ones_beneath_the_current_folder() {
    let folder = folder_with("0");
    let setting_up = "mkdir sub; printf in > sub/f; ln -s sub/f inner; ln -s ../secret outer; \
        ln -s .. up; ln -s ../made dangling; mkfifo pipe";
    run_in(&folder, setting_up, "");
    let ask = |request: &str, path: &str| {
        let expression = format!(r#"print (primAsk 0 {request} "{path}" "x")"#);
        run_in(
            &folder,
            &format!("thunkscope run p.lam --allow-files -e '{expression}'"),
            "",
        )
    };
    let root = folder.path().canonicalize().unwrap();
    let absolute = |path: &str| root.join(path).display().to_string();
    for path in ["sub/f", "inner", "./sub/../inner", &absolute("work/sub/f")] {
        assert_eq!(ask("ReadFile", path).out, "(0,\"in\")\n");
    }
    assert!(ask("ReadFile", "missing").out.starts_with("(1,"));
    assert!(ask("ReadFile", "sub").out.starts_with("(3,"));
    let secret = absolute("secret");
    for path in [
        "../secret",
        "../made",
        "outer",
        "up/secret",
        "no/../outer",
        "dangling",
        "pipe",
        &secret,
    ] {
        for request in ["ReadFile", "WriteFile", "AppendFile"] {
            let ran = ask(request, path);
            assert!(
                ran.code == 1 && ran.err.contains("--allow-files"),
                "{request} {path}"
            );
        }
    }
    assert_eq!(contents(&folder, "secret").unwrap(), "hidden");
    assert_eq!(contents(&folder, "made"), None);
}

#[test]
fn the_library_sees_no_input_and_no_files() {
    use thunkscope::{Notation, Program, Status};
    let ending = |text: &str| {
        let program = Program::parse(&format!("{REQUESTS}{text}"), Notation::Lambda).unwrap();
        let mut evaluation = program.evaluate("graph").unwrap();
        while evaluation.step().is_some() {}
        (evaluation.status(), evaluation.result())
    };
    assert_eq!(ending(ECHO), (Some(Status::Done), Some("? bye".into())));
    assert_eq!(
        ending(r#"primAsk 0 ReadFile "Cargo.toml" """#),
        (Some(Status::Error), None)
    );
}
