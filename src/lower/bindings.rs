//! Groups of definitions: at the top level, in a `let`, or after `where`.

use super::expression::Lowered;
use super::patterns::{Bound, variables};
use super::scope::{Distinct, Lowering, defined_twice};
use crate::source::{Diagnostic, Span, nearest};
use crate::syntax::{Binding, Declaration, Expr, ExprKind, Word};
use crate::term::WrittenType;
use crate::term::{MatchStyle, Name, Prim, Shape, ShapeKind, Term, deep, dependency_groups};

/// Declarations that are lowered together, and the names they define. It gives a term for each.
pub struct Unit<'a> {
    pub words: Vec<Word>,
    pub kind: UnitKind<'a>,
    /// The signatures of those of its names that have one.
    signatures: Vec<(Name, &'a WrittenType)>,
}

pub enum UnitKind<'a> {
    Equations(Vec<&'a Binding>),
    InTurn(&'a Binding),
    Pattern(&'a Expr, &'a Expr),
    Made(Term),
}

impl<'a> Unit<'a> {
    pub fn new(words: Vec<Word>, kind: UnitKind<'a>) -> Unit<'a> {
        Unit {
            words,
            kind,
            signatures: Vec::new(),
        }
    }

    pub fn is_in_turn(&self) -> bool {
        matches!(self.kind, UnitKind::InTurn(_))
    }
}

impl Lowering {
    pub(super) fn units<'a>(
        &mut self,
        declarations: &[&'a Declaration],
    ) -> Result<Vec<Unit<'a>>, Diagnostic> {
        let function = |declaration: &'a Declaration| {
            if let Declaration::Function(binding) = declaration {
                Some(binding)
            } else {
                None
            }
        };
        let name =
            |declaration: &'a Declaration| function(declaration).map(|binding| binding.name.name);
        let mut units = Vec::new();
        for group in
            declarations.chunk_by(|one, next| name(one).is_some() && name(one) == name(next))
        {
            units.extend(match group[0] {
                Declaration::Function(_) => {
                    Some(self.function_unit(group.iter().copied().filter_map(function).collect()))
                }
                Declaration::InTurn(binding) => {
                    Some(Unit::new(vec![binding.name], UnitKind::InTurn(binding)))
                }
                Declaration::Pattern(pattern, body) => Some(Unit::new(
                    self.pattern_words(pattern),
                    UnitKind::Pattern(pattern, body),
                )),
                Declaration::Signature(..) => None,
            });
        }
        let defined: rustc_hash::FxHashMap<Name, usize> = units
            .iter()
            .enumerate()
            .flat_map(|(position, unit)| unit.words.iter().map(move |word| (word.name, position)))
            .collect();
        for &declaration in declarations {
            let Declaration::Signature(words, written) = declaration else {
                continue;
            };
            for word in words {
                let Some(&position) = defined.get(&word.name) else {
                    let hint =
                        nearest(word.name.as_str(), defined.keys().map(|name| name.as_str()))
                            .map(|near| format!("did you mean `{near}`?"));
                    return Err(Diagnostic {
                        hint,
                        ..Diagnostic::scope(
                            word.span,
                            format!("`{}` has a type signature but no definition", word.name),
                        )
                    });
                };
                if units[position]
                    .signatures
                    .iter()
                    .any(|(name, _)| *name == word.name)
                {
                    return Err(Diagnostic::scope(
                        word.span,
                        format!("`{}` has two type signatures", word.name),
                    ));
                }
                units[position].signatures.push((word.name, written));
            }
        }
        Ok(units)
    }

    fn function_unit<'a>(&self, group: Vec<&'a Binding>) -> Unit<'a> {
        let first = group[0].name;
        let falling = group
            .iter()
            .enumerate()
            .filter(|(_, binding)| !binding.parameters.is_empty() && self.continues(&binding.body));
        let rests = falling.map(|(position, _)| Word {
            name: first.name.past_equations(position + 1),
            ..first
        });
        Unit::new(
            [first].into_iter().chain(rests).collect(),
            UnitKind::Equations(group),
        )
    }

    /// A pattern's variables, after the name of what they are selected from unless there is just one.
    fn pattern_words(&mut self, pattern: &Expr) -> Vec<Word> {
        let found = variables(pattern);
        let holder = (found.len() != 1).then(|| Word {
            name: self.invent("whole"),
            span: pattern.span,
        });
        holder.into_iter().chain(found).collect()
    }

    pub(super) fn unit(&mut self, unit: &Unit) -> Result<Vec<Term>, Diagnostic> {
        let terms = self.unit_terms(unit)?;
        for (word, term) in unit.words.iter().zip(&terms) {
            let binding = crate::term::Binding::of(word.name, term);
            let signature = unit.signatures.iter().find(|(name, _)| *name == word.name);
            self.declarations
                .signatures
                .extend(signature.map(|&(_, written)| (binding, written.clone())));
            self.declarations
                .monomorphic
                .extend(unit.is_in_turn().then_some(binding));
        }
        Ok(terms)
    }

    fn unit_terms(&mut self, unit: &Unit) -> Result<Vec<Term>, Diagnostic> {
        match &unit.kind {
            UnitKind::Equations(group) => self.function(group),
            UnitKind::InTurn(binding) => self.function(&[binding]),
            UnitKind::Made(term) => Ok(vec![term.clone()]),
            UnitKind::Pattern(pattern, body) => {
                let subject = self.value(body, "this pattern")?;
                self.destructure(pattern, subject, &unit.words)
            }
        }
    }

    fn has_patterns(&self, binding: &Binding) -> bool {
        binding
            .parameters
            .iter()
            .any(|parameter| self.variable(parameter).is_none())
    }

    /// In `.lam`, one equation over plain variables is a lambda. Any other is applied in one step.
    fn function(&mut self, group: &[&Binding]) -> Result<Vec<Term>, Diagnostic> {
        let first = group[0];
        if !first.parameters.is_empty() && (!self.is_lambda() || self.has_patterns(first)) {
            return self.equations(group);
        }
        Ok(vec![match group.get(1) {
            Some(second) => return Err(defined_twice(second.name)),
            None if first.parameters.is_empty() => {
                self.value(&first.body, first.name.name.as_str())?
            }
            None => self.lambda(&first.parameters, &first.body, first.span())?,
        }])
    }

    /// A term for each of `words`, which matches `pattern` only when it is needed. Unless the pattern
    /// is a plain tuple, the first packs the variables into one: the conformality transformation.
    fn destructure(
        &mut self,
        pattern: &Expr,
        subject: Term,
        words: &[Word],
    ) -> Result<Vec<Term>, Diagnostic> {
        let (span, found) = (pattern.span, variables(pattern));
        let pattern = if let ExprKind::Strict(inner) = &pattern.kind {
            inner
        } else {
            pattern
        };
        let style = match &pattern.kind {
            _ if found.len() == 1 && self.variable(pattern).is_some() => return Ok(vec![subject]),
            ExprKind::Apply(head, _)
                if let (true, ExprKind::Name(name)) = (self.is_newtype(head), &head.kind) =>
            {
                MatchStyle::Equations(Name::new(&format!("un{name}")))
            }
            _ => MatchStyle::Case,
        };
        let is_plain = |members: &[Expr]| {
            members.len() == found.len()
                && members.iter().all(|member| self.variable(member).is_some())
        };
        let packed = if matches!(&pattern.kind, ExprKind::Tuple(members) if is_plain(members)) {
            subject
        } else {
            let mut bound = Bound::default();
            let patterns = vec![self.pattern_now(pattern, &mut bound, 0)?];
            let mut members: Vec<Term> = found
                .iter()
                .map(|word| Term::var(word.name, span))
                .collect();
            let result = if members.len() == 1 {
                members.swap_remove(0)
            } else {
                Term::tuple(members, span)
            };
            Term::app(
                Term::matcher(
                    style,
                    1,
                    vec![self.within(patterns, bound, span, |_| Ok(result))?],
                    span,
                ),
                subject,
                span,
            )
        };
        let holder = self.reference(words[0].name, span);
        let part = |(index, word): (usize, &Word)| {
            Term::app(
                super::records::tuple_selector(found.len(), index, word.span),
                holder.clone(),
                word.span,
            )
        };
        Ok([packed]
            .into_iter()
            .chain(words[1..].iter().enumerate().map(part))
            .collect())
    }

    /// What `body` gives, with the variables of lazy patterns bound around it.
    pub(super) fn with_deferred(
        &mut self,
        deferred: &[(Name, &Expr)],
        body: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        let words: Vec<Vec<Word>> = deferred
            .iter()
            .map(|(_, pattern)| self.pattern_words(pattern))
            .collect();
        let names: Vec<Name> = words.iter().flatten().map(|word| word.name).collect();
        self.binding(&names, |this| {
            let mut values = Vec::new();
            for (&(holder, pattern), words) in deferred.iter().zip(&words) {
                values.extend(this.destructure(pattern, Term::var(holder, pattern.span), words)?);
            }
            Ok(by_dependency(&words.concat(), &values, body(this)?))
        })
    }

    /// Haskell's `let` and `where`, and the declarations of an L body.
    pub(super) fn block(
        &mut self,
        declarations: &[Declaration],
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        // An L `let` of a name that already means something starts a new scope.
        let mut seen = Vec::new();
        let hides = declarations
            .iter()
            .position(|declaration| match declaration {
                Declaration::InTurn(binding)
                    if [
                        self.is_bound(binding.name.name),
                        self.outer_meaning(binding.name.name).is_some(),
                        seen.contains(&binding.name.name),
                    ]
                    .contains(&true) =>
                {
                    true
                }
                Declaration::InTurn(binding) | Declaration::Function(binding) => {
                    (seen.push(binding.name.name), false).1
                }
                _ => false,
            });
        let (here, later) = declarations.split_at(hides.unwrap_or(declarations.len()));
        let units = self.units(&here.iter().collect::<Vec<_>>())?;
        let forced = units.iter().filter(|unit| {
            matches!(
                unit.kind,
                UnitKind::Pattern(
                    Expr {
                        kind: ExprKind::Strict(_),
                        ..
                    },
                    _
                )
            )
        });
        self.together(&units, |this, words, values| {
            let inner = match later.split_first() {
                Some((Declaration::InTurn(binding), rest)) => {
                    let (name, value) = (binding.name.name, this.expr(&binding.body)?);
                    this.declarations
                        .monomorphic
                        .insert(crate::term::Binding::of(name, &value));
                    let rest =
                        this.binding(&[name], |this| deep(|| this.block(rest, span, body)))?;
                    Term::form(
                        Shape::new(ShapeKind::Let(name)),
                        vec![value, rest],
                        binding.span(),
                    )
                }
                _ => body(this)?,
            };
            let force = |inner, unit: &Unit| {
                Term::apply(
                    Term::atom(Prim::Seq, span),
                    [Term::var(unit.words[0].name, span), inner],
                    unit.words[0].span,
                )
            };
            Ok(by_dependency(&words, &values, forced.rfold(inner, force)))
        })
    }

    /// Lowers units that all see each other, and has `finish` make a term of them in their scope.
    fn together(
        &mut self,
        units: &[Unit],
        finish: impl FnOnce(&mut Self, Vec<Word>, Vec<Term>) -> Lowered,
    ) -> Lowered {
        let (mut words, mut distinct): (Vec<Word>, _) = (
            units.iter().flat_map(|unit| unit.words.clone()).collect(),
            Distinct::default(),
        );
        words.iter().try_for_each(|&word| distinct.add(word))?;
        let names: Vec<Name> = words.iter().map(|word| word.name).collect();
        self.binding(&names, |this| {
            let values = units
                .iter()
                .map(|unit| this.unit(unit))
                .collect::<Result<Vec<_>, _>>()?
                .concat();
            words
                .iter_mut()
                .zip(&values)
                .for_each(|(word, value)| word.span = word.span.with(value.span()));
            finish(this, words, values)
        })
    }

    pub(super) fn let_mutual(&mut self, bindings: &[Binding], body: &Expr, span: Span) -> Lowered {
        let groups = bindings.chunk_by(|one, next| one.name.name == next.name.name);
        let units: Vec<Unit> = groups
            .map(|group| self.function_unit(group.iter().collect()))
            .collect();
        self.together(&units, |this, words, mut children| {
            children.push(this.expr(body)?);
            Ok(Term::form(
                Shape::new(ShapeKind::LetRec(
                    words.iter().map(|word| word.name).collect(),
                )),
                children,
                span,
            ))
        })
    }

    /// `.lam`'s plain `let`. Binding a name again hides the earlier binding, unless that one has patterns.
    pub(super) fn let_in_turn(&mut self, bindings: &[Binding], body: &Expr, span: Span) -> Lowered {
        let Some(first) = bindings.first() else {
            return self.expr(body);
        };
        let name = first.name.name;
        let count = if self.has_patterns(first) {
            bindings
                .iter()
                .take_while(|binding| binding.name.name == name)
                .count()
        } else {
            1
        };
        let (group, rest) = bindings.split_at(count);
        let is_digits = name
            .as_str()
            .starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let would_be_free =
            !self.is_bound(name) && self.outer_meaning(name).is_none() && !is_digits;
        let value = self
            .binding(
                if would_be_free {
                    std::slice::from_ref(&name)
                } else {
                    &[]
                },
                |this| this.function(&group.iter().collect::<Vec<_>>()),
            )?
            .swap_remove(0);
        let rest_span = rest
            .first()
            .map_or(body.span, |next| next.name.span.to(body.span));
        let inner = self.binding(&[name], |this| {
            deep(|| this.let_in_turn(rest, body, rest_span))
        })?;
        let kind = if would_be_free && value.has_free(name) {
            ShapeKind::LetRec(vec![name])
        } else {
            ShapeKind::Let(name)
        };
        Ok(Term::form(Shape::new(kind), vec![value, inner], span))
    }
}

/// One `let` or `letrec` for each group of bindings that need each other, with `body` innermost.
pub fn by_dependency(words: &[Word], values: &[Term], body: Term) -> Term {
    let uses: Vec<Vec<usize>> = values
        .iter()
        .map(|value| {
            (0..words.len())
                .filter(|&used| value.has_free(words[used].name))
                .collect()
        })
        .collect();
    dependency_groups(&uses)
        .into_iter()
        .rfold(body, |inner, group| {
            let names: Vec<Name> = group
                .members
                .iter()
                .map(|&member| words[member].name)
                .collect();
            let kind = if group.recursive {
                ShapeKind::LetRec(names)
            } else {
                ShapeKind::Let(names[0])
            };
            let span = group
                .members
                .iter()
                .map(|&member| words[member].span)
                .reduce(Span::with)
                .unwrap_or_default();
            Term::form(
                Shape::new(kind),
                group
                    .members
                    .iter()
                    .map(|&member| values[member].clone())
                    .chain([inner])
                    .collect(),
                span,
            )
        })
}
