//! On Windows, exports the two symbols by which `platform/discrete_gpu.rs` asks for a laptop's faster GPU.

use std::env;
use std::path::PathBuf;

const SYMBOLS: [&str; 2] = ["NvOptimusEnablement", "AmdPowerXpressRequestHighPerformance"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_OS")? != "windows" {
        return Ok(());
    }
    if env::var("CARGO_CFG_TARGET_ENV")? == "msvc" {
        for symbol in SYMBOLS {
            println!("cargo::rustc-link-arg-bins=/EXPORT:{symbol},DATA");
        }
    } else {
        let definitions = PathBuf::from(env::var("OUT_DIR")?).join("exports.def");
        let lines = SYMBOLS.map(|symbol| format!("{symbol} DATA\n")).concat();
        std::fs::write(&definitions, format!("EXPORTS\n{lines}"))?;
        println!("cargo::rustc-link-arg-bins={}", definitions.display());
    }
    Ok(())
}
