//! On Windows, gives the program its icon.

fn main() {
    println!("cargo::rerun-if-changed=windows");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows")
        && let Err(cause) = winresource::WindowsResource::new().set_icon("windows/thalweg.ico").compile()
    {
        println!("cargo::warning=the program gets no icon, as the resource compiler failed: {cause}");
    }
}
