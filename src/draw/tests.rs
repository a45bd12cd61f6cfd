//! Pictures and lines are checked against the graphs that they show, and the room they are given.

use petgraph::unionfind::UnionFind;
use proptest::prelude::*;
use rustc_hash::FxHashSet;

use super::canvas::{self, LEFT, UP};
use super::{Emphasis, Framing, Glyph, Picture, Selection, fit, picture, width};
use crate::scene::{Detail, Diagram, Key, Request, Scene};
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
    let none = FxHashSet::default();
    picture(
        scene,
        Framing {
            width,
            height,
            detail,
            selection: Selection::default(),
            folded: &none,
            opened: &none,
            cut_loose: None,
        },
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

/// Follows the drawn wires as an eye would: which cells are joined to which.
fn wiring(picture: &Picture) -> UnionFind<usize> {
    let arms = |x: usize, y: usize| {
        picture
            .rows
            .get(y)
            .and_then(|row| row.get(x))
            .map_or([false; 4], |glyph| canvas::arms(glyph.symbol))
    };
    let mut joined = UnionFind::new(picture.width * (picture.rows.len() + 1));
    for (y, x) in (0..picture.rows.len()).flat_map(|y| (0..picture.width).map(move |x| (y, x))) {
        let [_, down, _, right] = arms(x, y);
        if down && arms(x, y + 1)[UP] {
            joined.union(y * picture.width + x, (y + 1) * picture.width + x);
        }
        // A horizontal wire goes on under the vertical ones it crosses.
        let onward =
            (x + 1..picture.width).find(|&next| arms(next, y) != [true, true, false, false]);
        if right
            && let Some(next) = onward
            && arms(next, y)[LEFT]
        {
            joined.union(y * picture.width + x, y * picture.width + next);
        }
    }
    joined
}

/// The row of a vertex's label, and the column that its edges attach to.
fn place(picture: &Picture, key: Key) -> (usize, usize) {
    let label = picture
        .labels
        .iter()
        .find(|(.., labelled)| *labelled == key);
    let (y, columns, _) = label.unwrap();
    (*y, columns.start + (columns.len() - 1) / 2)
}

/// Each vertex has a port below it and a port above it, and each edge joins one of each. Gives
/// each port's number with its cell, and which ports ought to be joined.
fn ports(picture: &Picture, diagram: &Diagram) -> (Vec<(usize, usize)>, UnionFind<usize>) {
    let mut ports = Vec::new();
    let mut expected = UnionFind::new(2 * diagram.vertices.len());
    for (index, vertex) in diagram.vertices.iter().enumerate() {
        let (y, x) = place(picture, vertex.key);
        if !vertex.children.is_empty() {
            ports.push((2 * index, (y + 1) * picture.width + x));
        }
        if y > 0 {
            ports.push((2 * index + 1, (y - 1) * picture.width + x));
        }
        for &child in &vertex.children {
            let (child_y, _) = place(picture, diagram[child].key);
            if child_y > y {
                expected.union(2 * index, 2 * child.0 + 1);
            }
        }
    }
    (ports, expected)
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
        let picture = drawn(&scene, detail, 2000, 2000);
        if text(&picture).contains('↑') {
            return Ok(());
        }
        let wires = wiring(&picture);
        let (ports, expected) = ports(&picture, scene.diagram(detail));
        let has_loops = text(&picture).contains(['◀', '▶']);
        for &(one, here) in &ports {
            for &(other, there) in &ports {
                let should = expected.equiv(one, other);
                let does = wires.equiv(here, there);
                prop_assert!(should == does || has_loops && does, "\n{}", text(&picture));
            }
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
