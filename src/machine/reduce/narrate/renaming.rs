//! The binders that a step renamed to avoid capture, in words.
//!
//! A tree renames a binder as it substitutes. A graph has no need to, but its outline *respells* a
//! binder that would seem to capture, for as long as it would.

use super::NarratedStep;
use crate::scene::{Mark, Marks, Outline, PartKind, Text};
use crate::term::Name;

impl<R> NarratedStep<'_, R> {
    /// A sentence after a space, or nothing.
    pub(super) fn renaming(&self) -> String {
        let renamed = self.renamed();
        let restored = self.restored();
        match &renamed[..] {
            [] => match restored {
                Some(name) => format!(
                    " {} can be written {} again.",
                    Text::quote(name),
                    Text::quote(name.stem())
                ),
                None => String::new(),
            },
            [(from, to)] => format!(
                " The binder {0} is renamed {1}, so as not to capture another {0}.",
                Text::quote(from),
                Text::quote(to)
            ),
            changes => {
                let told: Vec<String> = changes
                    .iter()
                    .take(4)
                    .map(|(from, to)| format!("{} to {}", Text::quote(from), Text::quote(to)))
                    .collect();
                let more = if changes.len() > told.len() {
                    ", and others"
                } else {
                    ""
                };
                format!(
                    " Binders are renamed so as not to capture: {}{more}.",
                    told.join(", ")
                )
            }
        }
    }

    /// The old and new name of each binder that the step renamed or had respelled.
    fn renamed(&self) -> Vec<(&str, Name)> {
        let mut changes: Vec<(&str, Name)> = self
            .renamings
            .iter()
            .map(|renaming| (renaming.from.as_str(), renaming.to))
            .collect();
        let earlier = parameters(self.before, |_| true);
        for name in respelled(self.after) {
            if !earlier.contains(&name) {
                changes.push((name.stem(), name));
            }
        }
        changes.dedup();
        changes
    }

    /// A respelled binder that has its own name again after the step.
    fn restored(&self) -> Option<Name> {
        let earlier = parameters(self.before, |_| true);
        let now = parameters(self.after, |_| true);
        respelled(self.before).into_iter().find(|name| {
            !now.contains(name)
                && now.contains(&Name::new(name.stem()))
                && !earlier.contains(&Name::new(name.stem()))
        })
    }
}

fn respelled(outline: &Outline) -> Vec<Name> {
    parameters(outline, |marks| marks.has(Mark::Respelled))
}

/// The parameters of the lambdas whose marks are `wanted`.
fn parameters(outline: &Outline, wanted: fn(Marks) -> bool) -> Vec<Name> {
    outline
        .ids()
        .filter_map(|id| match outline[id].kind {
            PartKind::Lam(name) if wanted(outline[id].marks) => Some(name),
            _ => None,
        })
        .collect()
}
