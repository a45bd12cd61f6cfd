//! Lists, strings and comprehensions.

use super::{APPLICATION, ATOM, LOOSE, Level, Printer};
use crate::scene::outline::{PartId, PartKind};
use crate::scene::{Role, Tone};
use crate::term::{Atom, Clause, MatchStyle, Prim, quoted};

/// The level of `:`, which groups to the right.
const CONS: Level = Level(6);

/// One qualifier of a comprehension.
enum Qualifier<'a> {
    /// The function that binds, its pattern if it has one, and the list drawn from.
    Draw(PartId, Option<&'a Clause>, PartId),
    Condition(PartId),
}

impl<'a> Printer<'a> {
    /// `id` is a cell. The cells that follow it are written with it, as far as they are not shared.
    pub(super) fn list(&mut self, id: PartId, context: Level) {
        let outline = self.outline;
        let (mut cells, mut rest) = (Vec::new(), id);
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
                    printer.put("CONS ", Tone::Constructor);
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

    /// The member and the qualifiers, if `id` is what a comprehension translates to.
    fn as_comprehension(&self, mut id: PartId) -> Option<(PartId, Vec<Qualifier<'a>>)> {
        let (outline, mut qualifiers) = (self.outline, Vec::new());
        loop {
            // Only the first generator's function is ever shared, and nothing happens inside that.
            let is_plain = |part: PartId| {
                qualifiers.is_empty()
                    || outline[part].tag.is_none() && !outline[part].marks.is_next()
            };
            if let Some((member, _)) = outline
                .cell(id)
                .filter(|&(_, tail)| outline.is_nil(tail) && !qualifiers.is_empty() && is_plain(id))
            {
                return Some((member, qualifiers));
            }
            let (head, applications) = outline
                .spine(Some(id).filter(|&id| is_plain(id))?, |part| {
                    part.tag.is_some()
                });
            let arguments: Vec<PartId> = applications
                .iter()
                .map(|&application| outline.argument(application))
                .collect();
            match (&outline[head].kind, &arguments[..]) {
                (PartKind::Atom(Atom::Prim(Prim::If)), &[condition, inner, nil])
                    if outline.is_nil(nil) && !qualifiers.is_empty() =>
                {
                    qualifiers.push(Qualifier::Condition(condition));
                    id = inner;
                }
                (PartKind::Atom(Atom::Global(_, name)), &[function, source])
                    if name.as_str() == "concatMap" && is_plain(function) =>
                {
                    let clause = match &outline[function].kind {
                        PartKind::Lam(_) => None,
                        PartKind::Form(shape) => Some(
                            shape
                                .as_match()
                                .filter(|lambda| {
                                    lambda.style == MatchStyle::Lambda && lambda.clauses.len() == 2
                                })?
                                .clauses
                                .first()?,
                        ),
                        _ => return None,
                    };
                    qualifiers.push(Qualifier::Draw(function, clause, source));
                    id = *outline.children(function).first()?;
                }
                _ => return None,
            }
        }
    }

    pub(super) fn is_comprehension(&self, id: PartId) -> bool {
        !self.style.is_lambda() && self.as_comprehension(id).is_some()
    }

    pub(super) fn comprehension(&mut self, id: PartId) {
        let Some((member, qualifiers)) = self.as_comprehension(id) else {
            return;
        };
        self.plain("[");
        self.part(member, LOOSE);
        for (position, qualifier) in qualifiers.into_iter().enumerate() {
            self.plain(if position == 0 { " | " } else { ", " });
            match qualifier {
                Qualifier::Condition(condition) => self.part(condition, LOOSE),
                Qualifier::Draw(function, clause, source) => {
                    match (clause, &self.outline[function].kind) {
                        (Some(clause), _) => self.heading(clause, MatchStyle::Case),
                        (None, &PartKind::Lam(name)) => {
                            self.binder(self.outline[function].span, name)
                        }
                        _ => {}
                    }
                    self.plain(" <- ");
                    self.part(source, LOOSE);
                }
            }
        }
        self.plain("]");
    }
}
