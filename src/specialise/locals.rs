//! The copies of local definitions. The first keeps the name, so a `let` whose names are each used
//! at one type, as nearly all are, stays as it was written.

use super::copies::Parameter;
use super::dictionaries::DictionaryId;
use super::{Specialised, Specialiser};
use crate::source::Diagnostic;
use crate::term::{Form, Name, Origin, Shape, ShapeKind, Site, Term};
use crate::types::evidence::TermAddress;

pub struct LocalCopy {
    name: Name,
    parameters: Vec<Parameter>,
}

impl Specialiser<'_> {
    /// A use of the local `name`, which is bound to the term at `binding`.
    pub(super) fn use_of_local(
        &mut self,
        binding: TermAddress,
        dictionaries: &[DictionaryId],
        name: Name,
        site: Site,
    ) -> Specialised {
        let Some(count) = self.locals.get(&binding).map(Vec::len) else {
            return Ok(Term::var(name, site));
        };
        let origin = if self.style.is_librarys(site.span) {
            Origin::Library
        } else {
            Origin::User
        };
        let parameters = self.parameters_for(dictionaries, count, origin);
        let known = self.locals[&binding]
            .iter()
            .find(|copy| copy.parameters == parameters);
        let name = match known {
            Some(copy) => copy.name,
            None => {
                let name = if count == 0 {
                    name
                } else {
                    self.new_name(name)
                };
                self.copies.total += 1;
                self.locals.entry(binding).or_default().push(LocalCopy {
                    name,
                    parameters: parameters.clone(),
                });
                name
            }
        };
        self.with_passed(Term::var(name, site), &parameters, dictionaries)
    }

    /// A `let` or a `letrec`. Its body comes first, to find which copies are wanted.
    pub(super) fn block(&mut self, term: &Term, form: &Form<Term>) -> Specialised {
        let names = form.shape.let_names();
        let bound = &form.children[..names.len()];
        for each in bound.iter().map(TermAddress::of) {
            if self.checker.findings.parameters.contains_key(&each) {
                self.locals.insert(each, Vec::new());
            }
        }
        let body = self.term(&form.children[names.len()])?;
        let mut children = Vec::new();
        let mut further: Vec<(Name, Term)> = Vec::new();
        for (each, copies) in bound.iter().zip(self.copies_of_block(bound, names)?) {
            let wanted = self
                .locals
                .remove(&TermAddress::of(each))
                .unwrap_or_default();
            let mut copies = copies.into_iter();
            children.extend(copies.next());
            further.extend(wanted.iter().skip(1).map(|copy| copy.name).zip(copies));
        }
        if form.shape.is_group() && !further.is_empty() {
            let (more_names, more): (Vec<Name>, Vec<Term>) = further.into_iter().unzip();
            children.extend(more);
            children.push(body);
            return Ok(Term::form(
                Shape::new(ShapeKind::LetRec([names, &more_names].concat())),
                children,
                term.span(),
            ));
        }
        children.push(body);
        let first = Term::form(form.shape.clone(), children, term.site());
        Ok(further.into_iter().fold(first, |inner, (name, copy)| {
            Term::form(
                Shape::new(ShapeKind::Let(name)),
                vec![copy, inner],
                term.span(),
            )
        }))
    }

    /// For each bound term, its copies. There is at least one, and making one may ask for more.
    fn copies_of_block(
        &mut self,
        bound: &[Term],
        names: &[Name],
    ) -> Result<Vec<Vec<Term>>, Diagnostic> {
        let mut copies: Vec<Vec<Term>> = vec![Vec::new(); bound.len()];
        loop {
            let mut has_made_one = false;
            for (each, made) in bound.iter().zip(&mut copies) {
                let parameters = match self.locals.get(&TermAddress::of(each)) {
                    Some(wanted) => wanted.get(made.len()).map(|next| next.parameters.clone()),
                    None => made.is_empty().then(Vec::new),
                };
                if let Some(parameters) = parameters {
                    made.push(self.copy_of(each, &parameters)?);
                    has_made_one = true;
                }
            }
            if has_made_one {
                continue;
            }
            let Some(unused) = copies.iter().position(Vec::is_empty) else {
                return Ok(copies);
            };
            let binding = TermAddress::of(&bound[unused]);
            let evidence = self.checker.findings.parameters[&binding].clone();
            let dictionaries = self.dictionaries_for(&evidence)?;
            self.use_of_local(
                binding,
                &dictionaries,
                names[unused],
                bound[unused].span().into(),
            )?;
        }
    }
}
