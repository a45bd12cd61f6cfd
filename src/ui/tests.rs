//! The app driven by keys and clicks, with its screens as text.

use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use insta::assert_snapshot;
use proptest::prelude::*;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;

use super::App;
use crate::cli::app_for_test;
use crate::config::Config;
use crate::samples::SAMPLES;
use crate::testing::seeded;

const SHARING: &[&str] = &["-e", "(\\x. x + x) (2 * 3)"];

struct Window {
    app: App,
    buffer: Buffer,
}

impl Window {
    fn with(config: Config, arguments: &[&str], width: u16, height: u16) -> Window {
        let app = app_for_test(config, arguments, None);
        let mut window = Window {
            app,
            buffer: Buffer::default(),
        };
        window.resize(width, height);
        window
    }

    fn open(arguments: &[&str], width: u16, height: u16) -> Window {
        Window::with(Config::load(None, None).unwrap(), arguments, width, height)
    }

    fn resize(&mut self, width: u16, height: u16) {
        self.buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.send(Event::Resize(width, height));
    }

    fn send(&mut self, event: Event) {
        self.app.handle(event);
        self.app.work(Instant::now());
        while self.app.has_work() {
            self.app.work(Instant::now() + Duration::from_millis(50));
        }
        self.buffer.reset();
        self.app.draw(&mut self.buffer);
    }

    /// Types keys: `⏎` is Enter, `⇥` Tab, `⎋` Esc, `⌫` Backspace, `✎` Ctrl-S and `↶` Ctrl-Z. Gives
    /// the screen.
    fn keys(&mut self, keys: &str) -> String {
        for key in keys.chars() {
            let code = match key {
                '⏎' => KeyCode::Enter,
                '⇥' => KeyCode::Tab,
                '⎋' => KeyCode::Esc,
                '⌫' => KeyCode::Backspace,
                '↑' => KeyCode::Up,
                key => KeyCode::Char(key),
            };
            let control = ['✎', '↶']
                .iter()
                .position(|&sign| sign == key)
                .map(|place| {
                    KeyEvent::new(KeyCode::Char(['s', 'z'][place]), KeyModifiers::CONTROL)
                });
            self.send(Event::Key(control.unwrap_or(code.into())));
        }
        let rows = self
            .buffer
            .content
            .chunks(usize::from(self.buffer.area.width).max(1));
        rows.map(|row| {
            row.iter()
                .map(|cell| cell.symbol())
                .collect::<String>()
                .trim_end()
                .to_string()
                + "\n"
        })
        .collect()
    }

    fn click(&mut self, column: u16, row: u16) {
        self.send(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
    }

    /// The text of each row that has cells in the colour of the selection.
    fn selected(&self) -> Vec<String> {
        let rows = self.buffer.content.chunks(self.buffer.area.width.into());
        let text = rows.map(|row| {
            row.iter()
                .filter(|cell| Some(cell.bg) == self.app.config.theme.selected.bg)
                .map(|cell| cell.symbol())
                .collect::<String>()
        });
        text.map(|row| row.trim().to_string())
            .filter(|row| !row.is_empty())
            .collect()
    }
}

#[test]
fn the_first_step_of_sharing() {
    assert_snapshot!(Window::open(SHARING, 80, 24).keys("l"));
}

#[test]
fn an_indirection_on_a_large_screen() {
    assert_snapshot!(Window::open(&["--sample", "indirection"], 120, 36).keys("ll"));
}

#[test]
fn both_orders_at_once() {
    assert_snapshot!(Window::open(&[SHARING, &["-s", "normal"]].concat(), 100, 30).keys("llc"));
}

#[test]
fn four_panes_one_of_which_loops() {
    assert_snapshot!(Window::open(&["--sample", "orders"], 100, 30).keys("a⏎a⏎G"));
}

#[test]
fn fibs_shows_its_cycle_and_its_shared_tail() {
    assert_snapshot!(Window::open(&["--sample", "fibs"], 120, 36).keys("16l"));
}

#[test]
fn stepping_over_the_prelude_stops_only_at_the_users_own_steps() {
    let mut window = Window::open(&["--sample", "infinite-list"], 120, 36);
    let screen = window.keys("ull");
    assert!(
        screen.contains("step 10 of")
            && screen.contains("the equation from n matches with n = 1 + 1."),
        "{screen}"
    );
    assert!(
        window.keys("h").contains("step 4 of")
            && window.keys("99l").contains("normal form: [1,2,3]")
    );
}

#[test]
fn a_stage_can_be_read_and_then_stepped_to_the_same_result() {
    let mut window = Window::open(&["--sample", "equations"], 120, 36);
    assert!(window.keys("vjjjjjjjjj⏎").contains("[] ERROR"));
    let screen = window.keys("⏎G");
    assert!(
        screen.contains("equations.hs · enriched") && screen.contains("normal form: 1"),
        "{screen}"
    );
    assert!(window.keys("Sk⏎").contains("count 7 [7, 2 + 1]"));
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
    assert!(
        window
            .keys("")
            .contains("An argument used twice is evaluated once.")
    );
    assert!(window.keys("j⏎l").contains("overwriting.lam"));
    assert!(window.keys("m⎋").contains("step 1 of 7"));
}

#[test]
fn toggling_the_order_moves_the_redex_at_once() {
    let screen = Window::open(SHARING, 80, 24).keys("o");
    assert!(
        screen.contains("graph · applicative order · step 0 of 3") && screen.contains("▼ * next"),
        "{screen}"
    );
}

#[test]
fn a_count_repeats_and_a_lane_that_ended_waits_for_the_others() {
    let mut window = Window::open(&["--sample", "church-if"], 120, 36);
    let screen = window.keys("14lh");
    assert!(
        screen.contains("step 11 of 11") && screen.contains("step 13 of 15"),
        "{screen}"
    );
    let screen = window.keys("3hil");
    assert!(
        screen.contains("step 11 of 11") && screen.contains("step 10 of 15"),
        "{screen}"
    );
}

#[test]
fn a_selection_shows_in_the_tree_the_picture_the_source_and_the_text() {
    let mut window = Window::open(SHARING, 120, 36);
    window.click(6, 7);
    assert_eq!(window.selected(), ["@", "▼ *", "(2 * 3)", "2 * 3"]);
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
fn every_sample_steps_to_an_end_under_every_strategy() {
    for (sample, strategy) in SAMPLES.iter().flat_map(|sample| {
        crate::strategy::Strategy::all_for(sample.notation().paradigm())
            .map(move |strategy| (sample, strategy))
    }) {
        let screen = Window::open(
            &[
                "--sample",
                sample.file,
                "-s",
                strategy.name,
                "--max-steps",
                "300",
            ],
            80,
            24,
        )
        .keys("llG");
        assert!(
            screen.contains('■'),
            "{} under {}:\n{screen}",
            sample.file,
            strategy.name
        );
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_keys_and_clicks_at_any_size_leave_a_screen(
        sample in 0..SAMPLES.len(),
        moves in prop::collection::vec((prop::sample::select("lllhgGosSuwWtTrrBQnNbe/y\\(⌫↶⎋⎋vvcaxi⇥⇥jjjk⏎⏎⎋zd#]?m3".chars().collect::<Vec<_>>()), 0..130u16, 0..45u16, 0..8u8), 40),
    ) {
        let mut window = Window::open(&["--sample", SAMPLES[sample].file, "--max-steps", "200"], 100, 30);
        for (key, x, y, kind) in moves {
            match kind {
                0 => window.resize(x, y),
                1 => window.click(x, y),
                _ => _ = window.keys(&key.to_string()),
            }
        }
        window.resize(80, 24);
        prop_assert!(window.keys("⎋⎋⎋⎋").contains("q quit"));
    }
}

#[test]
fn the_heaps_between_marking_and_pruning() {
    assert_snapshot!(Window::open(&["--sample", "two-copies"], 100, 30).keys("13l"));
}

#[test]
fn a_swap_on_request_changes_the_sides_of_live_and_idle() {
    let mut window = Window::open(
        &["-e", "let x = 2 * 3 in x + x", "-s", "heap", "--gc", "off"],
        100,
        30,
    );
    assert!(window.keys("l").contains("Heap A · live"));
    let screen = window.keys("w");
    assert!(
        screen.contains("Heap B · live") && screen.contains("1 swap"),
        "{screen}"
    );
    assert!(window.keys("h").contains("Heap A · live") && window.keys("G").contains("value: 12"));
}

#[test]
fn auto_swaps_early_in_the_first_sample() {
    assert!(
        !Window::open(&["--sample", "first-swap"], 100, 30)
            .keys("24l")
            .contains("0 swaps")
    );
}

#[test]
fn an_ill_typed_program_opens_at_the_equation_that_fails() {
    assert_snapshot!(Window::open(&["--sample", "type-error"], 100, 30).keys(""));
}

#[test]
fn types_show_on_the_tree_and_for_the_selected_node() {
    let mut window = Window::open(&["-e", "(\\f. f 1) (\\x. [x, true])"], 120, 36);
    assert!(window.keys("t").contains("λx :: Int -> (Int, Bool)"));
    assert!(window.keys("lj").contains("has the type (Int, Bool)."));
    assert!(!window.keys("⎋t").contains("::"));
}

#[test]
fn a_redex_is_picked_by_hand_and_another_strategy_goes_on_from_there() {
    let mut window = Window::open(&["--sample", "confluence"], 120, 36);
    assert!(
        window
            .keys("rjr")
            .contains("By hand: the argument 3 takes the place of y.")
    );
    let screen = window.keys("⎋sg⏎");
    assert!(
        screen.contains("graph goes on from the term of step 1.")
            && screen.contains("0        (λx. x + x) 3"),
        "{screen}"
    );
}

#[test]
fn the_paths_meet_again() {
    assert_snapshot!(Window::open(&["--sample", "confluence"], 120, 36).keys("vjjjjjjjj⏎l"));
}

#[test]
fn labels_find_the_redex_of_call_by_need() {
    assert_snapshot!(Window::open(&["--sample", "let-calculus"], 120, 30).keys("vjjjjjjj⏎l"));
}

#[test]
fn binders_can_be_told_apart_or_left_out() {
    let mut window = Window::open(&["-e", "\\x. (\\x y. x y) x", "-s", "normal"], 80, 24);
    assert!(window.keys("B").contains("λx₁. (λx₂ y. x₂ y) x₁"));
    assert!(window.keys("B").contains("λ. (λ. λ. 1 0) 0"));
}

#[test]
fn the_editor_shows_a_mistake_as_it_is_typed_and_steps_the_result() {
    let mut window = Window::open(&[], 80, 24);
    assert_snapshot!(window.keys("etwice f x = f (f x)⏎twice (\\n. n * n 3"));
    assert!(window.keys("↶)3").contains("ready to step"));
    assert!(
        window.keys("⎋G").contains("normal form: 81")
            && window.keys("q").contains("changes that are not saved")
    );
    assert!(
        window.keys("⎋/twice (⏎").contains("is never closed")
            && window.keys("+ 1) 5⏎G").contains("normal form: 7")
    );
    assert!(window.keys("/↑").contains("› twice (+ 1) 5"));
}

#[test]
fn a_change_outside_is_read_again_but_never_overwrites_unsaved_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.lam");
    std::fs::write(&path, "1 + 1\r\n").unwrap();
    let mut window = Window::open(&[path.to_str().unwrap()], 100, 24);
    std::fs::write(&path, "20 + 22\r\n").unwrap();
    assert!(window.keys("G").contains("normal form: 42"));
    window.keys("e3 * 3");
    std::fs::write(&path, "theirs\r\n").unwrap();
    assert!(
        window.keys("0").contains("3 * 30") && window.keys("✎").contains("has other text in it")
    );
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "theirs\r\n");
    window.keys("o");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "20 + 22\r\n3 * 30");
}

#[test]
fn a_run_stops_at_each_kind_of_breakpoint_and_steps_over_a_call() {
    let open = || {
        Window::open(
            &[
                "--lang",
                "hs",
                "-e",
                "f 0 = 0\nf n = g n + f (n - 1)\ng n = n * n + 1\nmain = print (f 2)",
            ],
            120,
            36,
        )
    };
    assert!(
        open()
            .keys("bfunction g⏎GG")
            .contains("the equation g n matches with n = 1")
    );
    assert!(
        open()
            .keys("b1⏎G")
            .contains("he first equation f 0 matches")
    );
    assert!(open().keys(":break rule -⏎G").contains("2 - 1 is 1"));
    assert!(
        open().keys("ln").contains("▶  4  +         5 + f (2 - 1)"),
        "{}",
        open().keys("ln")
    );
    assert!(open().keys(":goto 7⏎").contains("step 7 of"));
    assert!(
        Window::open(&["--sample", "first-swap"], 120, 36)
            .keys("N")
            .contains("The heaps swap roles")
    );
}

#[test]
fn a_click_on_the_timeline_goes_to_that_step() {
    let mut window = Window::open(SHARING, 80, 24);
    let bar = window
        .keys("")
        .lines()
        .nth(22)
        .unwrap()
        .chars()
        .position(|c| c == '●')
        .unwrap();
    window.click(bar as u16 + 8, 22);
    assert!(window.keys("").contains("step 2 of 3"));
}

#[test]
fn the_quiz_hides_the_next_redex_and_explains_a_wrong_pick() {
    let mut window = Window::open(&["--sample", "confluence"], 140, 36);
    assert!(!window.keys("Qj").contains("next"));
    assert!(
        window
            .keys("jr")
            .contains("(λy. y) 3 is inside the redex (λx. x + x) ((λy. y) 3), and normal takes the outermost first.")
    );
    assert!(
        window
            .keys("jr")
            .contains("quiz 1/2 · tree · normal order · step 1")
    );
}

#[test]
fn the_palette_exports_a_comparison_and_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = (
        Window::open(SHARING, 100, 30),
        folder.path().join("run.html"),
    );
    assert_snapshot!(window.keys(":exp"));
    window.keys(&format!(
        "⎋c:export html {0}⏎:export html {0}⏎",
        path.display()
    ));
    assert_eq!(
        std::fs::read_to_string(folder.path().join("run-2.html"))
            .unwrap()
            .matches("<article>")
            .count(),
        2
    );
}

#[test]
fn a_long_run_shows_its_value_early() {
    let mut window = Window::open(&["--lang", "hs", "-e", "sum [1 .. 30000]"], 100, 30);
    let started = Instant::now();
    while !window.keys("⎋").contains("the value is 450015000") {
        assert!(started.elapsed() < Duration::from_secs(60));
    }
}

#[test]
fn four_semantics_side_by_side() {
    assert_snapshot!(Window::open(&["--sample", "four-semantics"], 140, 44).keys("9l"));
}

#[test]
fn the_user_chooses_a_move_and_can_start_on_another_tape() {
    let mut window = Window::open(&["--sample", "guessing"], 100, 30);
    assert_snapshot!(window.keys("jj"));
    assert!(window.keys("⏎").contains("By your choice") && window.keys("G").contains("■ stuck"));
    assert!(
        window.keys("gG").contains("accepted: abaXbb")
            && window.keys("/aab⏎G").contains("accepted: Xab")
    );
}

#[test]
fn a_narrow_picture_keeps_the_next_redex_beside_the_last() {
    assert_snapshot!(Window::open(&["--sample", "lazy-sort"], 80, 24).keys("14l"));
}

#[test]
fn a_restored_edit_does_not_silently_replace_newer_work() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.lam");
    let open = || {
        let app = app_for_test(
            Config::load(None, None).unwrap(),
            &[path.to_str().unwrap()],
            Some(folder.path().join("drafts")),
        );
        Window {
            app,
            buffer: Buffer::empty(Rect::new(0, 0, 100, 24)),
        }
    };
    std::fs::write(&path, "1 + 2").unwrap();
    open().keys("e3");
    std::fs::write(&path, "newer").unwrap();
    assert!(open().keys("r✎").contains("has other text in it"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "newer");
}

#[test]
fn undo_outlasts_stepping_and_a_deleted_file_can_be_saved_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.lam");
    let mut window = Window::open(&["-e", "1 + 2"], 100, 24);
    assert!(window.keys("e3⎋e↶⎋G").contains("normal form: 3"));
    window.keys(&format!("✎{}⏎", path.display()));
    std::fs::remove_file(&path).unwrap();
    assert!(
        window.keys("g").contains("The file is gone") && window.keys("q").contains("not saved")
    );
    window.keys("s");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "1 + 2");
}

#[test]
fn a_file_without_main_lists_its_definitions_and_types_what_is_typed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Shapes.hs");
    let text = "data Shape = Square Int\narea (Square side) = side * side\nhalf x = x / 2\n";
    std::fs::write(&path, text).unwrap();
    let mut window = Window::open(&[path.to_str().unwrap()], 80, 24);
    assert_snapshot!(window.keys("area (Square 3)"));
}

#[test]
fn an_empty_haskell_file_opens() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("New.hs");
    std::fs::write(&path, "").unwrap();
    let screen = Window::open(&[path.to_str().unwrap()], 80, 24).keys("1 + 2");
    assert!(screen.contains(":: Int"), "{screen}");
}
