//! The two heaps as a picture, with a wire for each pointer.
//!
//! From the top: what the last step did and what comes next, the roots, the heaps, and a line of
//! key. `node` draws a cell or a root, `place` gives each its place, `route` finds a wire, and
//! `wiring` all of them.

mod node;
mod place;
mod route;
#[cfg(test)]
mod tests;
mod wiring;

pub use node::Picked;
pub use place::Area;

use super::canvas::Canvas;
use super::{Emphasis, Glyph, crop, glyphs, toned, width};
use crate::scene::{CellKind, Fate, HeapPicture, HeapRegion, HeapRole, Key, Text, Tone};
use node::{PlacedNode, words};
use place::{MARGIN, place};
use route::{Grid, Spot, Tile};

/// The rows above the roots, and below the heaps.
const CAPTION_ROWS: usize = 2;
const KEY_ROWS: usize = 1;

pub struct DrawnHeaps {
    pub rows: Vec<Vec<Glyph>>,
    /// Where each root and cell is.
    pub nodes: Vec<(Key, Area)>,
}

/// The picture in exactly this room, unless the cells do not fit. `was` is the redex of the last step.
pub fn picture(
    heaps: &HeapPicture,
    was: Option<&str>,
    columns: usize,
    rows: usize,
    picked: Picked,
) -> Option<DrawnHeaps> {
    let height = rows.checked_sub(CAPTION_ROWS + KEY_ROWS)?;
    let placement = place(heaps, was, columns, height, picked)?;
    let mut sheet = Sheet {
        canvas: Canvas::new(columns, height),
        grid: Grid::new(columns, height),
        columns,
    };
    for (heap, &area) in heaps.heaps.iter().zip(&placement.heaps) {
        sheet.draw_border(heap, area);
        sheet.draw_labels(heap, area);
    }
    let stack = if heaps.stack.is_empty() {
        ": empty"
    } else {
        ", top first"
    };
    let title = [glyphs("Stack", Tone::Name, Emphasis::None), muted(stack)].concat();
    sheet.label(placement.stack, &title);
    for placed in &placement.nodes {
        sheet.draw_node(placed);
    }
    let undrawn = sheet.draw_wires(&placement.nodes);

    let mut rows = vec![
        caption("Last", &heaps.last, Emphasis::ResultRoot, columns),
        caption("Next", &heaps.next, Emphasis::RedexRoot, columns),
    ];
    rows.extend(sheet.canvas.into_rows());
    rows.push(key(heaps, undrawn, columns));
    let on_screen = |placed: &PlacedNode| {
        (
            placed.node.key,
            Area {
                y: placed.area.y + CAPTION_ROWS,
                ..placed.area
            },
        )
    };
    let nodes = placement.nodes.iter().map(on_screen).collect();
    Some(DrawnHeaps { rows, nodes })
}

fn muted(text: &str) -> Vec<Glyph> {
    glyphs(text, Tone::Muted, Emphasis::None)
}

fn caption(lead: &str, text: &Text, emphasis: Emphasis, columns: usize) -> Vec<Glyph> {
    let line = [words(lead, emphasis), muted(" "), toned(text)];
    crop(&line.concat(), columns)
}

/// What the signs that are on screen mean, for as many as there is room for.
fn key(heaps: &HeapPicture, undrawn: usize, columns: usize) -> Vec<Glyph> {
    let roots = || heaps.stack.iter().chain([&heaps.control]);
    let has_kind = |kind| {
        heaps
            .cells()
            .any(|cell| cell.kind == kind && cell.fate == Fate::InUse)
    };
    let has_fate = |fate| heaps.cells().any(|cell| cell.fate == fate);
    let has_pointers = roots().any(|root| !root.pointers.is_empty());
    let not_drawn = format!("pointer ({undrawn} not drawn)");
    let entries = [
        (
            has_pointers,
            "●─▶",
            if undrawn > 0 { &not_drawn } else { "pointer" },
        ),
        (
            heaps.cells().any(|cell| cell.successor.is_some()),
            "╌╌▶",
            "replaced by",
        ),
        (heaps.cells().any(|cell| cell.is_marked), "✓", "marked"),
        (
            heaps.cells().any(|cell| cell.is_condemned),
            "✗",
            "goes next",
        ),
        (has_fate(Fate::Removed), "✗", "gone"),
        (has_pointers, "x#1", "x is cell #1"),
        (
            roots().any(|root| root.text.string.contains('□')),
            "□",
            "value to come",
        ),
        (has_kind(CellKind::Thunk), "thunk", "not yet evaluated"),
        (has_kind(CellKind::BlackHole), "running", "being evaluated"),
        (has_fate(Fate::Garbage), "garbage", "out of reach"),
        (has_fate(Fate::Superseded), "old", "never read again"),
        (true, "Control", "what runs now"),
    ];
    let mut line = Vec::new();
    for (is_shown, sign, meaning) in entries {
        let entry = [
            glyphs(sign, Tone::Name, Emphasis::None),
            muted(&format!(" {meaning}  ")),
        ]
        .concat();
        if is_shown && width(&line) + width(&entry) <= columns + 2 {
            line.extend(entry);
        }
    }
    line.truncate(line.len().saturating_sub(2));
    line
}

/// What is drawn, and beside it what that leaves free for wires.
struct Sheet {
    canvas: Canvas,
    grid: Grid,
    columns: usize,
}

impl Sheet {
    fn put(&mut self, spot: Spot, text: &[Glyph]) {
        if spot.x < self.columns {
            self.canvas
                .text(spot.x, spot.y, &crop(text, self.columns - spot.x));
        }
    }

    /// Text that no wire may run through.
    fn label(&mut self, spot: Spot, text: &[Glyph]) {
        self.put(spot, text);
        self.grid.block(Area {
            x: spot.x,
            y: spot.y,
            width: width(text),
            height: 1,
        });
    }

    /// Heavy for the live heap, and dashed for the idle one.
    fn draw_border(&mut self, heap: &HeapRegion, area: Area) {
        let ([across, upright], corners, emphasis) = match heap.role {
            HeapRole::Live => (['━', '┃'], [['┏', '┓'], ['┗', '┛']], Emphasis::None),
            HeapRole::Idle => (['╌', '╎'], [['╭', '╮'], ['╰', '╯']], Emphasis::Edge),
        };
        for spot in area.spots() {
            let is_right = spot.x + 1 == area.x + area.width;
            let is_bottom = spot.y + 1 == area.y + area.height;
            let (symbol, tile) = match (spot.x == area.x || is_right, spot.y == area.y || is_bottom)
            {
                (true, true) => (
                    corners[usize::from(is_bottom)][usize::from(is_right)],
                    Tile::Blocked,
                ),
                (true, false) => (upright, Tile::Border { is_vertical: true }),
                (false, true) => (across, Tile::Border { is_vertical: false }),
                (false, false) => continue,
            };
            self.put(spot, &[Glyph::new(symbol, Tone::Plain, emphasis)]);
            self.grid.set(spot, tile);
        }
    }

    /// The name is at the outer corner, out of the way of the wires from the roots.
    fn draw_labels(&mut self, heap: &HeapRegion, area: Area) {
        let role = heap.role.purpose();
        let (now, emphasis) = match heap.is_just_swapped {
            true => ("now ", Emphasis::ResultRoot),
            false => ("", Emphasis::None),
        };
        let title = glyphs(
            &format!(" Heap {} · {now}{role} ", heap.name),
            Tone::Name,
            emphasis,
        );
        let emphasis = match heap.is_next {
            true => Emphasis::RedexRoot,
            false => Emphasis::None,
        };
        let activity = words(&format!(" {} ", heap.activity), emphasis);
        // The title leaves a way in along the outer margin.
        for (text, y, inset) in [
            (title, area.y, MARGIN + 1),
            (activity, area.y + area.height - 1, 1),
        ] {
            let inset = inset.min(area.width.saturating_sub(width(&text) + 1));
            let x = match area.x {
                0 => inset,
                _ => (area.x + area.width).saturating_sub(width(&text) + inset),
            };
            self.label(Spot { x, y }, &text);
        }
        if heap.cells.is_empty() {
            let middle = Spot {
                x: area.x + area.width / 2 - 2,
                y: area.y + area.height / 2,
            };
            self.label(middle, &muted("empty"));
        }
    }

    fn draw_node(&mut self, placed: &PlacedNode) {
        let Area { x, y, .. } = placed.area;
        for (down, row) in placed.rows.iter().enumerate() {
            self.put(Spot { x, y: y + down }, row);
        }
        self.grid.block(placed.area);
        if placed.is_box() {
            for exit in placed.exits() {
                self.grid.set(exit.spot, Tile::Outline);
            }
        }
    }

    /// Says how many pointers found no way.
    fn draw_wires(&mut self, nodes: &[PlacedNode]) -> usize {
        let wiring::Wiring { grid, undrawn, .. } = wiring::best(&self.grid, nodes);
        self.grid = grid;
        for spot in self.grid.spots() {
            if let Some((symbol, tag)) = self.grid.tile(spot).symbol() {
                self.put(
                    spot,
                    &[Glyph::new(symbol, Tone::Shared(tag), Emphasis::Edge)],
                );
            }
        }
        undrawn
    }
}
