//! Everything a key can do. The keys, the help and the footer are all made from this table.

/// A heading of the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionGroup {
    Stepping,
    Looking,
    Trying,
    General,
    Running,
    Comparing,
    Machines,
    Display,
    Files,
}

impl ActionGroup {
    /// What the first ten minutes call for. These make the first page of the help.
    pub const FIRST: [ActionGroup; 4] = [
        ActionGroup::Stepping,
        ActionGroup::Trying,
        ActionGroup::Looking,
        ActionGroup::General,
    ];

    pub const LATER: [ActionGroup; 5] = [
        ActionGroup::Running,
        ActionGroup::Display,
        ActionGroup::Comparing,
        ActionGroup::Machines,
        ActionGroup::Files,
    ];

    pub fn title(self) -> &'static str {
        match self {
            ActionGroup::Stepping => "Stepping",
            ActionGroup::Looking => "Looking",
            ActionGroup::Trying => "Trying something else",
            ActionGroup::General => "Getting around",
            ActionGroup::Running => "More ways to step",
            ActionGroup::Comparing => "Comparing",
            ActionGroup::Machines => "Types, stages and heaps",
            ActionGroup::Display => "More ways to look",
            ActionGroup::Files => "The program",
        }
    }
}

pub struct Description {
    /// What `config.toml` calls it.
    pub name: &'static str,
    pub group: ActionGroup,
    /// A word for the footer.
    pub brief: &'static str,
    pub help: &'static str,
}

macro_rules! actions {
    ($($action:ident $name:literal $group:ident $brief:literal $help:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Action {
            $($action,)*
        }

        impl Action {
            pub const ALL: &[Action] = &[$(Action::$action,)*];

            pub fn description(self) -> Description {
                match self {
                    $(Action::$action => Description {
                        name: $name,
                        group: ActionGroup::$group,
                        brief: $brief,
                        help: $help,
                    },)*
                }
            }
        }
    };
}

// A row is an action, and then the fields of its `Description` in order.
actions! {
    Step "step" Stepping "step" "take a step",
    Back "back" Stepping "back" "step back",
    Start "start" Stepping "start" "back to the start",
    End "end" Stepping "finish" "run to the end",
    Play "play" Stepping "play" "play or pause",
    Faster "faster" Running "faster" "play faster",
    Slower "slower" Running "slower" "play slower",
    Prelude "prelude" Running "prelude" "step over the prelude",
    MachineSteps "machine_steps" Stepping "machine" "calculation or machine",
    Over "over" Running "over" "step over the redex",
    NextSwap "next_swap" Machines "next swap" "run to the next swap",
    Breakpoint "breakpoint" Running "break" "breakpoints",
    Quiz "quiz" Running "quiz" "quiz: find the redex",
    Reduce "reduce" Running "reduce" "pick a redex by hand",
    Cancel "cancel" General "cancel" "interrupt, or deselect",
    Order "order" Trying "order" "normal/applicative order",
    Strategy "strategy" Trying "strategy" "pick a strategy",
    Infer "infer" Machines "infer" "step type inference",
    Stage "stage" Machines "stage" "step a translation",
    Compare "compare" Trying "compare" "compare, on or off",
    AddPane "add_pane" Comparing "add" "compare with one more",
    ClosePane "close_pane" Comparing "close" "close a compared pane",
    Together "together" Comparing "alone" "step together or alone",
    Swap "swap" Machines "swap" "swap the heaps now",
    Collector "collector" Machines "collector" "when to swap; trimming",
    View "view" Looking "view" "change the pane's view",
    NextPane "next_pane" Looking "pane" "next pane",
    PreviousPane "previous_pane" Display "pane" "previous pane",
    Up "up" Looking "up" "select or scroll up",
    Down "down" Looking "select" "select or scroll down",
    PageUp "page_up" Display "page up" "a page up",
    PageDown "page_down" Display "page down" "a page down",
    Fold "fold" Looking "open" "open, fold or follow",
    Types "types" Machines "types" "show types",
    Zoom "zoom" Looking "zoom" "zoom the pane",
    Detail "detail" Display "detail" "@ nodes or whole calls",
    Binders "binders" Display "binders" "distinct names, indices",
    Encodings "encodings" Display "numerals" "numerals as numbers",
    Edit "edit" Trying "edit" "edit the program",
    EditOutside "edit_outside" Files "$EDITOR" "edit it in $EDITOR",
    Save "save" Files "save" "save it",
    Expression "expression" Trying "expression" "step another expression",
    Copy "copy" Files "copy" "copy the term or node",
    Palette "palette" General "commands" "all commands; export",
    NextExpression "next_expression" Files "next expression" "next expression",
    PreviousExpression "previous_expression" Files "previous" "previous expression",
    Samples "samples" General "samples" "lessons and samples",
    Help "help" General "help" "this help",
    Suspend "suspend" Files "suspend" "suspend",
    Quit "quit" General "quit" "quit",
}
