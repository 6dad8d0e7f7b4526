//! Defines gamepad buttons and events, independently of the vendor and the operating system.

/// A gamepad button. The four face buttons are named by their position.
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
    /// The button's name on an Xbox controller.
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
pub enum GamepadEvent {
    /// A gamepad with this name has been connected.
    Connected(String),
    Disconnected,
    /// A button has been pressed (`true`) or released (`false`).
    Button(Button, bool),
    /// A stick has moved. `stick` is 0 for the left one and 1 for the right, `axis` is 0 for rightward and 1 for
    /// forward, and `value` ranges from -1 to 1.
    Stick {
        stick: usize,
        axis: usize,
        value: f32,
    },
}
