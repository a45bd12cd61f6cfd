//! Comprehensions and `do` blocks (Haskell Report 3.11 and 3.14).

use super::Lowering;
use crate::resolve::tree::{Expression, Qualifier, QualifierKind, Reference};
use crate::source::Span;
use crate::term::{Class, Constructor, IoAction, Keyword, Prim, Site, Sugar, Term, deep};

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

    /// `do { a; rest }` is `a >> do { rest }`.
    pub(super) fn statements(
        &mut self,
        statements: &[Qualifier],
        last: &Expression,
        span: Span,
    ) -> Term {
        let [first, rest @ ..] = statements else {
            return self.expression(last);
        };
        let inner = |this: &mut Self| deep(|| this.statements(rest, last, span));
        match &first.kind {
            QualifierKind::Let(bindings) => self.block(Keyword::Statement, bindings, inner),
            QualifierKind::Expression(action) => {
                let then = self.new_site(span);
                self.declarations.overloaded.insert(then.node, Class::Monad);
                let site = Site {
                    span: first.site.span.to(span),
                    node: first.site.node,
                };
                let both = [self.expression(action), inner(self)];
                let sequence = Term::apply(
                    Term::atom(IoAction::Then.constructor(), then),
                    both,
                    site.span,
                );
                self.written_as(sequence, site, Sugar::Statement)
            }
            QualifierKind::Draw(..) | QualifierKind::Otherwise => {
                unreachable!("a `do` block that binds a result is set aside, and not lowered")
            }
        }
    }
}
