//! Asks X11 whether a window is mapped. Window managers unmap the windows of other workspaces, and winit does not
//! pass that on.

use winit::raw_window_handle::RawWindowHandle;
use x11rb::protocol::xproto::{ConnectionExt, MapState};
use x11rb::rust_connection::RustConnection;

pub struct MapStateQuery {
    connection: RustConnection,
    window: u32,
}

impl MapStateQuery {
    /// Opens a connection for querying the window. Returns `None` if it is not an X11 window, or if the connection
    /// fails.
    pub fn of(handle: RawWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(handle) = handle else { return None };
        let (connection, _screen) = x11rb::connect(None).ok()?;
        Some(Self { connection, window: handle.window as u32 })
    }

    pub fn is_unmapped(&self) -> bool {
        let reply = self.connection.get_window_attributes(self.window).ok().and_then(|cookie| cookie.reply().ok());
        reply.is_some_and(|attributes| attributes.map_state != MapState::VIEWABLE)
    }
}
