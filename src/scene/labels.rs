//! The search for the next redex as labels that move through the term (Sabel 3.4 to 3.6 and 4.1.4).

use super::outline::{Outline, PartId, PartKind};
use super::{Key, Mark, Marks, Role, Scene, Text, Tone};
use crate::term::Atom;
use crate::term::child::FUNCTION;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// Where the search is.
    Star,
    /// The same, once it may no longer go into a `let`.
    Diamond,
    /// The variable that waits for the value being sought.
    Ring,
}

impl Label {
    fn symbol(self) -> &'static str {
        match self {
            Label::Star => "⋆",
            Label::Diamond => "⋄",
            Label::Ring => "∘",
        }
    }
}

/// The labels after one move, and why they moved.
#[derive(Clone, Debug, PartialEq)]
pub struct Shift {
    pub labels: Vec<(Key, Label)>,
    pub reason: &'static str,
}

impl Shift {
    pub const START: &str = "start at the root";
}

impl Scene {
    pub fn shifts(&self) -> Vec<Shift> {
        self.search
            .clone()
            .or_else(|| self.outline.as_ref().map(along_the_spine))
            .unwrap_or_default()
    }

    /// The term with its labels, each after the subterm that it is on. That of the search is
    /// marked as next.
    pub fn labelled(&self, shift: &Shift) -> Text {
        let mut line = self.line.clone();
        for region in &mut line.regions {
            region.marks = Marks::default();
        }
        for &(key, label) in &shift.labels {
            let Some(index) = line
                .regions
                .iter()
                .position(|region| region.key == key && region.role == Role::Whole)
            else {
                continue;
            };
            let region = line.regions[index].clone();
            let needs_brackets =
                !region.bracketed && line.string[region.bytes.clone()].contains(' ');
            if label != Label::Ring {
                line.regions[index].marks.add(Mark::Redex);
            }
            let end = region.bytes.end + usize::from(region.bracketed);
            line.insert(end, label.symbol(), Tone::Quote, index);
            if needs_brackets {
                line.insert(region.bytes.end, ")", Tone::Plain, index);
                line.insert(region.bytes.start, "(", Tone::Plain, index);
            }
        }
        line
    }
}

/// One label, from the root to the head of the next redex.
fn along_the_spine(outline: &Outline) -> Vec<Shift> {
    let star = |id: PartId, reason| Shift {
        labels: vec![(outline[outline.direct(id)].key, Label::Star)],
        reason,
    };
    let mut shifts = vec![star(Outline::ROOT, Shift::START)];
    let mut at = outline.direct(Outline::ROOT);
    // The count ends a spine that runs in a circle.
    while shifts.len() < outline.ids().len()
        && let Some(child) = outline[at].onward.map(usize::from)
        && let Some(&next) = outline.children(at).get(child)
    {
        let next = outline.direct(next);
        let (head, _) = outline.spine(at, |_| false);
        let is_syntax = match &outline[head].kind {
            PartKind::Form(_) => true,
            PartKind::Atom(Atom::Prim(prim)) => prim.fixity().is_some() || prim.is_syntax(),
            _ => false,
        };
        match (&outline[at].kind, child) {
            // An operator, `if` and `case` are one piece with their operands.
            (PartKind::App, FUNCTION) if is_syntax => {}
            (PartKind::App, FUNCTION) => shifts.push(star(next, "into the function")),
            (PartKind::App, _) if is_syntax => shifts.push(star(next, "into the operand")),
            (PartKind::App, _) => shifts.extend([
                star(outline.function(at), "into the function"),
                star(next, "nothing to do there: into the argument"),
            ]),
            (PartKind::Lam(_), _) => shifts.push(star(next, "under the λ")),
            _ => shifts.push(star(next, "into this part")),
        }
        at = next;
    }
    shifts
}
