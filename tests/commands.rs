//! The commands, as a script would use them.

mod shell;

use serde_json::{Value, json};
use shell::shell;

#[test]
fn json_has_the_promised_fields() {
    let expected = json!({
        "status": "done", "result": "λz. z", "readings": ["I"], "reason": "normal form", "strategy": "graph",
        "steps": 6, "rules": { "unfold": 2, "beta": 4 }, "stats": { "peak_size": 14 },
    });
    assert_eq!(
        shell("thunkscope run --json -e 'S K K' -s graph", "").objects(),
        [expected]
    );
    let error = &shell("thunkscope run --json -", "x\nλy. (y").objects()[0]["error"];
    assert_eq!(
        (&error["kind"], &error["line"], &error["column"]),
        (&json!("syntax"), &json!(2), &json!(5))
    );
}

#[test]
fn a_trace_has_an_object_for_each_step_and_the_last_tells_the_end() {
    let steps = shell("thunkscope trace --json -s normal --sample sharing", "").objects();
    assert_eq!(
        steps
            .iter()
            .map(|step| step["redex"].as_str().unwrap())
            .collect::<Vec<_>>(),
        ["(λx. x + x) (2 * 3)", "2 * 3", "2 * 3", "6 + 6"]
    );
    assert_eq!(
        (&steps[2]["status"], &steps[3]["status"]),
        (&Value::Null, &json!("done"))
    );
}

#[test]
fn the_exit_code_is_the_highest_of_a_file() {
    for (input, code) in [
        ("1", 0),
        ("1\n1 / 0", 1),
        ("1 + true", 1),
        ("a = 1", 1),
        ("", 1),
        ("1 / 0\nΩ\n1", 3),
    ] {
        assert_eq!(shell("thunkscope run -", input).code, code, "{input}");
    }
    for line in [
        "run missing.lam",
        "run",
        "run -e 1 -s nope",
        "run -e 1 -s name -s value",
        "samples nope",
        "-e 1",
        "config --config missing.toml",
    ] {
        assert_eq!(shell(&format!("thunkscope {line}"), "").code, 2, "{line}");
    }
}

#[test]
fn each_limit_names_the_flag_that_raises_it() {
    for flag in ["--max-steps 10", "--timeout 0.05", "--max-memory 1M"] {
        let ran = shell(
            &format!("thunkscope run -s normal {flag} -"),
            "(\\x. x x x) (\\x. x x x)",
        );
        assert_eq!(ran.code, 3);
        assert!(
            ran.out.is_empty() && ran.err.contains(flag.split(' ').next().unwrap()),
            "{}",
            ran.err
        );
    }
}

#[test]
fn the_first_line_sets_defaults_that_flags_override() {
    let file = "-- thunkscope: -s name --church\n2";
    let strategy = |line| shell(line, file).objects()[0]["strategy"].clone();
    assert_eq!(
        (
            strategy("thunkscope run --json -"),
            strategy("thunkscope run --json -s value -")
        ),
        (json!("name"), json!("value"))
    );
    assert_eq!(shell("thunkscope run -", file).out, "λf x. f (f x)\n");
    let ran = shell("thunkscope run -", "-- thunkscope: --config x\n2");
    assert!(
        ran.code == 1 && ran.err.contains("<stdin>:1:16"),
        "{}",
        ran.err
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let ran = shell(
        "thunkscope trace -s normal --max-steps 100000 - | head -n 1",
        "(\\x. x x x) (\\x. x x x)",
    );
    assert_eq!((ran.out.lines().count(), ran.err.as_str()), (1, ""));
}

#[test]
fn control_characters_in_a_program_never_reach_the_terminal() {
    for input in ["x \x1b[31m", "( -- \x1b]0;title\x07\u{9b}", "\"\x1b[2J\""] {
        for command in ["run", "trace", "show --stage tree"] {
            let ran = shell(&format!("thunkscope {command} -"), input);
            assert!(
                !(ran.out + &ran.err).contains(['\x1b', '\x07', '\u{9b}']),
                "{command} {input:?}"
            );
        }
    }
}

#[test]
fn every_file_in_the_samples_folder_is_listed() {
    let listed = shell("thunkscope samples", "").out;
    for file in std::fs::read_dir("samples").unwrap() {
        let name = file
            .unwrap()
            .path()
            .file_stem()
            .unwrap()
            .to_string_lossy()
            .into_owned();
        assert!(
            listed
                .lines()
                .any(|line| line.split(' ').next() == Some(&name)),
            "{name}"
        );
    }
}

#[test]
fn the_picture_in_the_readme_is_the_one_that_is_exported() {
    let exported = shell("thunkscope trace --sample sharing --format svg", "").out;
    assert_eq!(
        exported,
        std::fs::read_to_string("docs/sharing.svg").unwrap()
    );
}

/// In a `console` block, each `$` line is run, and must print what follows it.
#[test]
fn the_commands_in_the_docs_print_what_the_docs_say() {
    let pages = std::fs::read_dir("docs")
        .unwrap()
        .map(|file| file.unwrap().path())
        .chain(["README.md".into()]);
    let mut checked = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text
            .split("```console")
            .skip(1)
            .filter_map(|rest| rest.split("```").next())
        {
            for (command, expected) in block
                .split("\n$ ")
                .skip(1)
                .map(|example| example.split_once('\n').unwrap_or((example, "")))
            {
                assert_eq!(
                    shell(&format!("{command} 2>&1"), "").out.trim_end(),
                    expected.trim_end(),
                    "{command} in {}",
                    page.display()
                );
                checked += 1;
            }
        }
    }
    assert!(checked >= 5, "the examples were not found");
}

#[test]
fn check_names_the_first_wrong_line_and_what_is_wrong() {
    for (flags, working, mistake, line) in [
        ("-s normal", "(\\x y. x) y z\n→ (\\w. y) z\n→β y", None, 0),
        (
            "-s normal",
            "two f x = f (f x)\n   two g a\n = (\\x. g (g x)) a\n = g (g a)",
            None,
            0,
        ),
        ("", "(\\x. x) ((\\y. y) z) -> (\\x. x) z --> z", None, 0),
        (
            "-s name",
            "(\\x. x x) (\\x. x x)\n(\\x. x x) (\\x. x x)",
            None,
            0,
        ),
        (
            "-s normal",
            "(\\x y. x) y z\n-> (\\y. y) z\n-> z",
            Some("capture"),
            2,
        ),
        (
            "-s normal",
            "(\\x. x) ((\\y. y y) z)\n(\\x. x) (z z)\nz z",
            Some("another-redex"),
            2,
        ),
        ("", "(\\x y. x) a b\na", Some("skips-steps"), 2),
        ("", "(\\x y. x) a b\n(\\y. a) b", Some("not-yet-normal"), 2),
        ("", "(\\x. x) a\na\nb", Some("already-normal"), 3),
        ("", "(\\x. x) a\nb", Some("no-step"), 2),
        ("", "(\\x. y) Ω -> (\\x. y) Ω ->b y", None, 0),
        ("", "(\\x. x) ((\\y. y) z) = (\\x. x) z =β z", None, 0),
        (
            "-s value",
            "(\\x. x) (y z) -> y z",
            Some("already-normal"),
            1,
        ),
    ] {
        let ran = shell(&format!("thunkscope check --json {flags} -"), working);
        let marking = &ran.objects()[0];
        assert_eq!(
            (
                marking["mistake"].as_str(),
                marking["error"]["line"].as_u64().unwrap_or(0),
                ran.code
            ),
            (mistake, line, mistake.is_some().into()),
            "{working}: {marking}"
        );
    }
}

#[test]
fn a_users_text_stays_text_in_every_export() {
    let program = "f (%%%) s = s %%% \"<script>\\\\ \\\" % _ & \x1b[2J\"\nmain = f (++) \"}\"";
    for (format, safe) in [
        ("html", "&lt;script&gt;"),
        ("svg", "&lt;script&gt;"),
        ("dot", r#"<script>\\\\ \\\" %"#),
        ("latex", r"\symbol{37}"),
    ] {
        for strategies in ["-s graph -s normal", "-s heap", "-s infer-w"] {
            let written = shell(
                &format!("thunkscope trace --lang hs --format {format} {strategies} -"),
                program,
            )
            .out;
            let scripts = if format == "html" { 1 } else { 0 };
            assert!(
                !written.contains('\x1b') && (written.contains(safe) || strategies != "-s heap"),
                "{format} {strategies}"
            );
            assert!(
                !matches!(format, "html" | "svg") || written.matches("<script>").count() == scripts
            );
        }
    }
}

#[test]
fn the_manual_and_the_completions_cover_every_command() {
    let (manual, completions) = (
        shell("thunkscope man", "").out,
        shell("thunkscope completions bash", "").out,
    );
    for command in ["run", "trace", "equiv", "check"] {
        assert!(
            manual.contains(&format!("THUNKSCOPE {}", command.to_uppercase()))
                && completions.contains(command)
        );
    }
}

#[test]
fn an_interrupted_run_says_how_far_it_got() {
    let endless = "spin n = if n < 0 then 0 else spin (n + 1)\nmain = do { putStrLn (replicate 70000 'x'); print (spin 0) }";
    let mut child = std::process::Command::new(env!("CARGO_BIN_EXE_thunkscope"));
    let mut child = child
        .args(["run", "--lang", "hs", "-e", endless])
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0]).unwrap();
    shell(&format!("kill -INT {}", child.id()), "");
    let ended = child.wait_with_output().unwrap();
    assert!(
        ended.status.code() == Some(3)
            && String::from_utf8_lossy(&ended.stderr).contains("interrupted after")
    );
}

#[test]
fn equiv_claims_no_difference_that_it_cannot_prove() {
    for (terms, verdict) in [
        (r#"'"a"' "CONS 'a' NIL""#, "alpha"),
        (r"2 '\f x. f (f x)'", "eta"),
        (r"3 '\f x. f (f x)'", "different"),
        (r"'\x. x + 1' '\x. x + 2'", "different"),
        ("'fix f' 'f (fix f)'", "unknown"),
        (
            "'data T = B | A\nA < B' 'data T = A | B\nA < B'",
            "different",
        ),
    ] {
        assert_eq!(
            shell(&format!("thunkscope equiv --json {terms}"), "").objects()[0]["result"],
            verdict,
            "{terms}"
        );
    }
}

#[test]
fn a_stage_reads_back_whatever_the_program_has_named() {
    for (program, result) in [
        ("(\\x. [x, 1]) 2", "[2, 1]"),
        (
            "HEAD = 3\nseq a = a\nf [CONS a b, c] = seq a + HEAD\nf [CONS 1 NIL, 0]",
            "4",
        ),
    ] {
        for stage in ["applied", "lifted", "ski", "ski-turner"] {
            assert_eq!(
                shell(
                    &format!("thunkscope show --stage {stage} - | thunkscope run -"),
                    program
                )
                .out
                .trim(),
                result,
                "{stage}"
            );
        }
    }
}

#[test]
fn a_type_error_points_at_the_odd_member_and_tells_signatures_apart() {
    for (program, message, column) in [
        (
            "x = [True, 'a', False]",
            "expected `Bool`, but found `Char`",
            12,
        ),
        (
            "x :: [Int]\nx = ['a', 2]",
            "expected `Int`, but found `Char`",
            6,
        ),
        (
            "f :: a -> a\nf x = y where\n  y :: a\n  y = x",
            "expected `a`, but found `a'`",
            7,
        ),
    ] {
        let error = &shell("thunkscope type --json --lang hs -", program).objects()[0]["error"];
        assert_eq!(
            (&error["message"], &error["column"]),
            (&json!(message), &json!(column)),
            "{program}"
        );
    }
}

#[test]
fn imp_and_turing_machines_refuse_what_is_not_for_them() {
    for (line, input, code, told) in [
        (
            "run --lang imp -s graph",
            "skip",
            2,
            "-s graph is for functional programs",
        ),
        ("run -s machine", "x := 1", 2, "--lang"),
        (
            "run --lang imp --input 1",
            "skip",
            2,
            "--input is for Turing machines",
        ),
        ("run --lang imp --state x=y", "skip", 2, "as in x=3"),
        (
            "run --lang imp",
            "x := 1\ny := 2",
            1,
            "expected `;` before `y`",
        ),
        (
            "run --lang imp",
            "while x / 2 < 1 do skip od",
            1,
            "no division",
        ),
        (
            "run --lang imp",
            "if x then skip else skip fi",
            1,
            "expected a test",
        ),
        ("run --lang tm", "start a\na 10 -> a 1 R", 1, "<stdin>:2:3"),
        ("type --lang tm", "start a", 1, "no types"),
        (
            "show --stage ski --lang imp",
            "skip",
            1,
            "only functional programs",
        ),
        ("check --lang imp", "skip", 2, "judges terms"),
    ] {
        let ran = shell(&format!("thunkscope {line} -"), input);
        assert!(
            ran.code == code && ran.err.contains(told),
            "{line}: {}",
            ran.err
        );
    }
}

#[test]
fn a_notation_from_elsewhere_is_read_or_remarked_on() {
    assert_eq!(shell("thunkscope run -", r"(\lambda x. x) y").out, "y\n");
    for (command, input, told) in [
        ("run", "(λx.xx) foo", "--letters reads it as `x x`"),
        ("run", "(λxy.x) foo bar", "--letters reads it as `x y`"),
        ("run", "(λx₁x₂.x₁x₂) a", "--letters reads it as `x₁ x₂`"),
        ("run", "(λx. x y)[y := z]", "no notation for a substitution"),
        ("run", "(x y)[z/x]", "no notation for a substitution"),
        ("run", "((lambda (x) (* x x)) 3)", "free variable"),
    ] {
        let said = shell(&format!("thunkscope {command} -"), input).err;
        assert!(said.contains(told), "{input}: {said}");
    }
    assert_eq!(
        shell("thunkscope run -", r"(\x. max x limit) bound").err,
        ""
    );
}

#[test]
fn a_no_break_space_in_the_settings_is_accepted_or_named() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let check = |text: &str| {
        std::fs::write(file.path(), text.replace('_', "\u{a0}")).unwrap();
        shell(
            &format!("thunkscope config --config {}", file.path().display()),
            "",
        )
    };
    let ran = check("[stepper]_\n__strategy_=_'normal'\n[keys]\nstep = ['right',_'f']");
    assert_eq!(ran.code, 0, "{}", ran.err);
    let ran = check("[stepper]\nstrategy = 'normal_'");
    assert!(
        ran.code == 2 && ran.err.contains("no-break space (U+00A0)"),
        "{}",
        ran.err
    );
}

#[test]
fn unify_gives_the_unifier_or_the_rule_that_fails() {
    let ran = shell(
        "thunkscope unify --json --steps -",
        "[a] = [Int]\nb = a -> a",
    );
    let solved = &ran.objects()[0];
    assert_eq!(
        solved["unifier"].to_string(),
        r#"{"a":"Int","b":"Int -> Int"}"#
    );
    assert_eq!(solved["inference"][0]["equations"], "{a ≐ Int, b ≐ a -> a}");
    let ran = shell("thunkscope unify --json -", "a = Int\n[a] = a -> a");
    let failed = &ran.objects()[0];
    assert_eq!(
        (
            ran.code,
            failed["rule"].as_str(),
            failed["error"]["line"].as_u64()
        ),
        (1, Some("Fail2"), Some(2))
    );
    for misuse in [
        "unify -s graph",
        "compare -s unify -s graph",
        "check -s unify",
    ] {
        assert_eq!(
            shell(&format!("thunkscope {misuse} -"), "a = b").code,
            2,
            "{misuse}"
        );
    }
}

#[test]
fn moving_work_about_is_not_told_as_evaluating_it() {
    let told = shell(
        r"thunkscope compare -s heap -s normal -e '(\x. x + x) (2 * 3)'",
        "",
    )
    .out;
    assert!(!told.contains("`heap` evaluates"), "{told}");
}

#[test]
fn a_turing_machine_stops_in_a_state_that_rejects() {
    let machine = "start q\nreject no\nq 1 -> no 1 R\nno _ -> q _ L";
    let ran = shell("thunkscope run --lang tm - --input 1", machine);
    assert!(
        ran.code == 1 && ran.err.contains("`no` rejects"),
        "{}",
        ran.err
    );
}
