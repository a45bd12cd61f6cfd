//! Where things go: the roots along the top, and under them heap A and heap B.
//!
//! Cells stand in columns in the order of their addresses, and the dead ones last. Each *packing* is tighter than the one
//! before, and the first that holds both heaps is used.

use super::node::{Node, Picked, PlacedNode, Shape};
use super::route::Spot;
use crate::scene::{CellPicture, Fate, HeapPicture, HeapRegion, HeapRole};

/// The columns between the two heaps, and on each side of a cell. Wires run in them.
const DIVIDE: usize = 3;
pub const MARGIN: usize = 3;
/// A heap with no cells keeps the room for its labels.
const NARROWEST_HEAP: usize = 27;
const NARROWEST: usize = 2 * NARROWEST_HEAP + DIVIDE;
const LOWEST: usize = 9;
const WIDEST_CELL: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Area {
    pub fn spots(self) -> impl Iterator<Item = Spot> {
        (self.y..self.y + self.height)
            .flat_map(move |y| (self.x..self.x + self.width).map(move |x| Spot { x, y }))
    }
}

#[derive(Clone, Copy)]
struct Packing {
    shape: Shape,
    /// The free rows between two cells.
    gap: usize,
    /// Whether old copies are counted among the garbage, which is one node.
    gathers_old_copies: bool,
}

const fn packing(shape: Shape, gap: usize, gathers_old_copies: bool) -> Packing {
    Packing {
        shape,
        gap,
        gathers_old_copies,
    }
}

const PACKINGS: [Packing; 6] = [
    packing(Shape::Box, 1, false),
    packing(Shape::Box, 0, false),
    packing(Shape::Box, 0, true),
    packing(Shape::Line, 1, false),
    packing(Shape::Line, 1, true),
    packing(Shape::Line, 0, true),
];

pub struct Placement {
    /// The roots, and then the cells.
    pub nodes: Vec<PlacedNode>,
    /// Where the stack's title goes.
    pub stack: Spot,
    pub heaps: [Area; 2],
}

pub fn place(
    picture: &HeapPicture,
    was: Option<&str>,
    width: usize,
    height: usize,
    picked: Picked,
) -> Option<Placement> {
    if width < NARROWEST || height < LOWEST {
        return None;
    }
    // This depends only on the room, so that the heaps stand still while the stack comes and goes.
    let frames = (height / 5).clamp(2, 6);
    let top = frames + 2;
    let below = Area {
        x: 0,
        y: top,
        width,
        height: height - top,
    };
    let (heaps, cells) = PACKINGS
        .iter()
        .find_map(|&packing| place_heaps(picture, below, packing, picked))?;
    let (mut nodes, stack) = place_roots(picture, was, width, frames, picked);
    nodes.extend(cells);
    Some(Placement {
        nodes,
        stack,
        heaps,
    })
}

/// The control stands over the live heap, since it mostly points at what was just made, and the
/// stack at older cells. That spares their wires from crossing.
fn place_roots(
    picture: &HeapPicture,
    was: Option<&str>,
    width: usize,
    rows: usize,
    picked: Picked,
) -> (Vec<PlacedNode>, Spot) {
    let stack_room = if picture.stack.is_empty() {
        "Stack: empty".len()
    } else {
        width - width / 2 - MARGIN
    };
    let control_room = width - stack_room - 2 * MARGIN - 2;
    let control = Node::of_control(&picture.control, was).picking(picked);
    let corner = Spot {
        x: MARGIN + 1,
        y: 0,
    };
    let mut control = PlacedNode::new(control, Shape::Box, corner, control_room);
    let left = if picture.heaps[0].role == HeapRole::Live {
        width - stack_room
    } else {
        control.area.x = width - MARGIN - 1 - control.area.width;
        MARGIN + 1
    };
    let mut nodes = vec![control];
    let shown = if picture.stack.len() > rows {
        rows - 1
    } else {
        picture.stack.len()
    };
    let (shown, hidden) = picture.stack.split_at(shown);
    let mut lines: Vec<Node> = shown.iter().map(|root| Node::of_root(root, "")).collect();
    if !hidden.is_empty() {
        lines.push(Node::of_hidden_roots(hidden, picture));
    }
    for (row, line) in lines.into_iter().enumerate() {
        let corner = Spot {
            x: left,
            y: row + 1,
        };
        nodes.push(PlacedNode::new(
            line.picking(picked),
            Shape::Line,
            corner,
            stack_room - 2,
        ));
    }
    (nodes, Spot { x: left, y: 0 })
}

/// The heaps share the width so that the least text is cut off. An empty one gives up its room.
fn place_heaps(
    picture: &HeapPicture,
    area: Area,
    packing: Packing,
    picked: Picked,
) -> Option<([Area; 2], Vec<PlacedNode>)> {
    let [first, second] = picture
        .heaps
        .each_ref()
        .map(|heap| nodes_of(heap, packing, picked));
    let both = area.width - DIVIDE;
    let widths = match (first.is_empty(), second.is_empty()) {
        (true, false) => vec![NARROWEST_HEAP],
        (false, true) => vec![both - NARROWEST_HEAP],
        _ => vec![
            both / 2,
            both * 3 / 5,
            both * 2 / 5,
            both - NARROWEST_HEAP,
            NARROWEST_HEAP,
        ],
    };
    let fitting = widths.into_iter().filter_map(|width| {
        let width = width.clamp(NARROWEST_HEAP, both - NARROWEST_HEAP);
        let left = Area { width, ..area };
        let right = Area {
            x: width + DIVIDE,
            width: both - width,
            ..area
        };
        let left_columns = Columns::of(&first, left, packing)?;
        let right_columns = Columns::of(&second, right, packing)?;
        Some([(left, left_columns), (right, right_columns)])
    });
    let [(left, left_columns), (right, right_columns)] =
        fitting.min_by_key(|[(_, left), (_, right)]| left.cut_off + right.cut_off)?;
    let mut cells = left_columns.place(first, left, packing);
    cells.extend(right_columns.place(second, right, packing));
    Some(([left, right], cells))
}

/// The cells in use, then the dead cells that there is something to say of, and then the rest.
fn nodes_of(heap: &HeapRegion, packing: Packing, picked: Picked) -> Vec<Node> {
    let is_gathered = |cell: &&CellPicture| {
        let is_news = cell.change.is_some() && cell.fate != Fate::Removed;
        let is_telling = cell.successor.is_some() || cell.is_marked;
        cell.fate != Fate::InUse
            && !is_news
            && (packing.gathers_old_copies || !is_telling)
            && picked.key != Some(cell.key)
    };
    let (garbage, mut kept): (Vec<&CellPicture>, Vec<&CellPicture>) =
        heap.cells.iter().partition(is_gathered);
    kept.sort_by_key(|cell| cell.fate != Fate::InUse);
    let (removed, garbage): (Vec<&CellPicture>, Vec<&CellPicture>) = garbage
        .into_iter()
        .partition(|cell| cell.fate == Fate::Removed);
    let (condemned, garbage): (Vec<&CellPicture>, Vec<&CellPicture>) =
        garbage.into_iter().partition(|cell| cell.is_condemned);
    let mut nodes: Vec<Node> = kept
        .into_iter()
        .map(|cell| Node::of_cell(cell).picking(picked))
        .collect();
    for cells in [garbage, condemned, removed] {
        if !cells.is_empty() {
            nodes.push(Node::of_garbage(&cells));
        }
    }
    nodes
}

/// A node's column, and its first row within that.
#[derive(Clone, Copy)]
struct Slot {
    column: usize,
    row: usize,
}

/// How the cells of one heap stand.
struct Columns {
    slots: Vec<Slot>,
    /// The width that the cells of each column may take.
    rooms: Vec<usize>,
    /// How much text does not fit.
    cut_off: usize,
}

/// Fills one column after another. `None` if a node is higher than a column.
fn slots(nodes: &[Node], rows: usize, packing: Packing) -> Option<Vec<Slot>> {
    let mut slots = Vec::new();
    let mut next = Slot { column: 0, row: 0 };
    for node in nodes {
        let height = node.shape(packing.shape).height();
        if next.row > rows.checked_sub(height)? {
            next = Slot {
                column: next.column + 1,
                row: 0,
            };
        }
        slots.push(next);
        next.row += height + packing.gap;
    }
    Some(slots)
}

impl Columns {
    fn of(nodes: &[Node], heap: Area, packing: Packing) -> Option<Columns> {
        let slots = slots(nodes, heap.height - 2, packing)?;
        let widest = |measure: fn(&Node, Shape) -> usize| -> Vec<usize> {
            let mut widest = vec![0; slots.last().map_or(0, |slot| slot.column + 1)];
            for (node, slot) in nodes.iter().zip(&slots) {
                let width = measure(node, node.shape(packing.shape));
                widest[slot.column] = widest[slot.column].max(width);
            }
            widest
        };
        let mut rooms = widest(Node::least_width);
        let wanted = widest(Node::full_width);
        let taken = rooms.iter().sum::<usize>() + (rooms.len() + 1) * MARGIN + 2;
        // Each column that is to spare goes to the cells that lack the most.
        for _ in 0..heap.width.checked_sub(taken)? {
            let lack =
                |&column: &usize| wanted[column].min(WIDEST_CELL) as isize - rooms[column] as isize;
            if let Some(column) = (0..rooms.len()).max_by_key(lack) {
                rooms[column] += 1;
            }
        }
        let mut cut_off = 0;
        for (node, slot) in nodes.iter().zip(&slots) {
            cut_off += node
                .full_width(node.shape(packing.shape))
                .min(WIDEST_CELL)
                .saturating_sub(rooms[slot.column]);
        }
        Some(Columns {
            slots,
            rooms,
            cut_off,
        })
    }

    fn place(&self, nodes: Vec<Node>, heap: Area, packing: Packing) -> Vec<PlacedNode> {
        let ends = nodes.iter().zip(&self.slots);
        let ends = ends.map(|(node, slot)| slot.row + node.shape(packing.shape).height());
        // A row under the border, if one is left over, lets wires come in from above.
        let spare = heap.height - 2 - ends.max().unwrap_or(0);
        let top = heap.y + 1 + spare.min(1);
        let placed = nodes.into_iter().zip(&self.slots).map(|(node, slot)| {
            let before: usize = self.rooms[..slot.column].iter().sum();
            let corner = Spot {
                x: heap.x + 1 + before + (slot.column + 1) * MARGIN,
                y: top + slot.row,
            };
            let shape = node.shape(packing.shape);
            PlacedNode::new(
                node,
                shape,
                corner,
                self.rooms[slot.column].min(WIDEST_CELL),
            )
        });
        placed.collect()
    }
}
