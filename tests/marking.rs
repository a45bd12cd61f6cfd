//! `check`: the steps and arrows of books, and Elsa's files.

mod shell;

use shell::shell;

/// `right`, or the name of the mistake.
fn verdicts(flags: &str, working: &str) -> Vec<String> {
    let ran = shell(&format!("thunkscope check --json {flags} -"), working);
    let verdict = |object: &serde_json::Value| match object["status"].as_str().unwrap() {
        "done" => "right".to_string(),
        _ => (object["mistake"].as_str())
            .unwrap_or_else(|| panic!("{working}: {object}"))
            .into(),
    };
    ran.objects().iter().map(verdict).collect()
}

/// Each row is a verdict and a reduction, in which `⏎` is a line break.
fn assert_marks(flags: &str, rows: &str) {
    let mut wrong = Vec::new();
    for row in rows.lines().map(str::trim).filter(|row| !row.is_empty()) {
        let (expected, working) = row.split_once(' ').unwrap();
        let found = verdicts(flags, &working.trim().replace('⏎', "\n"));
        if found != [expected] {
            wrong.push(format!("{row}\n    is {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const DEFINITIONS: &str = r"
let SAME = \v -> v
let LEFT = \p q -> p
let TWICE = \g v -> g (g v)
let SPIN = (\v -> v v) (\v -> v v)
let GROW = (\v -> v v v) (\v -> v v v)
";

/// Each row is a verdict and the body of a `conf` block.
fn assert_blocks(rows: &str) {
    let rows: Vec<(&str, &str)> = (rows.lines())
        .filter_map(|row| row.trim().split_once(' '))
        .collect();
    let mut file = DEFINITIONS.to_string();
    for (number, (_, body)) in rows.iter().enumerate() {
        file += &format!("conf row{number} : {body}\n");
    }
    let found = verdicts("--max-steps 300", &file);
    assert_eq!(found.len(), rows.len());
    let wrong: Vec<_> = (rows.iter().zip(found))
        .filter(|((expected, _), found)| expected != found)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_spelling_of_an_arrow_is_one_step() {
    let arrows = "-> --> => ==> → ⟶ ⇒ ⟹ ↦ ⇝ ~> ▷ −→ = ≡ →β →_β →_{β} ->beta →^{C,β} =b> -name-> \
                  →_name →{value} →_{normal}";
    for arrow in arrows.split(' ') {
        let rows = format!(
            "right (λu. u) (λw. w) {arrow} λw. w
             right (λu. u) (λw. w) {arrow}⏎λw. w
             no-step (λu. u) (λw. w)⏎  {arrow} λw. z"
        );
        assert_marks("", &rows);
    }
}

#[test]
fn the_steps_of_the_books_are_right() {
    assert_marks(
        "",
        r"right H = λf n. n⏎Y H 1 = H (Y H) 1 → (λn. n) 1 → 1.
          right Y = λf. (λx. f (x x)) (λx. f (x x))⏎Y (λf. c)⏎= (λf. c) (Y (λf. c)) → c
          right Y h⏎= (λf. (λx. f (x x)) (λx. f (x x))) h → (λx. h (x x)) (λx. h (x x)) → h ((λx. h (x x)) (λx. h (x x))) ← h ((λf. (λx. f (x x)) (λx. f (x x))) h) = h (Y h)
          no-step H = λf n. n⏎Y H 1⏎= Y (H H) 1
          right M = I a → a
          no-step M = I a → b
          no-step I a = b → b
          right let v = 4 in * v v⏎≡ (λv. * v v) 4 → * 4 4 → 16
          right (λv. v) a → let v = a in v → a
          no-step let v = 4 in * v v → (λv. * v 4) 4
          right letrec v = λn. n in v 1⏎≡ let v = Y (λv n. n) in v 1⏎->> 1
          right IF (= 5 0) 1 (+ 2 3) → + 2 3 → 5
          no-step IF (= 5 0) 1 (+ 2 3) → 1
          right (λx. = x 0) 5 → = 5 0 → false
          right (let u = a in λw. w) b → let u = a in (λw. w) b → (λw. w) b → b
          right case true of { true -> a; false -> b } -> a",
    );
}

#[test]
fn a_books_step_must_be_the_strategys_turn() {
    assert_marks(
        "-s normal",
        r"right Y (λf. c) → (λf. c) (Y (λf. c)) → c
          another-redex (λu. c) (Y h) → (λu. c) (h (Y h))
          right let v = 1 in v → (λv. v) 1 → 1",
    );
}

#[test]
fn a_label_or_a_direction_is_held_to() {
    assert_marks(
        "",
        r"right λx. x →α λy. y
          right λx. x ⟷_α λy. y
          no-step λx. y →α λy. y
          wrong-arrow (λx. x) y →α y
          right λx. + 5 x ⟷_η (+ 5)
          right λx. f x →η f
          right f ←η λx. f x
          right λx y. f x y →η* f
          no-step λx. x x →η x
          wrong-arrow λx. f x → f
          right + 2 1 ←β (λx. + x 1) 2
          right a <- (λx. x) a
          no-step b ← (λx. x) a
          wrong-arrow (λx. x) a ← a
          right K a b ⟷ I a
          no-step K a b ⟷ I b
          wrong-arrow λx. f x ↔β f
          right (λx. λy. x) ((λw. w) z) →name λy. (λw. w) z
          another-redex (λx. c) ((λw. w) z) →name (λx. c) z
          right (λu. u) (λw. w) →{need,lbeta} let u = λw. w in u →{need,cp} let u = λw. w in λw. w",
    );
}

#[test]
fn several_steps_are_searched_for() {
    assert_marks(
        "--max-steps 300",
        r"right S K K a ->> a
          right S K K a →* K a (K a) ↠ a
          right a →* a
          no-step a →+ a
          no-step S K K a →* b
          right (1 + 2) * (3 + 4) →* (1 + 2) * 7 →+ 21
          no-step (1 + 2) * (3 + 4) →* 7 * (1 + 2)
          right a <<- S K K a
          not-yet-normal Ω →* Ω
          unchecked (λx. x x x) (λx. x x x) →* a
          right K a Ω =~> a
          no-step K a Ω =~> b
          right (λx y. I x) a =b:w> λy. I a =n:s> λy. a
          not-yet-normal (λx y. I x) a =b:h> λy. I a",
    );
    assert_marks(
        "-s normal",
        r"right I (I (I a)) →* I a → a
          no-step K (I a) b →* K a b",
    );
}

#[test]
fn a_label_that_means_nothing_is_refused() {
    let ran = shell("thunkscope check -", "I a →{lazy} a");
    assert!(
        ran.code == 1 && ran.err.contains("names no rule"),
        "{}",
        ran.err
    );
}

#[test]
fn elsas_arrows_for_one_step() {
    assert_blocks(
        r"right \u -> \w -> u w =a> \w -> \u -> w u
          no-step \u -> f u =a> \u -> g u
          capture \u -> w u =a> \w -> w w
          wrong-arrow SAME =a> \v -> v
          wrong-arrow SAME =a> \u -> u
          wrong-arrow (\u -> u) a =a> a
          right SAME a =d> (\v -> v) a =d> SAME a
          right \SAME -> SAME =d> \SAME -> SAME
          no-step \SAME -> SAME =d> \SAME -> \v -> v
          wrong-arrow SAME =d> \u -> u
          no-step SAME =d> LEFT
          right (\u -> u) ((\w -> w) a) =b> (\u -> u) a =b> a
          right (\u -> u) SAME =b> SAME
          wrong-arrow SAME a =b> a
          wrong-arrow (\u w -> u) a =b> \z -> a
          wrong-arrow (\u w -> u) w =b> \w' -> w
          capture (\u w -> u) w =b> \w -> w
          skips-steps (\u w -> u) a b =b> a
          no-change (\u -> u) a =b> (\u -> u) a
          already-normal a =b> b
          no-step (\u -> u) a =b> b
          right \u -> f u =e> f
          right \u -> SAME u =e> SAME
          no-step \u -> u u =e> u
          wrong-arrow \u -> f u =b> f
          right LEFT (SAME a) =n> \q -> SAME a
          another-redex LEFT (SAME a) =n> LEFT a
          right LEFT (SAME a) =p> LEFT a
          right (\u -> SAME u) (SAME a) =p> (\u -> u) (SAME a)
          another-redex LEFT (SAME a) =p> \q -> SAME a",
    );
}

#[test]
fn elsas_arrows_for_many_steps() {
    assert_blocks(
        r"right TWICE TWICE f a =*> f (f (f (f a)))
          right TWICE SAME (SAME a) =*> SAME (SAME a)
          right LEFT GROW (SAME a) =*> LEFT GROW a
          right LEFT (SAME a) GROW =*> (\q -> a) GROW
          right LEFT (LEFT GROW a) b =*> (\q -> GROW) a
          right SPIN =*> SPIN
          no-step SPIN =*> a
          no-step a =*> SAME a
          no-step f GROW a =*> f (SAME GROW) b
          no-step LEFT a b =*> b
          unchecked GROW =*> a
          right LEFT a SPIN =n*> a
          no-step LEFT (SAME a) b =n*> LEFT a b
          unchecked GROW =n*> a
          right LEFT (SAME a) b =p*> LEFT a b
          no-step LEFT a SPIN =p*> a
          right LEFT a GROW =~> a
          right TWICE SAME =~> \z -> z
          no-step LEFT a b =~> b
          not-yet-normal LEFT a b =~> SAME a
          unchecked SPIN =~> SPIN
          unchecked GROW =~> a",
    );
}

#[test]
fn elsas_arrows_backwards_and_with_a_normal_form() {
    assert_blocks(
        r"right a <b= (\u -> u) a
          no-step b <b= (\u -> u) a
          wrong-arrow a =b> (\u -> u) a
          right f <e= \u -> f u
          no-step g <e= \u -> f u
          right a <n= SAME a <p= SAME (SAME a)
          no-step LEFT a <n= LEFT (SAME a)
          no-step \q -> SAME a <p= LEFT (SAME a)
          right a <*= LEFT a b <n*= SAME LEFT a b <p*= SAME SAME LEFT a b
          no-step b <*= LEFT a b
          right (\u -> u) a =b:s> a
          not-yet-normal (\u -> f u) (SAME a) =b:s> f (SAME a)
          right (\u -> f u) (SAME a) =b:h> f (SAME a)
          not-yet-normal (\u -> f u) (SAME a) =b:w> f (SAME a)
          right LEFT (SAME a) =n:w> \q -> SAME a
          not-yet-normal LEFT (SAME a) =n:h> \q -> SAME a
          right SAME =d:s> \other -> other
          not-yet-normal SPIN =*:w> SPIN",
    );
}

#[test]
fn each_block_has_a_verdict_and_the_worst_is_the_exit_code() {
    let file = format!(
        "{DEFINITIONS}eval good: SAME a =n> a\n{{- a remark -}}\neval early :\n  LEFT a b\n  \
         =n> (\\q -> a) b\nconf enough : LEFT a b =n> (\\q -> a) b"
    );
    let ran = shell("thunkscope check --json -", &file);
    let told = |object: &serde_json::Value| {
        let [name, status, steps] = ["name", "status", "steps"].map(|field| &object[field]);
        format!("{name} {status} {steps} {}", object["error"]["line"])
    };
    assert_eq!(
        ran.objects().iter().map(told).collect::<Vec<_>>(),
        [
            r#""good" "done" 1 null"#,
            r#""early" "error" 1 11"#,
            r#""enough" "done" 1 null"#
        ]
    );
    assert_eq!(ran.code, 1);
    let ran = shell("thunkscope check -", &file);
    assert!(
        ran.err.contains(r"`(\q -> a) b` is still a redex"),
        "{}",
        ran.err
    );
    let endless = format!("{DEFINITIONS}eval endless : GROW =~> a");
    let ran = shell("thunkscope check --max-steps 100 -", &endless);
    assert!(ran.code == 3 && ran.err.starts_with("limit"), "{}", ran.err);
}

#[test]
fn what_elsa_refuses_is_refused_with_its_cause() {
    for (text, told) in [
        (r"let A = \u -> u let A = \u -> u", "`A` is defined twice"),
        (r"let A = \u -> A u", "`A` is not bound"),
        (r"let A = B let B = \u -> u", "`B` is not bound"),
        (r"eval one : a", "two blocks are called `one`"),
        (r"let A = \u. u", r"Elsa writes a lambda `\x -> e`"),
        (r"let A = \f -> f \u -> u", "needs brackets"),
        (r"eval two : a =x> a", "no such arrow"),
        (r"eval two a", "expected `:`"),
        (r"eval two : f 1", "no numbers"),
    ] {
        let ran = shell("thunkscope check -", &format!("{text}\neval one : a =a> a"));
        assert!(
            ran.code == 1 && ran.err.contains(told),
            "{text}: {}",
            ran.err
        );
    }
}

#[test]
fn an_elsa_file_runs_its_blocks_and_has_no_prelude() {
    let file = format!("{DEFINITIONS}eval one : LEFT (K succ b) c =~> K succ b");
    let ran = shell("thunkscope run -", &file);
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("K succ b\n", ""));
    assert_eq!(
        shell("thunkscope run - -e 'TWICE succ 1'", &file).out,
        "3\n"
    );
}

#[test]
fn a_file_of_plain_terms_may_still_be_called_lc() {
    let file = tempfile::Builder::new().suffix(".lc").tempfile().unwrap();
    std::fs::write(file.path(), "eval x := x\neval 1\n").unwrap();
    let ran = shell(&format!("thunkscope run {}", file.path().display()), "");
    assert_eq!(ran.out, "1\n");
}

#[test]
fn a_line_may_have_a_where_and_a_chain_may_start_like_a_definition() {
    assert_marks(
        "-s graph",
        r"right (\x. x + x) (2 * 3)⏎x + x where x = 2 * 3⏎6 + 6⏎12",
    );
    assert_marks(
        "",
        r"
        right K a b = (\y. a) b = a
        no-step K a b = (\y. a) b = b
        ",
    );
}
