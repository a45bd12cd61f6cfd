//! What to tell the user about the declarations that are set aside.

use crate::resolve::{ResolvedProgram, SetAside, TopLevel, TopLevelKind};
use crate::source::{Diagnostic, Span};
use crate::term::{Name, Origin, SetAsideReason};

/// A note names this many of the things that are needed.
const MOST_NEEDS: usize = 4;

#[derive(Clone, Debug)]
pub struct SetAsideDeclaration {
    pub title: Name,
    pub span: Span,
    pub origin: Origin,
    pub need: SetAsideReason,
    /// The error that evaluating it is.
    pub error: Diagnostic,
}

#[derive(Clone, Debug, Default)]
pub struct SetAsideReport {
    /// In the order of their text.
    pub declarations: Vec<SetAsideDeclaration>,
    /// Why `main` cannot run, if it is among them.
    pub main: Option<Diagnostic>,
    /// On the search for the modules that are absent.
    remarks: Vec<String>,
}

/// An expression that needs what is set aside cannot be evaluated.
pub fn refuse_expressions(program: &ResolvedProgram) -> Result<(), Diagnostic> {
    for declared in program.top_level() {
        if let (TopLevelKind::Expression(_), Some(set_aside)) =
            (&declared.kind, &declared.set_aside)
        {
            let used = set_aside
                .through
                .and_then(|used| error(program, &program[used]));
            return Err(used.unwrap_or_else(|| set_aside.cause.diagnostic.clone()));
        }
    }
    Ok(())
}

/// It points at the cause, which may be in another declaration.
fn error(program: &ResolvedProgram, declared: &TopLevel) -> Option<Diagnostic> {
    let SetAside { cause, through } = declared.set_aside.as_ref()?;
    let since = match through.and_then(|used| program[used].title) {
        Some(used) => format!(", since it uses `{used}`"),
        None => String::new(),
    };
    let message = format!(
        "`{}` is set aside{since}: {}",
        declared.title?, cause.diagnostic.message
    );
    Some(Diagnostic {
        message,
        ..cause.diagnostic.clone()
    })
}

impl SetAsideReport {
    pub(super) fn new(program: &ResolvedProgram, remarks: &[String]) -> SetAsideReport {
        let listed = |declared: &TopLevel| {
            Some(SetAsideDeclaration {
                need: declared.set_aside.as_ref()?.cause.need,
                title: declared.title?,
                span: declared.span,
                origin: declared.origin,
                error: error(program, declared)?,
            })
        };
        let mut declarations: Vec<SetAsideDeclaration> =
            program.top_level().filter_map(listed).collect();
        declarations.sort_by_key(|declaration| declaration.span.start);
        let main = program
            .main_declaration
            .and_then(|main| error(program, &program[main]));
        SetAsideReport {
            declarations,
            main,
            remarks: remarks.to_vec(),
        }
    }

    /// Those of the user's file itself.
    pub fn own(&self) -> impl Iterator<Item = &SetAsideDeclaration> {
        self.declarations
            .iter()
            .filter(|declaration| declaration.origin == Origin::User)
    }

    /// How many there are, and why.
    pub fn note(&self) -> Option<String> {
        let total = self.declarations.len();
        let subject = match (&self.declarations[..], total - self.own().count()) {
            ([], _) => return None,
            ([only], 0) => format!("`{}` is", only.title),
            ([only], _) => format!("`{}`, of an imported module, is", only.title),
            (_, 0) => format!("{total} declarations are"),
            (_, imported) => {
                format!("{total} declarations, {imported} of them in imported modules, are")
            }
        };
        let lacks_module = self
            .declarations
            .iter()
            .any(|declaration| matches!(declaration.need, SetAsideReason::Module(_)));
        let mut note = format!("{subject} set aside: {}", self.reasons());
        for remark in self.remarks.iter().filter(|_| lacks_module) {
            note.push_str("; ");
            note.push_str(remark);
        }
        Some(note)
    }

    /// `3 need type classes, 1 needs input`, the commonest first.
    fn reasons(&self) -> String {
        let mut needs: Vec<(SetAsideReason, usize)> = Vec::new();
        for declaration in &self.declarations {
            match needs.iter_mut().find(|(need, _)| *need == declaration.need) {
                Some((_, number)) => *number += 1,
                None => needs.push((declaration.need, 1)),
            }
        }
        needs.sort_by_key(|&(_, number)| std::cmp::Reverse(number));
        let told = |&(need, number): &(SetAsideReason, usize)| match (number, needs.len()) {
            (1, 1) => format!("it needs {need}"),
            (_, 1) => format!("they need {need}"),
            (1, _) => format!("1 needs {need}"),
            _ => format!("{number} need {need}"),
        };
        let mut reasons: Vec<String> = needs.iter().take(MOST_NEEDS).map(told).collect();
        if needs.len() > MOST_NEEDS {
            let rest: usize = needs[MOST_NEEDS..].iter().map(|&(_, number)| number).sum();
            reasons.push(format!("and {rest} something else"));
        }
        reasons.join(", ")
    }
}
