//! Going on from the last step must give what developing the whole term gives.

use proptest::prelude::*;

use super::{Development, Parallel, is_taken_alone};
use crate::machine::Machine;
use crate::term::Entry;
use crate::testing::{DECLARATIONS, program, rich_term, seeded};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_step_below_the_quiet_path_is_a_step_of_the_whole_term(text in rich_term()) {
        let program = program(&format!("{DECLARATIONS}{text}"));
        let entry = &program.entries[0];
        let mut machine = Parallel::new(&program, entry);
        for _ in 0..30 {
            let term = machine.normal.root().unshared();
            let mut afresh = Parallel::new(&program, &Entry { term, ..*entry });
            let rule = machine.step().map(|event| event.rule);
            let Some(next) = afresh.normal.foreseen() else {
                prop_assert_eq!(rule, None);
                break;
            };
            prop_assert_eq!(rule, Some(next.rule));
            let whole = afresh.normal.root();
            let (developed, count) = Development::new(&program, &whole).term(&whole);
            if count > 1 && !is_taken_alone(next.rule) {
                afresh.normal.replace(0, developed);
            } else {
                afresh.normal.step();
            }
            prop_assert_eq!(machine.fingerprint(), afresh.fingerprint());
            if machine.size() > 2000 {
                break;
            }
        }
    }
}
