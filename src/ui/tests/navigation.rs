//! The gallery, the help, and panes side by side.

use super::*;
use crate::config::Action;
use crate::samples::Lesson;

#[test]
fn both_orders_at_once() {
    assert_snapshot!(Window::open(&[SHARING, &["-s", "normal"]].concat(), 100, 30).keys("llc"));
}

#[test]
fn four_panes_one_of_which_loops() {
    assert_snapshot!(Window::open(&["--sample", "orders"], 100, 30).keys("a⏎a⏎G"));
}

#[test]
fn the_help() {
    assert_snapshot!(Window::open(SHARING, 120, 30).keys("?"));
}

#[test]
fn the_smallest_window_and_one_too_small() {
    let mut window = Window::open(SHARING, 40, 10);
    assert_snapshot!(window.keys("G"));
    window.resize(39, 10);
    assert!(window.keys("").starts_with("Too small"));
}

#[test]
fn the_gallery_opens_a_sample_and_can_be_left_again() {
    let mut window = Window::open(&[], 80, 24);
    assert_snapshot!(window.keys(""));
    assert!(window.keys("j⏎l").contains("recursion.hs"));
    assert!(window.keys("m⎋").contains("step 1 of 7"));
}

#[test]
fn the_gallery_keeps_each_selected_sample_in_sight() {
    for (width, height) in [(40, 10), (80, 24), (120, 36)] {
        let mut window = Window::open(&[], width, height);
        let mut screen = window.keys("");
        for sample in SAMPLES {
            assert!(
                screen.contains(&format!("▶  {} ", sample.name())),
                "{screen}"
            );
            let is_whole = |line: &str| line.contains('▶') && line.contains(sample.summary());
            assert!(width < 80 || screen.lines().any(is_whole), "{screen}");
            screen = window.keys("j");
        }
        screen = window.keys("g");
        for lesson in Lesson::all() {
            assert!(
                screen.contains(&format!("{} ─", lesson.title())),
                "{screen}"
            );
            screen = window.keys("⇥");
        }
    }
}

#[test]
fn clicks_turn_to_a_lesson_and_open_the_sample_under_the_pointer() {
    let mut window = Window::open(&[], 120, 36);
    let (column, row) = window.find("6. Graph reduction");
    window.click(column, row);
    let (column, row) = window.find("cyclic-y");
    window.click(column, row);
    window.click(column, row);
    assert!(window.keys("").starts_with(" thunkscope  cyclic-y.lam"));
}

#[test]
fn the_first_page_of_help_has_the_first_keys() {
    for (width, height) in [(80, 24), (120, 36)] {
        let screen = Window::open(SHARING, width, height).keys("?");
        for entry in [
            "q           quit",
            "→ l Space   take a step",
            "M           calculation or machine",
            "e           edit the program",
        ] {
            assert!(screen.contains(entry), "{screen}");
        }
    }
}

#[test]
fn the_pages_of_help_have_every_action_at_any_size() {
    for (width, height) in [(41, 10), (60, 15), (80, 24), (120, 36), (200, 60)] {
        let mut window = Window::open(SHARING, width, height);
        let mut pages = window.keys("?");
        for _ in 0..20 {
            pages += &window.keys("l");
        }
        for action in Action::ALL {
            let help = action.description().help;
            assert!(pages.contains(help), "{help} at {width} by {height}");
        }
        assert!(window.keys("⎋").contains("step 0"));
    }
}

/// Four strategies at 80 by 24, after some keys.
fn compared(sample: &str, strategies: [&str; 4], keys: &str) -> String {
    let mut arguments = vec!["--sample", sample];
    for strategy in strategies {
        arguments.extend(["-s", strategy]);
    }
    Window::open(&arguments, 80, 24).keys(keys)
}

#[test]
fn four_calculations_on_a_small_screen() {
    let strategies = ["graph", "normal", "applicative", "heap"];
    assert_snapshot!(compared("lazy-sort", strategies, "3l"));
}

#[test]
fn four_semantics_on_a_small_screen() {
    let strategies = ["small-step", "machine", "big-step", "denotational"];
    assert_snapshot!(compared("four-semantics", strategies, "9l"));
}

#[test]
fn four_runs_keep_their_terms_and_outcomes_in_the_smallest_window() {
    let mut window = Window::open(&["--sample", "orders"], 40, 10);
    let screen = window.keys("a⏎a⏎");
    assert_eq!(screen.matches('▶').count(), 4, "{screen}");
    assert_eq!(screen.matches("will reach 1").count(), 2, "{screen}");
    assert_eq!(screen.matches("will loop").count(), 2, "{screen}");
}

#[test]
fn every_sign_on_these_screens_has_a_plain_one() {
    let screens: [(&[&str], &str); 5] = [
        (&[], "⇥"),
        (&["--sample", "orders"], "a⏎a⏎l"),
        (&["--sample", "four-semantics"], "9l"),
        (&["--sample", "countdown", "-s", "big-step"], "9l"),
        (&["--sample", "type-error"], "vj⏎"),
    ];
    for (arguments, keys) in screens {
        let config = Config {
            ascii: true,
            ..Config::load(None, Some("monochrome")).unwrap()
        };
        let plain = Window::with(config, arguments, 80, 24).keys(keys);
        let usual = Window::open(arguments, 80, 24).keys(keys);
        assert_eq!(
            plain.matches('?').count(),
            usual.matches('?').count(),
            "{plain}"
        );
    }
}
