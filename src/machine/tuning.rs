//! The settings that some machines have.

use std::fmt;
use std::num::NonZeroU64;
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    pub schedule: Schedule,
    pub seed: u64,
    /// Whether a closure keeps only the variables that its expression uses.
    pub trims: bool,
    /// Whether the collector has a thread of its own. The steps are the same either way.
    pub is_concurrent: bool,
    pub typing: Settings,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            schedule: Schedule::Auto,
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
        if !self.trims {
            f.write_str(" --no-trim")?;
        }
        Ok(())
    }
}
