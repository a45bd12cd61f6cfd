//! Comprehensions and guards, which are both lists of qualifiers.

use super::blocks::Block;
use super::{Extra, LOOSE, Printer};
use crate::scene::outline::{Outline, PartId, PartKind};
use crate::term::{Atom, Clause, Keyword, MatchStyle, Sugar};

enum Qualifier<'a> {
    Condition(PartId),
    /// The lambda or `case` that binds, and what is drawn from.
    Draw(PartId, PartId),
    Let(Block<'a>),
}

/// One that has no conditions is `otherwise`.
struct Guard<'a> {
    conditions: Vec<Qualifier<'a>>,
    body: PartId,
}

/// A qualifier, with what comes after it when it holds, and when it does not.
struct Branch<'a> {
    qualifier: Qualifier<'a>,
    onward: PartId,
    otherwise: Option<PartId>,
}

impl Outline {
    /// If the part is written as a comprehension: its shape, as in `[… | x <- …, …]`, and the
    /// parts that fill the gaps.
    pub(in crate::scene) fn comprehension(&self, id: PartId) -> Option<(String, Vec<PartId>)> {
        if self.is_lambda() || self.children(id).is_empty() {
            return None;
        }
        let mut printer = Printer::new(self, Extra::Nothing);
        let (member, qualifiers) = printer.as_comprehension(id)?;
        let mut parts = vec![member];
        for (position, qualifier) in qualifiers.iter().enumerate() {
            printer.plain(if position == 0 { "[… | " } else { ", " });
            match *qualifier {
                Qualifier::Condition(condition) => parts.push(condition),
                Qualifier::Let(ref block) => {
                    printer.plain("let ");
                    parts.extend(block.values());
                }
                Qualifier::Draw(binder, source) => {
                    printer.drawn_pattern(binder);
                    parts.push(source);
                }
            }
            printer.plain("…");
        }
        Some((printer.text.string + "]", parts))
    }
}

impl<'a> Printer<'a> {
    /// The head and the arguments of an application, none of whose nodes is shared.
    pub(super) fn call_at(&self, id: PartId) -> (PartId, Vec<PartId>) {
        let (head, applications) = self.outline.spine(id, |part| part.tag.is_some());
        (
            head,
            applications
                .into_iter()
                .map(|application| self.outline.argument(application))
                .collect(),
        )
    }

    fn conditional_branch(&self, id: PartId) -> Option<Branch<'a>> {
        let (head, arguments) = self.call_at(id);
        match (
            &self.outline[head].kind,
            &arguments[..],
            self.outline.children(head),
        ) {
            (PartKind::Atom(_), &[condition, onward, otherwise], _) => Some(Branch {
                qualifier: Qualifier::Condition(condition),
                onward,
                otherwise: Some(otherwise),
            }),
            (PartKind::Form(_), &[source], &[onward, otherwise]) if self.is_inert(head) => {
                Some(Branch {
                    qualifier: Qualifier::Draw(head, source),
                    onward,
                    otherwise: Some(otherwise),
                })
            }
            _ => None,
        }
    }

    fn let_branch(&self, id: PartId) -> Option<Branch<'a>> {
        let block = self.as_block(id)?;
        Some(Branch {
            onward: block.body,
            qualifier: Qualifier::Let(block),
            otherwise: None,
        })
    }

    /// The library passes a generator on from call to call, so the first may be shared. Nothing
    /// happens inside it then.
    fn generator_branch(&self, id: PartId, is_first: bool) -> Option<Branch<'a>> {
        let (head, arguments) = self.call_at(id);
        let (PartKind::Atom(Atom::Global(..)), &[function, source]) =
            (&self.outline[head].kind, &arguments[..])
        else {
            return None;
        };
        if !matches!(self.sugar(function), Some(Sugar::Generator))
            || !is_first && !self.is_inert(function)
        {
            return None;
        }
        let onward = *self.outline.children(function).first()?;
        Some(Branch {
            qualifier: Qualifier::Draw(function, source),
            onward,
            otherwise: None,
        })
    }

    /// The member and the qualifiers, if `id` is a comprehension.
    fn as_comprehension(&self, mut id: PartId) -> Option<(PartId, Vec<Qualifier<'a>>)> {
        let mut qualifiers = Vec::new();
        loop {
            let is_first = qualifiers.is_empty();
            let branch = match self.sugar(id) {
                _ if !is_first && !self.is_inert(id) => return None,
                Some(Sugar::Member) if !is_first => {
                    return Some((self.outline.cell(id)?.0, qualifiers));
                }
                Some(&Sugar::Filter {
                    is_first: was_first,
                }) if was_first || !is_first => self.conditional_branch(id)?,
                Some(Sugar::Bindings(bindings)) if bindings.keyword == Keyword::Comprehension => {
                    self.let_branch(id)?
                }
                _ => self.generator_branch(id, is_first)?,
            };
            qualifiers.push(branch.qualifier);
            id = branch.onward;
        }
    }

    /// Says whether the part is a comprehension, and so has been written.
    pub(super) fn comprehension(&mut self, id: PartId) -> bool {
        let Some((member, qualifiers)) = self.as_comprehension(id) else {
            return false;
        };
        self.within(id, false, |printer| {
            printer.plain("[");
            printer.part(member, LOOSE);
            printer.plain(" | ");
            printer.qualifiers(&qualifiers);
            printer.plain("]");
        });
        true
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier]) {
        for (position, qualifier) in qualifiers.iter().enumerate() {
            if position > 0 {
                self.plain(", ");
            }
            match qualifier {
                Qualifier::Condition(condition) => self.part(*condition, LOOSE),
                Qualifier::Let(block) => self.braced("let", block),
                &Qualifier::Draw(binder, source) => {
                    self.drawn_pattern(binder);
                    self.part(source, LOOSE);
                }
            }
        }
    }

    pub(super) fn drawn_pattern(&mut self, binder: PartId) {
        match &self.outline[binder].kind {
            PartKind::Form(shape) if let Some(matcher) = shape.as_match() => {
                self.heading(&matcher.clauses[0], MatchStyle::Case);
            }
            &PartKind::Lam(name) => self.binder(self.outline[binder].node, name),
            _ => {}
        }
        self.plain(" <- ");
    }

    /// One condition of a guard, which is its first if `starts`.
    fn guard_branch(&self, id: PartId, starts: bool) -> Option<Branch<'a>> {
        match self.sugar(id).filter(|_| self.is_inert(id))? {
            &Sugar::Condition { starts_guard, .. } if starts_guard == starts => {
                self.conditional_branch(id)
            }
            Sugar::Bindings(bindings)
                if bindings.keyword
                    == Keyword::Guard {
                        starts_guard: starts,
                    } =>
            {
                self.let_branch(id)
            }
            _ => None,
        }
    }

    /// The guards of `clause` from `first` on. There are none if that is a plain right side.
    fn as_guards(&self, clause: &Clause, first: PartId) -> Option<Vec<Guard<'a>>> {
        let mut guards = Vec::new();
        let mut next = Some(first);
        while let Some(mut id) = next.take() {
            if matches!(self.sugar(id), Some(&Sugar::Fallthrough(owner)) if owner == clause.node) {
                return self.can_be_hidden(id).then_some(guards);
            }
            let mut conditions = Vec::new();
            while let Some(branch) = self.guard_branch(id, conditions.is_empty()) {
                // Each condition has its own copy of the guards that follow, and one is written.
                match (next, branch.otherwise) {
                    (Some(_), Some(copy)) if !self.can_be_hidden(copy) => return None,
                    _ => next = next.or(branch.otherwise),
                }
                conditions.push(branch.qualifier);
                id = branch.onward;
            }
            if conditions.is_empty() && guards.is_empty() {
                return None;
            }
            guards.push(Guard {
                conditions,
                body: id,
            });
        }
        Some(guards)
    }

    /// What follows the patterns of an equation or an alternative. `separator` is ` = ` or ` -> `.
    pub(super) fn right_side(&mut self, clause: &Clause, body: PartId, separator: &str) {
        let local = self
            .as_block(body)
            .filter(|block| block.keyword == Keyword::Where && self.is_inert(body));
        let body = local.as_ref().map_or(body, |block| block.body);
        match self.as_guards(clause, body) {
            Some(guards) => {
                for guard in guards {
                    self.gap();
                    self.plain("| ");
                    if guard.conditions.is_empty() {
                        self.plain("otherwise");
                    }
                    self.qualifiers(&guard.conditions);
                    self.plain(separator);
                    self.part(guard.body, LOOSE);
                }
            }
            None => {
                self.plain(separator);
                self.part(body, LOOSE);
            }
        }
        if let Some(block) = local {
            self.gap();
            self.braced("where", &block);
        }
    }
}
