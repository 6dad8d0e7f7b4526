//! Owns objects of the rendering server, which Godot does not free by itself.

use godot::classes::RenderingServer;
use godot::prelude::*;

pub struct Owned(pub Rid);

impl Drop for Owned {
    fn drop(&mut self) {
        RenderingServer::singleton().free_rid(self.0);
    }
}
