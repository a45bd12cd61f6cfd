//! Choosing redexes by hand: to contract them, or to answer the quiz, which asks for the redex that
//! the strategy takes next.

use super::lane::Lane;
use crate::config::{Action, Keymap};
use crate::judge::reasons::why_not;
use crate::machine::Intervention;
use crate::scene::{Key, Outline, PartId, Text};

/// Why nothing was reduced.
pub enum Refusal {
    /// The strategy does not let the user choose.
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
    pub fn choices(&mut self) -> Vec<Key> {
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
    pub fn choose_row(&mut self, keys: &Keymap) -> Option<String> {
        let choices = self.choices();
        if self.selected.is_some_and(|key| choices.contains(&key)) {
            self.open_row();
            return None;
        }
        self.select(choices.first().copied());
        Some(format!(
            "{} picks a row, and {} takes it.",
            keys.label(Action::Down),
            keys.label(Action::Fold)
        ))
    }

    pub fn leave_to_the_strategy(&mut self) {
        self.quiz = None;
        self.timeline.change_request(|request| {
            request.marks_every_redex = false;
            request.hides_next = false;
        });
    }

    /// Nothing is reduced yet, so this gives the reason: at best, that the user has still to pick.
    pub fn start_quiz(&mut self) -> Refusal {
        if !self.timeline.strategy().is_open_to_hand {
            return Refusal::Strategy;
        }
        self.quiz = Some(Score::default());
        self.deselect();
        self.timeline.change_request(|request| {
            request.marks_every_redex = true;
            request.hides_next = true;
        });
        Refusal::NothingSelected
    }

    /// Moves the selection among the redexes. With none selected it starts at the strategy's own,
    /// or in a quiz at the first.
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
            None if self.quiz.is_some() && by > 0 => -1,
            None if self.quiz.is_some() => 0,
            None => redexes
                .iter()
                .position(|&(id, _)| outline[id].marks.is_next())
                .unwrap_or(0) as i64,
        };
        let to = (from + by).rem_euclid(redexes.len().max(1) as i64);
        let target = redexes.get(to as usize);
        self.select(target.map(|&(id, _)| outline[id].key));
    }

    /// Marks every redex, and contracts the selected one. In a quiz that must be the strategy's.
    pub fn reduce_by_hand(&mut self) -> Result<(), Refusal> {
        if !self.timeline.strategy().is_open_to_hand {
            return Err(Refusal::Strategy);
        }
        let was_by_hand = self.is_by_hand();
        self.timeline
            .change_request(|request| request.marks_every_redex = true);
        let now = self.timeline.now();
        let outline = now.scene.outline.as_ref().ok_or(Refusal::Strategy)?;
        let redexes = outline.redexes();
        if redexes.is_empty() {
            return Err(Refusal::NoRedex);
        }
        let selected = redexes
            .iter()
            .find(|&&(id, _)| Some(outline[id].key) == self.selected);
        let Some((picked, route)) = selected else {
            let refusal = if was_by_hand && self.selected.is_some() {
                Refusal::NotARedex
            } else {
                Refusal::NothingSelected
            };
            if self.quiz.is_none() {
                self.select_redex(0);
            }
            return Err(refusal);
        };
        if self.quiz.is_some() {
            self.answer_quiz(outline, *picked, now.step);
            return Ok(());
        }
        let pick = Intervention::Pick {
            above: outline.above,
            route: route.clone(),
        };
        if self.timeline.intervene(pick) {
            Ok(())
        } else {
            Err(Refusal::NoRedex)
        }
    }

    /// A right answer takes the step. A wrong one stays at `step`, and is told why it is wrong.
    fn answer_quiz(&mut self, outline: &Outline, picked: PartId, step: u64) {
        let is_right = outline[picked].marks.is_next();
        if let Some(score) = &mut self.quiz {
            score.asked += 1;
            if is_right {
                score.right += 1;
            }
        }
        let strategy = self.timeline.strategy();
        let remark = if is_right {
            self.timeline.seek(step + 1);
            let sentence = self.timeline.now().sentence().with_backticks();
            format!("Right. {}", Text::requote(&sentence))
        } else {
            self.timeline.seek(step);
            format!("No: {}", why_not(outline, picked, strategy))
        };
        self.remark = Some(Text::prose(&remark));
    }
}
