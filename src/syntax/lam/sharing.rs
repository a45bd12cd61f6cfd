//! `where`, which is a `letrec` written after its body.
//!
//! A trace lists the shared parts of a graph so, and such a part may mention a variable that is
//! bound inside the body: `λx. #1 #1  where #1 = f x`. Each binding is therefore *placed* just inside
//! the innermost binder that it needs, and the rest around the whole.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scopes::{Scoped, declared, parts, parts_mut, right_side, right_side_mut};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Declaration, Expr, ExprKind, Item, Recursion};
use crate::term::{Keyword, Name, deep};

/// The bindings after a `where`, and the place of that word.
pub type Clause = (Span, Vec<Declaration>);

/// Bindings that all see each other, around `body`.
pub fn letrec(declarations: Vec<Declaration>, body: Expr, span: Span) -> Expr {
    let has_pattern = declarations
        .iter()
        .any(|one| matches!(one, Declaration::Pattern(..)));
    let kind = if has_pattern {
        ExprKind::Block(Keyword::Let, declarations, Box::new(body))
    } else {
        let equations = declarations
            .into_iter()
            .filter_map(|declaration| match declaration {
                Declaration::Function(equation) => Some(equation),
                _ => None,
            });
        ExprKind::Let(Recursion::Mutual, equations.collect(), Box::new(body))
    };
    Expr { kind, span }
}

/// The item with the bindings inside it. A name that `has_meaning` around the item keeps that
/// meaning in a binding, unless that is a tag's, which was printed so as not to be misread.
pub fn attach(
    mut item: Item,
    (keyword, declarations): Clause,
    has_meaning: &dyn Fn(Name) -> bool,
) -> Result<Item, Diagnostic> {
    let part = match &mut item {
        Item::Expression(expr) => Some((Vec::new(), expr)),
        Item::Declaration(declaration) => right_side_mut(declaration),
        _ => None,
    };
    let (parameters, body) =
        part.ok_or_else(|| Diagnostic::syntax(keyword, "a data type cannot have a `where`"))?;
    let end = declarations
        .iter()
        .filter_map(right_side)
        .map(|(_, value)| value.span)
        .next_back();
    let mut placer = Placer::new(declarations, keyword);
    placer.find_needs(&|name| parameters.contains(&name) || has_meaning(name));
    let needed = placer.place(body)?;
    let mut outermost = placer.take(needed, &|_| true)?.taken;
    outermost.extend(placer.unplaced.into_iter().flatten().flatten());
    let span = body.span.to(end.unwrap_or(keyword));
    surround(body, outermost, span);
    Ok(item)
}

/// A position among the groups of a `where`. A *group* is the equations of one function, or one
/// pattern binding.
type GroupId = usize;

struct Placer {
    keyword: Span,
    unplaced: Vec<Option<Vec<Declaration>>>,
    group_of: FxHashMap<Name, GroupId>,
    /// For each group, the variables that it wants from a binder inside the item, also through the
    /// groups that it uses.
    needs: Vec<FxHashSet<Name>>,
    /// How many binders of each name are around the current place.
    bound: FxHashMap<Name, usize>,
}

/// The groups that go to one place, and those which they use and must go further out.
#[derive(Default)]
struct Placement {
    taken: Vec<Declaration>,
    further_out: Vec<GroupId>,
}

impl Placer {
    fn new(declarations: Vec<Declaration>, keyword: Span) -> Placer {
        let mut groups: Vec<Vec<Declaration>> = Vec::new();
        let mut group_of = FxHashMap::default();
        for declaration in declarations {
            let names = declared(&declaration);
            let earlier = names.iter().find_map(|name| group_of.get(name).copied());
            let group = earlier.unwrap_or(groups.len());
            group_of.extend(names.into_iter().map(|name| (name, group)));
            match groups.get_mut(group) {
                Some(equations) => equations.push(declaration),
                None => groups.push(vec![declaration]),
            }
        }
        Placer {
            keyword,
            needs: vec![FxHashSet::default(); groups.len()],
            unplaced: groups.into_iter().map(Some).collect(),
            group_of,
            bound: FxHashMap::default(),
        }
    }

    /// Groups may use each other in a circle, so it goes round until nothing is added.
    fn find_needs(&mut self, is_outside: &dyn Fn(Name) -> bool) {
        let is_trace = self
            .group_of
            .keys()
            .any(|name| name.as_str().starts_with('#'));
        let mut order: Vec<GroupId> = (0..self.unplaced.len()).collect();
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            order.reverse();
            for &group in &order {
                let values = self.unplaced[group].iter().flatten().filter_map(right_side);
                let mut needs: FxHashSet<Name> =
                    values.flat_map(|value| self.free_in(value)).collect();
                needs.retain(|&name| is_trace || !is_outside(name));
                has_grown |= needs.len() > self.needs[group].len();
                self.needs[group] = needs;
            }
        }
    }

    /// What is free in the part, with each group's name standing for what that group needs.
    fn free_in(&self, (bound, expr): Scoped<&Expr>) -> FxHashSet<Name> {
        let mut free: FxHashSet<Name> = match expr.kind {
            ExprKind::Name(name) => match self.group_of.get(&name) {
                Some(&group) => self.needs[group].clone(),
                None => FxHashSet::from_iter([name]),
            },
            _ => parts(expr)
                .into_iter()
                .flat_map(|part| deep(|| self.free_in(part)))
                .collect(),
        };
        for name in &bound {
            free.remove(name);
        }
        free
    }

    /// Places the groups that belong inside `expr`, and gives the others that it uses.
    fn place(&mut self, expr: &mut Expr) -> Result<Vec<GroupId>, Diagnostic> {
        if let ExprKind::Name(name) = expr.kind {
            let is_hidden = self.bound.get(&name).is_some_and(|&binders| binders > 0);
            return Ok(self
                .group_of
                .get(&name)
                .copied()
                .filter(|_| !is_hidden)
                .into_iter()
                .collect());
        }
        if matches!(expr.kind, ExprKind::Let(Recursion::Mutual, ..)) {
            return self.place_in_letrec(expr);
        }
        let mut used = Vec::new();
        for part in parts_mut(expr) {
            used.extend(deep(|| self.place_under(part))?);
        }
        Ok(used)
    }

    fn place_under(
        &mut self,
        (names, part): Scoped<&mut Expr>,
    ) -> Result<Vec<GroupId>, Diagnostic> {
        let used = self.within(&names, |placer| placer.place(part))?;
        if names.is_empty() {
            return Ok(used);
        }
        let placement = self.take_for(&names, used)?;
        surround(part, placement.taken, part.span);
        Ok(placement.further_out)
    }

    /// The names of a `letrec` are in scope in all its parts, so a group that needs one joins them.
    fn place_in_letrec(&mut self, expr: &mut Expr) -> Result<Vec<GroupId>, Diagnostic> {
        let ExprKind::Let(_, equations, body) = &mut expr.kind else {
            return Ok(Vec::new());
        };
        let names: Vec<Name> = equations
            .iter()
            .map(|equation| equation.name.name)
            .collect();
        let used = self.within(&names, |placer| {
            let mut used = deep(|| placer.place(body))?;
            for equation in equations.iter_mut() {
                let parameters = super::scopes::variables(&equation.parameters);
                used.extend(deep(|| {
                    placer.place_under((parameters, &mut equation.body))
                })?);
            }
            Ok(used)
        })?;
        let placement = self.take_for(&names, used)?;
        let own = std::mem::take(equations)
            .into_iter()
            .map(Declaration::Function);
        let declarations = own.chain(placement.taken).collect();
        *expr = letrec(declarations, taken_out(body), expr.span);
        Ok(placement.further_out)
    }

    fn within<T>(&mut self, names: &[Name], inside: impl FnOnce(&mut Self) -> T) -> T {
        for &name in names {
            *self.bound.entry(name).or_default() += 1;
        }
        let result = inside(self);
        for &name in names {
            *self.bound.entry(name).or_default() -= 1;
        }
        result
    }

    /// Takes those of the `used` groups that need one of `names`.
    fn take_for(&mut self, names: &[Name], used: Vec<GroupId>) -> Result<Placement, Diagnostic> {
        let needs_one = |needs: &FxHashSet<Name>| names.iter().any(|name| needs.contains(name));
        self.take(used, &needs_one)
    }

    /// Takes the `used` groups whose needs are `met` here, and those of them that these use.
    fn take(
        &mut self,
        mut used: Vec<GroupId>,
        are_met: &dyn Fn(&FxHashSet<Name>) -> bool,
    ) -> Result<Placement, Diagnostic> {
        let mut placement = Placement::default();
        let mut seen = FxHashSet::default();
        let mut taken = Vec::new();
        while let Some(group) = used.pop() {
            if !seen.insert(group) {
                continue;
            }
            if !are_met(&self.needs[group]) {
                placement.further_out.push(group);
                continue;
            }
            let mut declarations = self.unplaced[group]
                .take()
                .ok_or_else(|| self.ambiguous(group))?;
            for value in declarations.iter_mut().filter_map(right_side_mut) {
                used.extend(deep(|| self.place_under(value))?);
            }
            taken.push((group, declarations));
        }
        taken.sort_by_key(|&(group, _)| group);
        placement.taken = taken
            .into_iter()
            .flat_map(|(_, declarations)| declarations)
            .collect();
        Ok(placement)
    }

    fn ambiguous(&self, group: GroupId) -> Diagnostic {
        let names = self.group_of.iter().filter(|&(_, &other)| other == group);
        let name = names.map(|(name, _)| name.as_str()).min().unwrap_or("_");
        let message =
            format!("a variable in `{name}` would mean different things at its different uses");
        Diagnostic::scope(self.keyword, message)
            .hint("rename a binder, or pass the variable as an argument")
    }
}

fn taken_out(expr: &mut Expr) -> Expr {
    let unit = Expr {
        kind: ExprKind::Tuple(Vec::new()),
        span: expr.span,
    };
    std::mem::replace(expr, unit)
}

fn surround(expr: &mut Expr, declarations: Vec<Declaration>, span: Span) {
    if !declarations.is_empty() {
        *expr = letrec(declarations, taken_out(expr), span);
    }
}
