//! The Khronos validator finds no error in an export that its source did not have.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use limber_rig::export::glb_as_text;

use crate::carried::{baked, talking};
use crate::corpus;
use crate::export::export;
use crate::poses::{bent, stretched};
use crate::real_files::{characters_in, open};

/// For each file, how often each kind of error is found.
fn errors(files: &[PathBuf]) -> Vec<BTreeMap<String, usize>> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/validate.cjs");
    let output = Command::new("node").arg(script).args(files).output().expect("node is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The validator asks for the bounds of a clip's times once for each sampler.
fn give_bounds(model: &mut crate::model::Model) {
    model.json["accessors"][6]["min"] = [0].into();
    model.json["accessors"][6]["max"] = [2].into();
}

#[test]
#[ignore = "needs node, with the npm package gltf-validator on NODE_PATH"]
fn an_export_adds_no_error() {
    let mut sources = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/mannequin.glb")];
    sources.extend(corpus::path("").iter().flat_map(|folder| characters_in(folder)));
    let folder = tempfile::tempdir().unwrap();
    let mut exports = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let loaded = open(source);
        exports.push(folder.path().join(format!("{index}.glb")));
        let glb = export(&loaded, &[bent(&loaded.rig, 1, 1.0), stretched(&loaded.rig, 2, 1.0)]);
        std::fs::write(&exports[index], glb).unwrap();
    }
    let talker = folder.path().join("talking.glb");
    std::fs::write(&talker, talking().with(give_bounds).to_glb()).unwrap();
    for (name, still_at) in [("bake.glb", None), ("still.glb", Some(1.0)), ("bake.gltf", None)] {
        let (path, glb) = (folder.path().join(name), baked(&talking().with(give_bounds), still_at));
        std::fs::write(&path, if name.ends_with(".gltf") { glb_as_text(&glb).unwrap() } else { glb }).unwrap();
        sources.push(talker.clone());
        exports.push(path);
    }
    let mut added = Vec::new();
    for ((source, before), after) in sources.iter().zip(errors(&sources)).zip(errors(&exports)) {
        let is_new = |(code, count): &(String, usize)| count > before.get(code).unwrap_or(&0) || code == "UNREADABLE";
        added.extend(after.into_iter().filter(is_new).map(|error| (source, error)));
    }
    assert!(added.is_empty(), "{added:#?}");
}
