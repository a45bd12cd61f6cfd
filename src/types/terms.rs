//! The typing rules for applications, abstractions, lists, conditionals and `let` (Sabel 5.3).
//!
//! A rule may be told the type that its term is *expected* to have. It then passes that on to its
//! branches, so that a type error is found in the branch that makes it.

use super::Checker;
use super::constraints::{Need, Needer};
use super::evidence::Evidence;
use super::groups::GroupMember;
use super::log::{TypingRule, TypingSubject};
use super::matching::Substitution;
use super::schemes::Scheme;
use super::store::{Type, TypeConstructor};
use super::unify::{Requirement, Role};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, DataDeclaration, Form, MatchStyle, Name, Node, NodeId, Prim, ShapeKind, Signature, Site,
    Sugar, Term, deep,
};

/// The type of a term, or why it has none.
pub type TypedTerm = Result<Type, Diagnostic>;

/// A type that is asked for, and the source that asks.
#[derive(Clone, Copy)]
pub struct Expected {
    pub of: Type,
    pub by: Span,
}

impl Checker {
    /// A new type variable.
    pub(super) fn fresh(&mut self) -> Type {
        self.store.variable(self.level)
    }

    /// The type of `term`, unified with the `expected` one if there is one.
    pub(super) fn infer(&mut self, term: &Term, expected: Option<Expected>) -> TypedTerm {
        let declarations = self.program.declarations.clone();
        let annotations = declarations.annotations.get(&term.site().node);
        self.annotated(term, annotations.map_or(&[], Vec::as_slice), expected)
    }

    /// The term under its `annotations`, of which the last is the outermost.
    fn annotated(
        &mut self,
        term: &Term,
        annotations: &[Signature],
        expected: Option<Expected>,
    ) -> TypedTerm {
        let [inner @ .., outermost] = annotations else {
            return deep(|| self.by_rule(term, expected));
        };
        let declared = self.declared(outermost)?;
        let (_, parameters) = deep(|| {
            self.check_signature(term, &declared, |this, expected| {
                this.annotated(term, inner, expected)
            })
        })?;
        // It is overloaded, and at once used at one type.
        let mut copies = Substitution::default();
        let found = self.store.copy(declared.of, self.level, &mut copies);
        for (predicate, parameter) in declared.predicates.iter().zip(parameters) {
            let wanted = self.substituted(predicate, &mut copies);
            let evidence = self.want(
                wanted,
                Need {
                    by: Needer::Annotation,
                    span: declared.span,
                },
            );
            self.findings.settle(parameter, Evidence::Same(evidence));
        }
        self.unify_expected(expected, found, term.span(), Role::Other)
    }

    /// Applies the one rule that fits the form of `term`.
    fn by_rule(&mut self, term: &Term, expected: Option<Expected>) -> TypedTerm {
        let span = term.span();
        self.within_limits(span)?;

        // A `let` has the span of its binding.
        let is_let = matches!(term.node(), Node::Form(form) if form.shape.as_match().is_none());
        let site = if is_let { Site::default() } else { term.site() };
        let site_index = self.sites.len();
        self.sites.push((site, None));

        let style = self.program.style.clone();
        let sugar = style.sugars.of(term.site().node);
        let found = match term.node() {
            _ if matches!(sugar, Some(Sugar::String)) => self.axiom(term, expected)?,
            Node::Var(_) | Node::Atom(_) => self.axiom(term, expected)?,
            Node::Lam(lambda, body) => self.abstraction(term, lambda.parameter, body, expected)?,
            Node::App([function, argument]) => {
                if let Some(parts) = as_conditional(term) {
                    self.conditional(term, parts, expected)?
                } else if let (Some(Sugar::Statement), false, Node::App([operator, action])) =
                    (sugar, self.is_plain, function.node())
                {
                    self.statement(term, [operator, action, argument], expected)?
                } else if let Some(elements) = as_list(term, sugar) {
                    self.list(term, &elements, expected)?
                } else if let Node::Form(form) = function.node()
                    && let Some(matcher) = form.shape.as_match()
                    && matcher.style == MatchStyle::Case
                {
                    self.case(term, argument, matcher, &form.children, expected)?
                } else {
                    self.application(term, function, argument, expected)?
                }
            }
            Node::Form(form) => match &form.shape.kind {
                ShapeKind::Match(matcher) => {
                    self.function(term, matcher, &form.children, expected)?
                }
                ShapeKind::Member { .. } => self.fresh(),
                ShapeKind::Let(_) | ShapeKind::LetRec(_) => {
                    self.let_expression(term, form, expected)?
                }
            },
        };
        self.sites[site_index] = (site, Some(found));
        Ok(found)
    }

    /// If `s :: τ₁` and `t :: τ₂`, then `s t :: α` where `τ₁ ≐ τ₂ -> α`.
    fn application(
        &mut self,
        term: &Term,
        function: &Term,
        argument: &Term,
        expected: Option<Expected>,
    ) -> TypedTerm {
        let judgement = self.open_term(TypingRule::RApp, term);
        let function_type = self.infer(function, None)?;
        let argument_type = self.infer(argument, None)?;
        let result = self.fresh();
        let found = self.store.function(&[argument_type], result, term.span());
        self.unify(Requirement {
            expected: function_type,
            found,
            place: argument.span(),
            expecter: function.span(),
            role: Role::Argument,
        })?;
        self.unify_expected(expected, result, term.span(), Role::Other)?;
        Ok(self.conclude(judgement, result, term.span()))
    }

    /// `action >>= rest` or `action >> rest`. The monad is settled first, so that a type error is
    /// found in the statement that makes it.
    fn statement(
        &mut self,
        term: &Term,
        [operator, action, rest]: [&Term; 3],
        expected: Option<Expected>,
    ) -> TypedTerm {
        let span = term.span();
        let judgement = self.open_term(TypingRule::RApp, term);
        let whole = self.infer(operator, None)?;
        let after_action = self.store.result_of(whole);
        let result = self.store.result_of(after_action);
        self.unify_expected(expected, result, span, Role::Other)?;
        let by = expected.map_or(span, |expected| expected.by);
        let found = self.infer(action, None)?;
        let of = self.store.parameter_of(whole);
        self.unify_expected(
            Some(Expected { of, by }),
            found,
            action.span(),
            Role::Statement,
        )?;
        let of = self.store.parameter_of(after_action);
        self.infer(rest, Some(Expected { of, by }))?;
        Ok(self.conclude(judgement, result, span))
    }

    /// If `s :: τ` given `x :: α`, then `λx. s :: α -> τ`.
    fn abstraction(
        &mut self,
        term: &Term,
        parameter: Name,
        body: &Term,
        expected: Option<Expected>,
    ) -> TypedTerm {
        let span = term.span();
        let given = self.fresh();
        let result = expected.map(|expected| Expected {
            of: self.fresh(),
            ..expected
        });
        if let Some(result) = result {
            let outline = self.store.function(&[given], result.of, span);
            self.unify_expected(expected, outline, span, Role::Other)?;
        }
        let bound = [(parameter, given)];
        let subject = || TypingSubject::Term(term.clone());
        let judgement = self.open(TypingRule::RAbs, subject, &bound, span);
        let result = self.assuming(term.site().node, &bound, |this| this.infer(body, result))?;
        let found = self.store.function(&[given], result, span);
        Ok(self.conclude(judgement, found, span))
    }

    /// A list that is written out: every element has the type that is asked for, or else that of
    /// the first.
    fn list(&mut self, term: &Term, elements: &[&Term], expected: Option<Expected>) -> TypedTerm {
        const LIST: TypeConstructor = TypeConstructor::LIST;
        let span = term.span();
        let element_type = self.fresh();
        let judgement = self.open_term(TypingRule::RList, term);
        let found = self.store.built(LIST, &[element_type], span);
        // If something other than a list is expected, the elements are typed first, so that the
        // type error can say what they are.
        let expected_list = expected
            .filter(|expected| self.store.head(expected.of).is_none_or(|head| head == LIST));
        self.unify_expected(expected_list, found, span, Role::Other)?;
        for element in elements {
            let by = expected_list.map_or(elements[0].span(), |expected| expected.by);
            let each = Expected {
                of: element_type,
                by,
            };
            self.infer(element, Some(each))?;
        }
        if expected_list.is_none() {
            self.unify_expected(expected, found, span, Role::Other)?;
        }
        Ok(self.conclude(judgement, found, span))
    }

    /// A `case` on a boolean.
    fn conditional(
        &mut self,
        term: &Term,
        [condition, yes, no]: [&Term; 3],
        expected: Option<Expected>,
    ) -> TypedTerm {
        let span = term.span();
        let judgement = self.open_term(TypingRule::RCase, term);
        let keyword = keyword_before(condition.span(), span);
        let head = TypeConstructor::Data(DataDeclaration::Bool);
        let boolean = Expected {
            of: self.store.built(head, &[], keyword),
            by: keyword,
        };
        self.infer(condition, Some(boolean))?;
        let first = self.infer(yes, expected)?;
        let like_first = Expected {
            of: first,
            by: yes.span(),
        };
        self.infer(no, expected.or(Some(like_first)))?;
        Ok(self.conclude(judgement, first, span))
    }

    /// `let` and `letrec`: the body may use the names at any instance of their types.
    fn let_expression(
        &mut self,
        term: &Term,
        form: &Form<Term>,
        expected: Option<Expected>,
    ) -> TypedTerm {
        let span = term.span();
        let names = form.shape.let_names();
        let body = &form.children[names.len()];
        let judgement = self.open_term(TypingRule::RLet, term);
        let members: Vec<GroupMember> = names
            .iter()
            .zip(&form.children)
            .map(|(&name, body)| GroupMember {
                name,
                body,
                global: None,
            })
            .collect();
        let schemes = if form.shape.is_group() {
            self.local_group(&members)?
        } else {
            self.infer_group(&members, false)?
        };
        let bound: Vec<(Name, Scheme)> = names.iter().copied().zip(schemes).collect();
        let node = term.site().node;
        let declared = self.declared_binders(node, &members);
        let found = self.assuming(node, &bound, |this| this.infer(body, expected))?;
        self.binders.extend(declared);
        Ok(self.conclude(judgement, found, span))
    }

    /// The types to show beside the binders that have a signature, with its own variables.
    fn declared_binders(
        &self,
        construct: NodeId,
        members: &[GroupMember],
    ) -> Vec<(NodeId, usize, Scheme)> {
        let mut declared = Vec::new();
        for (position, member) in members.iter().enumerate() {
            if self.signature_of(member.body).is_none() {
                continue;
            }
            let node = member.body.site().node;
            if let Some(&(.., of)) = self.defined.iter().rfind(|(body, ..)| body.node == node) {
                declared.push((construct, position, of));
            }
        }
        declared
    }

    /// Runs `inside` with the names that the `construct` binds.
    pub(super) fn assuming<T>(
        &mut self,
        construct: NodeId,
        bound: &[(Name, impl Into<Scheme> + Copy)],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        for (position, &(name, of)) in bound.iter().enumerate() {
            self.scope.entry(name).or_default().push(of.into());
            self.binders.push((construct, position, of.into()));
        }
        let result = inside(self);
        for (name, _) in bound {
            self.scope.entry(*name).or_default().pop();
        }
        result
    }

    /// Gives back the type `found` at `place`, unified with the `expected` one if there is one.
    pub(super) fn unify_expected(
        &mut self,
        expected: Option<Expected>,
        found: Type,
        place: Span,
        role: Role,
    ) -> TypedTerm {
        if let Some(Expected { of, by }) = expected {
            self.unify(Requirement {
                expected: of,
                found,
                place,
                expecter: by,
                role,
            })?;
        }
        Ok(found)
    }
}

/// What stands before the `condition` of a conditional: `if`, or the bar of a guard.
fn keyword_before(condition: Span, whole: Span) -> Span {
    let before = condition.start.saturating_sub(whole.start);
    if before > 0 && whole.contains(condition) {
        Span {
            end: whole.start + (before - 1).clamp(1, 2),
            ..whole
        }
    } else {
        Span::NONE
    }
}

/// The condition and the branches of an `if` or a guard.
fn as_conditional(term: &Term) -> Option<[&Term; 3]> {
    let mut head = term;
    let mut parts = [term; 3];
    for part in parts.iter_mut().rev() {
        let Node::App([function, argument]) = head.node() else {
            return None;
        };
        *part = argument;
        head = function;
    }
    matches!(head.node(), Node::Atom(Atom::Prim(Prim::If | Prim::Guard))).then_some(parts)
}

/// The elements of a list that was written between brackets.
fn as_list<'a>(list: &'a Term, sugar: Option<&Sugar>) -> Option<Vec<&'a Term>> {
    let &Sugar::List(count) = sugar? else {
        return None;
    };
    let mut rest = list;
    let mut elements = Vec::new();
    for _ in 0..count {
        let Node::App([partial, tail]) = rest.node() else {
            return None;
        };
        let Node::App([_, element]) = partial.node() else {
            return None;
        };
        elements.push(element);
        rest = tail;
    }
    Some(elements)
}
