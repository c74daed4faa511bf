//! The committed header is the one that the sources give.

use std::path::Path;

use ik_core::SolvingSteps;

fn generate() -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(folder.join("src/lib.rs")).generate().unwrap();
    let mut header = Vec::new();
    bindings.write(&mut header);
    String::from_utf8(header).unwrap()
}

#[test]
fn the_header_is_fresh() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("include/ik_core.h");
    if std::env::var_os("UPDATE_HEADER").is_some() {
        std::fs::write(&path, generate()).unwrap();
    }
    let is_fresh = std::fs::read_to_string(path).unwrap().lines().eq(generate().lines());
    assert!(is_fresh, "run: UPDATE_HEADER=1 cargo test -p ik-core-capi --test header");
}

#[test]
fn every_solving_step_has_its_constant() {
    let header = generate();
    for (name, step) in SolvingSteps::all().iter_names() {
        let line = format!("#define IK_STEP_{name} (1 << {})", step.bits().trailing_zeros());
        assert!(header.contains(&line), "{line}");
    }
    assert_eq!(ik_core_capi::IK_STEP_ALL, SolvingSteps::all().bits());
}
