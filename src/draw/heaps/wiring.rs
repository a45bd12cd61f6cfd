//! All the wires of a picture. Each is in the way of those after it, so a few orders are tried.
//!
//! A tangle says less than the addresses in the text do. So if the best order is one, the wires that
//! are *in focus* go first: those of the control, and of what the step has to do with. The others
//! are added for as long as they make no tangle.

use std::cmp::Reverse;

use super::node::PlacedNode;
use super::route::{Grid, LONGEST_DETOUR, Lead, Port, Spot, Tile};

/// With more pointers than this, only one order is tried, so that a frame stays quick.
const MOST_REORDERED: usize = 14;

/// More crossings than this are a tangle.
const MOST_CROSSINGS: usize = 2;

pub struct Wiring {
    pub grid: Grid,
    /// How many pointers have no wire.
    pub undrawn: usize,
    cost: usize,
}

struct Pointer {
    exits: Vec<Port>,
    entries: Vec<Port>,
    target: Lead,
    target_row: usize,
    length: usize,
    is_in_focus: bool,
}

pub fn best(grid: &Grid, nodes: &[PlacedNode]) -> Wiring {
    let mut wiring = of_pointers(grid, nodes);
    for old in nodes {
        let successor = nodes
            .iter()
            .find(|new| Some(new.node.key) == old.node.successor);
        if let Some(new) = successor {
            link(&mut wiring.grid, old, new);
        }
    }
    wiring
}

/// Ties an old copy to the new one, unless that makes a tangle.
fn link(grid: &mut Grid, old: &PlacedNode, new: &PlacedNode) {
    let Some(tag) = new.node.tag else {
        return;
    };
    let mut exits = old.exits();
    exits.retain(|exit| !exit.heading.is_vertical());
    let mut tried = grid.clone();
    let cost = tried.connect(&exits, &new.entries(), Lead::Successor(tag));
    if cost.is_some() && tried.crossings <= grid.crossings.max(MOST_CROSSINGS) {
        *grid = tried;
    }
}

fn of_pointers(grid: &Grid, nodes: &[PlacedNode]) -> Wiring {
    let mut pointers = pointers(grid, nodes);
    if pointers.len() <= MOST_REORDERED {
        let whole = in_best_order(grid, &mut pointers);
        if whole.undrawn == 0 && whole.grid.crossings <= MOST_CROSSINGS {
            return whole;
        }
    }
    let (mut in_focus, mut others): (Vec<Pointer>, Vec<Pointer>) = pointers
        .into_iter()
        .partition(|pointer| pointer.is_in_focus);
    let mut wiring = in_best_order(grid, &mut in_focus);
    others.sort_by_key(|pointer| pointer.length);
    // Those that cross nothing come first, and then the rest use up what is allowed.
    let unavoidable = wiring.grid.crossings;
    for allowed in [unavoidable, unavoidable.max(MOST_CROSSINGS)] {
        others.retain(|pointer| {
            let mut tried = wiring.grid.clone();
            let cost = tried.connect(&pointer.exits, &pointer.entries, pointer.target);
            let is_left_out = cost.is_none() || tried.crossings > allowed;
            if !is_left_out {
                wiring.grid = tried;
            }
            is_left_out
        });
    }
    wiring.undrawn += others.len();
    wiring
}

fn in_best_order(grid: &Grid, pointers: &mut [Pointer]) -> Wiring {
    // A long wire has more ways round a short one than the short one has round it.
    pointers.sort_by_key(|pointer| pointer.length);
    let mut best = laid(grid, pointers);
    if pointers.len() > MOST_REORDERED {
        return best;
    }
    let orders: [fn(&mut [Pointer]); 3] = [
        |pointers| pointers.reverse(),
        |pointers| pointers.sort_by_key(|pointer| pointer.target_row),
        |pointers| pointers.sort_by_key(|pointer| Reverse(pointer.target_row)),
    ];
    for reorder in orders {
        reorder(pointers);
        let other = laid(grid, pointers);
        if other.cost < best.cost {
            best = other;
        }
    }
    best
}

/// The first node is the control.
fn pointers(grid: &Grid, nodes: &[PlacedNode]) -> Vec<Pointer> {
    let mut pointers = Vec::new();
    for (place, from) in nodes.iter().enumerate() {
        for to in nodes {
            if let Some(target) = to.node.tag
                && from.node.pointers.contains(&to.node.key)
            {
                pointers.push(Pointer {
                    exits: clear_exits(grid, from),
                    is_in_focus: place == 0 || from.node.is_in_focus(),
                    entries: to.entries(),
                    target: Lead::Pointer(target),
                    target_row: to.area.y,
                    length: from.area.x.abs_diff(to.area.x) + 2 * from.area.y.abs_diff(to.area.y),
                });
            }
        }
    }
    pointers
}

/// A dot above or below a line must not seem to belong to a neighbour of that line.
fn clear_exits(grid: &Grid, from: &PlacedNode) -> Vec<Port> {
    let is_taken = |spot| matches!(grid.tile(spot), Tile::Blocked | Tile::Outline);
    let is_clear = |exit: &Port| {
        let mut columns = from.area.x..from.area.x + from.area.width;
        !columns.any(|x| is_taken(Spot { x, y: exit.spot.y }))
            && !grid.onward(exit.spot, exit.heading).is_some_and(is_taken)
    };
    let mut exits = from.exits();
    exits.retain(|exit| from.is_box() || !exit.heading.is_vertical() || is_clear(exit));
    exits
}

fn laid(grid: &Grid, pointers: &[Pointer]) -> Wiring {
    let mut wiring = Wiring {
        grid: grid.clone(),
        undrawn: 0,
        cost: 0,
    };
    for pointer in pointers {
        match wiring
            .grid
            .connect(&pointer.exits, &pointer.entries, pointer.target)
        {
            Some(cost) => wiring.cost += cost,
            None => {
                wiring.undrawn += 1;
                wiring.cost += 3 * LONGEST_DETOUR;
            }
        }
    }
    wiring
}
