//! Loading: what each notation reads, and the errors that it gives.

use proptest::prelude::*;

use super::{Checking, Encoding, Input, LoadOptions, Stage, load, translate};
use crate::export::text;
use crate::runnable::Runnable;
use crate::scene::{Outline, Terms};
use crate::term::DefinitionId;
use crate::term::{Atom, Node, Notation, Term};
use crate::testing::{
    DECLARATIONS, evaluate, loaded, program, rich_term, seeded, told, try_program,
};
use crate::types::Body;

fn printed(term: &Term) -> String {
    Outline::whole(&Terms(&program("1")), term, None, 1 << 20)
        .unwrap()
        .plain(Outline::ROOT)
}

/// The term's structure with everything spelled out, by other means than the printer's.
fn structure(term: &Term) -> String {
    let label = match term.node() {
        Node::Var(name) => name.to_string(),
        Node::Atom(Atom::Con(constructor)) => constructor.name.to_string(),
        Node::Atom(atom) => format!("{atom:?}"),
        Node::App(_) => "@".into(),
        Node::Lam(lambda, _) => format!("λ{}", lambda.parameter),
        Node::Form(form) => match form.shape.as_match() {
            Some(matcher) => format!(
                "{:?}",
                matcher
                    .clauses
                    .iter()
                    .map(|clause| (&clause.patterns, &clause.binders))
                    .collect::<Vec<_>>()
            ),
            None => format!("{:?}", form.shape.kind),
        },
    };
    format!(
        "({label}{})",
        term.node()
            .children()
            .iter()
            .map(structure)
            .collect::<String>()
    )
}

fn read(text: &str) -> Vec<String> {
    program(text)
        .entries
        .iter()
        .map(|entry| printed(&entry.term))
        .collect()
}

fn complaint(text: &str) -> String {
    let error = try_program(text, Encoding::BuiltIn).unwrap_err();
    format!(
        "{}: {}",
        &text[error.span.start as usize - 1..error.span.end as usize - 1],
        error.message
    )
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn printing_then_parsing_is_the_identity(text in rich_term()) {
        let term = program(&format!("{DECLARATIONS}{text}")).entries[0].term.clone();
        let again = program(&format!("{DECLARATIONS}{}", printed(&term)));
        prop_assert_eq!(structure(&again.entries[0].term), structure(&term), "{}", printed(&term));
    }

    #[test]
    fn a_jumble_of_tokens_is_read_or_refused_with_a_place(tokens in prop::collection::vec(prop::sample::select(vec![
        "let", "rec", "in", "if", "then", "else", "case", "of", "data", "T", "x", "f", "1", "-", "-1", "=", "+", "\\", ".", "->", ";", "|", ",", "(", ")",
        "[", "]", "{", "}", "\n", "\n ", "'", "\"", "λ", "CONS", "é", "where", "#1", ":", "[]", "~", "a-b", "2nd", "case_Bool", "True",
    ]), 0..14)) {
        let text = tokens.join(" ");
        if let Err(error) = try_program(&text, Encoding::BuiltIn) {
            prop_assert!(error.span.start >= 1 && error.span.end as usize <= text.len() + 1, "{:?}", error);
        }
    }
}

#[test]
fn operators_group_as_the_manual_says() {
    assert_eq!(
        read("((1 - 2) - (3 * (4 ** (5 ** 6))) < 7) || (a && b)"),
        ["1 - 2 - 3 * 4 ** 5 ** 6 < 7 || a && b"]
    );
    assert_eq!(
        read("+ 1 (- x 1)\n(* 2)\nf (-4)\nf -4\n(- 4)\n3 * -4"),
        [
            "1 + (x - 1)",
            "(* 2)",
            "f (-4)",
            "f - 4",
            "(- 4)",
            "3 * (-4)"
        ]
    );
    assert_eq!(read("f \\x. x \\y. y"), ["f (λx. x (λy. y))"]);
}

#[test]
fn items_end_where_the_manual_says() {
    assert_eq!(
        read("f (a\nb)\ng\n  c\nif x = 0 then 1 else 2"),
        ["f (a b)", "g c", "if x == 0 then 1 else 2"]
    );
    assert_eq!(
        read("let a = 1;\nb = 2\nin a\nc"),
        ["let a = 1 in let b = 2 in a", "c"]
    );
    assert_eq!(
        read("let a = 1;\na\nlet b = 2 in\nb"),
        ["a", "let b = 2 in b"]
    );
    assert_eq!(
        read("let a = 1\n    b = 2\nin a"),
        ["let a = 1 in let b = 2 in a"]
    );
    assert_eq!(read("let a = 1; b = 2;\na + b;"), ["a + b"]);
}

#[test]
fn a_let_is_recursive_only_if_its_name_would_be_free() {
    assert_eq!(
        read("let f = f in f\nlet succ = succ in succ\n\\f. let f = f in f"),
        [
            "letrec f = f in f",
            "let succ = succ in succ",
            "λf. let f = f in f"
        ]
    );
}

#[test]
fn the_users_names_win() {
    let result = |text| told(&evaluate(&program(text), "normal", 100));
    assert_eq!(result("K = 7\nK + 1"), "8");
    assert_eq!(result("0 = \\f x. x\nsucc = \\n. n\nsucc 0"), "λf x. x");
    assert_eq!(result("(\\if. if 1 2) (+)"), "3");
    assert_eq!(result("true = 5\n(\\true. true) 6 + true"), "11");
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, expected) in [
        ("f (g (x)", "(: this `(` is never closed"),
        ("[a, b)", "[: this `[` is closed by `)`"),
        (
            "\\x",
            "x: expected `.` after the parameters, but nothing follows",
        ),
        ("1 < 2 < 3", "<: `<` cannot follow `<` without brackets"),
        ("* + 1 2 3", "+: `+` follows `*` with nothing between"),
        ("if x 1 2", "if: this `if` has no `then`"),
        ("if x then 1", "1: expected `else`, but nothing follows"),
        ("a = 1\na = 2", "a: `a` is defined twice"),
        (
            "f x = x\n g y = y",
            "g: this line looks like a definition, but it continues the line before",
        ),
        (
            "f 0 = 1\nf a b = 2",
            "f: the equations of `f` have different numbers of parameters",
        ),
        ("\\(Node a b). a", "Node: `Node` is not a constructor"),
        ("\\[a, a]. a", "a: `a` is bound twice in these patterns"),
        ("x $ y", "$: the character `$` has no meaning here"),
    ] {
        assert_eq!(complaint(text), expected);
    }
}

#[test]
fn church_encodings_compute_what_the_built_ins_do() {
    let programs = [
        "7 / 2",
        "6 / 3",
        "sqrt 10",
        "if 2 /= 3 && 3 >= 3 then 4 else 5",
        "HEAD (TAIL (CONS 1 (CONS 2 NIL)))",
        "if ISNIL (TAIL (CONS 1 NIL)) then 2 else 3",
        "fact 0 = 1\nfact n = n * fact (n - 1)\nfact 3",
        "data T = L | N a b\nsize L = 1\nsize (N a b) = size a + size b\nsize (N (N L L) L)",
        "sum NIL = 0\nsum (CONS h t) = h + sum t\nsum (CONS 2 (CONS 3 NIL))",
        "letrec e = \\n. if iszero n then 1 else o (pred n); o = \\n. if iszero n then 2 else e (pred n) in e 3",
        "(\\k. snd [k, k + 1]) 2",
        "case [2, true] of { [1, _] -> 1; [n, false] -> n; [n, true] -> n + 1 }",
    ];
    for source in programs {
        let expected = told(&evaluate(&program(source), "graph", 10_000));
        let encoded = try_program(source, Encoding::Church).unwrap();
        let input = Input::new("test.lam", source, Notation::Lambda);
        let (staged, _) = translate(&input, &mut input.sources(), Stage::Church).unwrap();
        for pure in [encoded, program(&text::program(&staged).unwrap())] {
            assert_eq!(
                evaluate(&pure, "graph", 100_000).answer().unwrap().readings[0],
                expected,
                "{source}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn random_bytes_and_mangled_samples_never_panic_a_parser(
        sample in prop::sample::select(crate::samples::SAMPLES.iter().collect::<Vec<_>>()),
        noise in prop::collection::vec(any::<u8>(), 0..40),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..6usize, prop::sample::select(vec!["", "(", "λ", "𝑥", "\u{200b}", "::", "\n", "{-", "'", "→", "^", "fun ", " = ", "\t"])), 1..5),
        manner in 0..4u8,
    ) {
        let mut bytes = if manner == 0 { noise } else { sample.text.into() };
        for (place, length, new) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), new.bytes());
        }
        let Ok(text) = crate::source::decode(&bytes) else { return Ok(()) };
        let input = Input { is_in_letters: manner == 1, is_worked: manner == 2, ..Input::new("test", &text, sample.notation()) };
        let mut sources = input.sources();
        if let Err(error) = load(&input, &mut sources, LoadOptions::default()) {
            prop_assert!(error.render("error", &sources, false).starts_with("error"));
        }
    }
}

/// The notations that no sample is in, and Haskell with classes.
const OTHER_TEXTS: &[(Notation, &str)] = &[
    (
        Notation::Lambda,
        "let id = \\x -> x\n\neval one :\n  id a\n  =d> (\\x -> x) a\n  =b:s> a\n",
    ),
    (Notation::Lambda, "a -> [a] = Bool -> c, (d, e) = c"),
    (
        Notation::Lambda,
        "2nd = λx y y; case_Bool True of {True → #1; False → Nil} where #1 = 1.5 : Nil",
    ),
    (
        Notation::Imp,
        "while x <= 3 do (x := x + 1; if x = 2 then skip else y := x end)",
    ),
    (
        Notation::Turing,
        "δ(q0, 1) = (q0, 0, R)\nδ(q0, □) = (q1, 1, S)\n",
    ),
    (Notation::Turing, "0 1 0 r 0 ; on\n0 * * * halt\n"),
    (
        Notation::Haskell,
        "class Eq a => C a b | a -> b where { c :: a -> b }\nnewtype N a = N [a] deriving (Eq, Functor, Read)\n\
        instance C (N Int) Int where c _ = 1\nderiving instance Show a => Show (N a)\ndefault (Int)\nmain = do { Just x <- pure (Just 1.5); print (x, c (N [1 :: Int])) }",
    ),
];

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn mangled_text_in_the_books_notations_or_with_classes_never_panics(
        (notation, text) in prop::sample::select(OTHER_TEXTS),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..5usize, prop::sample::select(vec!["", "(", ")", " a", " N", "=>", "->", "=", ";", ",", "\n", " where ", "#", "δ"])), 1..3),
    ) {
        let mut characters: Vec<char> = text.chars().collect();
        for (place, length, new) in edits {
            let start = place.index(characters.len() + 1);
            characters.splice(start..characters.len().min(start + length), new.chars());
        }
        let input = Input::new("test", &String::from_iter(characters), notation);
        let mut sources = input.sources();
        Runnable::doubts(&input);
        let as_program = Runnable::load(&input, &mut sources, LoadOptions::default()).err();
        let as_problem = Runnable::load_problem(&input, &mut sources).err();
        for error in as_program.into_iter().chain(as_problem) {
            prop_assert!(error.render("error", &sources, false).starts_with("error"));
        }
    }
}

#[test]
fn letters_are_read_apart_only_with_a_note() {
    for (text, expected, flag) in [
        ("(λx.xx)(λy.y)", "(λx. x x) (λy. y)", "--words"),
        ("SKK", "S K K", "--words"),
        ("λx₁x₂.x₂x₁x₁", "λx₁ x₂. x₂ x₁ x₁", "--words"),
        ("λxy.xy", "λxy. xy", "--letters"),
        ("\\xs y. x", "λxs y. x", "--letters"),
        ("\\xs. xs", "λxs. xs", ""),
        (
            "fun = 1\n\\lambda x. fun lambda",
            "λlambda x. fun lambda",
            "",
        ),
    ] {
        let mut input = Input::new("test.lam", text, Notation::Lambda);
        let note = input.choose_letters().unwrap_or_default();
        assert_eq!(
            printed(
                &loaded(&input, Encoding::BuiltIn, Checking::Untyped)
                    .unwrap()
                    .entries[0]
                    .term
            ),
            expected
        );
        assert!(
            note.contains(flag) && note.is_empty() == flag.is_empty(),
            "{text}: {note}"
        );
    }
}

/// A definition of the library is typed only when a program reaches it, so this reaches them all.
#[test]
fn the_whole_library_is_well_typed() {
    let modules = crate::stdlib::FILES
        .iter()
        .map(|file| file.name())
        .filter(|name| crate::stdlib::has_module(name));
    let text: String = modules
        .map(|name| format!("import qualified {name}\n"))
        .collect();
    let input = Input::new("all.hs", &text, Notation::Haskell);
    let mut faults = Vec::new();
    for has_plain_types in [false, true] {
        let mut sources = input.sources();
        let options = LoadOptions {
            checking: Checking::Deferred,
            has_plain_types,
            ..LoadOptions::default()
        };
        let loaded = load(&input, &mut sources, options).unwrap();
        let mut checker = loaded.checker.unwrap();
        let program = loaded.program.as_typed();
        assert!(program.definitions().len() > 1000);
        for (id, definition) in (0..).map(DefinitionId).zip(program.definitions()) {
            let is_alias = matches!(
                definition.body.node(),
                Node::Atom(Atom::Prim(_) | Atom::Con(_))
            );
            let is_left_out = has_plain_types
                && sources
                    .locate(definition.body.span())
                    .is_some_and(|(file, _)| {
                        !file.name.starts_with("Prelude")
                            && !crate::stdlib::UNIMPORTED.contains(&file.name.as_str())
                    });
            if !is_alias
                && !is_left_out
                && let Err(error) = checker.typed_body(Body::Written(id))
                && !error.message.starts_with("with plain types")
            {
                faults.push(error.render("error", &sources, false));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.concat());
}
