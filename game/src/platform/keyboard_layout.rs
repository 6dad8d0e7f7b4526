//! Queries the system's keyboard layout for the character on each key. Where that is impossible, as on macOS and under
//! Wayland without XWayland, each key's label is learnt when the key is first pressed.

use winit::keyboard::KeyCode;

/// Returns the character that each of these keys produces without modifiers.
#[cfg(all(unix, not(target_vendor = "apple")))]
pub fn characters_of(codes: &[KeyCode]) -> Option<Vec<Option<char>>> {
    use winit::platform::scancode::PhysicalKeyExtScancode;
    use x11rb::connection::Connection;
    use x11rb::protocol::xproto::ConnectionExt;

    /// An X11 key code is the kernel's key code plus this offset.
    const OFFSET: u32 = 8;
    /// The bit position of the active layout (the XKB group) in the pointer's state mask. The first two layouts each
    /// have two keysyms in a key's list.
    const GROUP_SHIFT: u16 = 13;
    let (connection, screen) = x11rb::connect(None).ok()?;
    let setup = connection.setup();
    let count = setup.max_keycode - setup.min_keycode + 1;
    let mapping = connection.get_keyboard_mapping(setup.min_keycode, count).ok()?.reply().ok()?;
    let pointer = connection.query_pointer(setup.roots.get(screen)?.root).ok()?.reply().ok()?;
    let column = if u16::from(pointer.mask) >> GROUP_SHIFT & 3 == 1 { 2 } else { 0 };
    let character_of = |code: &KeyCode| {
        let row = (code.to_scancode()? + OFFSET).checked_sub(setup.min_keycode.into())?;
        xkeysym::Keysym::new(*mapping.keysyms.get(row as usize * usize::from(mapping.keysyms_per_keycode) + column)?)
            .key_char()
    };
    Some(codes.iter().map(character_of).collect())
}

/// Returns the character that each of these keys produces without modifiers. Call it on the window's thread, since each
/// thread has its own layout.
#[cfg(windows)]
pub fn characters_of(codes: &[KeyCode]) -> Option<Vec<Option<char>>> {
    use windows_sys::Win32::UI::Input::KeyboardAndMouse::{MAPVK_VK_TO_CHAR, MAPVK_VSC_TO_VK, MapVirtualKeyW};
    use winit::platform::scancode::PhysicalKeyExtScancode;

    /// Masks out the high bit that marks a dead key.
    const CHARACTER_BITS: u32 = 0xffff;
    let character_of = |code: &KeyCode| {
        let scancode = code.to_scancode()?;
        // SAFETY: `MapVirtualKeyW` accepts any code, and returns 0 for one that it does not know.
        let character = unsafe { MapVirtualKeyW(MapVirtualKeyW(scancode, MAPVK_VSC_TO_VK), MAPVK_VK_TO_CHAR) };
        char::from_u32(character & CHARACTER_BITS).filter(|character| *character != '\0')
    };
    Some(codes.iter().map(character_of).collect())
}

#[cfg(target_vendor = "apple")]
pub fn characters_of(_: &[KeyCode]) -> Option<Vec<Option<char>>> {
    None
}
