//! Pictures and lines are checked against the graphs that they show, and the room they are given.

mod tracing;

use proptest::prelude::*;
use rustc_hash::FxHashSet;

use self::tracing::faults;
use super::{Emphasis, Framing, Glyph, Picture, Selection, fit, picture, width};
use crate::calculation::{Calculation, Context};
use crate::load::{Input, LoadOptions, load};
use crate::machine::Run;
use crate::runnable::Task;
use crate::scene::{Detail, Request, Scene};
use crate::term::Notation;
use crate::testing::{DECLARATIONS, program, rich_term, seeded, strategy};

fn scene(text: &str, name: &str, steps: usize) -> Scene {
    let program = program(text);
    let mut machine = strategy(name).start(&program, &program.entries[0], Default::default());
    for _ in 0..steps {
        if machine.size() < 2000 {
            _ = machine.step();
        }
    }
    machine.scene(&Request::with_budget(1200))
}

fn drawn(scene: &Scene, detail: Detail, width: usize, height: usize) -> Picture {
    picture(
        scene,
        Framing::plain((width, height), detail, &FxHashSet::default()),
    )
}

fn text(picture: &Picture) -> String {
    let rows = picture.rows.iter().map(|row| {
        row.iter()
            .map(|glyph| glyph.symbol)
            .collect::<String>()
            .trim_end()
            .to_string()
    });
    rows.collect::<Vec<_>>().join("\n")
}

fn shows_the_redex(glyph: &Glyph) -> bool {
    matches!(
        glyph.emphasis,
        Emphasis::Redex | Emphasis::ResultInRedex | Emphasis::Culprit | Emphasis::Renamed
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Reads the graph back off the picture: wires must join a parent to its children and to
    /// nothing else.
    #[test]
    fn the_wires_drawn_are_the_edges_of_the_graph(
        source in rich_term(),
        steps in 0..8usize,
        calls in any::<bool>(),
    ) {
        let scene = scene(&format!("{DECLARATIONS}{source}"), "graph", steps);
        let detail = if calls { Detail::Calls } else { Detail::EveryNode };
        for (columns, rows) in [(2000, 2000), (60, 20), (36, 13)] {
            let picture = drawn(&scene, detail, columns, rows);
            prop_assert_eq!(faults(&picture, scene.diagram(detail)), [""; 0], "\n{}", text(&picture));
        }
    }

    #[test]
    fn a_picture_and_a_line_fit_their_room_and_show_the_redex(
        source in rich_term(),
        steps in 0..8usize,
        columns in 50..100usize,
        rows in 5..25usize,
    ) {
        let scene = scene(&format!("{DECLARATIONS}{source}"), "graph", steps);
        let picture = drawn(&scene, Detail::Calls, columns, rows);
        let fits = picture.width <= columns && picture.rows.len() <= rows;
        prop_assert!(fits, "\n{}", text(&picture));
        let line = fit(&scene.line, columns / 2, Selection::default(), true);
        prop_assert!(width(&line) <= columns / 2);
        if scene.line.regions.iter().any(|region| region.marks.is_next()) {
            prop_assert!(line.iter().any(shows_the_redex), "{}", &scene.line.string);
        }
    }
}

#[test]
fn two_edges_meet_at_a_shared_node() {
    insta::assert_snapshot!(text(&drawn(
        &scene("(\\x. x + x) (2 * 3)", "graph", 1),
        Detail::EveryNode,
        60,
        20
    )));
}

#[test]
fn a_cycle_is_an_arrow_back() {
    insta::assert_snapshot!(text(&drawn(
        &scene("letrec a = CONS 1 (CONS 2 a) in HEAD a", "graph", 1),
        Detail::Calls,
        60,
        20
    )));
}

#[test]
fn a_graph_of_five_hundred_nodes_folds_around_its_redex() {
    let terms: Vec<String> = (1..=64).map(|n| format!("(\\x. x * x) {n}")).collect();
    let sum = (0..6).fold(terms, |level, _| {
        level
            .chunks(2)
            .map(|pair| format!("({} + {})", pair[0], pair[1]))
            .collect()
    });
    let scene = scene(&sum[0], "graph", 9);
    assert!(scene.diagram(Detail::EveryNode).vertices.len() > 500);
    insta::assert_snapshot!(text(&drawn(&scene, Detail::Calls, 84, 20)));
}

const COURSE: &str = "\
data Tree = Leaf | Node Tree Int Tree
full 0 = Leaf
full n = Node t n t where t = full (n - 1)
size Leaf = 0
size (Node l _ r) = size l + 1 + size r
quick [] = []
quick (x:xs) = quick [a | a <- xs, a <= x] ++ [x] ++ quick [b | b <- xs, b > x]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
sieve (p:xs) = p : sieve [x | x <- xs, x `mod` p /= 0]
halves xs = back ++ front where (front, back) = splitAt 2 xs
";

/// The scenes of the first lines of a calculation, and of the machine's first steps.
fn course_scenes(expression: &str) -> Vec<Scene> {
    let input = Input {
        expression: Some(expression.into()),
        ..Input::new("test.hs", COURSE, Notation::Haskell)
    };
    let mut sources = input.sources();
    let program = load(&input, &mut sources, LoadOptions::default())
        .unwrap()
        .program;
    let task = Task::Term(program.clone(), program.entries[0].clone());
    let mut run = Run::new(strategy("graph").start_for_reading(&task, Default::default()));
    let mut behind = run.fork();
    let context = Context::new(&program, &sources);
    let mut calculation = Calculation::new(&context, 0);
    let request = Request::with_budget(1200);
    let mut scenes = Vec::new();
    loop {
        scenes.push(run.machine().scene(&request));
        for line in calculation.follow(&run, false) {
            while behind.steps < line.state && behind.step().is_some() {}
            scenes.push(context.scene(behind.machine(), &line.viewpoint(), &request));
        }
        if run.steps == 40 || run.step().is_none() {
            return scenes;
        }
    }
}

#[test]
fn the_wires_from_text_and_list_cells_are_edges_of_the_graph_too() {
    for expression in [
        "size (full 3)",
        "quick [2,1,3]",
        "take 6 fibs",
        "take 3 (sieve [2..])",
        "halves [1..4]",
    ] {
        for scene in course_scenes(expression) {
            for (columns, rows) in [(62, 23), (36, 13)] {
                let picture = drawn(&scene, Detail::Calls, columns, rows);
                let faults = faults(&picture, scene.diagram(Detail::Calls));
                assert_eq!(faults, [""; 0], "{}\n{}", scene.line.string, text(&picture));
            }
        }
    }
}

#[test]
fn a_list_takes_one_row() {
    let scenes = course_scenes("[1..10]");
    let picture = drawn(&scenes[scenes.len() - 1], Detail::Calls, 100, 20);
    assert_eq!(
        text(&picture)
            .lines()
            .next()
            .map(|row| row.matches("|•]").count()),
        Some(10)
    );
}

#[test]
fn free_rows_are_used_before_a_chain_of_filters_is_shortened() {
    let chain = [2, 3, 5].iter().fold("[8..]".to_string(), |list, prime| {
        format!("[x | x <- {list}, x `mod` {prime} /= 0]")
    });
    let scenes = course_scenes(&format!("take 1 (sieve (7 : {chain}))"));
    let picture = text(&drawn(&scenes[0], Detail::Calls, 38, 13));
    assert_eq!(picture.matches("`mod`").count(), 3, "\n{picture}");
}

#[test]
fn a_small_value_has_a_wire_from_each_use_in_the_step_that_computes_it() {
    let is_merged = |scene: &Scene| {
        let picture = drawn(scene, Detail::Calls, 38, 13);
        let is_result = |node: usize| picture.nodes[node].text.trim() == "[]  changed";
        picture
            .edges
            .iter()
            .filter(|edge| is_result(edge.to))
            .count()
            == 2
    };
    assert!(course_scenes("quick [2,1,3]").iter().any(is_merged));
}
