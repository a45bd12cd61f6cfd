//! The wires are traced back off the drawn picture, and compared with the machine's pointers.

use rustc_hash::FxHashSet;

use super::{Area, DrawnHeaps, Picked, picture};
use crate::draw::canvas::arms;
use crate::draw::{Emphasis, width};
use crate::machine::{MarkRate, Tuning};
use crate::scene::{HeapPicture, Key, Request, Tag, Tone};
use crate::testing::{program, strategy};

const PROGRAMS: [&str; 3] = [
    "twice f x = f (f x)\ntwice (\\n. n * n) (twice (\\n. n + 1) 1)",
    "let x = 2 * 3 in let y = x + 1 in [y, x, y * x]",
    "ones = CONS 1 ones\nHEAD (TAIL (TAIL ones)) + HEAD ones",
];

/// Up, down, left and right, in the order of [`arms`].
const MOVES: [(isize, isize); 4] = [(0, -1), (0, 1), (-1, 0), (1, 0)];
const ARROWHEADS: [char; 4] = ['▲', '▼', '◀', '▶'];

type Place = (usize, usize);

fn states(text: &str) -> Vec<HeapPicture> {
    let program = program(text);
    let tuning = Tuning {
        mark_rate: MarkRate::SLOWEST,
        schedule: "every:6".parse().unwrap(),
        ..Tuning::default()
    };
    let mut machine = strategy("heap").start(&program, &program.entries[0], tuning);
    let mut states = Vec::new();
    while machine.step().is_some() {
        let board = machine.scene(&Request::with_budget(300)).board;
        states.push(board.unwrap().heaps.unwrap());
    }
    states
}

fn moved((x, y): Place, (right, down): (isize, isize)) -> Place {
    (x.wrapping_add_signed(right), y.wrapping_add_signed(down))
}

fn is_in(area: Area, place: Place) -> bool {
    area.spots().any(|spot| (spot.x, spot.y) == place)
}

fn wire_at(drawn: &DrawnHeaps, (x, y): Place) -> Option<(char, Tag)> {
    let glyph = drawn.rows.get(y)?.get(x)?;
    match (glyph.tone, glyph.emphasis) {
        (Tone::Shared(tag), Emphasis::Edge) => Some((glyph.symbol, tag)),
        _ => None,
    }
}

/// The node that the wire from this dot points into.
fn followed(drawn: &DrawnHeaps, dot: Place, tag: Tag) -> Option<Key> {
    let mut pending = vec![dot];
    let mut seen = FxHashSet::default();
    while let Some(place) = pending.pop() {
        let Some((symbol, _)) = wire_at(drawn, place).filter(|&(_, other)| other == tag) else {
            continue;
        };
        if let Some(heading) = ARROWHEADS.iter().position(|&head| head == symbol) {
            let tip = moved(place, MOVES[heading]);
            return drawn
                .nodes
                .iter()
                .find(|(_, area)| is_in(*area, tip))
                .map(|&(key, _)| key);
        }
        for (way, has_arm) in MOVES.into_iter().zip(arms(symbol)) {
            if (has_arm || place == dot) && seen.insert((place, way)) {
                let mut next = moved(place, way);
                while way.1 == 0
                    && wire_at(drawn, next).is_some_and(|(over, _)| matches!(over, '│' | '╎'))
                {
                    next = moved(next, way);
                }
                pending.push(next);
            }
        }
    }
    None
}

#[test]
fn each_wire_leads_from_a_holder_of_a_pointer_to_its_cell() {
    let mut wires = 0;
    for state in PROGRAMS.into_iter().flat_map(states) {
        let drawn = picture(&state, None, 100, 26, Picked::default()).unwrap();
        let roots = state.stack.iter().chain([&state.control]);
        let mut pointers: Vec<&Vec<Key>> = roots.map(|root| &root.pointers).collect();
        pointers.extend(state.cells().map(|cell| &cell.pointers));
        let mut reached = FxHashSet::default();
        for spot in (Area {
            x: 0,
            y: 0,
            width: 100,
            height: 26,
        })
        .spots()
        {
            if let Some(('●', tag)) = wire_at(&drawn, (spot.x, spot.y)) {
                let cell = Key(tag.0.into());
                assert_eq!(
                    followed(&drawn, (spot.x, spot.y), tag),
                    Some(cell),
                    "{}",
                    state.last.string
                );
                reached.insert(cell);
                wires += 1;
            }
        }
        let pointed_at: FxHashSet<Key> = pointers.into_iter().flatten().copied().collect();
        let key: String = drawn.rows[25].iter().map(|glyph| glyph.symbol).collect();
        assert!(reached.is_subset(&pointed_at));
        assert!(reached == pointed_at || key.contains("not drawn"), "{key}");
    }
    assert!(wires > 200, "{wires}");
}

#[test]
fn the_picture_fills_its_room_exactly_or_is_not_drawn() {
    let mut drawn_sizes = 0;
    for state in states(PROGRAMS[1]).iter().step_by(7) {
        for columns in [0, 1, 56, 57, 58, 76, 150] {
            for rows in [0, 3, 11, 12, 13, 19, 40] {
                if let Some(drawn) = picture(state, Some("f x"), columns, rows, Picked::default()) {
                    assert_eq!(drawn.rows.len(), rows);
                    assert!(drawn.rows.iter().all(|row| width(row) <= columns));
                    drawn_sizes += 1;
                }
            }
        }
    }
    assert!(drawn_sizes > 20, "{drawn_sizes}");
}

#[test]
fn an_old_copy_is_tied_to_the_new_one() {
    let states = states(PROGRAMS[1]);
    let has_old_copy = |state: &&HeapPicture| state.cells().any(|cell| cell.successor.is_some());
    let state = states.iter().find(has_old_copy).unwrap();
    let old = state.cells().find(|cell| cell.successor.is_some()).unwrap();
    let drawn = picture(state, None, 100, 26, Picked::default()).unwrap();
    let &(_, area) = drawn.nodes.iter().find(|(key, _)| *key == old.key).unwrap();
    let ends = [(area.x - 1, area.y), (area.x + area.width, area.y)];
    assert!(
        ends.iter()
            .any(|&end| wire_at(&drawn, end) == Some(('╌', old.tag)))
    );
}
