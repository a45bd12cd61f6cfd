//! The settings that some machines have.

use std::fmt;
use std::num::{NonZeroU64, NonZeroUsize};
use std::str::FromStr;

use crate::types::Settings;

/// When the heaps are swapped.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Schedule {
    /// When enough cells have been made to pay for it.
    #[default]
    Auto,
    Off,
    /// After this many steps of evaluation.
    Every(NonZeroU64),
    /// After each step of evaluation, with this probability.
    Chance(f64),
}

/// How fast the mark spreads after a swap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MarkRate {
    /// All of it in one step of the collector.
    #[default]
    AtOnce,
    /// By this many cells at each step of evaluation.
    Cells(NonZeroUsize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    pub schedule: Schedule,
    pub mark_rate: MarkRate,
    /// The rate that applies when none is asked for, and so goes without saying.
    pub usual_mark_rate: MarkRate,
    pub seed: u64,
    /// Whether code keeps alive only the variables and constants that it can use.
    pub trims: bool,
    /// Whether the collector has a thread of its own. The steps are the same either way.
    pub is_concurrent: bool,
    pub typing: Settings,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            schedule: Schedule::Auto,
            mark_rate: MarkRate::AtOnce,
            usual_mark_rate: MarkRate::AtOnce,
            seed: 0,
            trims: true,
            is_concurrent: false,
            typing: Settings::default(),
        }
    }
}

impl Schedule {
    pub fn summary(self) -> String {
        match self {
            Schedule::Auto => "swap when enough cells have been made".into(),
            Schedule::Off => "never swap, so nothing is freed".into(),
            Schedule::Every(NonZeroU64::MIN) => "swap after every step of evaluation".into(),
            Schedule::Every(steps) => format!("swap after every {steps} steps of evaluation"),
            Schedule::Chance(_) => "swap at random".into(),
        }
    }
}

impl FromStr for Schedule {
    type Err = &'static str;

    fn from_str(written: &str) -> Result<Schedule, &'static str> {
        match (written, written.split_once(':')) {
            ("auto", _) => Ok(Schedule::Auto),
            ("off", _) => Ok(Schedule::Off),
            (_, Some(("every", steps))) => steps
                .parse()
                .map(Schedule::Every)
                .map_err(|_| "every:N needs a number of steps from 1"),
            (_, Some(("chance", p))) => p
                .parse()
                .ok()
                .filter(|p| (0.0..=1.0).contains(p))
                .map(Schedule::Chance)
                .ok_or("chance:P needs a number from 0 to 1"),
            _ => Err("expected auto, off, every:N or chance:P"),
        }
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Schedule::Auto => f.write_str("auto"),
            Schedule::Off => f.write_str("off"),
            Schedule::Every(steps) => write!(f, "every:{steps}"),
            Schedule::Chance(p) => write!(f, "chance:{p}"),
        }
    }
}

impl MarkRate {
    /// The stepper's. A mark has only the cells that there were at the swap to visit, so even at this
    /// rate it ends.
    pub const SLOWEST: MarkRate = MarkRate::Cells(NonZeroUsize::MIN);

    pub fn summary(self) -> String {
        match self {
            MarkRate::AtOnce => "mark every cell in one step".into(),
            MarkRate::SLOWEST => "mark one cell at each step of evaluation".into(),
            MarkRate::Cells(cells) => format!("mark {cells} cells at each step of evaluation"),
        }
    }
}

impl FromStr for MarkRate {
    type Err = &'static str;

    fn from_str(written: &str) -> Result<MarkRate, &'static str> {
        match written {
            "all" => Ok(MarkRate::AtOnce),
            cells => cells
                .parse()
                .map(MarkRate::Cells)
                .map_err(|_| "expected a number of cells from 1, or all"),
        }
    }
}

impl fmt::Display for MarkRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            MarkRate::AtOnce => f.write_str("all"),
            MarkRate::Cells(cells) => write!(f, "{cells}"),
        }
    }
}

/// What differs from the default, each part after a space, as flags would say it.
impl fmt::Display for Tuning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.schedule {
            Schedule::Auto => {}
            Schedule::Chance(_) if self.seed > 0 => {
                write!(f, " --gc {} --seed {}", self.schedule, self.seed)?
            }
            other => write!(f, " --gc {other}")?,
        }
        if self.mark_rate != self.usual_mark_rate {
            write!(f, " --mark-rate {}", self.mark_rate)?;
        }
        if !self.trims {
            f.write_str(" --no-trim")?;
        }
        Ok(())
    }
}
