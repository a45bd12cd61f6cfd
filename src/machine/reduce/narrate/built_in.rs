//! What a built-in did, in words.

use super::{NarratedStep, quote};
use crate::machine::values::Template;
use crate::scene::{PartId, PartKind, Text};
use crate::term::{Atom, Prim};

impl<R> NarratedStep<'_, R> {
    pub(super) fn built_in(&self, prim: Prim, result: &Template<R>, root: PartId) -> String {
        let before = self.before;
        let (_, applications) = before.spine(root, |_| false);
        let first = applications.first().map_or(root, |&application| {
            before.direct(before.argument(application))
        });
        let is_true = match &before[first].kind {
            PartKind::Atom(Atom::Con(constructor)) => constructor.truth() == Some(true),
            _ => false,
        };
        let redex = quote(before, root);
        let first = quote(before, first);
        match (prim, result) {
            (Prim::If | Prim::IfFunction, _) => {
                let branch = if is_true { "then" } else { "else" };
                format!(
                    "the condition is {first}, so only the {} branch is kept",
                    Text::quote(branch)
                )
            }
            (Prim::Guard, _) if is_true => "the guard holds, so its right side is taken".into(),
            (Prim::Guard, _) => "the guard fails, so what comes after it is tried".into(),
            (Prim::And | Prim::Or, Template::Atom(_)) => {
                format!(
                    "{first} settles {}, so its right side is never evaluated",
                    Text::quote(prim.name())
                )
            }
            (Prim::And | Prim::Or, _) => format!(
                "{first} leaves {} to its right side",
                Text::quote(prim.name())
            ),
            (Prim::Seq, _) => format!(
                "{first} is evaluated, so {} gives its second argument",
                Text::quote("seq")
            ),
            (Prim::Try, _) if result.is_caught() => {
                format!("evaluating {first} ends in an error, which is caught")
            }
            (Prim::Try, _) => format!("{first} is evaluated, and there is no error to catch"),
            (Prim::Trace, _) => format!("{first} is traced, and the second argument is kept"),
            (Prim::FatBar, _)
                if before.plain(before.argument(applications[0])) == Prim::Fail.name() =>
            {
                "the left side failed to match, so the right side is tried".into()
            }
            (Prim::FatBar, _) => "the left side did not fail, so the right side is dropped".into(),
            _ if let Some(rule) = combinator_rule(prim) => {
                format!("{redex} follows the rule {}", Text::quote(rule))
            }
            (Prim::Fail, _) => format!("{} applied to anything is still {0}", Text::quote("FAIL")),
            (_, Template::App(_)) if prim.fixity().is_some() || prim == Prim::Compare => {
                format!("the constructors in {redex} agree, so their fields are compared next")
            }
            _ => match self.result() {
                Some(result) => format!("{redex} is {}", quote(self.after, result)),
                None => format!("{redex} is computed"),
            },
        }
    }
}

/// The equation of a combinator, such as `K a b = a`.
fn combinator_rule(prim: Prim) -> Option<String> {
    const PARAMETERS: [&str; 4] = ["a", "b", "c", "d"];
    let apply = |function: String, argument: String| {
        if argument.contains(' ') {
            format!("{function} ({argument})")
        } else {
            format!("{function} {argument}")
        }
    };
    let right = prim.rewrite(|position| PARAMETERS[position].to_string(), apply)?;
    let mut left = vec![prim.name()];
    left.extend(&PARAMETERS[..prim.arity()]);
    Some(format!("{} = {right}", left.join(" ")))
}
