//! Comprehensions and `do` blocks (Haskell Report 3.11 and 3.14).

use super::Lowering;
use crate::resolve::tree::{Expression, MonadMethods, Qualifier, QualifierKind, Reference};
use crate::source::Span;
use crate::term::{Constructor, Fixity, Keyword, Prim, Site, Sugar, Term, deep};

/// What all the qualifiers of one comprehension share.
#[derive(Clone, Copy)]
struct Comprehension<'a> {
    member: &'a Expression,
    concat_map: &'a Reference,
    span: Span,
}

impl Lowering<'_> {
    pub(super) fn comprehension(
        &mut self,
        member: &Expression,
        qualifiers: &[Qualifier],
        concat_map: &Reference,
        site: Site,
    ) -> Term {
        self.qualifiers(
            Comprehension {
                member,
                concat_map,
                span: site.span,
            },
            qualifiers,
            true,
        )
    }

    /// `[e | p <- xs, rest]` is `concatMap (\p -> [e | rest]) xs`, with `[]` for what does not
    /// match `p`.
    fn qualifiers(
        &mut self,
        whole: Comprehension,
        qualifiers: &[Qualifier],
        is_first: bool,
    ) -> Term {
        let Comprehension {
            member,
            concat_map,
            span,
        } = whole;
        let nil = Term::atom(Constructor::nil(), span);
        let [first, rest @ ..] = qualifiers else {
            let site = self.new_site(member.site.span);
            let list = Term::list([self.expression(member)].into_iter(), nil, site.span);
            return self.written_as(list, site, Sugar::Member);
        };
        let inner = |this: &mut Self| deep(|| this.qualifiers(whole, rest, false));
        match &first.kind {
            QualifierKind::Otherwise => inner(self),
            QualifierKind::Let(bindings) => self.block(Keyword::Comprehension, bindings, inner),
            QualifierKind::Expression(condition) => {
                let parts = [self.expression(condition), inner(self), nil];
                let filter = Term::apply(Term::atom(Prim::If, span), parts, first.site.span);
                self.written_as(filter, first.site, Sugar::Filter { is_first })
            }
            QualifierKind::Draw(pattern, source) => {
                let source = self.expression(source);
                let clause_site = Site {
                    span: first.site.span,
                    node: pattern.site.node,
                };
                let function = self.abstraction(pattern, first.site, clause_site, Some(nil), inner);
                self.sugars.record(first.site.node, Sugar::Generator);
                Term::apply(
                    self.reference(concat_map, span.into()),
                    [function, source],
                    span,
                )
                .at(self.new_site(span))
            }
        }
    }

    /// `do { a; rest }` is `a >> do { rest }`, and `do { p <- a; rest }` is
    /// `a >>= \p -> do { rest }`, with `fail` for a result that does not match `p`.
    pub(super) fn statements(
        &mut self,
        statements: &[Qualifier],
        last: &Expression,
        methods: &MonadMethods,
        span: Span,
    ) -> Term {
        let [first, rest @ ..] = statements else {
            return self.expression(last);
        };
        let inner = |this: &mut Self| deep(|| this.statements(rest, last, methods, span));
        let site = Site {
            span: first.site.span.to(span),
            node: first.site.node,
        };
        let (operator, operands) = match &first.kind {
            QualifierKind::Otherwise => return inner(self),
            QualifierKind::Let(bindings) => return self.block(Keyword::Statement, bindings, inner),
            QualifierKind::Expression(action) => {
                (&methods.then, [self.expression(action), inner(self)])
            }
            QualifierKind::Draw(pattern, action) => {
                let action = self.expression(action);
                let place = pattern.site.span;
                let failure = pattern.can_fail().then(|| {
                    let site = self.new_site(place);
                    let message = self.string("Pattern match failure in do expression", site);
                    Term::app(self.reference(&methods.fail, place.into()), message, place)
                });
                let function_site = self.new_site(site.span);
                let clause_site = Site {
                    span: first.site.span,
                    node: pattern.site.node,
                };
                let continuation =
                    self.abstraction(pattern, function_site, clause_site, failure, inner);
                self.sugars.record(function_site.node, Sugar::Continuation);
                (&methods.bind, [action, continuation])
            }
        };
        let operator_site = self.new_site(first.site.span);
        self.note_name(operator_site.node, Fixity::THEN, true);
        let sequence = Term::apply(self.reference(operator, operator_site), operands, site.span);
        self.written_as(sequence, site, Sugar::Statement)
    }
}
