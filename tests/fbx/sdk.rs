//! Autodesk's own reader, as the npm package `fbx2gltf` wraps it, and the Khronos validator.

use std::path::Path;
use std::process::Command;

use glam::vec3;
use limber_rig::Rig;
use limber_rig::export::{Format, glb_with_clip};
use limber_rig::files::{LoadedFile, Source};
use limber_workbench::document::{Sampling, export_motion, export_pose, solve};

use crate::export::{baked, reaching, sketches, sources};
use crate::features::talkers_points;
use crate::sketch::{ROOT, awkward_chain, talker};
use crate::{assert_near, error_mm, open, played, reopen, rest, samples};

/// `rate` is 24, 30 or 60.
fn as_the_sdk_reads(file: &[u8], rate: f32) -> LoadedFile {
    let packages = std::env::var_os("NODE_PATH").expect("NODE_PATH names the folder that holds fbx2gltf");
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.fbx"), file).unwrap();
    let mut sdk = Command::new(Path::new(&packages).join("fbx2gltf/bin/Linux/FBX2glTF"));
    sdk.current_dir(&folder).args(["-b", "-i", "in.fbx", "-o", "out", "--anim-framerate", &format!("bake{rate}")]);
    let output = sdk.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut glb = std::fs::read(folder.path().join("out.glb")).unwrap();
    // It gives an unweighted vertex NaN weights, so its skins are switched off.
    while let Some(at) = glb.windows(10).position(|word| word == b"\"JOINTS_0\"") {
        glb[at + 1] = b'_';
    }
    reopen(glb)
}

fn frames(duration: f32, rate: f32) -> impl Iterator<Item = f32> {
    (0..=(duration * rate + 0.01) as u32).map(move |frame| frame as f32 / rate)
}

/// At rest and on each frame of each take.
fn disagreement_mm(ours: &Rig, theirs: &Rig, rate: f32) -> f32 {
    let on_frames = ours.clips.iter().flat_map(|clip| {
        // It drops a take that never leaves the rest pose.
        let other = theirs.clips.iter().find(|other| other.name == clip.name).cloned().unwrap_or_default();
        frames(clip.duration, rate)
            .map(move |time| [(ours, clip), (theirs, &other)].map(|(rig, clip)| clip.sample(rig, time).to_world(rig)))
    });
    on_frames
        .chain([[rest(ours), rest(theirs)]])
        .map(|[one, other]| error_mm((ours, &one), (theirs, &other)))
        .fold(0.0, f32::max)
}

#[test]
#[ignore = "needs the npm package fbx2gltf on NODE_PATH"]
fn the_sdk_has_each_samples_joints_where_limber_has() {
    for path in samples() {
        let (name, file) = (path.file_name().unwrap(), std::fs::read(&path).unwrap());
        let ours = reopen(file.clone());
        let Source::Fbx(source) = &ours.source else { panic!() };
        let rate = if source.frame_rate == 24.0 { 24.0 } else { 30.0 };
        let error = disagreement_mm(&ours.rig, &as_the_sdk_reads(&file, rate).rig, rate);
        println!("{name:?}: {error:.4} mm");
        assert!(error < 0.1, "{name:?}");
    }
}

#[test]
#[ignore = "needs the npm package fbx2gltf on NODE_PATH"]
fn the_sdk_plays_each_export_as_it_was_solved() {
    for path in sources() {
        let document = reaching(&path);
        let (model, scene) = (document.model(), document.scene());
        let motion =
            as_the_sdk_reads(&export_motion(model, scene, Format::Fbx, Sampling::Rate(30.0)).unwrap(), 30.0).rig;
        let pose = as_the_sdk_reads(&export_pose(model, scene, Format::Fbx).unwrap(), 30.0).rig;
        let keys = frames(scene.duration(model), 30.0).map(|time| (&motion, time)).chain([(&pose, 0.0)]);
        let errors =
            keys.map(|(rig, time)| error_mm((&model.rig, &solve(model, scene, time).pose), (rig, &played(rig, time))));
        let error = errors.fold(error_mm((&model.rig, &rest(&model.rig)), (&motion, &rest(&motion))), f32::max);
        println!("{:?}: {error:.4} mm", model.name);
        assert!(error < 0.1, "{path:?}");
    }
}

#[test]
#[ignore = "needs the npm package fbx2gltf on NODE_PATH"]
fn the_sdk_plays_written_pivots_and_blend_shapes() {
    let file = baked(&reopen(awkward_chain().bytes()));
    assert!(disagreement_mm(&reopen(file.clone()).rig, &as_the_sdk_reads(&file, 24.0).rig, 24.0) < 0.1);
    let theirs = as_the_sdk_reads(&baked(&reopen(talker().bytes())), 24.0);
    assert_near(talkers_points(&theirs)[4], vec3(0.2, 0.2, 0.15));
    assert_eq!(theirs.rig.skins[0].joint_from_mesh.len(), 2);
}

#[test]
#[ignore = "needs node, with the npm package gltf-validator on NODE_PATH"]
fn a_glb_from_an_fbx_has_no_error() {
    let folder = tempfile::tempdir().unwrap();
    let mut painted = talker();
    let [node, _] = painted.pentagon("Plate", ROOT, "");
    painted.textured(node, "paint.tga");
    image::RgbImage::new(2, 2).save(folder.path().join("paint.tga")).unwrap();
    std::fs::write(folder.path().join("painted.fbx"), painted.bytes()).unwrap();

    let sketched =
        sketches().into_iter().map(|sketch| reopen(sketch.bytes())).chain([open(&folder.path().join("painted.fbx"))]);
    let sketched =
        sketched.map(|it| glb_with_clip(&it.rig, &it.source, "Pose", &[0.0], &[played(&it.rig, 0.2)], None).unwrap());
    let real = samples().into_iter().map(|path| reaching(&path));
    let real = real.map(|it| export_motion(it.model(), it.scene(), Format::Glb, Sampling::Rate(10.0)).unwrap());
    let mut validator = Command::new("node");
    validator.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/validate.cjs"));
    for (index, glb) in sketched.chain(real).enumerate() {
        let path = folder.path().join(format!("{index}.glb"));
        std::fs::write(&path, glb).unwrap();
        validator.arg(path);
    }
    let errors: Vec<serde_json::Map<_, _>> = serde_json::from_slice(&validator.output().unwrap().stdout).unwrap();
    assert!(errors.len() > sketches().len() && errors.iter().all(|errors| errors.is_empty()), "{errors:?}");
}
