//! Lambdas, `let`, `case`, equations and patterns.

use std::slice::Iter;

use rustc_hash::FxHashSet;

use super::{APPLICATION, ATOM, LOOSE, Level, Printer, leaf};
use crate::scene::outline::{PartId, PartKind};
use crate::scene::{Role, Tone};
use crate::term::{
    Atom, Clause, Constructor, DataDeclaration, MatchStyle, Name, NodeId, Pattern, Shape,
    ShapeKind, quoted,
};

impl Printer<'_> {
    /// `λx y. e`. A lambda inside joins the one around it, unless it has a part of its own to play
    /// or binds one of the same names.
    pub(super) fn lambda(&mut self, mut id: PartId) {
        let outline = self.outline;
        let mut regions = Vec::new();
        self.put(self.either("λ", "\\"), Tone::Binder);
        let is_nameless = |id: PartId| match outline[id].kind {
            PartKind::Lam(name) => name.as_str().is_empty(),
            _ => false,
        };
        let is_lambda = |id: PartId| match &outline[id].kind {
            PartKind::Form(shape) => shape.as_match().is_some_and(|matcher| {
                matcher.style == MatchStyle::Lambda && matcher.clauses.len() == 1
            }),
            kind => matches!(kind, PartKind::Lam(_)),
        };
        let parameters = |id: PartId| {
            let names = match &outline[id].kind {
                PartKind::Lam(name) => std::slice::from_ref(name),
                PartKind::Form(shape) => shape.binders(0),
                _ => &[],
            };
            names.iter().copied().filter(|name| name.as_str() != "_")
        };
        let mut bound = FxHashSet::default();
        loop {
            bound.extend(parameters(id));
            let mut body = outline.children(id)[0];
            match &outline[id].kind {
                PartKind::Lam(nameless) if nameless.as_str().is_empty() => {}
                PartKind::Lam(parameter) => self.binder(outline[id].node, *parameter),
                PartKind::Form(shape) if let Some(matcher) = shape.as_match() => {
                    body = self.with_lazy_patterns(id, body, |printer| {
                        printer.heading(&matcher.clauses[0], matcher.style)
                    });
                }
                _ => {}
            }

            let stands_alone = is_nameless(id) || body != outline.children(id)[0];
            id = body;
            if stands_alone
                || is_nameless(id)
                || !is_lambda(id)
                || parameters(id).any(|name| bound.contains(&name))
                || outline[id].tag.is_some()
                || outline[id].marks.is_last()
            {
                break;
            }
            self.plain(" ");
            regions.push(self.open_region(id, false, Role::Parameter));
        }
        self.put(self.either(".", " ->"), Tone::Binder);
        self.gap();
        self.part(id, LOOSE);
        for region in regions {
            self.close_region(region);
        }
    }

    pub(super) fn form(&mut self, id: PartId, shape: &Shape) {
        let children = self.outline.children(id);
        match shape.as_match() {
            Some(matcher) if matcher.style == MatchStyle::Lambda && matcher.clauses.len() == 1 => {
                return self.lambda(id);
            }
            // Alternatives apart from what they inspect.
            Some(_) => {
                self.put("\\case", Tone::Keyword);
                return self.clauses(id);
            }
            None if let Some(block) = self.as_block(id) => return self.let_block(&block),
            None => {}
        }
        let names = shape.let_names();
        self.put(
            if shape.is_group() && self.style.is_lambda() {
                "letrec "
            } else {
                "let "
            },
            Tone::Keyword,
        );
        for (position, (&name, &bound)) in names.iter().zip(children).enumerate() {
            if position > 0 {
                self.semicolon();
            }
            if !self.style.is_lambda() {
                self.fixity_declaration(name, bound);
            }
            self.typed_binding(id, name, bound);
        }
        self.gap();
        self.put("in ", Tone::Keyword);
        match shape.kind {
            ShapeKind::Member { member, .. } => self.name(names[member], Tone::Plain),
            _ => self.part(children[names.len()], LOOSE),
        }
    }

    /// A binding of the `let` at `binder`, after its signature if types are wanted.
    pub(super) fn typed_binding(&mut self, binder: PartId, name: Name, bound: PartId) {
        if let Some(written) = self
            .outline
            .binder_types
            .get(&(self.outline[binder].node, name))
        {
            self.name(name, Tone::Binder);
            self.plain(&format!(" :: {written}"));
            self.semicolon();
        }
        self.binding(name, bound);
    }

    /// A name that `construct` binds, with its type if types are wanted.
    pub(super) fn binder(&mut self, construct: NodeId, name: Name) {
        let Some(written) = self.outline.binder_types.get(&(construct, name)) else {
            return self.name(name, Tone::Binder);
        };
        self.plain("(");
        self.name(name, Tone::Binder);
        self.plain(&format!(" :: {written})"));
    }

    pub(super) fn semicolon(&mut self) {
        self.plain(";");
        self.gap();
    }

    pub(super) fn binding(&mut self, name: Name, bound: PartId) {
        let outline = self.outline;
        let equations = match &outline[bound].kind {
            PartKind::Form(shape) if shape.function_name().is_some() => shape
                .as_match()
                .filter(|matcher| !matcher.clauses.is_empty()),
            _ => None,
        };
        let Some(equations) = equations else {
            self.name(name, Tone::Binder);
            // `a-b = c` might be read as a comparison.
            let has_hyphen =
                self.style.is_lambda() && name.as_str().contains('-') && !name.is_operator();
            self.plain(if has_hyphen { " := " } else { " = " });
            return self.part(bound, LOOSE);
        };
        let region = self.open_region(bound, false, Role::Whole);
        for (position, (clause, &body)) in equations
            .clauses
            .iter()
            .zip(outline.children(bound))
            .enumerate()
        {
            if position > 0 {
                self.semicolon();
            }
            self.equation(bound, name, clause, body);
        }
        self.close_region(region);
    }

    pub(super) fn equation(&mut self, function: PartId, name: Name, clause: &Clause, body: PartId) {
        let body = self.with_lazy_patterns(function, body, |printer| {
            printer.heading(clause, MatchStyle::Equations(name))
        });
        self.right_side(clause, body, " = ");
    }

    pub(super) fn alternatives(&mut self, id: PartId) {
        self.put(" of", Tone::Keyword);
        self.clauses(id);
    }

    fn clauses(&mut self, id: PartId) {
        let outline = self.outline;
        let PartKind::Form(shape) = &outline[id].kind else {
            return;
        };
        self.plain(" ");
        let region = self.open_region(id, false, Role::Whole);
        self.plain("{");
        for (position, (clause, &body)) in shape
            .as_match()
            .iter()
            .flat_map(|case| &case.clauses)
            .zip(outline.children(id))
            .enumerate()
        {
            if position > 0 {
                self.semicolon()
            } else {
                self.gap()
            }
            let body = self.with_lazy_patterns(id, body, |printer| {
                printer.heading(clause, MatchStyle::Case)
            });
            self.right_side(clause, body, " -> ");
        }
        self.plain(" }");
        self.close_region(region);
    }

    /// A parameter, or the lazy pattern that was written in its place.
    fn parameter(&mut self, name: Name, context: Level) {
        let lazy = self.lazy_patterns.iter().find(|(held, _)| *held == name);
        let Some(&(_, clause)) = lazy else {
            return self.binder(self.clause, name);
        };
        let pattern = &clause.patterns[0];
        let is_lazy_anyway = matches!(pattern, Pattern::Data(constructor, fields)
            if constructor.declaration().is_newtype && fields.iter().all(Pattern::is_trivial));
        if is_lazy_anyway {
            return self.pattern(pattern, &mut clause.binders.iter(), context);
        }
        // Without the brackets, `\~` and `@~` would be operators.
        self.plain("(~");
        self.pattern(pattern, &mut clause.binders.iter(), ATOM);
        self.plain(")");
    }

    pub(super) fn heading(&mut self, clause: &Clause, style: MatchStyle) {
        self.clause = clause.node;
        let mut binders = clause.binders.iter();
        let function = if let MatchStyle::Equations(name) = style {
            Some(name)
        } else {
            None
        };
        let is_infix = function.is_some_and(Name::is_operator)
            && clause.patterns.len() == 2
            && !self.style.is_lambda();
        for (position, pattern) in clause.patterns.iter().enumerate() {
            match (function, position, is_infix) {
                (Some(name), 0, false) => self.name(name, Tone::Binder),
                (Some(name), 1, true) => self.put(&format!(" {name}"), Tone::Operator),
                _ => {}
            }
            if position > 0 || function.is_some() && !is_infix {
                self.plain(" ");
            }
            let context = if style == MatchStyle::Case {
                LOOSE
            } else if is_infix {
                APPLICATION
            } else {
                ATOM
            };
            match pattern {
                // A second name would read back as a variable here.
                Pattern::Data(constructor, fields)
                    if fields.is_empty()
                        && style == MatchStyle::Lambda
                        && self.style.is_lambda()
                        && constructor.spelling(self.style) != constructor.name =>
                {
                    self.put(constructor.name.as_str(), Tone::Constructor)
                }
                _ => self.pattern(pattern, &mut binders, context),
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern, binders: &mut Iter<Name>, context: Level) {
        match pattern {
            Pattern::Variable => {
                if let Some(&name) = binders.next() {
                    self.parameter(name, context);
                }
            }
            Pattern::Wildcard => self.put("_", Tone::Binder),
            Pattern::Literal(atom) => {
                let (spelling, tone) =
                    leaf(&PartKind::Atom(atom.clone()), self.style).unwrap_or_default();
                self.put(
                    &if spelling.starts_with('-') {
                        format!("({spelling})")
                    } else {
                        spelling
                    },
                    tone,
                );
            }
            Pattern::Kept(inner) => {
                binders.next();
                self.pattern(inner, binders, context);
            }
            Pattern::As(inner) => {
                self.pattern(&Pattern::Variable, binders, ATOM);
                self.plain("@");
                self.pattern(inner, binders, ATOM);
            }
            Pattern::Strict(inner) => {
                self.plain("!");
                self.pattern(inner, binders, ATOM);
            }
            Pattern::Data(tuple, members) if self.is_bracketed_tuple(tuple) => {
                self.listed(members.iter(), self.either(["[", "]"], ["(", ")"]), binders);
            }
            _ if let Some(members @ [_, ..]) = members(pattern).as_deref() => {
                let character = |member: &&Pattern| {
                    if let Pattern::Literal(Atom::Char(c)) = member {
                        Some(*c)
                    } else {
                        None
                    }
                };
                match (
                    members.iter().map(character).collect::<Option<Vec<char>>>(),
                    pattern,
                ) {
                    (Some(characters), _) => self.put(&quoted(&characters, '"'), Tone::Literal),
                    (None, Pattern::Data(cons, fields)) if self.style.is_lambda() => {
                        self.data_pattern(cons, fields, binders, context)
                    }
                    (None, _) => self.listed(members.iter().copied(), ["[", "]"], binders),
                }
            }
            Pattern::Data(constructor, fields) => {
                self.data_pattern(constructor, fields, binders, context)
            }
        }
    }

    fn listed<'p>(
        &mut self,
        members: impl Iterator<Item = &'p Pattern>,
        [open, close]: [&str; 2],
        binders: &mut Iter<Name>,
    ) {
        for (position, member) in members.enumerate() {
            self.plain(if position == 0 { open } else { ", " });
            self.pattern(member, binders, LOOSE);
        }
        self.plain(close);
    }

    fn data_pattern(
        &mut self,
        constructor: &Constructor,
        fields: &[Pattern],
        binders: &mut Iter<Name>,
        context: Level,
    ) {
        let spelling = constructor.spelling(self.style);
        let is_infix = spelling.is_operator() && fields.len() == 2 && !self.style.is_lambda();
        let level = if is_infix { LOOSE } else { APPLICATION };
        let bracketed = !fields.is_empty() && context > level;
        self.plain(if bracketed { "(" } else { "" });
        if is_infix {
            let is_list = constructor.data_type == DataDeclaration::List;
            self.pattern(&fields[0], binders, APPLICATION);
            self.put(
                &if is_list {
                    spelling.to_string()
                } else {
                    format!(" {spelling} ")
                },
                Tone::Operator,
            );
            // Only another `:` can follow without brackets, whatever the fixities are.
            let goes_on = match &fields[1] {
                Pattern::Data(next, _) => is_list && next.data_type == DataDeclaration::List,
                _ => false,
            };
            self.pattern(
                &fields[1],
                binders,
                if goes_on { LOOSE } else { APPLICATION },
            );
        } else {
            if matches!(constructor.data_type, DataDeclaration::Declared(_)) {
                self.name(spelling, Tone::Constructor)
            } else {
                self.put(spelling.as_str(), Tone::Constructor)
            }
            for field in fields {
                self.plain(" ");
                self.pattern(field, binders, ATOM);
            }
        }
        self.plain(if bracketed { ")" } else { "" });
    }
}

/// The members of a pattern that is a whole list.
fn members(mut pattern: &Pattern) -> Option<Vec<&Pattern>> {
    let mut members = Vec::new();
    while let Pattern::Data(constructor, fields) = pattern
        && constructor.data_type == DataDeclaration::List
    {
        let [head, tail] = &fields[..] else {
            return Some(members);
        };
        members.push(head);
        pattern = tail;
    }
    None
}
