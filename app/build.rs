//! Gives the Windows program its icon and its manifest.

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=app/windows");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        let mut resources = winresource::WindowsResource::new();
        resources.set_icon("app/windows/limber.ico").set_manifest_file("app/windows/limber.manifest");
        resources.set("ProductName", "Limber").set("FileDescription", "Limber").compile()?;
    }
    Ok(())
}
