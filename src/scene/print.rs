//! An outline as text in the `.lam` notation. What is printed reads back as the same term.

use super::outline::{Outline, Part, PartId, PartKind};
use super::{Region, Role, Text, Tone};
use crate::term::{
    Associativity, Atom, Clause, Family, Fixity, MatchStyle, Name, Pattern, Prim, Shape, ShapeKind, deep, quoted,
};

/// How tightly a piece of text holds together. Infix operators lie between the first two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Level(u8);

/// A lambda, `let`, `if` or negative number: it needs brackets inside anything else.
const LOOSE: Level = Level(0);
const APPLICATION: Level = Level(11);
const ATOM: Level = Level(12);

impl Outline {
    /// The term on one line, followed by what each tag stands for.
    pub fn line(&self) -> Text {
        let mut printer = Printer::new(self, true);
        if self.above > 0 {
            printer.put("… ", Tone::Muted);
        }
        printer.part(Outline::ROOT, if self.above > 0 { ATOM } else { LOOSE });
        if self.above > 0 {
            printer.put(" …", Tone::Muted);
        }
        let mut done = 0;
        while let Some(&shared) = printer.referred.get(done) {
            printer.put(if done == 0 { "  where " } else { "; " }, Tone::Muted);
            let clause = printer.open_region(shared, false, Role::Clause);
            printer.reference(shared);
            printer.put(" = ", Tone::Muted);
            printer.written_out(shared, LOOSE, false);
            printer.close_region(clause);
            done += 1;
        }
        printer.text
    }

    /// One part written out, with tags for the shared parts inside it.
    pub fn plain(&self, id: PartId) -> String {
        let mut printer = Printer::new(self, false);
        printer.written_out(self.direct(id), LOOSE, false);
        printer.text.string
    }

    /// The root as a top-level definition of `name`: a line for each of its equations.
    pub fn as_definition(&self, name: Name) -> String {
        let mut printer = Printer::new(self, false);
        printer.binding(name, Outline::ROOT, "\n");
        printer.text.string
    }

    /// A clause's patterns, as parameters or, for a `case`, without brackets.
    pub fn patterns(&self, clause: &Clause, style: MatchStyle) -> String {
        let mut printer = Printer::new(self, false);
        printer.patterns(clause, style);
        printer.text.string
    }
}

/// How a leaf is spelled, without the brackets it may need.
pub(super) fn leaf(kind: &PartKind) -> Option<(String, Tone)> {
    Some(match kind {
        PartKind::Var { name, .. } | PartKind::Atom(Atom::Free(name)) => (name.to_string(), Tone::Plain),
        PartKind::Function(name) | PartKind::Atom(Atom::Global(_, name)) => (name.to_string(), Tone::Name),
        PartKind::Atom(Atom::Int(n)) => (n.to_string(), Tone::Literal),
        PartKind::Atom(Atom::Char(c)) => (quoted(&[*c], '\''), Tone::Literal),
        PartKind::Atom(Atom::Con(constructor)) => (constructor.name.to_string(), Tone::Constructor),
        PartKind::Atom(Atom::Prim(Prim::If)) => ("if".into(), Tone::Keyword),
        PartKind::Atom(Atom::Prim(prim)) => {
            (prim.name().into(), if prim.fixity().is_some() { Tone::Operator } else { Tone::Name })
        }
        PartKind::Numeral(n) => (format!("‹{n}›"), Tone::Literal),
        PartKind::Huge(bits) => (format!("‹a number of {bits} bits›"), Tone::Literal),
        PartKind::Elided => ("…".into(), Tone::Muted),
        PartKind::App | PartKind::Lam(_) | PartKind::Form(_) | PartKind::Indirection => return None,
    })
}

/// How an application is written.
enum Call {
    Prefix,
    Infix(Fixity),
    Conditional,
    Tuple,
    Case,
    /// An operator short of an operand, as in `(+ 1)`.
    Section,
}

struct Printer<'a> {
    outline: &'a Outline,
    text: Text,
    /// Whether to record tones and regions, which a result has no use for.
    annotate: bool,
    /// The shared parts met so far.
    referred: Vec<PartId>,
}

impl<'a> Printer<'a> {
    fn new(outline: &'a Outline, annotate: bool) -> Self {
        Printer { outline, text: Text::default(), annotate, referred: Vec::new() }
    }

    fn put(&mut self, piece: &str, tone: Tone) {
        if self.annotate { self.text.push(piece, tone) } else { self.text.string.push_str(piece) }
    }

    fn plain(&mut self, piece: &str) {
        self.put(piece, Tone::Plain);
    }

    fn open_region(&mut self, id: PartId, bracketed: bool, role: Role) -> usize {
        if self.annotate {
            let (Part { key, marks, .. }, start) = (self.outline[id].clone(), self.text.string.len());
            let binder = self.outline.binder(id).map(|binder| self.outline[binder].key);
            self.text.regions.push(Region { bytes: start..start, key, marks, bracketed, role, binder });
        }
        self.text.regions.len().wrapping_sub(1)
    }

    fn close_region(&mut self, region: usize) {
        if let Some(region) = self.text.regions.get_mut(region) {
            region.bytes.end = self.text.string.len();
        }
    }

    fn is_tagged(&self, id: PartId) -> bool {
        self.outline[id].tag.is_some() && !self.outline.children(id).is_empty()
    }

    fn part(&mut self, id: PartId, context: Level) {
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
            deep(|| self.written_out(target, context, false));
        }
        region.into_iter().for_each(|region| self.close_region(region));
    }

    fn reference(&mut self, id: PartId) {
        if let Some((label, tag)) = self.outline.tag_label(id).zip(self.outline[id].tag) {
            self.put(&label, Tone::Shared(tag));
        }
    }

    /// `in_list` says that this is the rest of a list already found not to be a string.
    fn written_out(&mut self, id: PartId, context: Level, in_list: bool) {
        let outline = self.outline;
        match &outline[id].kind {
            PartKind::App => match (!in_list).then(|| self.string(id)).flatten() {
                Some(string) => self.within(id, false, |printer| printer.put(&string, Tone::Literal)),
                None => self.application(id, context),
            },
            PartKind::Lam(_) => self.within(id, context > LOOSE, |printer| printer.lambda(id)),
            PartKind::Form(shape) => self.within(id, context > LOOSE, |printer| printer.form(id, shape)),
            kind => {
                let (spelling, tone) = leaf(kind).unwrap_or_default();
                let spelling =
                    if matches!(kind, PartKind::Atom(Atom::Prim(Prim::If))) { "IF".into() } else { spelling };
                let bracketed = tone == Tone::Operator || spelling.starts_with('-') && context > LOOSE;
                self.within(id, bracketed, |printer| {
                    printer.put(&spelling, outline[id].tag.map_or(tone, Tone::Shared))
                });
            }
        }
    }

    fn within(&mut self, id: PartId, bracketed: bool, print: impl FnOnce(&mut Self)) {
        self.plain(if bracketed { "(" } else { "" });
        let region = self.open_region(id, bracketed, Role::Whole);
        print(self);
        self.close_region(region);
        self.plain(if bracketed { ")" } else { "" });
    }

    /// The literal for a list of characters that is complete and shares nothing.
    fn string(&self, mut id: PartId) -> Option<String> {
        let mut characters = Vec::new();
        while let Some((head, tail)) = self.outline.cell(id) {
            let PartKind::Atom(Atom::Char(c)) = self.outline[self.outline.direct(head)].kind else { return None };
            characters.push(c);
            id = Some(self.outline.direct(tail)).filter(|&tail| !self.is_tagged(tail))?;
        }
        (self.outline.is_nil(id) && !characters.is_empty()).then(|| quoted(&characters, '"'))
    }

    /// How the first few of `count` arguments are written with `head`, and how many those are.
    fn call(&self, head: PartId, count: usize) -> (Call, usize) {
        match &self.outline[head].kind {
            PartKind::Atom(Atom::Prim(Prim::If)) if count >= 3 => (Call::Conditional, 3),
            PartKind::Atom(Atom::Prim(prim)) => match prim.fixity() {
                Some(fixity) if count >= 2 => (Call::Infix(fixity), 2),
                Some(_) => (Call::Section, 1),
                None => (Call::Prefix, 0),
            },
            PartKind::Atom(Atom::Con(con)) if matches!(con.family, Family::Tuple(arity) if count >= arity) => {
                (Call::Tuple, con.arity())
            }
            PartKind::Form(shape) if is_case(shape) && !self.is_tagged(head) => (Call::Case, 1),
            _ => (Call::Prefix, 0),
        }
    }

    fn application(&mut self, id: PartId, context: Level) {
        let outline = self.outline;
        let (head, applications) = outline.spine(id, |part| part.tag.is_some());
        let (call, taken) = self.call(head, applications.len());
        let (special, further) = applications.split_at(taken);
        if further.is_empty() {
            return self.special(&call, head, special, context);
        }
        let bracketed = context > APPLICATION;
        self.plain(if bracketed { "(" } else { "" });
        let regions: Vec<usize> =
            further.iter().rev().map(|&part| self.open_region(part, bracketed && part == id, Role::Whole)).collect();
        if special.is_empty() {
            self.part(outline.children(further[0])[0], ATOM);
        } else {
            self.special(&call, head, special, ATOM);
        }
        for (&application, &region) in further.iter().zip(regions.iter().rev()) {
            self.plain(" ");
            match outline.cell(application) {
                Some((first, tail)) if application == id && self.goes_on_with_characters(first, tail) => {
                    deep(|| self.written_out(tail, ATOM, true));
                }
                _ => self.part(outline.argument(application), ATOM),
            }
            self.close_region(region);
        }
        self.plain(if bracketed { ")" } else { "" });
    }

    /// What kept a list that starts with a character from being a string lies in its tail.
    fn goes_on_with_characters(&self, first: PartId, tail: PartId) -> bool {
        matches!(self.outline[first].kind, PartKind::Atom(Atom::Char(_)))
            && self.outline.cell(tail).is_some()
            && !self.is_tagged(tail)
    }

    fn special(&mut self, call: &Call, head: PartId, applications: &[PartId], context: Level) {
        let outline = self.outline;
        let Some(&whole) = applications.last() else { return };
        let argument = |position: usize| outline.argument(applications[position]);
        let operator = |printer: &mut Self| {
            let (spelling, tone) = leaf(&outline[head].kind).unwrap_or_default();
            printer.within(head, false, |printer| printer.put(&spelling, tone));
        };
        match call {
            Call::Prefix => {}
            Call::Infix(Fixity { level, associativity }) => self.within(whole, context > Level(level + 1), |printer| {
                let side = |grouping| Level(level + 1 + u8::from(*associativity != grouping));
                printer.part(argument(0), side(Associativity::Left));
                printer.plain(" ");
                operator(printer);
                printer.plain(" ");
                printer.part(argument(1), side(Associativity::Right));
            }),
            Call::Section => self.within(whole, true, |printer| {
                operator(printer);
                printer.plain(" ");
                printer.part(argument(0), ATOM);
            }),
            Call::Conditional => self.within(whole, context > LOOSE, |printer| {
                for (position, keyword) in ["if ", " then ", " else "].into_iter().enumerate() {
                    printer.put(keyword, Tone::Keyword);
                    printer.part(argument(position), LOOSE);
                }
            }),
            Call::Tuple => self.within(whole, false, |printer| {
                for position in 0..applications.len() {
                    printer.plain(if position == 0 { "[" } else { ", " });
                    printer.part(argument(position), LOOSE);
                }
                printer.plain("]");
            }),
            Call::Case => self.within(whole, context > LOOSE, |printer| {
                printer.put("case ", Tone::Keyword);
                printer.part(argument(0), LOOSE);
                printer.alternatives(head);
            }),
        }
    }

    fn lambda(&mut self, mut id: PartId) {
        let mut regions = Vec::new();
        self.put("λ", Tone::Binder);
        while let PartKind::Lam(parameter) = self.outline[id].kind {
            self.put(parameter.as_str(), Tone::Binder);
            id = self.outline.children(id)[0];
            // A lambda with a part to play is written in full, so that it can be highlighted.
            let inner = &self.outline[id];
            if !matches!(inner.kind, PartKind::Lam(_)) || inner.tag.is_some() || inner.marks.is_last() {
                break;
            }
            self.plain(" ");
            regions.push(self.open_region(id, false, Role::Parameter));
        }
        self.put(". ", Tone::Binder);
        self.part(id, LOOSE);
        regions.into_iter().for_each(|region| self.close_region(region));
    }

    fn form(&mut self, id: PartId, shape: &Shape) {
        let children = self.outline.children(id);
        if let Some(matcher) = shape.as_match() {
            return match matcher.style {
                MatchStyle::Lambda => {
                    self.put("λ", Tone::Binder);
                    self.patterns(&matcher.clauses[0], matcher.style);
                    self.put(". ", Tone::Binder);
                    self.part(children[0], LOOSE);
                }
                // Only a graph can show the alternatives apart from what they inspect.
                _ => {
                    self.put("case …", Tone::Keyword);
                    self.alternatives(id);
                }
            };
        }
        let names = shape.binders(1);
        self.put(if shape.is_group() { "letrec " } else { "let " }, Tone::Keyword);
        for (position, (&name, &bound)) in names.iter().zip(children).enumerate() {
            self.plain(if position > 0 { "; " } else { "" });
            self.binding(name, bound, "; ");
        }
        self.put(" in ", Tone::Keyword);
        match shape.kind {
            ShapeKind::Member { member, .. } => self.plain(names[member].as_str()),
            _ => self.part(children[names.len()], LOOSE),
        }
    }

    fn binding(&mut self, name: Name, bound: PartId, separator: &str) {
        let outline = self.outline;
        let equations = match &outline[bound].kind {
            PartKind::Form(shape) if shape.function_name().is_some() => shape.as_match(),
            _ => None,
        };
        let Some(equations) = equations else {
            self.put(name.as_str(), Tone::Binder);
            self.plain(" = ");
            return self.part(bound, LOOSE);
        };
        let region = self.open_region(bound, false, Role::Whole);
        for (position, (clause, &body)) in equations.clauses.iter().zip(outline.children(bound)).enumerate() {
            self.plain(if position > 0 { separator } else { "" });
            self.put(name.as_str(), Tone::Binder);
            self.plain(" ");
            self.patterns(clause, equations.style);
            self.plain(" = ");
            self.part(body, LOOSE);
        }
        self.close_region(region);
    }

    fn alternatives(&mut self, id: PartId) {
        let outline = self.outline;
        let PartKind::Form(shape) = &outline[id].kind else { return };
        self.put(" of ", Tone::Keyword);
        let region = self.open_region(id, false, Role::Whole);
        for (position, (clause, &body)) in
            shape.as_match().iter().flat_map(|case| &case.clauses).zip(outline.children(id)).enumerate()
        {
            self.plain(if position == 0 { "{ " } else { "; " });
            self.patterns(clause, MatchStyle::Case);
            self.plain(" -> ");
            self.part(body, LOOSE);
        }
        self.plain(" }");
        self.close_region(region);
    }

    fn patterns(&mut self, clause: &Clause, style: MatchStyle) {
        let mut binders = clause.binders.iter();
        for (position, pattern) in clause.patterns.iter().enumerate() {
            self.plain(if position > 0 { " " } else { "" });
            self.pattern(pattern, &mut binders, if style == MatchStyle::Case { LOOSE } else { ATOM });
        }
    }

    fn pattern(&mut self, pattern: &Pattern, binders: &mut std::slice::Iter<Name>, context: Level) {
        match pattern {
            Pattern::Variable => self.put(binders.next().map_or("_", |name| name.as_str()), Tone::Binder),
            Pattern::Wildcard => self.put("_", Tone::Binder),
            Pattern::Literal(atom) => {
                let (spelling, tone) = leaf(&PartKind::Atom(atom.clone())).unwrap_or_default();
                self.put(&if spelling.starts_with('-') { format!("({spelling})") } else { spelling }, tone);
            }
            Pattern::Data(tuple, members) if matches!(tuple.family, Family::Tuple(_)) => {
                for (position, member) in members.iter().enumerate() {
                    self.plain(if position == 0 { "[" } else { ", " });
                    self.pattern(member, binders, LOOSE);
                }
                self.plain("]");
            }
            Pattern::Data(constructor, fields) => {
                let bracketed = context > APPLICATION && !fields.is_empty();
                self.plain(if bracketed { "(" } else { "" });
                self.put(constructor.name.as_str(), Tone::Constructor);
                for field in fields {
                    self.plain(" ");
                    self.pattern(field, binders, ATOM);
                }
                self.plain(if bracketed { ")" } else { "" });
            }
        }
    }
}

pub(super) fn is_case(shape: &Shape) -> bool {
    shape.as_match().is_some_and(|matcher| matcher.style == MatchStyle::Case)
}
