//! An outline as text, in the notation of its program. In `.lam`, what is printed reads back as the
//! same term.

mod binders;
mod blocks;
mod calls;
mod lines;
mod lists;
mod qualifiers;
mod records;

use super::outline::{Outline, Part, PartId, PartKind};
use super::{Region, Role, Text, Tone};
use crate::term::{Atom, Clause, MatchStyle, Name, NodeId, Prim, Style, Sugar, deep, quoted};

/// How tightly a piece of text holds together. Infix operators lie between the first two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Level(u8);

/// A lambda, `let`, `if` or negative number: it needs brackets inside anything else.
const LOOSE: Level = Level(0);
const APPLICATION: Level = Level(12);
const ATOM: Level = Level(13);

impl Outline {
    /// The term on one line, followed by what each tag stands for.
    pub fn line(&self) -> Text {
        let mut printer = Printer::new(self, Extra::Highlights);
        if self.above > 0 {
            printer.put("… ", Tone::Muted);
        }
        printer.part(Outline::ROOT, if self.above > 0 { ATOM } else { LOOSE });
        if self.above > 0 {
            printer.put(" …", Tone::Muted);
        }
        let mut done = 0;
        let mut separator = "  where ";
        let mut holders = Vec::new();
        while let Some(&shared) = printer.referred.get(done) {
            done += 1;
            let selection = self.selection(shared);
            if selection.is_some_and(|(.., holder)| holders.contains(&holder)) {
                continue;
            }
            printer.put(separator, Tone::Muted);
            separator = "; ";
            let clause = printer.open_region(shared, false, Role::Clause);
            let value = match selection {
                Some((_, arity, holder)) => {
                    holders.push(holder);
                    printer.selections(holder, arity);
                    holder
                }
                None => {
                    printer.reference(shared);
                    shared
                }
            };
            printer.put(" = ", Tone::Muted);
            printer.written_out(value, LOOSE);
            printer.close_region(clause);
        }
        printer.text
    }

    /// The root as the definition of `name`, on one line.
    pub fn as_binding(&self, name: Name) -> Text {
        let mut printer = Printer::new(self, Extra::Highlights);
        if !self.is_lambda() {
            printer.fixity_declaration(name, Outline::ROOT);
        }
        printer.binding(name, Outline::ROOT);
        printer.text
    }

    /// One part written out, with tags for the shared parts inside it.
    pub fn plain(&self, id: PartId) -> String {
        let mut printer = Printer::new(self, Extra::Nothing);
        printer.written_out(self.direct(id), LOOSE);
        printer.text.string
    }

    /// The root as an item of a file, broken into lines: the definition of `name`, or an
    /// expression.
    pub fn as_item(&self, name: Option<Name>) -> String {
        let mut printer = Printer::new(self, Extra::Breaks);
        match name {
            Some(name)
                if let PartKind::Form(shape) = &self[Outline::ROOT].kind
                    && let (Some(_), Some(matcher)) = (shape.function_name(), shape.as_match()) =>
            {
                let equation = |(clause, &body): (&Clause, &PartId)| {
                    let mut printer = Printer::new(self, Extra::Breaks);
                    printer.equation(Outline::ROOT, name, clause, body);
                    lines::broken(&printer.text.string, &printer.breaks)
                };
                return matcher
                    .clauses
                    .iter()
                    .zip(self.children(Outline::ROOT))
                    .map(equation)
                    .collect::<Vec<_>>()
                    .join("\n");
            }
            Some(name) => printer.binding(name, Outline::ROOT),
            // Combinators alone have no structure that lines would bring out.
            None if self.ids().all(|id| {
                matches!(self[id].kind, PartKind::App | PartKind::Atom(Atom::Prim(_)))
            }) =>
            {
                return self.plain(Outline::ROOT);
            }
            None => printer.part(Outline::ROOT, LOOSE),
        }
        lines::broken(&printer.text.string, &printer.breaks)
    }

    /// A clause's left side: its patterns, after the function's name if it is an equation.
    pub fn heading(&self, clause: &Clause, style: MatchStyle) -> String {
        let mut printer = Printer::new(self, Extra::Nothing);
        printer.heading(clause, style);
        printer.text.string
    }
}

/// How a leaf is spelled, without the brackets it may need.
pub(super) fn leaf(kind: &PartKind, style: &Style) -> Option<(String, Tone)> {
    let named = |name: Name, tone: Tone| {
        (
            name.to_string(),
            if name.is_operator() && !style.is_lambda() {
                Tone::Operator
            } else {
                tone
            },
        )
    };
    Some(match kind {
        PartKind::Var { name, .. } | PartKind::Atom(Atom::Free(name)) => named(*name, Tone::Plain),
        PartKind::Function(name)
        | PartKind::Atom(Atom::Global(_, name) | Atom::Accessor(name, _)) => {
            named(*name, Tone::Name)
        }
        PartKind::Atom(Atom::Placeholder(text)) => (text.to_string(), Tone::Plain),
        PartKind::Atom(Atom::Int(n)) => (n.to_string(), Tone::Literal),
        PartKind::Atom(Atom::Real(x)) => (x.to_string(), Tone::Literal),
        PartKind::Atom(Atom::Char(c)) => (quoted(&[*c], '\''), Tone::Literal),
        PartKind::Atom(Atom::Con(constructor)) => {
            named(constructor.spelling(style), Tone::Constructor)
        }
        PartKind::Atom(Atom::Prim(Prim::If | Prim::Guard)) => ("if".into(), Tone::Keyword),
        PartKind::Atom(Atom::Prim(prim)) if prim.is_internal() && style.is_lambda() => {
            (prim.internal_name().into(), Tone::Name)
        }
        PartKind::Atom(Atom::Prim(prim)) => (
            prim.name().into(),
            if prim.fixity().is_some() {
                Tone::Operator
            } else {
                Tone::Name
            },
        ),
        PartKind::Numeral(n) => (format!("‹{n}›"), Tone::Literal),
        PartKind::Huge(bits) => (format!("‹a number of {bits} bits›"), Tone::Literal),
        PartKind::Elided => ("…".into(), Tone::Muted),
        PartKind::App | PartKind::Lam(_) | PartKind::Form(_) | PartKind::Indirection => {
            return None;
        }
    })
}

/// What to record besides the text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extra {
    Nothing,
    Highlights,
    Breaks,
}

struct Printer<'a> {
    outline: &'a Outline,
    style: &'a Style,
    text: Text,
    extra: Extra,
    /// The shared parts met so far.
    referred: Vec<PartId>,
    /// The spaces at which a line may be broken, each with how deep in the term it is.
    breaks: Vec<(usize, usize)>,
    depth: usize,
    /// The clause whose patterns are being written.
    clause: NodeId,
    lazy_patterns: blocks::LazyPatterns<'a>,
}

impl<'a> Printer<'a> {
    fn new(outline: &'a Outline, extra: Extra) -> Self {
        Printer {
            outline,
            style: &outline.style,
            text: Text::default(),
            extra,
            referred: Vec::new(),
            breaks: Vec::new(),
            depth: 0,
            clause: Default::default(),
            lazy_patterns: Vec::new(),
        }
    }

    fn put(&mut self, piece: &str, tone: Tone) {
        if self.extra == Extra::Highlights {
            self.text.push(piece, tone)
        } else {
            self.text.string.push_str(piece)
        }
    }

    fn plain(&mut self, piece: &str) {
        self.put(piece, Tone::Plain);
    }

    /// A space that may become a line break.
    fn gap(&mut self) {
        if self.extra == Extra::Breaks {
            self.breaks.push((self.text.string.len(), self.depth));
        }
        self.plain(" ");
    }

    /// One piece for `.lam`, and another for Haskell.
    fn either<T>(&self, lambda: T, haskell: T) -> T {
        if self.style.is_lambda() {
            lambda
        } else {
            haskell
        }
    }

    /// A name where a variable could stand: an operator in brackets, or for `.lam` in backticks.
    fn name(&mut self, name: Name, tone: Tone) {
        let spelling = name.as_str();
        let is_word = || {
            spelling
                .strip_prefix('$')
                .filter(|rest| !rest.is_empty())
                .unwrap_or(spelling)
                .chars()
                .all(|c| c != 'λ' && (c.is_alphanumeric() || "_'?-".contains(c)))
                && spelling != "-"
                && !["let", "letrec", "in", "then", "else", "of"].contains(&spelling)
        };
        match self.style.is_lambda() {
            true if !is_word() => self.put(&format!("`{spelling}`"), tone),
            false if name.is_operator() => self.put(&format!("({spelling})"), tone),
            _ => self.put(spelling, tone),
        }
    }

    fn open_region(&mut self, id: PartId, bracketed: bool, role: Role) -> usize {
        if self.extra == Extra::Highlights {
            let Part { key, marks, .. } = self.outline[id];
            let start = self.text.string.len();
            let binder = self
                .outline
                .binder(id)
                .map(|binder| self.outline[binder].key);
            self.text.regions.push(Region {
                bytes: start..start,
                key,
                marks,
                bracketed,
                role,
                binder,
            });
        }
        self.text.regions.len().wrapping_sub(1)
    }

    fn close_region(&mut self, region: usize) {
        if let Some(region) = self.text.regions.get_mut(region) {
            region.bytes.end = self.text.string.len();
        }
    }

    fn within(&mut self, id: PartId, bracketed: bool, print: impl FnOnce(&mut Self)) {
        self.plain(if bracketed { "(" } else { "" });
        let region = self.open_region(id, bracketed, Role::Whole);
        print(self);
        self.close_region(region);
        self.plain(if bracketed { ")" } else { "" });
    }

    /// The form that the part was written in.
    fn sugar(&self, id: PartId) -> Option<&'a Sugar> {
        self.style.sugars.of(self.outline[id].node)
    }

    fn is_tagged(&self, id: PartId) -> bool {
        self.outline[id].tag.is_some() && !self.outline.children(id).is_empty()
    }

    fn part(&mut self, id: PartId, context: Level) {
        self.depth += 1;
        self.part_at_same_depth(id, context);
        self.depth -= 1;
    }

    fn part_at_same_depth(&mut self, id: PartId, context: Level) {
        let target = self.outline.direct(id);
        let region = (target != id).then(|| self.open_region(id, false, Role::Reference));
        if self.is_tagged(target) {
            if !self.referred.contains(&target) {
                self.referred.push(target);
            }
            let region = self.open_region(target, false, Role::Reference);
            self.reference(target);
            self.close_region(region);
        } else {
            deep(|| self.written_out(target, context));
        }
        if let Some(region) = region {
            self.close_region(region);
        }
    }

    fn reference(&mut self, id: PartId) {
        if let Some((label, tag)) = self.outline.tag_label(id).zip(self.outline[id].tag) {
            self.put(&label, Tone::Shared(tag));
        }
    }

    /// The variables of a pattern binding as a tuple, with `_` for any that is not in use.
    fn selections(&mut self, holder: PartId, arity: usize) {
        let outline = self.outline;
        for position in 0..arity {
            self.plain(if position == 0 { "(" } else { ", " });
            let selects = |&id: &PartId| outline.selection(id) == Some((position, arity, holder));
            match outline.ids().find(selects) {
                Some(variable) => self.reference(variable),
                None => self.plain("_"),
            }
        }
        self.plain(")");
    }

    /// Says whether the part is still in the form that it was written in, and so has been written.
    fn as_written(&mut self, id: PartId, context: Level) -> bool {
        !self.style.is_lambda()
            && (self.literal(id)
                || self.comprehension(id)
                || self.do_block(id, context)
                || self.record(id))
    }

    /// Says whether the part is the call that a number stands for, and so has been written.
    fn literal(&mut self, id: PartId) -> bool {
        let Some(Sugar::Literal(digits)) = self.sugar(id) else {
            return false;
        };
        self.within(id, false, |printer| {
            printer.put(digits.as_str(), Tone::Literal)
        });
        true
    }

    fn written_out(&mut self, id: PartId, context: Level) {
        let outline = self.outline;
        match &outline[id].kind {
            PartKind::App | PartKind::Form(_) if self.as_written(id, context) => {}
            PartKind::App if outline.cell(id).is_some() => self.list(id, context),
            PartKind::App => self.application(id, context),
            PartKind::Lam(_) => self.within(id, context > LOOSE, |printer| printer.lambda(id)),
            PartKind::Form(shape) => {
                self.within(id, context > LOOSE, |printer| printer.form(id, shape))
            }
            kind => {
                let (spelling, tone) = leaf(kind, self.style).unwrap_or_default();
                let bracketed = tone == Tone::Operator
                    || tone == Tone::Literal && spelling.starts_with('-') && context > LOOSE;
                let tone = outline[id].tag.map_or(tone, Tone::Shared);
                self.within(id, bracketed, |printer| match (kind, outline.name(id)) {
                    (PartKind::Atom(Atom::Prim(Prim::If)), _) => printer.put("IF", tone),
                    // Unless something binds it, it would read back as a subtraction.
                    (PartKind::Var { .. } | PartKind::Atom(Atom::Free(_)), Some(name))
                        if printer.style.is_lambda()
                            && outline.binder(id).is_none()
                            && name.as_str().contains('-') =>
                    {
                        printer.put(&format!("`{name}`"), tone)
                    }
                    (_, Some(name)) if !bracketed => printer.name(name, tone),
                    _ => printer.put(&spelling, tone),
                });
            }
        }
    }
}
