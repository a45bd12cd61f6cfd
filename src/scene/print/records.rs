//! Constructions and updates that were written with the names of their fields.

use super::{ATOM, LOOSE, Printer};
use crate::scene::Tone;
use crate::scene::outline::PartId;
use crate::term::{Name, Sugar};

impl Printer<'_> {
    /// What stands before the braces, and each field with its value.
    fn as_record(&self, id: PartId) -> Option<(PartId, Vec<(Name, PartId)>)> {
        let (base, built, labels, arity) = match self.sugar(id)? {
            Sugar::Construction { labels, arity } => (self.call_at(id).0, id, labels, *arity),
            Sugar::Update { labels, arity } => {
                let &[case, record] = self.outline.children(id) else {
                    return None;
                };
                let (&built, others) = self.outline.children(case).split_first()?;
                let is_untouched = self.is_inert(case)
                    && self.is_inert(built)
                    && others.iter().all(|&other| self.can_be_hidden(other));
                (
                    record,
                    Some(built).filter(|_| is_untouched)?,
                    labels,
                    *arity,
                )
            }
            _ => return None,
        };
        let (_, fields) = self.call_at(built);
        let is_given = |position: usize| labels.iter().any(|&(_, given)| given == position);
        let hides_nothing = fields
            .iter()
            .enumerate()
            .all(|(position, &field)| is_given(position) || self.can_be_hidden(field));
        (fields.len() == arity && hides_nothing).then(|| {
            (
                base,
                labels
                    .iter()
                    .map(|&(name, position)| (name, fields[position]))
                    .collect(),
            )
        })
    }

    /// Says whether the part is one of these, and so has been written.
    pub(super) fn record(&mut self, id: PartId) -> bool {
        let Some((base, fields)) = self.as_record(id) else {
            return false;
        };
        self.within(id, false, |printer| {
            printer.part(base, ATOM);
            printer.plain(" {");
            for (position, (name, value)) in fields.into_iter().enumerate() {
                if position > 0 {
                    printer.plain(", ");
                }
                printer.name(name, Tone::Name);
                printer.plain(" = ");
                printer.part(value, LOOSE);
            }
            printer.plain("}");
        });
        true
    }
}
