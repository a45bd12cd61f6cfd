//! Applications, and the syntax that stands for some of them.

use super::{APPLICATION, ATOM, LOOSE, Level, Printer, leaf};
use crate::scene::outline::{Outline, PartId, PartKind};
use crate::scene::{Role, Tone};
use crate::term::{Associativity, Atom, Constructor, DataDeclaration, Fixity, Prim, Sugar};

/// How an application is written.
enum Call {
    Prefix,
    Infix(Fixity),
    Conditional,
    Tuple,
    Case,
    /// An operator short of its right operand: `(+ 1)` in `.lam`, `(1 +)` in Haskell.
    Partial,
    /// Haskell's `(+ 1)`.
    Section,
    /// `[a, b .. c]`, and whether it has `b` and `c`.
    Range(bool, bool),
}

impl Printer<'_> {
    /// The fixity of a head that is written between its operands: a symbol, or a name that the
    /// source had in backticks.
    fn infix(&self, head: PartId) -> Option<Fixity> {
        let kind = &self.outline[head].kind;
        let (_, tone) = leaf(kind, self.style)?;
        let (fixity, was_infix) = match (self.sugar(head), kind) {
            (Some(&Sugar::Name { fixity, is_infix }), _) => {
                (Some(fixity), is_infix && !self.style.is_lambda())
            }
            (_, PartKind::Atom(atom)) => {
                let declared = || self.style.fixities.get(&self.outline.name(head)?).copied();
                (atom.fixity().or_else(declared), false)
            }
            _ => (None, false),
        };
        (tone == Tone::Operator || was_infix).then(|| fixity.unwrap_or(Fixity::DEFAULT))
    }

    /// Whether it is a tuple's constructor, and the program has no word such as `Pair` for it.
    pub(super) fn is_bracketed_tuple(&self, constructor: &Constructor) -> bool {
        matches!(constructor.data_type, DataDeclaration::Tuple(1..))
            && !self.style.second_names.contains_key(&constructor.name)
    }

    /// How the first few of the `applications` are written with `head`, and how many those are.
    fn call(&self, head: PartId, applications: &[PartId]) -> (Call, usize) {
        let count = applications.len();
        let special = match &self.outline[head].kind {
            _ if let Some(range) = self.outline.range(head) => {
                let has_then = matches!(range, Prim::EnumFromThen | Prim::EnumFromThenTo);
                let has_end = matches!(range, Prim::EnumFromTo | Prim::EnumFromThenTo);
                Some((Call::Range(has_then, has_end), range.arity()))
            }
            PartKind::Atom(Atom::Prim(Prim::If | Prim::Guard)) => Some((Call::Conditional, 3)),
            PartKind::Atom(Atom::Prim(Prim::Section)) => Some((Call::Section, 2)),
            PartKind::Atom(Atom::Con(tuple)) if self.is_bracketed_tuple(tuple) => {
                Some((Call::Tuple, tuple.arity()))
            }
            PartKind::Form(shape) if shape.is_case() && !self.is_tagged(head) => {
                Some((Call::Case, 1))
            }
            _ => None,
        };
        special
            .filter(|&(_, taken)| taken <= count)
            .unwrap_or_else(|| match self.infix(head) {
                Some(fixity) if count >= 2 => (Call::Infix(fixity), 2),
                Some(_) => (Call::Partial, 1),
                None => (Call::Prefix, 0),
            })
    }

    pub(super) fn application(&mut self, id: PartId, context: Level) {
        let outline = self.outline;
        let (head, applications) = outline.spine(id, |part| part.tag.is_some());
        let (call, taken) = self.call(head, &applications);
        let (special, further) = applications.split_at(taken);
        if further.is_empty() {
            return self.special(&call, head, special, context);
        }
        let bracketed = context > APPLICATION;
        self.plain(if bracketed { "(" } else { "" });
        let regions: Vec<usize> = further
            .iter()
            .rev()
            .map(|&part| self.open_region(part, bracketed && part == id, Role::Whole))
            .collect();
        if special.is_empty() {
            self.part(outline.children(further[0])[0], ATOM);
        } else {
            self.special(&call, head, special, ATOM);
        }
        for (&application, &region) in further.iter().zip(regions.iter().rev()) {
            // A line is not broken before a mere name, nor right after one.
            let follows_name = application == applications[0] && outline.children(head).is_empty();
            if follows_name || outline.children(outline.argument(application)).is_empty() {
                self.plain(" ")
            } else {
                self.gap()
            }
            self.part(outline.argument(application), ATOM);
            self.close_region(region);
        }
        self.plain(if bracketed { ")" } else { "" });
    }

    fn operator(&mut self, id: PartId) {
        match leaf(&self.outline[self.outline.direct(id)].kind, self.style) {
            Some((spelling, Tone::Operator)) => {
                self.within(id, false, |printer| printer.put(&spelling, Tone::Operator))
            }
            _ => {
                self.plain("`");
                self.part(id, ATOM);
                self.plain("`");
            }
        }
    }

    fn special(&mut self, call: &Call, head: PartId, applications: &[PartId], context: Level) {
        let outline = self.outline;
        let Some(&whole) = applications.last() else {
            return;
        };
        let argument = |position: usize| outline.argument(applications[position]);
        let bracketed = match call {
            Call::Infix(fixity) => context > Level(fixity.level + 1),
            Call::Conditional | Call::Case => context > LOOSE,
            Call::Partial | Call::Section => true,
            Call::Prefix | Call::Tuple | Call::Range(..) => false,
        };
        self.within(whole, bracketed, |printer| match *call {
            Call::Prefix => {}
            Call::Infix(Fixity {
                level,
                associativity,
            }) => {
                let side = |grouping| Level(level + 1 + u8::from(associativity != grouping));
                printer.part(argument(0), side(Associativity::Left));
                printer.gap();
                printer.operator(head);
                printer.plain(" ");
                // The alternatives of a row of fat bars are broken into lines together.
                let same_operator = |other: PartId| {
                    leaf(&outline[other].kind, printer.style)
                        == leaf(&outline[head].kind, printer.style)
                };
                let goes_on = outline
                    .children(argument(1))
                    .first()
                    .and_then(|&partial| outline.children(partial).first())
                    .is_some_and(|&other| same_operator(other));
                let context = side(Associativity::Right);
                if goes_on {
                    printer.part_at_same_depth(argument(1), context);
                } else {
                    printer.part(argument(1), context);
                }
            }
            Call::Partial if printer.style.is_lambda() => {
                printer.operator(head);
                printer.plain(" ");
                printer.part(argument(0), ATOM);
            }
            Call::Partial => {
                printer.part(argument(0), APPLICATION);
                printer.plain(" ");
                printer.operator(head);
            }
            Call::Section => {
                printer.operator(argument(0));
                printer.plain(" ");
                printer.part(argument(1), APPLICATION);
            }
            Call::Conditional => {
                for (position, keyword) in ["if ", "then ", "else "].into_iter().enumerate() {
                    if position > 0 {
                        printer.gap();
                    }
                    printer.put(keyword, Tone::Keyword);
                    printer.part(argument(position), LOOSE);
                }
            }
            Call::Tuple => {
                printer.plain(printer.either("[", "("));
                printer.separated(
                    (0..applications.len()).map(argument),
                    printer.either(true, false),
                );
                printer.plain(printer.either("]", ")"));
            }
            Call::Range(has_then, has_end) => {
                printer.plain("[");
                printer.separated((0..=usize::from(has_then)).map(argument), false);
                let is_simple = applications.iter().all(|&part| {
                    matches!(
                        outline[outline.argument(part)].kind,
                        PartKind::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_))
                    )
                });
                printer.plain(if is_simple {
                    ".."
                } else if has_end {
                    " .. "
                } else {
                    " .."
                });
                if has_end {
                    printer.part(argument(applications.len() - 1), LOOSE);
                }
                printer.plain("]");
            }
            Call::Case => {
                printer.put("case ", Tone::Keyword);
                printer.part(argument(0), LOOSE);
                printer.alternatives(head);
            }
        });
    }

    /// With commas between them, and a space after each comma if `spaced` or the parts are not
    /// simple.
    fn separated(&mut self, parts: impl Iterator<Item = PartId> + Clone, spaced: bool) {
        let spaced = spaced
            || parts
                .clone()
                .any(|part| !self.outline.children(part).is_empty());
        for (position, part) in parts.enumerate() {
            if position > 0 {
                self.plain(",");
                if spaced {
                    self.gap();
                }
            }
            self.part(part, LOOSE);
        }
    }
}

impl Outline {
    /// Which range a call of `head` is written as. One whose function was named is not.
    fn range(&self, head: PartId) -> Option<Prim> {
        match (self.style.sugars.of(self[head].node), &self[head].kind) {
            _ if self.is_lambda() => None,
            (Some(&Sugar::Range(range)), _) => Some(range),
            (None, &PartKind::Atom(Atom::Prim(prim))) if prim.is_range() => Some(prim),
            _ => None,
        }
    }
}
