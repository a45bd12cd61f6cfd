//! What the user's file declares, for a list of it.

use crate::resolve::{ResolvedProgram, TopLevel, TopLevelKind};
use crate::source::Span;
use crate::term::{Name, Origin};

/// A declaration that is not set aside.
#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub name: Name,
    pub span: Span,
    pub kind: DeclaredKind,
}

#[derive(Clone, Copy, Debug)]
pub enum DeclaredKind {
    Type,
    /// With the type that its signature gives, if it has one.
    Value(Option<Span>),
}

pub fn contents(program: &ResolvedProgram) -> Vec<Declared> {
    let is_listed =
        |declared: &&TopLevel| declared.origin == Origin::User && declared.set_aside.is_none();
    let mut contents = Vec::new();
    for TopLevel {
        kind, title, span, ..
    } in program.top_level().filter(is_listed)
    {
        let span = *span;
        match kind {
            TopLevelKind::Type(..) | TopLevelKind::Class(..) => {
                contents.extend(title.map(|name| Declared {
                    name,
                    span,
                    kind: DeclaredKind::Type,
                }))
            }
            TopLevelKind::Binding(binding) => {
                contents.extend(binding.binders().iter().map(|binder| Declared {
                    name: binder.name,
                    span,
                    kind: DeclaredKind::Value(
                        binder.signature.as_ref().map(|signature| signature.span),
                    ),
                }))
            }
            TopLevelKind::Instance(..) | TopLevelKind::Expression(_) | TopLevelKind::Opaque => {}
        }
    }
    contents
}
