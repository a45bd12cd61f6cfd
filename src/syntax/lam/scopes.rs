//! What binds what in a `.lam` tree, before any name is resolved.
//!
//! A constructor without fields cannot be told from a variable yet, so in a pattern it counts as
//! one. A plain `let` counts as not recursive.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::syntax::ast::{Declaration, Expr, ExprKind, Item, Recursion, WrittenEquation};
use crate::syntax::operators::Link;
use crate::term::{Name, deep};

/// A subexpression, with the names that are bound between it and its parent.
pub type Scoped<E> = (Vec<Name>, E);

/// The names that patterns bind.
pub fn variables<'a>(patterns: impl IntoIterator<Item = &'a Expr>) -> Vec<Name> {
    let mut names = Vec::new();
    let mut pending: Vec<&Expr> = patterns.into_iter().collect();
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            ExprKind::Name(name) => names.push(*name),
            ExprKind::Apply(_, fields) => pending.extend(fields),
            _ => pending.extend(parts(pattern).into_iter().map(|(_, part)| part)),
        }
    }
    names
}

pub fn declared(declaration: &Declaration) -> Vec<Name> {
    match declaration {
        Declaration::Function(equation) => vec![equation.name.name],
        Declaration::Pattern(pattern, _) => variables([pattern]),
        _ => Vec::new(),
    }
}

/// Defines a function that lists the parts of an expression, by shared or by mutable reference.
macro_rules! parts {
    ($parts:ident, $right_side:ident, $iter:ident $(, $mutable:tt)?) => {
        pub fn $right_side(declaration: &$($mutable)? Declaration) -> Option<Scoped<&$($mutable)? Expr>> {
            match declaration {
                Declaration::Function(WrittenEquation { parameters, body, .. }) => {
                    Some((variables(&*parameters), body))
                }
                Declaration::Pattern(_, body) => Some((Vec::new(), body)),
                _ => None,
            }
        }

        pub fn $parts(expr: &$($mutable)? Expr) -> Vec<Scoped<&$($mutable)? Expr>> {
            let mut parts: Vec<Scoped<&$($mutable)? Expr>> = Vec::new();
            let open = |part| (Vec::new(), part);
            match &$($mutable)? expr.kind {
                ExprKind::Apply(function, arguments) => {
                    parts.push((Vec::new(), function));
                    parts.extend(arguments.$iter().map(open));
                }
                ExprKind::Operators(chain) => {
                    for link in chain.0.$iter() {
                        if let Link::Operand(operand) = link {
                            parts.push(open(operand));
                        }
                    }
                }
                ExprKind::Tuple(members) => parts.extend(members.$iter().map(open)),
                ExprKind::If(branches) => parts.extend(branches.$iter().map(open)),
                ExprKind::Lazy(inner) | ExprKind::Annotated(inner, _) => {
                    parts.push((Vec::new(), inner))
                }
                ExprKind::Lambda(parameters, body) => parts.push((variables(&*parameters), body)),
                ExprKind::Case(subject, alternatives) => {
                    parts.push((Vec::new(), subject));
                    for alternative in alternatives {
                        let bound = variables([&alternative.pattern]);
                        parts.push((bound, &$($mutable)? alternative.body));
                    }
                }
                ExprKind::Let(recursion, equations, body) => {
                    let names: Vec<Name> = equations.iter().map(|one| one.name.name).collect();
                    for (position, equation) in equations.$iter().enumerate() {
                        let seen = match recursion {
                            Recursion::InTurn => &names[..position],
                            Recursion::Mutual => &names[..],
                        };
                        let bound = [seen, &variables(&equation.parameters)].concat();
                        parts.push((bound, &$($mutable)? equation.body));
                    }
                    parts.push((names, body));
                }
                ExprKind::Block(_, declarations, body) => {
                    let names: Vec<Name> = declarations.iter().flat_map(declared).collect();
                    for (parameters, value) in declarations.$iter().filter_map($right_side) {
                        parts.push(([&names[..], &parameters].concat(), value));
                    }
                    parts.push((names, body));
                }
                _ => {}
            }
            parts
        }
    };
}

parts!(parts, right_side, iter);
parts!(parts_mut, right_side_mut, iter_mut, mut);

/// Whether `name` is free in `expr`.
pub fn mentions(expr: &Expr, name: Name) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        if matches!(expr.kind, ExprKind::Name(used) if used == name) {
            return true;
        }
        let visible = parts(expr)
            .into_iter()
            .filter(|(bound, _)| !bound.contains(&name));
        pending.extend(visible.map(|(_, part)| part));
    }
    false
}

/// How a file uses its variables.
#[derive(Default)]
pub struct Survey {
    /// Each use of a name that no lambda, pattern or `let` binds, from left to right.
    pub free: Vec<Name>,
    /// Those of every lambda and definition.
    pub parameters: Vec<Name>,
    /// The parameters that are never used, each with the part of `free` that lies in its scope.
    pub unused: Vec<(Name, Range<usize>)>,
    /// For each name, whether each of its binders around the current place has been used.
    in_scope: FxHashMap<Name, Vec<bool>>,
}

pub fn survey(items: &[Item]) -> Survey {
    let mut survey = Survey::default();
    for item in items {
        match item {
            Item::Expression(expr) => survey.visit(expr),
            Item::Declaration(declaration) if let Some(part) = right_side(declaration) => {
                survey.visit_under(part, true)
            }
            _ => {}
        }
    }
    survey
}

impl Survey {
    fn visit(&mut self, expr: &Expr) {
        if let ExprKind::Name(name) = expr.kind {
            match self
                .in_scope
                .get_mut(&name)
                .and_then(|binders| binders.last_mut())
            {
                Some(is_used) => *is_used = true,
                None => self.free.push(name),
            }
        }
        for part in parts(expr) {
            deep(|| self.visit_under(part, matches!(expr.kind, ExprKind::Lambda(..))));
        }
    }

    fn visit_under(&mut self, (names, part): Scoped<&Expr>, are_parameters: bool) {
        let start = self.free.len();
        for &name in &names {
            self.in_scope.entry(name).or_default().push(false);
        }
        self.visit(part);
        for &name in &names {
            let is_used = self.in_scope.entry(name).or_default().pop() == Some(true);
            if are_parameters && !is_used {
                self.unused.push((name, start..self.free.len()));
            }
        }
        if are_parameters {
            self.parameters.extend(names);
        }
    }
}
