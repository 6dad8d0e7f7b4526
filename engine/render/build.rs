//! Lists the functions of OpenGL 3.3 core from Khronos' registry, for `src/gl.rs`.

use gl_generator::{Api, Fallbacks, Profile, Registry};

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let registry = Registry::new(Api::Gl, (3, 3), Profile::Core, Fallbacks::None, []);
    let mut names: Vec<String> = registry.cmds.iter().map(|command| format!("gl{}", command.proto.ident)).collect();
    names.sort();
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").ok_or(std::io::ErrorKind::NotFound)?);
    std::fs::write(folder.join("core_functions.rs"), format!("&{names:?}"))?;
    Ok(())
}
