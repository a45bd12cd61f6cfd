//! The rules that infer a type (Grange, figures 2.7, 2.11 and 2.12), a function each.
//!
//! The substitutions are threaded by [`Recorder`]: a premise is judged under those before it.

use super::constants;
use super::environment::{Assumption, Environment, Polytype, ProgramVariable};
use super::log::{Deed, InferenceRule, Inferred, Recorder, Topic};
use crate::scene::{Outline, shorten};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{Atom, Form, Match, Name, Node, Pattern, Prim, Program, ShapeKind, Term, deep};
use crate::unification::{Head, Type, TypeSubstitution};

/// A name and the term that it is bound to.
pub type LetBinding<'a> = (ProgramVariable, &'a Term);

pub struct Inferrer<'a> {
    pub program: &'a Program,
    pub recorder: Recorder,
}

/// The error for what the figures do not cover.
pub fn beyond(what: &str, span: Span) -> Diagnostic {
    let message = format!("Grange's algorithm W has no rule for {what}");
    let error = Diagnostic::new(ErrorKind::Type, message).at(span);
    error.hint("the strategy `infer-w` types it")
}

fn monomorphic(variable: ProgramVariable, body: Type) -> Assumption {
    Assumption {
        variable,
        polytype: Polytype::monomorphic(body),
    }
}

impl Inferrer<'_> {
    /// A premise `SΓ ⊢ term : τ` of the innermost open judgement, whose composition so far is `S`.
    pub fn infer(&mut self, environment: &Environment, term: &Term) -> Inferred<Type> {
        let environment = &self.recorder.updated_environment(environment)?;
        deep(|| match term.node() {
            &Node::Var(name) => self.variable(environment, term, ProgramVariable::local(name)),
            &Node::Atom(Atom::Free(name)) => self.unbound(environment, term, name),
            &Node::Atom(Atom::Global(id, _)) => {
                let variable = ProgramVariable {
                    name: self.program.definition(id).name,
                    definition: Some(id),
                };
                self.variable(environment, term, variable)
            }
            Node::Atom(atom) => self.constant(environment, term, atom),
            Node::Lam(lambda, body) => self.abstraction(environment, term, lambda.parameter, body),
            Node::App([function, argument]) => self.call(environment, term, function, argument),
            Node::Form(form) => self.form(environment, term, form),
        })
    }

    fn begin(&mut self, rule: InferenceRule, environment: &Environment, term: &Term) {
        let topic = Topic::Term(term.clone());
        self.recorder.begin(rule, topic, term.span(), environment);
    }

    fn open(&mut self, rule: InferenceRule, environment: &Environment, term: &Term) {
        self.begin(rule, environment, term);
        self.recorder.record(Deed::Opened);
    }

    /// Closes the judgement with `Sτ, S`.
    fn conclude(&mut self, found: &Type) -> Inferred<Type> {
        let found = self.recorder.updated(found)?;
        self.recorder.close(Some(found.clone()), Deed::Closed)?;
        Ok(found)
    }

    /// `inst(σ)`: a fresh variable for each quantified one.
    fn instance(&mut self, polytype: &Polytype) -> Inferred<Type> {
        // A name costs more to make and to keep than a node.
        let cost = polytype.body.size() + 20 * polytype.quantified.len() as u64;
        self.recorder.spend(cost)?;
        let fresh = |&variable: &Name| (variable, self.recorder.fresh());
        let renaming: TypeSubstitution = polytype.quantified.iter().map(fresh).collect();
        Ok(renaming.apply(&polytype.body))
    }

    /// Closes the judgement with `inst(σ), ∅`.
    fn conclude_with_instance(&mut self, polytype: Polytype) -> Inferred<Type> {
        let found = self.instance(&polytype)?;
        let deed = Deed::Instantiated(polytype);
        self.recorder.close(Some(found.clone()), deed)?;
        Ok(found)
    }

    /// Var: `Γ ⊢ x : inst(σ), ∅` if `x : σ ∈ Γ`.
    fn variable(
        &mut self,
        environment: &Environment,
        term: &Term,
        variable: ProgramVariable,
    ) -> Inferred<Type> {
        let Some(assumption) = environment.get(variable) else {
            return self.unbound(environment, term, variable.name);
        };
        self.begin(InferenceRule::Var, environment, term);
        self.conclude_with_instance(assumption.polytype.clone())
    }

    fn unbound(&mut self, environment: &Environment, term: &Term, name: Name) -> Inferred<Type> {
        self.begin(InferenceRule::Var, environment, term);
        let message = format!("`{name}` is free, so Γ has no type for it");
        let error = Diagnostic::new(ErrorKind::Type, message).at(term.span());
        self.recorder
            .fail(error.hint("bind it with a lambda, or define it"))
    }

    /// Num: `Γ ⊢ n : Int, ∅`. Any other constant is like a variable that Γ always has.
    fn constant(&mut self, environment: &Environment, term: &Term, atom: &Atom) -> Inferred<Type> {
        let rule = match atom {
            Atom::Int(_) => InferenceRule::Num,
            _ => InferenceRule::Const,
        };
        self.begin(rule, environment, term);
        let polytype = self.polytype_of(atom, term.span())?;
        self.conclude_with_instance(polytype)
    }

    fn polytype_of(&mut self, atom: &Atom, span: Span) -> Inferred<Polytype> {
        if let Some(polytype) = constants::polytype(atom, self.program) {
            return Ok(polytype);
        }
        let written = Outline::brief(self.program, &Term::atom(atom.clone(), span), 10);
        let why = match atom {
            Atom::Con(constructor) if constructor.action().is_none() => {
                ", whose type is not declared in full"
            }
            _ => "",
        };
        let what = format!("`{}`{why}", shorten(&written, 40));
        self.recorder.fail(beyond(&what, span))
    }

    /// Abs: with `τ₁` fresh and `Γ, x : τ₁ ⊢ e : τ₂, S`, it is `Sτ₁ -> τ₂, S`.
    fn abstraction(
        &mut self,
        environment: &Environment,
        term: &Term,
        parameter: Name,
        body: &Term,
    ) -> Inferred<Type> {
        self.begin(InferenceRule::Abs, environment, term);
        let fresh = self.recorder.fresh();
        let assumption = monomorphic(ProgramVariable::local(parameter), fresh.clone());
        let inside = self.assume(environment, vec![assumption]);
        let result = self.infer(&inside, body)?;
        self.conclude(&Type::arrow(fresh, result))
    }

    fn assume(&mut self, environment: &Environment, assumptions: Vec<Assumption>) -> Environment {
        let inside = environment.with_all(&assumptions);
        self.recorder.record(Deed::Assumed(assumptions));
        inside
    }

    /// An application, unless it is written as an operator, a conditional or a `match`.
    fn call(
        &mut self,
        environment: &Environment,
        term: &Term,
        function: &Term,
        argument: &Term,
    ) -> Inferred<Type> {
        if let Node::Form(form) = function.node()
            && let Some(matcher) = form.shape.as_match()
            && form.shape.is_case()
        {
            self.open(InferenceRule::Match, environment, term);
            let inspected = self.infer(environment, argument)?;
            let result = self.clauses(environment, matcher, &form.children, &[inspected])?;
            return self.conclude(&result);
        }
        if let Node::App([inner, first]) = function.node() {
            match inner.node() {
                Node::Atom(atom @ Atom::Prim(prim)) if prim.fixity().is_some() => {
                    return self.operation(environment, term, atom, [first, argument]);
                }
                Node::App([head, test])
                    if matches!(head.node(), Node::Atom(Atom::Prim(Prim::If))) =>
                {
                    return self.conditional(environment, term, test, [first, argument]);
                }
                _ => {}
            }
        }
        self.application(environment, term, function, argument)
    }

    /// App: with `Γ ⊢ e₁ : τ₁, S₁`, `τ₃` fresh, `S₁Γ ⊢ e₂ : τ₂, S₂` and
    /// `S₃ = unify(S₂τ₁, τ₂ -> τ₃)`, it is `S₃τ₃, S₃ · S₂ · S₁`.
    fn application(
        &mut self,
        environment: &Environment,
        term: &Term,
        function: &Term,
        argument: &Term,
    ) -> Inferred<Type> {
        self.open(InferenceRule::App, environment, term);
        let function = self.infer(environment, function)?;
        let result = self.recorder.fresh();
        let argument = self.infer(environment, argument)?;
        self.recorder
            .unify(&function, &Type::arrow(argument, result.clone()))?;
        self.conclude(&result)
    }

    /// Bin op: each operand is unified with what the operator takes.
    fn operation(
        &mut self,
        environment: &Environment,
        term: &Term,
        operator: &Atom,
        operands: [&Term; 2],
    ) -> Inferred<Type> {
        self.open(InferenceRule::BinOp, environment, term);
        let polytype = self.polytype_of(operator, term.span())?;
        let (parameters, result) = parameters_and_result(self.instance(&polytype)?, operands.len());
        for (operand, parameter) in operands.into_iter().zip(&parameters) {
            let found = self.infer(environment, operand)?;
            self.recorder.unify(&found, parameter)?;
        }
        self.conclude(&result)
    }

    /// If: the test is unified with `Bool`, and each branch with one fresh type.
    fn conditional(
        &mut self,
        environment: &Environment,
        term: &Term,
        test: &Term,
        branches: [&Term; 2],
    ) -> Inferred<Type> {
        self.open(InferenceRule::If, environment, term);
        let test = self.infer(environment, test)?;
        self.recorder.unify(&Type::base("Bool"), &test)?;
        let result = self.recorder.fresh();
        for branch in branches {
            let found = self.infer(environment, branch)?;
            self.recorder.unify(&found, &result)?;
        }
        self.conclude(&result)
    }

    fn form(
        &mut self,
        environment: &Environment,
        term: &Term,
        form: &Form<Term>,
    ) -> Inferred<Type> {
        let rule = match &form.shape.kind {
            ShapeKind::Let(_) => InferenceRule::Let,
            ShapeKind::Match(matcher) => return self.function(environment, term, matcher, form),
            _ => InferenceRule::Rec,
        };
        self.begin(rule, environment, term);
        let variables = form
            .shape
            .let_names()
            .iter()
            .copied()
            .map(ProgramVariable::local);
        let bindings: Vec<LetBinding> = variables.zip(&form.children).collect();
        let Some(body) = form.children.get(bindings.len()) else {
            return self.recorder.fail(beyond("this binding", term.span()));
        };
        let inside = self.bind(rule, environment, &bindings)?;
        let result = self.infer(&inside, body)?;
        self.conclude(&result)
    }

    /// Let: with `Γ ⊢ e₁ : τ₁, S₁`, the body is judged in `S₁Γ, x : S₁Γ(τ₁)`, which this gives.
    /// Under Rec, each name has a fresh type while the bound terms are judged (2.2.3).
    pub fn bind(
        &mut self,
        rule: InferenceRule,
        environment: &Environment,
        bindings: &[LetBinding],
    ) -> Inferred<Environment> {
        let mut types = Vec::new();
        if rule == InferenceRule::Rec {
            types.extend(bindings.iter().map(|_| self.recorder.fresh()));
            let assumptions = (bindings.iter().zip(&types))
                .map(|(&(variable, _), fresh)| monomorphic(variable, fresh.clone()));
            let inside = self.assume(environment, assumptions.collect());
            for ((_, bound), assumed) in bindings.iter().zip(&types) {
                let found = self.infer(&inside, bound)?;
                self.recorder.unify(assumed, &found)?;
            }
        } else {
            self.recorder.record(Deed::Opened);
            for (_, bound) in bindings {
                types.push(self.infer(environment, bound)?);
            }
        }
        let environment = self.recorder.updated_environment(environment)?;
        let monomorphic_terms = &self.program.declarations.monomorphic;
        let is_polymorphic = bindings
            .iter()
            .all(|(_, bound)| !monomorphic_terms.contains(&bound.site().node));
        let mut assumptions = Vec::new();
        for (&(variable, _), found) in bindings.iter().zip(&types) {
            let found = self.recorder.updated(found)?;
            self.recorder.spend(environment.open_size())?;
            let polytype = if is_polymorphic {
                environment.generalise(found)
            } else {
                Polytype::monomorphic(found)
            };
            assumptions.push(Assumption { variable, polytype });
        }
        let inside = environment.with_all(&assumptions);
        self.recorder.record(if is_polymorphic {
            Deed::Generalised(assumptions)
        } else {
            Deed::KeptMonomorphic(assumptions)
        });
        Ok(inside)
    }

    /// A function that is defined by patterns, with a fresh type for each parameter.
    fn function(
        &mut self,
        environment: &Environment,
        term: &Term,
        matcher: &Match,
        form: &Form<Term>,
    ) -> Inferred<Type> {
        self.open(InferenceRule::Match, environment, term);
        let parameters: Vec<Type> = (0..matcher.arity).map(|_| self.recorder.fresh()).collect();
        let result = self.clauses(environment, matcher, &form.children, &parameters)?;
        self.conclude(&Type::function(&parameters, result))
    }

    /// Match (2.2.5): each pattern is unified with what is inspected, its variables are
    /// monomorphic, and each body is unified with one fresh type.
    fn clauses(
        &mut self,
        environment: &Environment,
        matcher: &Match,
        bodies: &[Term],
        inspected: &[Type],
    ) -> Inferred<Type> {
        let result = self.recorder.fresh();
        for (clause, body) in matcher.clauses.iter().zip(bodies) {
            let mut types = Vec::new();
            for (pattern, expected) in clause.patterns.iter().zip(inspected) {
                self.pattern(pattern, expected, &mut types)?;
            }
            let mut assumptions = Vec::new();
            for (&name, found) in clause.binders.iter().zip(&types) {
                let found = self.recorder.updated(found)?;
                assumptions.push(monomorphic(ProgramVariable::local(name), found));
            }
            let inside = if assumptions.is_empty() {
                environment.clone()
            } else {
                self.assume(environment, assumptions)
            };
            let found = self.infer(&inside, body)?;
            self.recorder.unify(&found, &result)?;
        }
        Ok(result)
    }

    /// Adds the type of each of the pattern's variables to `types`.
    fn pattern(
        &mut self,
        pattern: &Pattern,
        expected: &Type,
        types: &mut Vec<Type>,
    ) -> Inferred<()> {
        let span = self.recorder.span();
        let (atom, fields) = match pattern {
            Pattern::Wildcard => return Ok(()),
            Pattern::Variable => {
                types.push(expected.clone());
                return Ok(());
            }
            Pattern::Literal(atom) => (atom.clone(), &[][..]),
            Pattern::Data(constructor, fields) => (Atom::Con(constructor.clone()), &fields[..]),
            _ => return self.recorder.fail(beyond("a pattern in this", span)),
        };
        let polytype = self.polytype_of(&atom, span)?;
        let (parameters, built) = parameters_and_result(self.instance(&polytype)?, fields.len());
        self.recorder.unify(expected, &built)?;
        for (field, parameter) in fields.iter().zip(&parameters) {
            self.pattern(field, parameter, types)?;
        }
        Ok(())
    }
}

/// The first `arity` parameters of a function's type, and the rest of it.
fn parameters_and_result(mut function: Type, arity: usize) -> (Vec<Type>, Type) {
    let mut parameters = Vec::new();
    while parameters.len() < arity
        && let (Head::Arrow, [parameter, result]) = (function.head(), function.arguments())
    {
        parameters.push(parameter.clone());
        function = result.clone();
    }
    (parameters, function)
}
