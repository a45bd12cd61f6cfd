//! Blocks of declarations and `do` blocks, put together again as they were written.
//!
//! A block is lowered to one `let` for each group of its bindings. It is written as one for as long
//! as all of those are there and untouched, and otherwise each `let` is written by itself.

use rustc_hash::FxHashSet;

use super::{LOOSE, Level, Printer, leaf};
use crate::scene::outline::{PartId, PartKind};
use crate::scene::{Role, Tone};
use crate::term::{BindingRole, BoundName, Clause, Keyword, MatchStyle, Name, ShapeKind, Sugar};

/// A block whose bindings are larger than this is not searched for names that merging would
/// capture.
const MOST_SEARCHED: usize = 2000;

pub struct Block<'a> {
    pub keyword: Keyword,
    /// Outermost first.
    lets: Vec<PartId>,
    /// In the order they were written.
    declarations: Vec<Declaration<'a>>,
    pub body: PartId,
}

/// Parameters that only hold an argument, each with the pattern that was written in its place.
pub type LazyPatterns<'a> = Vec<(Name, &'a Clause)>;

enum Declaration<'a> {
    /// With the `let` that binds it.
    Named(PartId, Name, PartId),
    Pattern(&'a Clause, PartId),
}

impl Block<'_> {
    /// What its declarations bind, in the order they were written.
    pub fn values(&self) -> impl Iterator<Item = PartId> {
        self.declarations
            .iter()
            .map(|declaration| match *declaration {
                Declaration::Named(_, _, value) | Declaration::Pattern(_, value) => value,
            })
    }
}

enum Statement<'a> {
    /// The node that sequences it with the rest, the action, and the function that takes its result.
    Action(PartId, PartId, Option<PartId>),
    Let(Block<'a>),
}

impl<'a> Printer<'a> {
    /// Whether nothing happens at the part itself, so that it can be written as a piece of some
    /// form.
    pub(super) fn is_inert(&self, id: PartId) -> bool {
        !self.is_tagged(id) && !self.outline[id].marks.is_next()
    }

    /// Whether nothing happens in it either, so that it can be left out.
    pub(super) fn can_be_hidden(&self, id: PartId) -> bool {
        !self.outline[id].marks.is_next() && self.outline[id].onward.is_none()
    }

    pub(super) fn as_block(&self, outermost: PartId) -> Option<Block<'a>> {
        let Some(Sugar::Bindings(first)) = self.sugar(outermost) else {
            return None;
        };
        if !first.is_outermost {
            return None;
        }
        let mut lets = Vec::new();
        let mut declarations = Vec::new();
        let mut id = outermost;
        for inner in (0..=first.inner).rev() {
            let (Some(Sugar::Bindings(these)), PartKind::Form(shape)) =
                (self.sugar(id), &self.outline[id].kind)
            else {
                return None;
            };
            let is_intact = these.inner == inner
                && matches!(shape.kind, ShapeKind::Let(_) | ShapeKind::LetRec(_))
                && shape
                    .let_names()
                    .iter()
                    .eq(these.names.iter().map(|bound| &bound.name))
                && (id == outermost || self.is_inert(id));
            let (&body, values) = self
                .outline
                .children(id)
                .split_last()
                .filter(|_| is_intact)?;
            for (bound, &value) in these.names.iter().zip(values) {
                declarations.extend(
                    self.declaration(id, bound, value)?
                        .map(|declared| (bound.position, declared)),
                );
            }
            lets.push(id);
            id = body;
        }
        if lets.len() > 1 && self.would_capture(&lets) {
            return None;
        }
        let is_recursive = |&id: &PartId| matches!(&self.outline[id].kind, PartKind::Form(shape) if shape.is_group());
        // The only block that `.lam` has is a `let` with one pattern.
        if self.style.is_lambda()
            && (!matches!(declarations[..], [(_, Declaration::Pattern(..))])
                || lets.iter().any(is_recursive))
        {
            return None;
        }
        declarations.sort_by_key(|&(position, _)| position);
        let declarations = declarations
            .into_iter()
            .map(|(_, declared)| declared)
            .collect();
        Some(Block {
            keyword: first.keyword,
            lets,
            declarations,
            body: id,
        })
    }

    /// `None` if the binding is no longer as it was written, and `Some(None)` if nobody wrote it.
    fn declaration(
        &self,
        binder: PartId,
        bound: &'a BoundName,
        value: PartId,
    ) -> Option<Option<Declaration<'a>>> {
        Some(match &bound.role {
            BindingRole::Written => Some(Declaration::Named(binder, bound.name, value)),
            BindingRole::Derived if self.can_be_hidden(value) => None,
            BindingRole::Derived => return None,
            BindingRole::Pattern {
                pattern,
                matching: None,
            } => Some(Declaration::Pattern(pattern, value)),
            BindingRole::Pattern {
                pattern,
                matching: Some(node),
            } => {
                let &[_, subject] = self.outline.children(value) else {
                    return None;
                };
                if self.outline[value].node != *node || !self.is_inert(value) {
                    return None;
                }
                Some(Declaration::Pattern(pattern, subject))
            }
        })
    }

    /// Has `heading` write the parameters of a clause of `function`, with the lazy patterns that the
    /// clause's `body` begins by matching. Gives the rest of the body.
    pub(super) fn with_lazy_patterns(
        &mut self,
        function: PartId,
        body: PartId,
        heading: impl FnOnce(&mut Self),
    ) -> PartId {
        let (patterns, rest) = self
            .as_lazy_patterns(function, body)
            .unwrap_or((Vec::new(), body));
        self.lazy_patterns = patterns;
        heading(self);
        self.lazy_patterns.clear();
        rest
    }

    fn as_lazy_patterns(
        &self,
        function: PartId,
        body: PartId,
    ) -> Option<(LazyPatterns<'a>, PartId)> {
        let PartKind::Form(shape) = &self.outline[function].kind else {
            return None;
        };
        let clause = self
            .outline
            .children(function)
            .iter()
            .position(|&child| child == body)?;
        let block = self.as_block(body)?;
        if block.keyword != Keyword::Parameters || !self.is_inert(body) || self.style.is_lambda() {
            return None;
        }
        let mut patterns = Vec::new();
        for declaration in &block.declarations {
            let &Declaration::Pattern(pattern, subject) = declaration else {
                return None;
            };
            let PartKind::Var {
                name: parameter, ..
            } = self.outline[subject].kind
            else {
                return None;
            };
            if !shape.binders(clause).contains(&parameter) {
                return None;
            }
            patterns.push((parameter, pattern));
        }
        Some((patterns, block.body))
    }

    /// In one block all bindings see each other, so none may mention something else by one of their
    /// names.
    fn would_capture(&self, lets: &[PartId]) -> bool {
        let outline = self.outline;
        let mut names: FxHashSet<Name> = FxHashSet::default();
        let mut pending = Vec::new();
        for &id in lets {
            if let (PartKind::Form(shape), [values @ .., _]) =
                (&outline[id].kind, outline.children(id))
            {
                names.extend(shape.let_names());
                pending.extend(values);
            }
        }
        let mut inside: FxHashSet<PartId> = lets.iter().copied().collect();
        while let Some(id) = pending.pop() {
            let is_foreign = outline
                .binder(id)
                .is_none_or(|binder| !inside.contains(&binder));
            if inside.len() > MOST_SEARCHED
                || is_foreign && outline.name(id).is_some_and(|name| names.contains(&name))
            {
                return true;
            }
            if !self.is_tagged(id) && inside.insert(id) {
                pending.extend(outline.children(id));
            }
        }
        false
    }

    /// With semicolons between them.
    pub(super) fn declarations(&mut self, block: &Block) {
        for (position, declaration) in block.declarations.iter().enumerate() {
            if position > 0 {
                self.semicolon();
            }
            match *declaration {
                Declaration::Named(binder, name, value) => {
                    self.fixity_declaration(name, value);
                    self.typed_binding(binder, name, value);
                }
                Declaration::Pattern(pattern, subject) => {
                    // In `.lam`, a constructor without brackets would be defined as a function.
                    self.heading(pattern, self.either(MatchStyle::Lambda, MatchStyle::Case));
                    self.plain(" = ");
                    self.part(subject, LOOSE);
                }
            }
        }
    }

    /// If the function at `value` has a fixity of its own.
    pub(super) fn fixity_declaration(&mut self, name: Name, value: PartId) {
        let (PartKind::Form(_), Some(&Sugar::Name { fixity, .. })) =
            (&self.outline[value].kind, self.sugar(value))
        else {
            return;
        };
        self.put(fixity.associativity.keyword(), Tone::Keyword);
        let operator = if name.is_operator() {
            name.to_string()
        } else {
            format!("`{name}`")
        };
        self.plain(&format!(" {} {operator}", fixity.level));
        self.semicolon();
    }

    /// `where { … }`, or a `let` that has no `in`.
    pub(super) fn braced(&mut self, keyword: &str, block: &Block) {
        let region = self.open_region(block.lets[0], false, Role::Whole);
        self.put(keyword, Tone::Keyword);
        self.plain(" { ");
        self.declarations(block);
        self.plain(" }");
        self.close_region(region);
    }

    pub(super) fn let_block(&mut self, block: &Block) {
        self.put("let ", Tone::Keyword);
        self.declarations(block);
        self.gap();
        self.put("in ", Tone::Keyword);
        self.part(block.body, LOOSE);
    }

    fn as_statement(&self, id: PartId) -> Option<(Statement<'a>, PartId)> {
        if let Some(Sugar::Statement) = self.sugar(id) {
            let &[partial, rest] = self.outline.children(id) else {
                return None;
            };
            let &[operator, action] = self.outline.children(partial) else {
                return None;
            };
            let (spelling, _) = leaf(
                &self.outline[self.outline.direct(operator)].kind,
                self.style,
            )?;
            let function = self.outline.direct(rest);
            let draws = matches!(self.sugar(function), Some(Sugar::Continuation));
            return match spelling.rsplit('.').next()? {
                _ if !self.is_inert(partial) => None,
                ">>" => Some((Statement::Action(id, action, None), rest)),
                ">>=" if draws && self.is_inert(function) => {
                    let body = *self.outline.children(function).first()?;
                    let lazy = self.as_lazy_patterns(function, body);
                    let rest = lazy.map_or(body, |(_, rest)| rest);
                    Some((Statement::Action(id, action, Some(function)), rest))
                }
                _ => None,
            };
        }
        let block = self
            .as_block(id)
            .filter(|block| block.keyword == Keyword::Statement)?;
        let rest = block.body;
        Some((Statement::Let(block), rest))
    }

    /// Says whether the part is a `do` block with more than one action, and so has been written.
    pub(super) fn do_block(&mut self, id: PartId, context: Level) -> bool {
        let mut statements = Vec::new();
        let mut last = id;
        while let Some((statement, rest)) = self
            .as_statement(last)
            .filter(|_| last == id || !self.is_tagged(last))
        {
            statements.push(statement);
            last = rest;
        }
        if !statements
            .iter()
            .any(|statement| matches!(statement, Statement::Action(..)))
        {
            return false;
        }
        self.within(id, context > LOOSE, |printer| {
            printer.put("do", Tone::Keyword);
            printer.plain(" { ");
            let mut regions = Vec::new();
            for statement in &statements {
                match statement {
                    Statement::Let(block) => printer.braced("let", block),
                    &Statement::Action(sequence, action, continuation) => {
                        if sequence != id {
                            regions.push(printer.open_region(sequence, false, Role::Whole));
                        }
                        if let Some(function) = continuation {
                            let body = printer.outline.children(function)[0];
                            printer.with_lazy_patterns(function, body, |printer| {
                                printer.drawn_pattern(function);
                            });
                        }
                        printer.part(action, LOOSE);
                    }
                }
                printer.semicolon();
            }
            printer.part(last, LOOSE);
            for region in regions {
                printer.close_region(region);
            }
            printer.plain(" }");
        });
        true
    }
}
