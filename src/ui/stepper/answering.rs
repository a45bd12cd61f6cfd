//! Answering what the runs ask of the outside. All lanes share one journal, so a line is typed and
//! a file written once for all of them.

use super::Stepper;
use crate::program_files;
use crate::term::journal::{self, OutsideReply, OutsideRequest, Question};

impl Stepper {
    fn due_questions(&self) -> impl Iterator<Item = &Question> {
        self.lanes
            .iter()
            .filter_map(|lane| lane.timeline.due_question())
    }

    pub fn wants_a_line(&self) -> bool {
        self.due_questions()
            .any(|question| matches!(question, Question::Line(_)))
    }

    /// A line without a line break ends the input. The move that waited goes on, and if none did,
    /// the step is taken that reads the line.
    pub fn give_line(&mut self, line: String) {
        let has_move = self.lanes.iter().any(|lane| lane.timeline.is_suspended());
        journal::add_line(line);
        self.resume_lanes();
        if !has_move {
            self.forward(1);
        }
    }

    pub fn put_line_off(&mut self) {
        self.beat = None;
        for lane in &mut self.lanes {
            lane.timeline.put_question_off();
        }
    }

    /// Carries out a request that a move waits for, and says whether there was one.
    pub(super) fn carry_out_a_request(&mut self) -> bool {
        let due = self.due_questions().find_map(|question| match question {
            Question::Request(number, request) => Some((*number, request)),
            Question::Line(_) => None,
        });
        let Some((number, request)) = due else {
            return false;
        };
        let reply = match request {
            OutsideRequest::File(request) => program_files::carry_out(request),
            // The pane of output shows it, from the step that writes it on.
            OutsideRequest::WriteError(_) => OutsideReply::Done(String::new()),
        };
        journal::add_reply(number, reply);
        self.resume_lanes();
        true
    }

    fn resume_lanes(&mut self) {
        for lane in &mut self.lanes {
            lane.timeline.resume();
        }
    }
}
