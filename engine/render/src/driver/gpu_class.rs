//! Tells from a device's name what kind of GPU it is. OpenGL has no query for that.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum GpuClass {
    Software,
    /// A GPU that shares the processor's memory and power.
    Integrated,
    Discrete,
}

/// Parts of names, in lower case and without trademark signs. The first row with a match decides, and a name that
/// matches none is taken for a discrete GPU.
const RULES: [(GpuClass, &[&str]); 5] = [
    (GpuClass::Software, &["llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render"]),
    // Mesa's code names of AMD's processors with graphics, and the integrated GPUs that are named like cards.
    (
        GpuClass::Integrated,
        &[
            "raven",
            "renoir",
            "rembrandt",
            "raphael",
            "vangogh",
            "phoenix",
            "gfx1036",
            "gfx1103",
            "gfx115",
            "rx vega 1",
            "rx vega 8",
            "arc b390",
            "arc b370",
            "tegra",
        ],
    ),
    (
        GpuClass::Discrete,
        &[
            "(dg1",
            "(dg2",
            "(bmg",
            "arc a",
            "arc b",
            "arc pro",
            "radeon rx",
            "radeon pro",
            "navi",
            "vega10",
            "vega20",
            "gfx110",
            "gfx12",
        ],
    ),
    // Apple's larger chips are as fast as graphics cards.
    (GpuClass::Discrete, &[" max", " ultra", "m1 pro", "m2 pro", "m3 pro", "m4 pro", "m5 pro"]),
    (
        GpuClass::Integrated,
        &["intel", "apple", "graphics", "vega", "0m", "adreno", "mali", "v3d", "powervr", "svga3d", "virgl"],
    ),
];

impl GpuClass {
    pub fn of(name: &str) -> Self {
        let name = name.to_lowercase().replace("(tm)", "").replace("(r)", "").replace("  ", " ");
        let is_nvidia = name.contains("geforce") || name.contains("quadro");
        let matching = RULES.iter().find(|(_, parts)| !is_nvidia && parts.iter().any(|part| name.contains(part)));
        matching.map_or(Self::Discrete, |(class, _)| *class)
    }
}

#[cfg(test)]
mod tests {
    use super::GpuClass;

    #[test]
    fn real_devices_are_told_apart() {
        let integrated = [
            "Mesa Intel(R) HD Graphics 620 (KBL GT2)",
            "Mesa Intel(R) Iris(R) Xe Graphics (TGL GT2)",
            "Mesa Intel(R) Arc(tm) Graphics (MTL)",
            "Intel(R) Arc(TM) 140V GPU (16GB)",
            "Intel(R) Arc(TM) B390 GPU",
            "Intel(R) Iris(TM) Plus Graphics OpenGL Engine",
            "AMD Radeon Graphics (renoir, LLVM 15.0.7)",
            "AMD Radeon 780M (radeonsi, phoenix, LLVM 19.1.7)",
            "AMD Radeon(TM) 780M",
            "AMD Radeon(TM) Graphics",
            "AMD Radeon(TM) RX Vega 11 Graphics",
            "AMD Ryzen 9 7950X 16-Core Processor (radeonsi, raphael_mendocino)",
            "AMD Custom GPU 0405 (vangogh)",
            "Apple M2",
            "Mali-G610 (Panfrost)",
            "NVIDIA Tegra Orin (nvgpu)/integrated",
            "D3D12 (Qualcomm(R) Adreno(TM) X1-85 GPU)",
        ];
        let discrete = [
            "Mesa Intel(R) Arc(tm) A750 Graphics (DG2)",
            "Mesa Intel(R) Graphics (BMG G21)",
            "Intel(R) Arc(TM) Pro B60 Graphics",
            "AMD Radeon RX 6600M",
            "AMD Radeon Graphics (radeonsi, gfx1201)",
            "AMD Radeon RX 6800 (navi21, LLVM 15.0.6)",
            "AMD Radeon Pro 5600M OpenGL Engine",
            "NVIDIA GeForce GTX 980M/PCIe/SSE2",
            "NVIDIA H100 80GB HBM3/PCIe/SSE2",
            "Apple M3 Max",
            "Apple M4 Pro",
        ];
        let software = ["llvmpipe (LLVM 15.0.6, 256 bits)", "D3D12 (Microsoft Basic Render Driver)"];
        let classes = [GpuClass::Integrated, GpuClass::Discrete, GpuClass::Software];
        for (class, names) in classes.into_iter().zip([&integrated[..], &discrete, &software]) {
            names.iter().for_each(|name| assert_eq!(GpuClass::of(name), class, "{name}"));
        }
    }
}
