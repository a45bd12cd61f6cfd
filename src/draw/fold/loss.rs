//! What a picture hides from its reader, in points.

use super::fitter::{Choice, Fitter};
use crate::draw::label::Label;
use crate::draw::layout::{Layout, Placed, Route, Wiring};
use crate::draw::paint::paint;
use crate::draw::was::with_note;
use crate::scene::{VertexId, VertexKind};

/// A use of a shared vertex that is out of sight, and one of a vertex that the step has to do with.
const HIDDEN_USE: usize = 28;
const HIDDEN_USE_OF_A_CENTRE: usize = 55;
/// A use that is written but has no wire, and what is added if its vertex is not drawn either.
const UNWIRED_USE: usize = 12;
const UNDEFINED_NAME: usize = 25;
/// A shortened text loses this, and more for each character.
const SHORTENED: usize = 6;
const CHARACTERS_A_POINT: usize = 2;
/// For a text whose start is left out, since nothing then says what it is.
const HEADLESS: usize = 25;
/// For a hole where a node could be drawn.
const HOLE: usize = 12;
const BREAK_COST_A_POINT: usize = 2;
const EARLIER_CELL: usize = 9;
const LEVEL_ABOVE: usize = 30;
/// What a note may cost without loss, and the loss if it has no place at all.
const FAIR_NOTE: usize = 12;
const NO_NOTE: usize = 35;
/// For each bend of a wire beyond the two that take it to another column.
const BEND: usize = 3;
const FREE_BENDS: usize = 2;

/// How hard they are to follow.
pub(super) fn loss_of_the_wires(wiring: &Wiring) -> usize {
    let mut loss = 0;
    for wire in &wiring.wires {
        let is_bend = |run: &&[(usize, usize)]| run[0].0 != run[2].0 && run[0].1 != run[2].1;
        let bends = wire.cells.windows(3).filter(is_bend).count();
        loss += BEND * bends.saturating_sub(FREE_BENDS);
    }
    loss
}

impl Fitter<'_> {
    /// How badly what the root was would have to be written, to fit in this picture.
    pub(super) fn loss_of_the_note(
        &self,
        choice: &Choice,
        layout: &Layout,
        wiring: &Wiring,
    ) -> usize {
        let is_root = |placed: &Placed| self.diagram()[placed.vertex].marks.is_last();
        let (Some(was), Some(root)) = (self.framing.was, layout.nodes.iter().position(is_root))
        else {
            return 0;
        };
        let picture = paint(&self.labeller, layout, wiring);
        match with_note(&picture, root, self.labeller.last, was, self.room(choice)) {
            Some((_, cost)) => (cost.saturating_sub(FAIR_NOTE) / 3).min(NO_NOTE),
            None => NO_NOTE,
        }
    }

    pub(super) fn loss(&self, choice: &Choice, layout: &Layout) -> usize {
        let unwired = layout
            .edges
            .iter()
            .filter(|edge| edge.route == Route::Named);
        let mut loss = UNWIRED_USE * unwired.count();
        for above in self.ancestors(choice.top) {
            loss += match self.diagram()[above].kind {
                VertexKind::ListCell => EARLIER_CELL,
                _ => LEVEL_ABOVE,
            };
        }
        for (vertex, users) in self.hidden_users(layout) {
            let is_centre = self.labeller.centres.contains(&vertex);
            loss += users
                * if is_centre {
                    HIDDEN_USE_OF_A_CENTRE
                } else {
                    HIDDEN_USE
                };
        }
        for placed in &layout.nodes {
            loss += self.loss_of_a_label(placed.vertex, &placed.label);
            let mentions = placed.label.mentions.iter();
            loss += UNDEFINED_NAME * mentions.filter(|&&named| !layout.shows(named)).count();
        }
        loss
    }

    pub(super) fn loss_of_a_label(&self, vertex: VertexId, label: &Label) -> usize {
        let mut loss =
            label.cost_of_breaks / BREAK_COST_A_POINT + UNWIRED_USE * label.mentions.len();
        if label.is_shortened() {
            loss += SHORTENED + label.left_out / CHARACTERS_A_POINT;
        }
        let mut symbols = label.body.iter().map(|glyph| glyph.symbol);
        if symbols.find(|&symbol| symbol != ' ') == Some('…') {
            loss += HEADLESS;
        }
        if label.has_hole() && self.diagram()[vertex].kind == VertexKind::Node {
            loss += HOLE;
        }
        loss
    }
}
