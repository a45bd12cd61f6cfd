//! Groups of definitions: at the top level, in a `let`, or after `where` (Report 4.4).

use rustc_hash::{FxHashMap, FxHashSet};

use super::Resolver;
use super::scope::Namespace;
use super::top_level::declared_fixities;
use super::tree::{
    Binder, Binding, Equation, Expression, ExpressionKind, Function, PatternBinding,
    ResolvedPattern, ValueId,
};
use crate::source::{Diagnostic, Span, nearest};
use crate::syntax::{self, Declaration, Expr, Identifier, TypeExpression};
use crate::term::{Fixity, Keyword, Name, deep};

/// The declarations that make one binding.
pub enum BindingDeclarations<'a> {
    Equations(Vec<&'a syntax::WrittenEquation>),
    InTurn([&'a syntax::WrittenEquation; 1]),
    Pattern(&'a Expr, &'a Expr),
}

impl<'a> BindingDeclarations<'a> {
    pub fn equations(&self) -> &[&'a syntax::WrittenEquation] {
        match self {
            BindingDeclarations::Equations(equations) => equations,
            BindingDeclarations::InTurn(equation) => equation,
            BindingDeclarations::Pattern(..) => &[],
        }
    }

    pub fn is_in_turn(&self) -> bool {
        matches!(self, BindingDeclarations::InTurn(_))
    }

    pub fn span(&self) -> Span {
        match self {
            BindingDeclarations::Pattern(pattern, body) => pattern.span.to(body.span),
            _ => self
                .equations()
                .iter()
                .map(|equation| equation.span())
                .reduce(Span::to)
                .unwrap_or_default(),
        }
    }
}

/// A binding whose names are known, and whose body is still to be resolved.
pub struct NamedBinding<'a> {
    pub written: BindingDeclarations<'a>,
    pattern: Option<ResolvedPattern>,
    pub binders: Vec<PendingBinder<'a>>,
}

pub struct PendingBinder<'a> {
    pub word: Identifier,
    pub fixity: Fixity,
    pub value: Option<ValueId>,
    signature: Option<&'a TypeExpression>,
}

/// Local names, as [`Resolver::bind`] takes them.
pub type Locals = Vec<(Name, Fixity)>;

impl<'a> NamedBinding<'a> {
    /// Equations of one function that follow each other stay together.
    pub fn split(declarations: &[&'a Declaration]) -> Vec<BindingDeclarations<'a>> {
        let mut all = Vec::new();
        let mut open: Option<Name> = None;
        for declaration in declarations {
            let continued = open.take();
            match (declaration, all.last_mut()) {
                (
                    Declaration::Function(equation),
                    Some(BindingDeclarations::Equations(earlier)),
                ) if continued == Some(equation.name.name) => {
                    earlier.push(equation);
                    open = continued;
                }
                (Declaration::Function(equation), _) => {
                    all.push(BindingDeclarations::Equations(vec![equation]));
                    open = Some(equation.name.name);
                }
                (Declaration::InTurn(equation), _) => {
                    all.push(BindingDeclarations::InTurn([equation]))
                }
                (Declaration::Pattern(pattern, body), _) => {
                    all.push(BindingDeclarations::Pattern(pattern, body))
                }
                (Declaration::Fixity(..), _) => open = continued,
                (Declaration::Signature(..), _) => {}
            }
        }
        all
    }

    /// Its names, for a message.
    pub fn title(&self) -> Name {
        match &self.binders[..] {
            [] => Name::new("_"),
            [only] => only.word.name,
            several => {
                let names: Vec<&str> = several
                    .iter()
                    .map(|binder| binder.word.name.as_str())
                    .collect();
                Name::new(&names.join(", "))
            }
        }
    }

    /// A signature without a definition is a mistake, unless its name `is_elsewhere`.
    pub fn attach_signatures(
        groups: &mut [NamedBinding<'a>],
        declarations: &[&'a Declaration],
        is_elsewhere: impl Fn(Name) -> bool,
    ) -> Result<(), Diagnostic> {
        let binders = groups.iter_mut().flat_map(|group| &mut group.binders);
        let mut defined: FxHashMap<Name, &mut PendingBinder> =
            binders.map(|binder| (binder.word.name, binder)).collect();
        for declaration in declarations {
            let Declaration::Signature(words, written) = declaration else {
                continue;
            };
            for word in words {
                match defined.get_mut(&word.name) {
                    Some(binder) if binder.signature.is_none() => binder.signature = Some(written),
                    Some(_) => {
                        return Err(Diagnostic::scope(
                            word.span,
                            format!("`{}` has two type signatures", word.name),
                        ));
                    }
                    None if is_elsewhere(word.name) => {}
                    None => return Err(lacks_definition(*word, defined.keys())),
                }
            }
        }
        Ok(())
    }
}

fn lacks_definition<'a>(word: Identifier, defined: impl Iterator<Item = &'a Name>) -> Diagnostic {
    let near = nearest(word.name.as_str(), defined.map(|name| name.as_str()));
    Diagnostic {
        hint: near.map(|near| format!("did you mean `{near}`?")),
        ..Diagnostic::scope(
            word.span,
            format!("`{}` has a type signature but no definition", word.name),
        )
    }
}

pub fn defined_twice(word: Identifier) -> Diagnostic {
    Diagnostic::scope(word.span, format!("`{}` is defined twice", word.name))
        .hint("rename one of them; if they are equations of one function, they must stand together")
}

impl Resolver {
    pub(super) fn group<'a>(
        &mut self,
        written: BindingDeclarations<'a>,
    ) -> Result<NamedBinding<'a>, Diagnostic> {
        let pattern = match written {
            BindingDeclarations::Pattern(pattern, _) => {
                self.patterns(std::slice::from_ref(pattern))?.pop()
            }
            _ => None,
        };
        let words = match &pattern {
            Some(pattern) => pattern
                .variables()
                .iter()
                .map(|variable| Identifier {
                    name: variable.name,
                    span: variable.span,
                })
                .collect(),
            None => vec![written.equations()[0].name],
        };
        let pending = |word| PendingBinder {
            word,
            fixity: Fixity::DEFAULT,
            value: None,
            signature: None,
        };
        Ok(NamedBinding {
            written,
            pattern,
            binders: words.into_iter().map(pending).collect(),
        })
    }

    fn binder(&mut self, pending: &PendingBinder) -> Result<Binder, Diagnostic> {
        Ok(Binder {
            name: pending.word.name,
            site: self.site(pending.word.span),
            fixity: pending.fixity,
            signature: pending
                .signature
                .map(|written| self.signature(written))
                .transpose()?,
            value: pending.value,
        })
    }

    pub(super) fn resolve_group(&mut self, group: NamedBinding) -> Result<Binding, Diagnostic> {
        if let (BindingDeclarations::Pattern(_, body), Some(pattern)) =
            (&group.written, group.pattern)
        {
            let binders = group
                .binders
                .iter()
                .map(|binder| self.binder(binder))
                .collect::<Result<_, _>>()?;
            return Ok(Binding::Pattern(PatternBinding {
                pattern,
                binders,
                body: self.expression(body)?,
            }));
        }
        let binder = self.binder(&group.binders[0])?;
        Ok(Binding::Function(self.function(binder, &group.written)?))
    }

    fn has_patterns(&self, equation: &syntax::WrittenEquation) -> bool {
        equation
            .parameters
            .iter()
            .any(|parameter| self.variable(parameter).is_none())
    }

    /// In `.lam`, an equation over plain variables is a lambda, and so must stand alone.
    fn function(
        &mut self,
        binder: Binder,
        written: &BindingDeclarations,
    ) -> Result<Function, Diagnostic> {
        let all = written.equations();
        let arity = all[0].parameters.len();
        let is_plain = |parameter| match all.len() {
            1 => self.lambda_parameter(parameter).is_some(),
            _ => self
                .variable(parameter)
                .is_some_and(|name| !name.is_constructor()),
        };
        let is_lambda = arity == 0 || self.is_lambda() && all[0].parameters.iter().all(is_plain);
        if let (true, Some(second)) = (is_lambda, all.get(1)) {
            return Err(defined_twice(second.name));
        }
        if let Some(odd) = all
            .iter()
            .find(|equation| equation.parameters.len() != arity)
        {
            let message = format!(
                "the equations of `{}` have different numbers of parameters",
                binder.name
            );
            return Err(Diagnostic::syntax(odd.name.span, message)
                .hint("a pattern such as `x:xs` or `Just x` needs brackets around it"));
        }
        let mut equations = Vec::new();
        for equation in all {
            equations.push(if is_lambda && arity > 0 {
                let lambda = self.lambda(&equation.parameters, &equation.body)?;
                let body = Expression {
                    kind: lambda,
                    site: self.site(equation.span()),
                };
                Equation {
                    patterns: Vec::new(),
                    body,
                    site: self.site(equation.span()),
                }
            } else {
                self.equation(&equation.parameters, &equation.body, equation.span())?
            });
        }
        let patterns = equations.iter().map(|equation| &equation.patterns[..]);
        self.refuse_undeclared_constructors(&Vec::from_iter(
            patterns.zip(all.iter().map(|written| &written.body)),
        ))?;
        Ok(Function {
            binder,
            equations,
            is_monomorphic: written.is_in_turn(),
        })
    }

    pub(super) fn equation(
        &mut self,
        parameters: &[Expr],
        body: &Expr,
        span: Span,
    ) -> Result<Equation, Diagnostic> {
        let patterns = self.patterns(parameters)?;
        let locals = self.locals_of(&patterns);
        let body = self.binding(&locals, |this| this.expression(body))?;
        Ok(Equation {
            patterns,
            body,
            site: self.site(span),
        })
    }

    /// Resolves declarations that all see each other, and leaves their names bound.
    pub(super) fn open_block(
        &mut self,
        declarations: &[Declaration],
    ) -> Result<(Vec<Binding>, Locals), Diagnostic> {
        let fixities = declared_fixities(declarations.iter());
        let declarations: Vec<&Declaration> = declarations.iter().collect();
        let mut groups = NamedBinding::split(&declarations)
            .into_iter()
            .map(|written| self.group(written))
            .collect::<Result<Vec<_>, _>>()?;
        NamedBinding::attach_signatures(&mut groups, &declarations, |_| false)?;
        self.open_groups(groups, fixities)
    }

    fn open_groups(
        &mut self,
        mut groups: Vec<NamedBinding>,
        mut fixities: FxHashMap<Name, Fixity>,
    ) -> Result<(Vec<Binding>, Locals), Diagnostic> {
        let mut seen = FxHashSet::default();
        let mut locals = Locals::new();
        for binder in groups.iter_mut().flat_map(|group| &mut group.binders) {
            let name = binder.word.name;
            if !seen.insert(name) {
                return Err(defined_twice(binder.word));
            }
            binder.fixity = fixities
                .remove(&name)
                .unwrap_or_else(|| self.undeclared_fixity(name));
            locals.push((name, binder.fixity));
        }
        self.stray_fixities.extend(fixities);
        self.bind(&locals);
        let bindings = groups
            .into_iter()
            .map(|group| self.resolve_group(group))
            .collect::<Result<_, _>>()?;
        Ok((bindings, locals))
    }

    /// Haskell's `let` and `where`, and the declarations of an L body.
    pub(super) fn block(
        &mut self,
        keyword: Keyword,
        declarations: &[Declaration],
        body: &Expr,
    ) -> Result<ExpressionKind, Diagnostic> {
        let (here, later) = declarations.split_at(self.first_that_hides(declarations));
        let (bindings, locals) = self.open_block(here)?;
        let inner = match later {
            [Declaration::InTurn(equation), rest @ ..] => {
                let function = self.plain_function(BindingDeclarations::InTurn([equation]))?;
                let rest = self.binding(&[(function.binder.name, Fixity::DEFAULT)], |this| {
                    deep(|| this.block(keyword, rest, body))
                })?;
                let rest = Box::new(Expression {
                    kind: rest,
                    site: self.site(body.span),
                });
                let kind = ExpressionKind::Let {
                    function: Box::new(function),
                    sees_itself: false,
                    body: rest,
                };
                Expression {
                    kind,
                    site: self.site(equation.span()),
                }
            }
            _ => self.expression(body)?,
        };
        self.unbind(&locals);
        Ok(ExpressionKind::Block(keyword, bindings, Box::new(inner)))
    }

    /// An L `let` of a name that already means something starts a new scope.
    fn first_that_hides(&self, declarations: &[Declaration]) -> usize {
        let mut seen = FxHashSet::default();
        let hides = declarations
            .iter()
            .position(|declaration| match declaration {
                Declaration::InTurn(equation) => {
                    !seen.insert(equation.name.name) || self.has_meaning(equation.name)
                }
                Declaration::Function(equation) => {
                    seen.insert(equation.name.name);
                    false
                }
                _ => false,
            });
        hides.unwrap_or(declarations.len())
    }

    fn has_meaning(&self, word: Identifier) -> bool {
        self.is_local(word.name) || !matches!(self.entity(Namespace::Value, word), Ok(None))
    }

    /// One with no signature and no fixity.
    fn plain_function(&mut self, written: BindingDeclarations) -> Result<Function, Diagnostic> {
        let group = self.group(written)?;
        let binder = self.binder(&group.binders[0])?;
        self.function(binder, &group.written)
    }

    /// The `letrec` of `.lam`.
    pub(super) fn let_mutual(
        &mut self,
        equations: &[syntax::WrittenEquation],
        body: &Expr,
    ) -> Result<ExpressionKind, Diagnostic> {
        let mut groups = Vec::new();
        for function in equations.chunk_by(|one, next| one.name.name == next.name.name) {
            groups.push(self.group(BindingDeclarations::Equations(function.iter().collect()))?);
        }
        let (bindings, locals) = self.open_groups(groups, FxHashMap::default())?;
        let body = self.expression(body)?;
        self.unbind(&locals);
        Ok(ExpressionKind::LetRec(bindings, Box::new(body)))
    }

    /// The plain `let` of `.lam`. Binding a name again hides the earlier binding, unless that one
    /// has patterns.
    pub(super) fn let_in_turn(
        &mut self,
        equations: &[syntax::WrittenEquation],
        body: &Expr,
        span: Span,
    ) -> Result<Expression, Diagnostic> {
        let Some(first) = equations.first() else {
            return self.expression(body);
        };
        let name = first.name.name;
        let same_name = equations
            .iter()
            .take_while(|equation| equation.name.name == name);
        let (own, rest) = equations.split_at(if self.has_patterns(first) {
            same_name.count()
        } else {
            1
        });
        let is_number = name
            .as_str()
            .bytes()
            .all(|c| c.is_ascii_digit() || c == b'-');
        let sees_itself = !self.has_meaning(first.name) && !is_number;
        let local = [(name, Fixity::DEFAULT)];
        let function = self.binding(if sees_itself { &local } else { &[] }, |this| {
            this.plain_function(BindingDeclarations::Equations(own.iter().collect()))
        })?;
        let rest_span = rest
            .first()
            .map_or(body.span, |next| next.name.span.to(body.span));
        let body = self.binding(&local, |this| {
            deep(|| this.let_in_turn(rest, body, rest_span))
        })?;
        let kind = ExpressionKind::Let {
            function: Box::new(function),
            sees_itself,
            body: Box::new(body),
        };
        Ok(Expression {
            kind,
            site: self.site(span),
        })
    }
}
