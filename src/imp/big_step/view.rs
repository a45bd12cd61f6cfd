//! The big-step semantics on screen: its claims as rows and as a tree, and its steps in words.

use super::{BigStep, Claim, KEPT};
use crate::imp::board::{LINE, ROOT, WORK, board};
use crate::imp::memory::Memory;
use crate::imp::program::Construct;
use crate::imp::write::{Writer, brief, quoted};
use crate::imp::{ImpRule, Taken};
use crate::scene::{
    Diagram, Judgement, Mark, Marks, Panel, Row, Scene, Text, Tier, Tone, Vertex, shorten,
};

impl Claim {
    fn rule(&self) -> &'static str {
        self.proof.as_ref().map_or("…", |proof| proof.rule.name())
    }

    /// Up to the arrow, with the subject cut to `most` characters.
    fn goal(&self, most: usize) -> String {
        format!(
            "⟨{}, {}⟩ ↓ ",
            shorten(&brief(&self.subject), most),
            self.state
        )
    }

    /// What stands after the arrow: the value of an expression, or the state after a command.
    fn result(&self) -> Option<String> {
        let proof = self.proof.as_ref()?;
        if *proof.value.construct() == Construct::Skip {
            Some(proof.state_after.to_string())
        } else {
            Some(proof.value.label())
        }
    }

    fn write(&self, writer: &mut Writer) {
        writer.sign("⟨");
        writer.phrase(&self.subject, ROOT);
        writer.sign(", ");
        writer.text.push(&self.state.to_string(), Tone::Name);
        writer.sign("⟩ ↓ ");
        writer
            .text
            .push(self.result().as_deref().unwrap_or("?"), Tone::Literal);
    }

    pub(super) fn judgement(&self) -> Judgement {
        let mut states = vec![self.state.0];
        if let Some(proof) = &self.proof
            && proof.state_after != self.state
        {
            states.push(proof.state_after.0);
        }
        Judgement {
            depth: self.depth,
            rule: self.rule(),
            claim: self.goal(70) + &self.result().unwrap_or_default(),
            is_open: self.proof.is_none(),
            heaps: states,
        }
    }
}

impl BigStep {
    fn next(&self) -> Option<&Claim> {
        self.goals.last().map(|goal| &self.claims[goal.place])
    }

    /// The claims around the last step and the next.
    fn nearby(&self, budget: usize) -> &[Claim] {
        let centre = self.proved.as_ref().map_or(0, |proved| {
            self.claims
                .partition_point(|claim| claim.number < proved.number)
        });
        let reach = (budget / 8).clamp(1, KEPT / 2);
        &self.claims[centre.saturating_sub(reach)..self.claims.len().min(centre + reach)]
    }

    fn marks_of(&self, claim: &Claim, memory: &Memory) -> Marks {
        let is = |other: Option<&Claim>| other.is_some_and(|other| other.number == claim.number);
        Marks::default()
            .and(is(self.proved.as_ref()), Mark::Result)
            .and(is(self.next()), memory.mark_for(&claim.subject))
    }

    /// The claim that was proved last, or before any step the whole goal.
    fn line(&self, budget: usize) -> Text {
        let mut line = Writer::new(budget);
        if let Some(claim) = self.proved.as_ref().or(self.claims.first()) {
            claim.write(&mut line);
        }
        line.text.enclose(0, LINE, Marks::default());
        line.text
    }

    fn panel(&self, claims: &[Claim], memory: &Memory) -> Panel {
        // A deep derivation is shifted left, so that the last step stays in sight.
        let margin = self
            .proved
            .as_ref()
            .map_or(0, |claim| claim.depth.saturating_sub(9));
        let mut rows = Vec::new();
        for claim in claims {
            let indent = if claim.depth < margin {
                "…".into()
            } else {
                "│ ".repeat((claim.depth - margin).min(14))
            };
            let text = Text::of([
                (indent, Tone::Muted),
                (claim.goal(44), Tone::Plain),
                (claim.result().unwrap_or("?".into()), Tone::Literal),
            ]);
            let note = claim.proof.as_ref().map_or("", |proof| proof.rule.name());
            rows.push(Row {
                marks: self.marks_of(claim, memory),
                note: note.into(),
                ..Row::new(WORK.child(claim.number), text)
            });
        }
        Panel::new("Conclusions, with their premises below", rows)
    }

    /// Where an ancestor is out of sight, its premises hang from the nearest one that is not.
    fn diagram(&self, claims: &[Claim], memory: &Memory) -> Diagram {
        let mut ancestors: Vec<usize> = Vec::new();
        let mut nodes = Vec::new();
        for claim in claims {
            ancestors.retain(|&depth| depth < claim.depth);
            let label = claim
                .result()
                .map_or("?".into(), |result| format!("{} {result}", claim.rule()));
            let vertex = Vertex {
                label,
                marks: self.marks_of(claim, memory),
                ..Vertex::blank(WORK.child(claim.number), None, claim.subject.span())
            };
            nodes.push((ancestors.len(), vertex));
            ancestors.push(claim.depth);
        }
        Diagram::of_tree(nodes)
    }
}

pub fn scene(semantics: &BigStep, memory: &Memory, budget: usize) -> Scene {
    let nearby = semantics.nearby(budget);
    let tiers = vec![
        Tier {
            share: 3,
            panels: vec![semantics.panel(nearby, memory)],
        },
        Tier {
            share: 1,
            panels: vec![memory.history()],
        },
    ];
    let origin = semantics.next().map(|claim| claim.subject.span());
    Scene::with_board(
        board("Derivation", tiers),
        semantics.line(budget),
        semantics.diagram(nearby, memory),
        origin.unwrap_or_default(),
    )
}

pub fn sentence(semantics: &BigStep, taken: &Taken, memory: &Memory) -> String {
    let Taken {
        rule,
        subject,
        result,
    } = taken;
    let proved = semantics.proved.as_ref();
    let before = Text::quote(proved.map_or(memory.version, |claim| claim.state));
    let after = Text::quote(memory.version);
    let value = quoted(result);
    let test = subject.parts().first().map(quoted).unwrap_or_default();
    match (rule, memory.written()) {
        (_, Some((name, n))) => format!(
            "The right side is proved to be {}, so {after} is {before} with {} set to that.",
            Text::quote(n.brief()),
            Text::quote(name)
        ),
        (ImpRule::AxNum | ImpRule::AxT | ImpRule::AxF, _) => {
            format!("An axiom: {value} evaluates to itself.")
        }
        (ImpRule::AxLoc, _) => format!(
            "An axiom: in {before}, the location {} holds {value}.",
            quoted(subject)
        ),
        (ImpRule::AxSkip, _) => {
            format!("An axiom: {} leaves {before} as it is.", quoted(subject))
        }
        (ImpRule::AndF1 | ImpRule::OrT1, _) => {
            format!(
                "The left side is {value}, which decides: \
                 this rule has no premise for the right side."
            )
        }
        (ImpRule::Not1 | ImpRule::Not2, _) => {
            format!("The premise is proved, and its opposite is {value}.")
        }
        (ImpRule::Seq, _) => format!(
            "Both commands are proved, the second from where the first ended. \
             Together they lead from {before} to {after}."
        ),
        (ImpRule::IfT, _) => {
            format!("{test} is true in {before}, and the first branch leads to {after}.")
        }
        (ImpRule::IfF, _) => {
            format!("{test} is false in {before}, and the second branch leads to {after}.")
        }
        (ImpRule::WhileF, _) => {
            format!("{test} is false in {before}, so the loop leaves that state as it is.")
        }
        (ImpRule::WhileT, _) => {
            format!(
                "{test} is true in {before}, the body is proved, \
                 and from there the loop leads to {after}."
            )
        }
        _ => format!(
            "Both operands are proved, so {} is {value} in {before}.",
            quoted(subject)
        ),
    }
}
