//! Answering a run's questions: from standard input, with standard error, and from files.

use std::time::Instant;

use super::console::{Console, stopped};
use super::standard_input::StandardInput;
use crate::machine::values::{Aside, Channel};
use crate::machine::{End, Limits, Rule, Run};
use crate::program_files;
use crate::term::journal::{self, OutsideReply, OutsideRequest, Question, Surroundings};
use crate::term::{Prim, budget};

/// How much more of the output is looked at for a prompt.
const PROMPTS_AT_A_TIME: usize = 1 << 16;

pub struct Outside {
    surroundings: Surroundings,
    input: StandardInput,
    /// How many lines have been traced. A machine that takes over goes past those again.
    traced: u64,
    /// How many bytes of the output have been shown as prompts.
    prompted: usize,
}

impl Outside {
    pub fn new(surroundings: Surroundings) -> Outside {
        Outside {
            surroundings,
            input: StandardInput::default(),
            traced: 0,
            prompted: 0,
        }
    }

    /// For each expression. It reads on where the one before stopped.
    pub fn begin(&mut self) {
        journal::begin(self.surroundings.clone());
        self.traced = 0;
        self.prompted = 0;
    }

    /// Whether someone may be waiting to see the output before this is answered.
    pub fn needs_output(&self, question: &Question) -> bool {
        match question {
            Question::Line(_) => !self.input.is_ready(),
            Question::Request(_, request) => matches!(request, OutsideRequest::WriteError(_)),
        }
    }

    /// Writes the answer in the journal, or gives the limit that came first.
    pub fn answer(&mut self, console: &mut Console, question: &Question) -> Result<(), End> {
        match question {
            Question::Line(_) => {
                while !journal::has_answer(question) {
                    if !self.input.is_ready() {
                        // If the output is closed, the next write will say so.
                        _ = console.flush();
                    }
                    journal::add_line(self.input.next_line()?);
                    if let Some(spent) = budget::look(0) {
                        return Err(spent.into());
                    }
                }
            }
            Question::Request(number, OutsideRequest::WriteError(text)) => {
                console.error_output(text);
                journal::add_reply(*number, OutsideReply::Done(String::new()));
            }
            Question::Request(number, OutsideRequest::File(request)) => {
                journal::add_reply(*number, program_files::carry_out(request));
            }
        }
        budget::look(0).map_or(Ok(()), |spent| Err(spent.into()))
    }

    /// Writes the run's traced line of this number, from 1, unless that has been done.
    pub fn trace(&mut self, console: &mut Console, number: u64, line: &str) {
        if number > self.traced {
            self.traced = number;
            console.error_output(line);
        }
    }

    /// The same for the step that a machine has just taken, if it traced a line.
    pub fn pass_on_trace(&mut self, console: &mut Console, run: &Run) {
        if let Some(Aside {
            channel: Channel::Trace,
            text,
        }) = run.aside()
        {
            self.trace(console, run.tally.times(Rule::BuiltIn(Prim::Trace)), text);
        }
    }

    /// Where standard output is for something else, whoever types the input is shown the program's
    /// prompts on standard error. `output` gives about so many bytes of what it has printed.
    pub fn prompt(
        &mut self,
        console: &mut Console,
        question: &Question,
        output: impl FnOnce(usize) -> String,
    ) {
        if matches!(question, Question::Line(_)) && self.input.is_terminal() {
            let output = output(self.prompted + PROMPTS_AT_A_TIME);
            console.error_output(output.get(self.prompted..).unwrap_or_default());
            self.prompted = self.prompted.max(output.len());
        }
    }

    /// A run has stopped at `end`. If it only waits, it is answered and resumed, and has no end.
    pub fn attend(&mut self, console: &mut Console, run: &mut Run, end: End) -> Option<End> {
        let Some(question) = &end.question else {
            return Some(end);
        };
        if let Err(limit) = self.answer(console, question) {
            return Some(budget::spent().map_or(limit, |spent| stopped(spent, run.steps, "step")));
        }
        run.resume();
        None
    }

    /// The same for a command that does not print the program's output.
    pub fn attend_with_prompts(
        &mut self,
        console: &mut Console,
        run: &mut Run,
        end: End,
    ) -> Option<End> {
        if let Some(question) = &end.question
            && run.machine().prints()
        {
            self.prompt(console, question, |most| run.machine().output_so_far(most));
        }
        self.attend(console, run, end)
    }

    /// [`Run::stop`] for such a command, before each step. The budget keeps the time, since it
    /// knows how much went on waiting.
    pub fn stop(&mut self, console: &mut Console, run: &mut Run, limits: &Limits) -> Option<End> {
        self.pass_on_trace(console, run);
        loop {
            let end = run.stop(limits, Instant::now())?;
            if let Some(end) = self.attend_with_prompts(console, run, end) {
                return Some(end);
            }
        }
    }
}
