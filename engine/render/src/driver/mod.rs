//! Finds out what the graphics driver offers, and how it is best used.

mod faults;
mod gpu_class;
mod limits;

pub use faults::{Faults, ResetQuery};
pub use gpu_class::GpuClass;
pub use limits::Limits;

use glow::HasContext;

pub struct Driver {
    /// The driver's name for the device.
    pub name: String,
    pub class: GpuClass,
    pub limits: Limits,
    pub buffer_writes: BufferWrites,
    /// Whether the driver can say, without waiting, if a program has finished linking.
    pub reports_link_progress: bool,
    /// Whether shaders may be compiled in a second context. Apple's drivers and nouveau are known to crash then.
    pub shares_contexts_safely: bool,
}

impl Driver {
    pub fn query(gl: &glow::Context) -> Self {
        // SAFETY: see the note in `lib.rs`.
        let [vendor, name] = [glow::VENDOR, glow::RENDERER].map(|what| unsafe { gl.get_parameter_string(what) });
        let has = |extension: &str| gl.supported_extensions().contains(extension);
        let is_nouveau = vendor == "nouveau" || (vendor == "Mesa" && name.starts_with("NV"));
        let mut limits = Limits::query(gl);
        if name == "softpipe" {
            // Its texture cache addresses only 512 KiB of a buffer, which is half of the texels that it promises.
            limits.buffer_texels /= 2;
        }
        let class = GpuClass::of(&name);
        if class == GpuClass::Software {
            // It clears new storage on the calling thread, which takes over a millisecond for each MiB in page faults.
            limits.quick_bytes = 4 << 20;
        }
        Self {
            class,
            limits,
            buffer_writes: BufferWrites::suited_to(&vendor, &name),
            reports_link_progress: has("GL_KHR_parallel_shader_compile") || has("GL_ARB_parallel_shader_compile"),
            shares_contexts_safely: !cfg!(target_vendor = "apple") && !is_nouveau,
            name,
        }
    }

    pub fn is_software(&self) -> bool {
        self.class == GpuClass::Software
    }
}

/// How data is written to a range of a buffer that no frame in flight reads.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BufferWrites {
    /// Through an unsynchronised mapping. Apple's drivers need it: their `glBufferSubData` waits for the GPU if it
    /// reads any part of the buffer.
    Mapped,
    /// With `glBufferSubData`. Drivers that run on a thread of their own need it: a mapping returns a pointer, and so
    /// waits until that thread has caught up.
    Copied,
}

impl BufferWrites {
    fn suited_to(vendor: &str, name: &str) -> Self {
        let is_threaded = vendor.starts_with("NVIDIA") || name.contains("radeonsi") || name.starts_with("zink");
        if is_threaded { Self::Copied } else { Self::Mapped }
    }

    /// Writes `parts`, one after the other, to the bound buffer. No frame in flight may read this range.
    pub fn write(self, gl: &glow::Context, target: u32, mut offset: usize, parts: &[&[u8]]) {
        if self == Self::Copied {
            for part in parts.iter().filter(|part| !part.is_empty()) {
                // SAFETY: see the note in `lib.rs`.
                unsafe { gl.buffer_sub_data_u8_slice(target, offset as i32, part) };
                offset += part.len();
            }
            return;
        }
        let length: usize = parts.iter().map(|part| part.len()).sum();
        let access = glow::MAP_WRITE_BIT | glow::MAP_INVALIDATE_RANGE_BIT | glow::MAP_UNSYNCHRONIZED_BIT;
        // SAFETY: see the note in `lib.rs`. The mapping is as long as all parts, and is not used once it is unmapped.
        // It is null if the driver is out of memory, which `Faults` then reports.
        unsafe {
            let mut mapped = gl.map_buffer_range(target, offset as i32, length as i32, access);
            if mapped.is_null() {
                return;
            }
            for part in parts {
                mapped.copy_from_nonoverlapping(part.as_ptr(), part.len());
                mapped = mapped.add(part.len());
            }
            gl.unmap_buffer(target);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::BufferWrites::{self, Copied, Mapped};

    #[test]
    fn threaded_drivers_get_copies_and_the_others_mappings() {
        let drivers = [
            ("NVIDIA Corporation", "NVIDIA GeForce RTX 3060/PCIe/SSE2", Copied),
            ("AMD", "AMD Radeon 780M (radeonsi, phoenix, LLVM 19.1.7)", Copied),
            ("Apple", "Apple M2", Mapped),
            ("Intel", "Mesa Intel(R) Iris(R) Xe Graphics (TGL GT2)", Mapped),
        ];
        for (vendor, name, expected) in drivers {
            assert_eq!(BufferWrites::suited_to(vendor, name), expected, "{name}");
        }
    }
}
