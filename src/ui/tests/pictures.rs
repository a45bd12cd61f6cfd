//! The picture, and the other views of a term.

use super::*;

#[test]
fn the_first_step_of_sharing() {
    assert_snapshot!(Window::open(SHARING, 80, 24).keys("l"));
}

#[test]
fn an_indirection_on_a_large_screen() {
    assert_snapshot!(Window::open(&["--sample", "indirection"], 120, 36).keys("ll"));
}

#[test]
fn fibs_shows_its_cycle_and_its_shared_tail() {
    assert_snapshot!(Window::open(&["--sample", "fibs"], 120, 36).keys("16l"));
}

#[test]
fn a_selection_shows_in_the_tree_the_picture_the_source_and_the_text() {
    let mut window = Window::open(SHARING, 120, 36);
    window.click(6, 7);
    assert_eq!(window.selected(), ["▼ *", "@", "(2 * 3)", "2 * 3"]);
    assert!(window.keys("⏎").contains("▶ *"));
}

#[test]
fn a_selected_variable_shows_its_binder_and_its_other_uses() {
    let mut window = Window::open(&["-e", "\\x. f x (\\x. x) x"], 70, 24);
    window.keys("jjjjjj");
    let style = window.app.config.theme.related.add_modifier;
    let steps = window
        .buffer
        .content
        .chunks(70)
        .find(|row| row.iter().any(|cell| cell.symbol() == "▶"))
        .unwrap();
    let related: String = steps
        .iter()
        .map(|cell| {
            if cell.modifier == style {
                cell.symbol()
            } else {
                " "
            }
        })
        .collect();
    // The selection is the first use. The inner lambda and its variable are not related to it.
    assert_eq!(
        related.trim(),
        format!("λx{}x", " ".repeat(". f x (λx. x) ".chars().count()))
    );
}

#[test]
fn ascii_and_monochrome_do_what_they_say() {
    let config = Config {
        ascii: true,
        ..Config::load(None, Some("monochrome")).unwrap()
    };
    let mut window = Window::with(config, &["--sample", "cyclic-y"], 120, 36);
    for keys in ["ll", "cG", "?"] {
        let screen = window.keys(keys);
        assert!(
            screen.is_ascii() && screen.matches('?').count() <= 2,
            "{screen}"
        );
        assert!(
            window
                .buffer
                .content
                .iter()
                .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
    }
}

#[test]
fn the_paths_meet_again() {
    assert_snapshot!(Window::open(&["--sample", "confluence"], 120, 36).keys(":view Paths⏎l"));
}

#[test]
fn labels_find_the_redex_of_call_by_need() {
    assert_snapshot!(Window::open(&["--sample", "let-calculus"], 120, 30).keys(":view Search⏎l"));
}

#[test]
fn binders_can_be_told_apart_or_left_out() {
    let mut window = Window::open(&["-e", "\\x. (\\x y. x y) x", "-s", "normal"], 80, 24);
    assert!(window.keys("B").contains("λx₁. (λx₂ y. x₂ y) x₁"));
    assert!(window.keys("B").contains("λ. (λ. λ. 1 0) 0"));
}

#[test]
fn a_narrow_picture_keeps_the_next_redex_beside_the_last() {
    assert_snapshot!(Window::open(&["--sample", "lazy-sort"], 80, 24).keys("14l"));
}

/// The rows and columns inside the picture's pane.
fn picture_pane(screen: &str) -> Vec<String> {
    let top = screen.lines().nth(1).unwrap();
    let left = top.chars().count() - top.chars().rev().position(|c| c == '╭').unwrap();
    let rows = screen
        .lines()
        .skip(2)
        .map(|row| row.chars().skip(left - 1).collect::<String>());
    rows.take_while(|row| !row.starts_with('╰')).collect()
}

#[test]
fn every_step_shows_what_the_overwritten_node_was_and_no_wires_cross() {
    let samples = [
        "insertion",
        "lazy-sort",
        "sieve",
        "fibs",
        "infinite-list",
        "folds",
        "knot",
        "endless-list",
        "cyclic-y",
        "church-arithmetic",
    ];
    let tree = "data T = L | N T Int T\n\
        add x L = N L x L\n\
        add x (N l y r) | x < y = N (add x l) y r | otherwise = N l y (add x r)\n\
        height L = 0\n\
        height (N l _ r) = 1 + max (height l) (height r)\n\
        main = print (height (foldr add L [1,4,3,2]))";
    let mut programs: Vec<Vec<&str>> = samples
        .iter()
        .map(|&name| vec!["--sample", name, "-s", "graph"])
        .collect();
    programs.push(vec!["--lang", "hs", "-e", tree]);
    for arguments in &programs {
        for (width, height) in [(80, 24), (120, 36)] {
            let mut window = Window::open(arguments, width, height);
            for _ in 0..25 {
                let screen = window.keys("l");
                let pane = picture_pane(&screen).concat();
                let is_told = pane.contains("before") || pane.contains("was ");
                let crosses = ["─│─", "━│━", "─┃─"]
                    .iter()
                    .any(|crossing| pane.contains(crossing));
                assert!(is_told && !crosses, "{screen}");
                if screen.contains('■') {
                    break;
                }
            }
        }
    }
}
