//! Everything a key can do. The keys, the help and the footer are all made from this table.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionGroup {
    Stepping,
    Strategies,
    Looking,
    General,
}

impl ActionGroup {
    pub const ALL: [ActionGroup; 4] = [
        ActionGroup::Stepping,
        ActionGroup::Strategies,
        ActionGroup::Looking,
        ActionGroup::General,
    ];

    pub fn title(self) -> &'static str {
        match self {
            ActionGroup::Stepping => "Stepping",
            ActionGroup::Strategies => "Strategies",
            ActionGroup::Looking => "Looking",
            ActionGroup::General => "General",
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
    Step "step" Stepping "step" "step; 25 first takes 25",
    Back "back" Stepping "back" "step back",
    Start "start" Stepping "start" "back to the start",
    End "end" Stepping "finish" "run to the end",
    Play "play" Stepping "play" "play or pause",
    Faster "faster" Stepping "faster" "play faster",
    Slower "slower" Stepping "slower" "play slower",
    Prelude "prelude" Stepping "prelude" "step over the prelude",
    MachineSteps "machine_steps" Stepping "machine" "calculation or machine",
    Over "over" Stepping "over" "step over the redex",
    NextSwap "next_swap" Stepping "next swap" "run to the next swap",
    Breakpoint "breakpoint" Stepping "break" "breakpoints",
    Quiz "quiz" Strategies "quiz" "quiz: find the redex",
    Reduce "reduce" Stepping "reduce" "pick a redex by hand",
    Cancel "cancel" Stepping "cancel" "interrupt, or deselect",
    Order "order" Strategies "order" "normal or applicative",
    Strategy "strategy" Strategies "strategy" "pick a strategy",
    Infer "infer" Strategies "infer" "step type inference",
    Stage "stage" Strategies "stage" "step a translation",
    Compare "compare" Strategies "compare" "compare, on or off",
    AddPane "add_pane" Strategies "add" "compare with one more",
    ClosePane "close_pane" Strategies "close" "close a compared pane",
    Together "together" Strategies "alone" "step together or alone",
    Swap "swap" Strategies "swap" "swap the heaps now",
    Collector "collector" Strategies "collector" "when to swap; trimming",
    View "view" Looking "view" "change the pane's view",
    NextPane "next_pane" Looking "pane" "next pane",
    PreviousPane "previous_pane" Looking "pane" "previous pane",
    Up "up" Looking "up" "select or scroll up",
    Down "down" Looking "select" "select or scroll down",
    PageUp "page_up" Looking "page up" "a page up",
    PageDown "page_down" Looking "page down" "a page down",
    Fold "fold" Looking "open" "open, fold or follow",
    Types "types" Looking "types" "show types",
    Zoom "zoom" Looking "zoom" "zoom the pane",
    Detail "detail" Looking "detail" "@ nodes or whole calls",
    Binders "binders" Looking "binders" "distinct names, indices",
    Encodings "encodings" Looking "numerals" "numerals as numbers",
    Edit "edit" General "edit" "edit the program",
    EditOutside "edit_outside" General "$EDITOR" "edit it in $EDITOR",
    Save "save" General "save" "save it",
    Expression "expression" General "expression" "step another expression",
    Copy "copy" General "copy" "copy the term or node",
    Palette "palette" General "commands" "all commands; export",
    NextExpression "next_expression" General "next expression" "next expression",
    PreviousExpression "previous_expression" General "previous" "previous expression",
    Samples "samples" General "samples" "the sample gallery",
    Help "help" General "help" "this help",
    Suspend "suspend" General "suspend" "suspend",
    Quit "quit" General "quit" "quit",
}
