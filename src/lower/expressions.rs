//! Expressions to terms.

use super::{Lowering, records};
use crate::resolve::tree::{Expression, ExpressionKind, Occurrence, Reference};
use crate::source::Span;
use crate::term::{
    Atom, Constructor, Fixity, MatchStyle, Name, NodeId, Prim, Site, Sugar, Term, deep,
};

impl Lowering<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Term {
        deep(|| self.translation(expression))
    }

    pub(super) fn expressions<'e>(
        &mut self,
        expressions: impl IntoIterator<Item = &'e Expression>,
    ) -> Vec<Term> {
        expressions
            .into_iter()
            .map(|expression| self.expression(expression))
            .collect()
    }

    fn translation(&mut self, expression: &Expression) -> Term {
        use ExpressionKind::*;
        let site = expression.site;
        let span = site.span;
        let call = |prim: Prim, arguments: Vec<Term>| {
            Term::apply(Term::atom(prim, span), arguments, span).at(site)
        };
        match &expression.kind {
            Name(occurrence) => self.occurrence(occurrence, site, false),
            Literal(atom) => Term::atom(atom.clone(), site),
            Fraction(atom, digits) => self.written_as(
                Term::atom(atom.clone(), site),
                site,
                Sugar::Literal(*digits),
            ),
            Text(text) => self.string(text.as_str(), site),
            OverloadedText(text) => {
                self.declarations.overloaded_strings.insert(site.node);
                self.string(text.as_str(), site)
            }
            Apply(function, arguments) => {
                let mut applied = self.expression(function);
                for argument in arguments {
                    applied = Term::app(
                        applied,
                        self.expression(argument),
                        function.site.span.to(argument.site.span),
                    );
                }
                applied.at(site)
            }
            Infix {
                left,
                operator,
                right,
            } => {
                let operand = self.expression(left);
                let partial = Term::app(
                    self.operator(operator),
                    operand,
                    left.site.span.to(operator.site.span),
                );
                Term::app(partial, self.expression(right), site)
            }
            LeftSection { operand, operator } => {
                Term::app(self.operator(operator), self.expression(operand), site)
            }
            RightSection { operator, operand } => call(
                Prim::Section,
                vec![self.operator(operator), self.expression(operand)],
            ),
            Negation(negate, operand) => Term::app(
                self.reference(negate, span.into()),
                self.expression(operand),
                site,
            ),
            Lambda(parameters, body) => self.lambda(parameters, body, site),
            LambdaCase(alternatives) => self
                .alternatives(MatchStyle::Lambda, alternatives, span)
                .at(site),
            Case(subject, alternatives) => {
                let subject = self.expression(subject);
                Term::app(
                    self.alternatives(MatchStyle::Case, alternatives, span),
                    subject,
                    site,
                )
            }
            If(parts) => call(Prim::If, self.expressions(&**parts)),
            MultiWayIf(guards) => {
                let guarded = self.guards(guards);
                self.or_error(guarded, "this `if`", span)
            }
            Guarded(guards) => self.guards(guards),
            Tuple(members) => Term::tuple(self.expressions(members), span).at(site),
            TupleSection(members) => self.tuple_section(members, site),
            List(members) => {
                let list = Term::list(
                    self.expressions(members).into_iter(),
                    Term::atom(Constructor::nil(), span),
                    span,
                );
                self.written_as(list, site, Sugar::List(members.len()))
            }
            Range(prim, function, ends) => {
                let head = self.new_site(span);
                let function =
                    self.written_as(self.reference(function, head), head, Sugar::Range(*prim));
                let range = Term::apply(function, self.expressions(ends), span);
                range.at(site)
            }
            Comprehension {
                member,
                qualifiers,
                concat_map,
            } => self.comprehension(member, qualifiers, concat_map, site),
            Do(statements, last, methods) => self.statements(statements, last, methods, span),
            Block(keyword, bindings, body) => {
                self.block(*keyword, bindings, |this| this.expression(body))
            }
            LetRec(bindings, body) => self.letrec(bindings, body, site),
            Let {
                function,
                sees_itself,
                body,
            } => self.plain_let(function, *sees_itself, body, site),
            Construction(constructor, fields) => self.construction(constructor, fields, site),
            Update {
                record,
                owners,
                fields,
            } => self.update(record, owners, fields, site),
            Annotated(inner, signature) => {
                let term = self.expression(inner);
                let term = self.identified(term);
                self.declarations
                    .annotations
                    .entry(term.site().node)
                    .or_default()
                    .push((**signature).clone());
                term
            }
            Unavailable => unreachable!("what has no meaning is set aside, and not lowered"),
        }
    }

    fn operator(&mut self, operator: &Expression) -> Term {
        match &operator.kind {
            ExpressionKind::Name(occurrence) => self.occurrence(occurrence, operator.site, true),
            _ => self.expression(operator),
        }
    }

    fn occurrence(&mut self, occurrence: &Occurrence, site: Site, is_infix: bool) -> Term {
        let is_built_in = match occurrence.reference {
            Reference::BuiltIn(_) => true,
            Reference::Defined(value) => self.resolved[value].name.as_str().starts_with("enumFrom"),
            _ => false,
        };
        if is_built_in {
            // A built-in that was named is not the syntax that it also stands for, such as a range.
            self.sugars.record(
                site.node,
                Sugar::Name {
                    fixity: occurrence.fixity,
                    is_infix,
                },
            );
        } else {
            self.note_name(site.node, occurrence.fixity, is_infix);
        }
        self.reference(&occurrence.reference, site)
    }

    /// Most names stand in front and have the default fixity, which goes without saying.
    pub(super) fn note_name(&mut self, node: NodeId, fixity: Fixity, is_infix: bool) {
        if is_infix || fixity != Fixity::DEFAULT {
            self.sugars.record(node, Sugar::Name { fixity, is_infix });
        }
    }

    pub(super) fn reference(&self, reference: &Reference, site: Site) -> Term {
        match reference {
            Reference::Free(name) if self.is_in_definition => Term::atom(Atom::Free(*name), site),
            Reference::Local(name) | Reference::Free(name) => Term::var(*name, site),
            Reference::Defined(value) => Term::atom(self.globals[value].clone(), site),
            Reference::BuiltIn(atom) => Term::atom(atom.clone(), site),
            Reference::Constructor(constructor) => records::constructor(constructor, site),
            Reference::Test(name, constructor) => records::test(*name, constructor, site),
            Reference::Selector(name, constructor, position) => {
                records::selecting(*name, &[(constructor.clone(), *position)], site)
            }
        }
    }

    pub(super) fn string(&mut self, text: &str, site: Site) -> Term {
        self.written_as(Term::string(text, site.span), site, Sugar::String)
    }

    pub(super) fn error_call(&mut self, message: &str, span: Span) -> Term {
        let site = self.new_site(span);
        Term::app(
            Term::atom(Prim::ErrorCall, span),
            self.string(message, site),
            span,
        )
    }

    /// `(a,,c)` is `\x -> (a, x, c)`.
    fn tuple_section(&mut self, members: &[Option<Expression>], site: Site) -> Term {
        let mut parameters: Vec<Name> = Vec::new();
        let mut terms = Vec::new();
        for member in members {
            terms.push(match member {
                Some(member) => self.expression(member),
                None => {
                    let parameter = self.invented.next("x");
                    parameters.push(parameter);
                    Term::var(parameter, site.span)
                }
            });
        }
        Term::lambdas(&parameters, Term::tuple(terms, site.span), site.span).at(site)
    }
}
