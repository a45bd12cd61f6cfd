//! Lists and strings.

use super::{APPLICATION, ATOM, LOOSE, Level, Printer};
use crate::scene::outline::{PartId, PartKind};
use crate::scene::{Role, Tone};
use crate::term::{Atom, Constructor, quoted};

/// The level of `:`, which groups to the right.
const CONS: Level = Level(6);

impl Printer<'_> {
    /// `id` is a cell. The cells that follow it are written with it, as far as they are not shared.
    pub(super) fn list(&mut self, id: PartId, context: Level) {
        let outline = self.outline;
        let mut cells = Vec::new();
        let mut rest = id;
        while let Some((head, tail)) = outline
            .cell(rest)
            .filter(|_| cells.is_empty() || !self.is_tagged(rest))
        {
            cells.push((rest, head));
            rest = tail;
        }
        let is_complete = outline.is_nil(outline.direct(rest));
        let character = |&(_, head): &(PartId, PartId)| {
            if let PartKind::Atom(Atom::Char(c)) = outline[outline.direct(head)].kind {
                Some(c)
            } else {
                None
            }
        };
        if let Some(characters) = cells
            .iter()
            .map(character)
            .collect::<Option<Vec<char>>>()
            .filter(|_| is_complete)
        {
            return self.within(id, false, |printer| {
                printer.put(&quoted(&characters, '"'), Tone::Literal)
            });
        }
        let cons = Constructor::cons().spelling(self.style);
        let is_literal = is_complete && !self.style.is_lambda();
        let spaced = cells
            .iter()
            .any(|&(_, head)| !outline.children(head).is_empty());
        let bracketed = !is_literal && context > self.either(APPLICATION, CONS);
        self.within(id, bracketed, |printer| {
            printer.plain(if is_literal { "[" } else { "" });
            let mut regions = Vec::new();
            for (position, &(cell, head)) in cells.iter().enumerate() {
                let is_nested = position > 0 && printer.style.is_lambda();
                printer.plain(if is_nested { "(" } else { "" });
                regions.extend(
                    (position > 0).then(|| printer.open_region(cell, is_nested, Role::Whole)),
                );
                if printer.style.is_lambda() {
                    printer.put(cons.as_str(), Tone::Constructor);
                    printer.plain(" ");
                    printer.part(head, ATOM);
                    printer.plain(" ");
                } else if is_literal {
                    printer.part(head, LOOSE);
                    printer.plain(if position + 1 == cells.len() {
                        ""
                    } else if spaced {
                        ", "
                    } else {
                        ","
                    });
                } else {
                    printer.part(head, Level(CONS.0 + 1));
                    printer.put(" : ", Tone::Operator);
                }
            }
            if !is_literal {
                printer.part(rest, printer.either(ATOM, CONS));
            }
            for region in regions.into_iter().rev() {
                printer.close_region(region);
                printer.plain(printer.either(")", ""));
            }
            printer.plain(if is_literal { "]" } else { "" });
        });
    }
}
