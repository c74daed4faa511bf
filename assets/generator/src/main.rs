//! Writes `assets/mannequin.glb`.

use std::path::Path;

fn main() -> std::io::Result<()> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../mannequin.glb");
    let bytes = mannequin_generator::glb();
    std::fs::write(&path, &bytes)?;
    println!("wrote {} ({} kB)", path.display(), bytes.len() / 1000);
    Ok(())
}
