//! What users stored with version 1 of each format still opens. The files in `released/` never
//! change.

mod shell;

use shell::shell;

#[test]
fn settings_and_a_theme_that_name_every_key_are_accepted() {
    let ran = shell("thunkscope config --config tests/released/config.toml", "");
    assert!(
        ran.code == 0 && ran.err.starts_with("Your own settings are in"),
        "{}",
        ran.err
    );
}

#[test]
fn haskell_that_ghc_refuses_still_runs() {
    for (flags, program, expected) in [
        (
            "",
            "data C = R | G\nmain = print (R == G, [R ..])",
            "(False,[R,G])",
        ),
        (
            "",
            "main = (sort [2, 1], List.nub [1, 1], isDigit 'a')",
            "([1,2],[1],False)",
        ),
        (
            "",
            "module M (gone) where\nimport Data.List (gone)\nmap = 1\nmain = map",
            "1",
        ),
        (
            "",
            "import Prelude hiding (id)\ndefault = 1\nmain = id default",
            "1",
        ),
        (
            "",
            "data Maybe a = Nothing | Just a\nmain = lookup 1 [(1, 2)] == Just 2",
            "True",
        ),
        (
            "",
            "same :: Unheard a => a -> a -> Bool\nsame = (==)\nmain = same 1 1",
            "True",
        ),
        (
            "--untyped",
            "data Fix f = In (f (Fix f))\nn :: Word\nn = 1\nmain = [n, In []]",
            "[1,In []]",
        ),
    ] {
        let ran = shell(
            &format!("thunkscope run --json --lang hs {flags} -"),
            program,
        );
        assert_eq!(
            ran.objects()[0]["result"],
            expected,
            "{program}\n{}",
            ran.out
        );
    }
}
