//! Choosing redexes by hand: to contract them, or to answer the quiz.

use super::lane::Lane;
use crate::judge::reasons::why_not;
use crate::machine::Intervention;
use crate::scene::Text;

/// Why nothing was reduced.
pub enum Refusal {
    Strategy,
    NoRedex,
    NotARedex,
    NothingSelected,
}

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub right: u32,
    pub asked: u32,
}

impl Lane {
    /// Whether every redex is marked, for the user to choose from.
    pub fn is_by_hand(&self) -> bool {
        self.timeline.request().marks_every_redex
    }

    /// The rows of the board among which the user can pick the next step.
    pub fn choices(&mut self) -> Vec<crate::scene::Key> {
        self.timeline
            .now()
            .scene
            .board
            .iter()
            .flat_map(|board| board.rows())
            .filter(|row| row.is_choice())
            .map(|row| row.key)
            .collect()
    }

    pub fn has_choices(&mut self) -> bool {
        !self.choices().is_empty()
    }

    /// Takes the selected choice, or selects the first and says how to go on.
    pub fn choose_row(&mut self, keys: &crate::config::Keymap) -> Option<String> {
        let choices = self.choices();
        if self.selected.is_some_and(|key| choices.contains(&key)) {
            self.open_row();
            return None;
        }
        self.select(choices.first().copied());
        Some(format!(
            "{} picks a row, and {} takes it.",
            keys.label(crate::config::Action::Down),
            keys.label(crate::config::Action::Fold)
        ))
    }

    pub fn leave_to_the_strategy(&mut self) {
        self.quiz = None;
        self.timeline.change_request(|request| {
            (request.marks_every_redex, request.hides_next) = (false, false)
        });
    }

    pub fn start_quiz(&mut self) -> Result<(), Refusal> {
        self.timeline
            .strategy()
            .is_open_to_hand
            .then_some(())
            .ok_or(Refusal::Strategy)?;
        self.quiz = Some(Score::default());
        self.deselect();
        self.timeline.change_request(|request| {
            (request.marks_every_redex, request.hides_next) = (true, true)
        });
        Err(Refusal::NothingSelected)
    }

    /// Moves the selection among the redexes. With none selected it starts at the strategy's own, or in a quiz at the first.
    pub fn select_redex(&mut self, by: i64) {
        let now = self.timeline.now();
        let Some(outline) = &now.scene.outline else {
            return;
        };
        let redexes = outline.redexes();
        let from = match redexes
            .iter()
            .position(|&(id, _)| Some(outline[id].key) == self.selected)
        {
            Some(selected) => selected as i64,
            None if self.quiz.is_some() => -i64::from(by > 0),
            None => redexes
                .iter()
                .position(|&(id, _)| outline[id].marks.is_next())
                .unwrap_or(0) as i64,
        };
        let target = redexes.get((from + by).rem_euclid(redexes.len().max(1) as i64) as usize);
        self.select(target.map(|&(id, _)| outline[id].key));
    }

    /// Marks every redex, and contracts the selected one. In a quiz that must be the strategy's.
    pub fn reduce_by_hand(&mut self) -> Result<(), Refusal> {
        let (was_by_hand, selected, strategy) =
            (self.is_by_hand(), self.selected, self.timeline.strategy());
        strategy
            .is_open_to_hand
            .then_some(())
            .ok_or(Refusal::Strategy)?;
        self.timeline
            .change_request(|request| request.marks_every_redex = true);
        let now = self.timeline.now();
        let outline = now.scene.outline.as_ref().ok_or(Refusal::Strategy)?;
        let redexes = outline.redexes();
        match (
            redexes
                .iter()
                .find(|&&(id, _)| Some(outline[id].key) == selected),
            &mut self.quiz,
        ) {
            (Some(&(picked, _)), Some(score)) => {
                let is_right = outline[picked].marks.is_next();
                (score.right, score.asked) = (score.right + u32::from(is_right), score.asked + 1);
                self.timeline.seek(now.step + u64::from(is_right));
                let told = if is_right {
                    format!(
                        "Right. {}",
                        Text::requote(&self.timeline.now().sentence().with_backticks())
                    )
                } else {
                    format!("No: {}", why_not(outline, picked, strategy))
                };
                self.remark = Some(Text::prose(&told));
                Ok(())
            }
            (Some((_, route)), None) => self
                .timeline
                .intervene(Intervention::Pick {
                    above: outline.above,
                    route: route.clone(),
                })
                .then_some(())
                .ok_or(Refusal::NoRedex),
            (None, _) if redexes.is_empty() => Err(Refusal::NoRedex),
            (None, quiz) => {
                quiz.is_none().then(|| self.select_redex(0));
                Err(if was_by_hand && selected.is_some() {
                    Refusal::NotARedex
                } else {
                    Refusal::NothingSelected
                })
            }
        }
    }
}
