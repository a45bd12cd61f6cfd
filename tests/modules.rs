//! Programs of several files, and declarations that are set aside.

mod shell;

use shell::{Ran, shell};

/// Runs `thunkscope` with these arguments in a folder that holds the files.
fn among(files: &[(&str, &str)], arguments: &str) -> Ran {
    in_folder(&folder_of(files), arguments)
}

fn folder_of(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

fn in_folder(folder: &tempfile::TempDir, arguments: &str) -> Ran {
    shell(
        &format!("cd '{}' && thunkscope {arguments}", folder.path().display()),
        "",
    )
}

/// The result, or the message of the error and its hint.
fn told(ran: &Ran) -> String {
    let answer = &ran.objects()[0];
    let error = |field: &str| answer["error"][field].as_str().unwrap_or_default();
    match answer["result"].as_str() {
        Some(result) => result.into(),
        None => format!("{} | {}", error("message"), error("hint")),
    }
}

const PILE: (&str, &str) = (
    "Data/Pile.hs",
    "module Data.Pile (Pile, Side (..), none, (<+), top) where\n\
     infixl 2 <+\n\
     newtype Pile a = Pile [a]\n\
     data Side = Left | Double { depth :: Int } deriving Show\n\
     none = Pile []\n\
     Pile xs <+ x = Pile (x : xs)\n\
     top (Pile (x : _)) = x\n\
     secret = 7",
);
const ALL: (&str, &str) = (
    "All.hs",
    "module All (module Data.Pile, module All) where\nimport Data.Pile hiding (top)\ntop = 0",
);

#[test]
fn imports_and_exports_decide_what_a_name_means() {
    for (main, expected) in [
        ("import Data.Pile\nmain = top (none <+ 1 + 2)", "3"),
        (
            "import qualified Data.Pile as P\nmain :: P.Side\nmain = (P.Double 1) { P.depth = P.top (P.none P.<+ 2) }",
            "Double {depth = 2}",
        ),
        (
            "import Data.Pile (Side (..))\nimport Prelude hiding (Left)\nmain = [Left, Double 1]",
            "[Left,Double {depth = 1}]",
        ),
        ("import All\nmain = (top, depth (Double 4))", "(0,4)"),
        ("import Data.Pile hiding (top)\ntop = 5\nmain = top", "5"),
        (
            "import Data.Pile\nmain = secret",
            "`secret` is not defined | `Data.Pile` defines it, but does not export it",
        ),
        (
            "import Data.Pile\nmain = Pile []",
            "`Pile` is not a constructor | `Data.Pile` defines it, but does not",
        ),
        (
            "import Data.Pile (none)\nmain = top none",
            "`top` is not defined | `Data.Pile` exports it, but its import",
        ),
        (
            "import qualified Data.Pile as P\nmain = none",
            "`none` is not defined | did you mean `P.none`?",
        ),
        (
            "import qualified Data.Pile as P\nmain = P.map",
            "`P.map` is not defined",
        ),
        (
            "import Data.Pile (non)\nmain = 1",
            "the module `Data.Pile` does not export `non` | did you mean `none`?",
        ),
        (
            "import Data.Pile\nimport All\nmain = top",
            "`top` is ambiguous: both `Data.Pile` and `All` have one",
        ),
        (
            "import Data.Pile\ndata Side = S\nf :: Main.Side -> Int\nf _ = 1\nmain = f Left",
            "expected `Side`, but found `Data.Pile.Side`",
        ),
        (
            "import Gone\nmain = x",
            "`main` is set aside: `x` needs the module `Gone`, which is not in the library, nor at Gone.hs",
        ),
    ] {
        let answer = told(&among(&[PILE, ALL, ("m.hs", main)], "run --json m.hs"));
        assert!(answer.starts_with(expected), "{main}\n{answer}");
    }
}

#[test]
fn a_program_of_modules_runs_on_every_machine_and_at_a_stage() {
    let folder = folder_of(&[
        PILE,
        (
            "m.hs",
            "import Data.Pile\nmain = print (top (none <+ \"\"), Double 1)",
        ),
    ]);
    for arguments in ["run m.hs", "run -s heap m.hs", "run -s ski m.hs"] {
        assert_eq!(
            in_folder(&folder, arguments).out,
            "(\"\",Double {depth = 1})\n",
            "{arguments}"
        );
    }
    assert_eq!(
        in_folder(
            &folder,
            "show --stage applied m.hs -e 'top (none <+ 6)' | thunkscope run -"
        )
        .out,
        "6\n"
    );
}

#[test]
fn modules_are_found_from_the_root_that_the_name_implies_and_with_i() {
    let folder = folder_of(&[
        (
            "src/A/B.hs",
            "module A.B where\nimport A.C\nimport Lit\nb = c + lit",
        ),
        ("src/A/C.hs", "module A.C where\nc = 1"),
        (
            "lib/Lit.lhs",
            "Prose.\n\\begin{code}\nmodule Lit where\nlit = 2\n\\end{code}\nlit = 3",
        ),
    ]);
    assert_eq!(
        in_folder(&folder, "run src/A/B.hs -i src -i lib -e b").out,
        "3\n"
    );
    assert_eq!(
        in_folder(
            &folder,
            "--version >/dev/null && cd src/A && thunkscope run B.hs -e c"
        )
        .out,
        "1\n"
    );
    let without = in_folder(&folder, "run src/A/B.hs -e b");
    assert!(
        without.code == 1 && without.err.contains("nor at src/Lit.hs"),
        "{}",
        without.err
    );
    assert_eq!(in_folder(&folder, "run src/A/B.hs -i nowhere -e b").code, 2);
}

#[test]
fn a_cycle_a_wrong_name_and_a_mistake_in_a_module_are_errors_that_name_it() {
    let files = [
        ("A.hs", "module A where\nimport B"),
        ("B.hs", "module B where\nimport A"),
        ("C.hs", "module D where"),
        ("E.hs", "module E where\ne = not 1"),
    ];
    for (import, file, expected) in [
        (
            "A",
            "B.hs",
            "the imports form a cycle: `A` imports `B`, which imports `A`",
        ),
        ("C", "m.hs", "C.hs holds the module `D`, not `C`"),
        ("E", "E.hs", "expected `Bool`, but found a number"),
    ] {
        let main = format!("import {import}\nmain = 1");
        let ran = among(
            &[&files[..], &[("m.hs", &main)]].concat(),
            "run --json m.hs",
        );
        assert!(
            told(&ran).starts_with(expected) && ran.objects()[0]["error"]["file"] == file,
            "{}",
            ran.out
        );
    }
}

#[cfg(unix)]
#[test]
fn an_import_does_not_follow_a_link_out_of_its_folders() {
    let folder = folder_of(&[
        ("private/Key.hs", "module Key where\nkey = 42"),
        ("work/notes.txt", "module Notes where"),
        ("work/a.hs", "import Key\nmain = key"),
        ("work/b.hs", "import Out.Key\nmain = key"),
        ("work/c.hs", "import Notes\nmain = notes"),
        ("work/d.hs", "-- thunkscope: -i private\nmain = 1"),
    ]);
    for (target, link) in [
        ("../private/Key.hs", "Key.hs"),
        ("../private", "Out"),
        ("notes.txt", "Notes.hs"),
    ] {
        std::os::unix::fs::symlink(target, folder.path().join("work").join(link)).unwrap();
    }
    for (file, expected) in [
        ("a", "leads outside"),
        ("b", "leads outside"),
        ("c", "not lead to a .hs"),
        ("d", "'-i'"),
    ] {
        let ran = in_folder(&folder, &format!("run work/{file}.hs"));
        assert!(
            ran.code == 1 && ran.err.contains(expected) && !ran.err.contains("42"),
            "{}",
            ran.err
        );
    }
    assert_eq!(in_folder(&folder, "run work/a.hs -i private").out, "42\n");
}

/// The names that `type` gives a type, and those that it says are set aside.
fn kept_and_set_aside(program: &str) -> (Vec<String>, Vec<String>) {
    let ran = shell("thunkscope type --json --lang hs -", program);
    assert_eq!(ran.code, 0, "{program}\n{}", ran.out);
    assert_eq!(
        ran.err.matches("set aside").count(),
        1,
        "{program}\n{}",
        ran.err
    );
    let names = |field: &str| {
        ran.objects()[0][field]
            .as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect()
    };
    (names("types"), names("set_aside"))
}

/// In each program, the names that start with `no` must be set aside, and those with `ok` kept.
#[test]
fn what_needs_something_missing_is_set_aside_with_its_users_and_no_more() {
    for program in [
        "import Gone (half)\nno1 = half\nno2 = [no1]\nok = 1",
        "import Gone (F)\ndata S = C F | D\nno1 D = 1\ntype T = [S]\nno2 :: T\nno2 = []\nok = 1",
        "import Gone (F)\nclass C a where { m :: a -> F }\nno1 = m\nno2 :: C a => a -> a\nno2 x = x\nok = 1",
        "import Data.Vector\nno1 = snoc\nok = not",
        "import Data.Sequence (Seq, empty)\nimport qualified Data.Vector as V\nno1 = empty\nno2 = V.map\nok = map",
        "import Gone (R (..))\nno R {..} = unknown\nok = 1",
        "foreign import ccall \"abs\" no1 :: Int -> Int\nno2 = no1 1\nok = 1",
        "{-# LANGUAGE TemplateHaskell #-}\nno1 0 = 1\nno1 n = id $(n)\nno2 = 'id\nno3 = no1\nok = id $ 'a'",
        "{-# LANGUAGE GADTs, ViewPatterns #-}\ndata E a where\n  L :: Int -> E Int\nno1 = L\nno2 (id -> x) = x\nok = 1",
        "{-# LANGUAGE CPP #-}\n#if A\nno1 = 1\n#else\nno1 = 2\n#endif\nno2 = no1\nok = 3",
        "{-# LANGUAGE QuasiQuotes #-}\nno = [text| ) \" |]\nok = 1",
        // What would have used an instance, however far away the use is.
        "import Gone (same)\ndata T = A | B deriving Show\ninstance Eq T where x == y = same x y\n\
         okSame x y = x == y\nokOne = okSame 1 1\nokShown = show A\nokLength = length [A, B]\n\
         no1 = okSame A B\nno2 = elem [A] []\nno3 = let eq = okSame in eq (1, A) (1, B)\n\
         okAll :: Eq a => a -> [a] -> Bool\nokAll = elem\nno4 = okAll A []",
        "import Gone (t)\ndata T = A\ndata U = U [T] deriving Show\ninstance Show T where show _ = t\nno = print (U [])\nok (U ts) = length ts",
        "import Gone (z)\ndata N = Z\ninstance Num N where fromInteger = z\nno :: N\nno = 0\nok Z = 0",
    ] {
        let (kept, set_aside) = kept_and_set_aside(program);
        let words = program.split(|c: char| !c.is_alphanumeric());
        for word in words.filter(|word| !["not"].contains(word)) {
            let is_in = |names: &[String]| names.iter().any(|name| name == word);
            assert!(
                !word.starts_with("no") || is_in(&set_aside),
                "{word} is not set aside in\n{program}"
            );
            assert!(
                !word.starts_with("ok") || is_in(&kept),
                "{word} is not kept in\n{program}"
            );
        }
    }
}

#[test]
fn evaluating_what_is_set_aside_gives_the_cause() {
    let program = "import Gone (over, go)\ndata T = A\ninstance Show T where show = go\nhalf x = over x 2\nquarter = half . half\nmain = go";
    for (flags, line, expected) in [
        (
            "-e 'quarter 8'",
            4,
            "`quarter` is set aside, since it uses `half`: `over` needs the module `Gone`",
        ),
        ("", 6, "`main` is set aside: `go` needs the module `Gone`"),
        (
            "-e A",
            1,
            "`Show T` depends on what is set aside: `go` needs the module `Gone`",
        ),
        (
            "-e '[A]' --untyped",
            1,
            "`Show T` depends on what is set aside",
        ),
        (
            "-e 'generalCategory'",
            1,
            "`generalCategory` is not defined",
        ),
    ] {
        let ran = shell(
            &format!("thunkscope run --json --lang hs - {flags}"),
            program,
        );
        assert!(
            told(&ran).starts_with(expected)
                && ran.objects()[0]["error"]["line"] == line
                && ran.code == 1,
            "{}",
            ran.out
        );
    }
    let ran = shell("thunkscope run --lang hs - -e 'zip7'", "import Data.List");
    assert!(
        ran.err.contains("`zip7` is missing from this library"),
        "{}",
        ran.err
    );
}

#[test]
fn an_ordinary_mistake_is_still_an_error() {
    for (program, expected) in [
        (
            "import qualified Data.Map as M\nx = lenght",
            "`lenght` is not defined",
        ),
        ("x = 1.5 + oops", "`oops` is not defined"),
        (
            "class C a where { m :: a; m = oops }",
            "`oops` is not defined",
        ),
        (
            "{-# LANGUAGE TemplateHaskell #-}\nx = if True then 1",
            "expected `else`",
        ),
        ("x = 1.5\ny = not 1", "expected `Bool`"),
        ("x = head (Just 1)", "expected `[a]`"),
        ("main = do { putStrLn \"a\"; \"b\" }", "expected `IO "),
    ] {
        let answer = told(&shell("thunkscope type --json --lang hs -", program));
        assert!(answer.starts_with(expected), "{program}\n{answer}");
    }
}

#[test]
fn the_syntax_tree_shows_what_is_set_aside() {
    let tree = shell(
        "thunkscope show --stage tree --lang hs -",
        "import Gone\ninstance Eq T where\n  a == b = f <$> a 1.5 + b\nf = 1",
    )
    .out;
    let expected = "import Gone\ninstance Eq T\n└─ a == b =\n   └─ <$>\n      ├─ f\n      └─ +\n         ├─ apply\n";
    assert!(tree.starts_with(expected) && tree.contains("1.5"), "{tree}");
}

#[test]
fn a_type_goes_by_the_name_that_it_is_imported_under() {
    let main = (
        "Main.hs",
        "import qualified Data.Pile as P\nside = P.Double 1\n",
    );
    let ran = among(&[PILE, main], "type Main.hs");
    assert_eq!(ran.out, "side :: P.Side\n");
}

#[test]
fn a_hand_written_bool_has_its_own_order() {
    let text =
        "data Bool = True | False deriving (Eq, Ord)\nsame = True == True\nless = True < False\n";
    let files = [("Main.hs", text)];
    assert_eq!(told(&among(&files, "run Main.hs --json -e same")), "True");
    assert_eq!(told(&among(&files, "run Main.hs --json -e less")), "True");
}

#[test]
fn a_lazy_field_under_strict_data_sets_only_its_type_aside() {
    let text = "{-# LANGUAGE StrictData #-}\ndata T = T ~Int\n\
                data R = R { (%%) :: Int } deriving Show\nmain = print (R 1)\n";
    let ran = among(&[("Main.hs", text)], "run Main.hs --json");
    assert_eq!(told(&ran), "R {(%%) = 1}");
}
