//! What a gamepad can do, whatever its make.

/// Those of the face are named by where they lie.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Button {
    South,
    East,
    West,
    North,
    LeftBumper,
    RightBumper,
    LeftTrigger,
    RightTrigger,
    LeftStick,
    RightStick,
    Select,
    Start,
    Up,
    Down,
    Left,
    Right,
}

impl Button {
    /// As an Xbox controller has it.
    pub fn label(self) -> &'static str {
        let labels = [
            "A",
            "B",
            "X",
            "Y",
            "LB",
            "RB",
            "LT",
            "RT",
            "L3",
            "R3",
            "View",
            "Menu",
            "Pad up",
            "Pad down",
            "Pad left",
            "Pad right",
        ];
        labels[self as usize]
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Change {
    /// With its name.
    Plugged(String),
    Unplugged,
    Button(Button, bool),
    /// The left or the right stick, its axis to the right or forward, and a value from -1 to 1.
    Stick {
        stick: usize,
        axis: usize,
        value: f32,
    },
}
