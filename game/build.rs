//! On Windows, gives the programs their icon and manifest, and exports the two symbols by which `platform/discrete_gpu.rs` asks
//! for a laptop's faster GPU.

use std::env;
use std::path::PathBuf;

const SYMBOLS: [&str; 2] = ["NvOptimusEnablement", "AmdPowerXpressRequestHighPerformance"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_OS")? != "windows" {
        return Ok(());
    }
    println!("cargo::rerun-if-changed=windows");
    let mut resources = winresource::WindowsResource::new();
    resources.set_icon("windows/thalweg.ico").set_manifest(include_str!("windows/manifest.xml"));
    resources.set("ProductName", "Thalweg").set("FileDescription", "Thalweg");
    if let Err(cause) = resources.compile() {
        println!("cargo::warning=the programs get no icon, as the resource compiler failed: {cause}");
    }
    if env::var("CARGO_CFG_TARGET_ENV")? == "msvc" {
        for symbol in SYMBOLS {
            println!("cargo::rustc-link-arg-bin=thalweg=/EXPORT:{symbol},DATA");
        }
    } else {
        let definitions = PathBuf::from(env::var("OUT_DIR")?).join("exports.def");
        let lines = SYMBOLS.map(|symbol| format!("{symbol} DATA\n")).concat();
        std::fs::write(&definitions, format!("EXPORTS\n{lines}"))?;
        println!("cargo::rustc-link-arg-bin=thalweg={}", definitions.display());
    }
    Ok(())
}
