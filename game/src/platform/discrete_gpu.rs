//! Requests the faster GPU on a laptop that has two. On every system, a choice that the user has made takes precedence.
//!
//! macOS needs no request: it switches GPU for any OpenGL program that does not opt out in an `Info.plist`.

use std::path::Path;

/// NVIDIA's driver for Windows looks for this export. `build.rs` exports it.
#[cfg(windows)]
#[used]
#[unsafe(export_name = "NvOptimusEnablement")]
static NVIDIA_REQUEST: u32 = 1;

/// AMD's driver for Windows looks for this export.
#[cfg(windows)]
#[used]
#[unsafe(export_name = "AmdPowerXpressRequestHighPerformance")]
static AMD_REQUEST: u32 = 1;

/// The environment variables that select a GPU on Linux: one for Mesa, and two for NVIDIA's proprietary driver.
const MESA_CHOICE: &str = "DRI_PRIME";
const NVIDIA_OFFLOAD: &str = "__NV_PRIME_RENDER_OFFLOAD";
const GLX_VENDOR: &str = "__GLX_VENDOR_LIBRARY_NAME";

/// SMBIOS chassis types: portable, laptop, notebook, sub-notebook, tablet, convertible and detachable.
const LAPTOPS: [&str; 7] = ["8", "9", "10", "14", "30", "31", "32"];
/// The PCI address of Intel's integrated GPU.
const INTEL_INTEGRATED: &str = "0000:00:02.0";
/// The PCI class of display controllers.
const DISPLAY_CLASS: &str = "0x03";

/// Whether a GPU has been picked through the environment, by the user or by [`request`].
pub fn is_chosen() -> bool {
    [MESA_CHOICE, NVIDIA_OFFLOAD, GLX_VENDOR].iter().any(|name| std::env::var_os(name).is_some())
}

/// On a Linux laptop, sets the environment variables that select the faster GPU, unless one is already chosen.
///
/// # Safety
/// No other thread may exist yet.
pub unsafe fn request() {
    if cfg!(target_os = "linux") && !is_chosen() {
        for (name, value) in offload_variables(Path::new("/sys")) {
            // SAFETY: nothing else reads the environment.
            unsafe { std::env::set_var(name, value) };
        }
    }
}

struct Gpu {
    address: String,
    driver: String,
    /// Whether this is the boot display device, which is the GPU that programs get by default.
    is_default: bool,
    /// The amount of video memory. Only AMD's driver reports it, so it is 0 for other GPUs.
    memory_bytes: u64,
}

fn read_line(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_default().trim().into()
}

/// Reads the PCI device in this folder of sysfs. Returns `None` unless it is a GPU with a driver.
fn gpu_at(device: &Path) -> Option<Gpu> {
    if !read_line(&device.join("class")).starts_with(DISPLAY_CLASS) {
        return None;
    }
    let events = read_line(&device.join("uevent"));
    Some(Gpu {
        address: device.file_name()?.to_str()?.into(),
        driver: events.lines().find_map(|line| line.strip_prefix("DRIVER="))?.into(),
        is_default: read_line(&device.join("boot_vga")) == "1",
        memory_bytes: read_line(&device.join("mem_info_vram_total")).parse().unwrap_or(0),
    })
}

/// Returns the environment variables that select the non-default GPU, or none unless that GPU is clearly the faster.
/// Always selecting it would pick the slow GPU on a laptop that is set to boot on the fast one. A GPU with the nouveau
/// driver is never selected, since on most chips that driver cannot raise the clock speed.
fn offload_variables(sysfs: &Path) -> Vec<(&'static str, String)> {
    if !LAPTOPS.contains(&read_line(&sysfs.join("class/dmi/id/chassis_type")).as_str()) {
        return Vec::new();
    }
    let devices = std::fs::read_dir(sysfs.join("bus/pci/devices")).into_iter().flatten().flatten();
    let mut gpus: Vec<Gpu> = devices.filter_map(|device| gpu_at(&device.path())).collect();
    gpus.sort_by_key(|gpu| !gpu.is_default);
    let [default @ Gpu { is_default: true, .. }, other] = &gpus[..] else { return Vec::new() };
    let by_mesa = || vec![(MESA_CHOICE, format!("pci-{}", other.address.replace([':', '.'], "_")))];
    match (default.driver.as_str(), other.driver.as_str()) {
        ("i915" | "xe" | "amdgpu", "nvidia") => vec![(NVIDIA_OFFLOAD, "1".into()), (GLX_VENDOR, "nvidia".into())],
        (_, "amdgpu" | "i915" | "xe") if default.address == INTEL_INTEGRATED => by_mesa(),
        ("amdgpu", "amdgpu") if other.memory_bytes > default.memory_bytes => by_mesa(),
        _ => Vec::new(),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// Builds a fake sysfs and returns the variables that would be set for it. Each GPU is a PCI address, a driver and
    /// its GiB of memory. The first GPU is the default.
    fn variables_for(chassis: &str, gpus: &[(&str, &str, u64)]) -> String {
        let sysfs = tempfile::tempdir().unwrap();
        let write = |path: String, text: String| {
            let path = sysfs.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text + "\n").unwrap();
        };
        write("class/dmi/id/chassis_type".into(), chassis.into());
        write("bus/pci/devices/0000:02:00.0/class".into(), "0x010802".into());
        write("bus/pci/devices/0000:02:00.0/uevent".into(), "DRIVER=nvme".into());
        for (index, (address, driver, memory_gib)) in gpus.iter().enumerate() {
            let file = |name: &str| format!("bus/pci/devices/{address}/{name}");
            write(file("class"), "0x030000".into());
            write(file("uevent"), format!("DRIVER={driver}\nPCI_CLASS=30000"));
            write(file("boot_vga"), u8::from(index == 0).to_string());
            write(file("mem_info_vram_total"), (memory_gib << 30).to_string());
        }
        let variables = offload_variables(sysfs.path());
        variables.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn only_a_laptop_that_starts_on_its_slower_gpu_is_asked_for_the_other() {
        let intel = (INTEL_INTEGRATED, "i915", 0);
        let ryzen = ("0000:06:00.0", "amdgpu", 1);
        let geforce = ("0000:01:00.0", "nvidia", 0);
        let radeon = ("0000:03:00.0", "amdgpu", 8);
        for integrated in [intel, ryzen] {
            let nvidia = "__NV_PRIME_RENDER_OFFLOAD=1 __GLX_VENDOR_LIBRARY_NAME=nvidia";
            assert_eq!(variables_for("10", &[integrated, geforce]), nvidia);
            assert_eq!(variables_for("10", &[integrated, radeon]), "DRI_PRIME=pci-0000_03_00_0");
            assert_eq!(variables_for("3", &[integrated, geforce]), "");
            assert_eq!(variables_for("10", &[integrated]), "");
            assert_eq!(variables_for("10", &[geforce, integrated]), "");
            assert_eq!(variables_for("10", &[radeon, integrated]), "");
            assert_eq!(variables_for("10", &[integrated, ("0000:01:00.0", "nouveau", 0)]), "");
        }
    }
}
