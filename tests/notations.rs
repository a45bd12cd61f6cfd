//! What the commands print for terms that are typed as books have them.

mod shell;

use shell::shell;

#[test]
fn an_endless_open_term_is_printed_as_it_grows() {
    for flags in ["", "-s graph", "-s normal"] {
        let term = "letrec g n = f a (g (n + 1)) in g 1";
        let ran = shell(
            &format!("thunkscope run {flags} -e '{term}' | head -c 50"),
            "",
        );
        assert_eq!(ran.out, "f a (".repeat(10), "{flags}: {}", ran.err);
    }
}

#[test]
fn a_result_that_was_begun_early_is_printed_once() {
    let term = "letrec g n = if n == 0 then z else f (g (n - 1)) 7 in g 40000";
    let whole = shell(&format!("thunkscope run --json -e '{term}'"), "");
    let grown = shell(&format!("thunkscope run -s graph -e '{term}'"), "");
    assert_eq!(whole.objects()[0]["result"], grown.out.trim_end());
}

#[test]
fn a_doubt_is_a_note_in_each_language() {
    for (flags, text, words) in [
        ("--lang lam", "8 // 2", "starts a comment"),
        (
            "--lang imp",
            "while False do skip; x := 1",
            "ends at the first `;`",
        ),
        ("--lang tm", "a _ 1 r halt", "starts in `a`"),
    ] {
        let ran = shell(&format!("thunkscope run {flags} -"), text);
        assert!(
            ran.code == 0 && ran.err.starts_with("note: ") && ran.err.contains(words),
            "{}",
            ran.err
        );
    }
}
