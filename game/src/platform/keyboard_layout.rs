//! Asks the system what is printed on the keys. Where it cannot be asked, as on macOS and under Wayland without
//! XWayland, each key's label is learnt when it is first pressed.

use winit::keyboard::KeyCode;

/// The letter or sign that each of these keys gives on its own.
#[cfg(all(unix, not(target_vendor = "apple")))]
pub fn signs_on(codes: &[KeyCode]) -> Option<Vec<Option<char>>> {
    use winit::platform::scancode::PhysicalKeyExtScancode;
    use x11rb::connection::Connection;
    use x11rb::protocol::xproto::ConnectionExt;

    /// X11's key codes are the kernel's plus this.
    const OFFSET: u32 = 8;
    /// Where a pointer's state has the layout in use. The first two layouts each have two symbols in a key's list.
    const GROUP_SHIFT: u16 = 13;
    let (connection, screen) = x11rb::connect(None).ok()?;
    let setup = connection.setup();
    let count = setup.max_keycode - setup.min_keycode + 1;
    let mapping = connection.get_keyboard_mapping(setup.min_keycode, count).ok()?.reply().ok()?;
    let pointer = connection.query_pointer(setup.roots.get(screen)?.root).ok()?.reply().ok()?;
    let column = if u16::from(pointer.mask) >> GROUP_SHIFT & 3 == 1 { 2 } else { 0 };
    let sign_on = |code: &KeyCode| {
        let row = (code.to_scancode()? + OFFSET).checked_sub(setup.min_keycode.into())?;
        xkeysym::Keysym::new(*mapping.keysyms.get(row as usize * usize::from(mapping.keysyms_per_keycode) + column)?)
            .key_char()
    };
    Some(codes.iter().map(sign_on).collect())
}

/// The letter or sign that each of these keys gives on its own. Call it on the window's thread, whose layout counts.
#[cfg(windows)]
pub fn signs_on(codes: &[KeyCode]) -> Option<Vec<Option<char>>> {
    use windows_sys::Win32::UI::Input::KeyboardAndMouse::{MAPVK_VK_TO_CHAR, MAPVK_VSC_TO_VK, MapVirtualKeyW};
    use winit::platform::scancode::PhysicalKeyExtScancode;

    /// A dead key has a bit above these set.
    const SIGN_BITS: u32 = 0xffff;
    let sign_on = |code: &KeyCode| {
        let scancode = code.to_scancode()?;
        // SAFETY: it takes any numbers, and gives 0 for those that it does not know.
        let sign = unsafe { MapVirtualKeyW(MapVirtualKeyW(scancode, MAPVK_VSC_TO_VK), MAPVK_VK_TO_CHAR) };
        char::from_u32(sign & SIGN_BITS).filter(|sign| *sign != '\0')
    };
    Some(codes.iter().map(sign_on).collect())
}

#[cfg(target_vendor = "apple")]
pub fn signs_on(_: &[KeyCode]) -> Option<Vec<Option<char>>> {
    None
}
