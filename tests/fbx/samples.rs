//! Files as Maya, MotionBuilder, 3ds Max, Mixamo, Blender and Unreal write them.

use glam::Vec3;
use ik_core::NodeId;
use limber_rig::files::load_bytes;
use limber_workbench::document::{LoadOptions, Model};

use crate::{open, played, sample, samples};

#[test]
fn every_sample_is_a_humanoid_that_stands_along_y() {
    for path in samples() {
        open(&path);
        let model = Model::load(&path, &LoadOptions::default(), |_| {}).unwrap();
        let humanoid = model.humanoid().unwrap_or_else(|| panic!("{path:?}"));
        assert!(humanoid.up().y > 0.99 && (1.7..6.0).contains(&humanoid.height()), "{path:?}: {}", humanoid.up());
    }
}

#[test]
fn a_humanik_definition_in_the_file_overrules_the_search() {
    for name in [
        "ufbx_maya_human_ik_6100_binary.fbx",
        "ufbx_maya_human_ik_7400_binary.fbx",
        "ufbx_maya_character_6100_ascii.fbx",
    ] {
        let Some(path) = sample(name) else { return };
        assert_eq!(Vec::from_iter(open(&path).rig.humanik_characters.iter().map(|links| links.len())), [63]);
    }
    // With the two links swapped, the index finger is the middle one, whatever its name and place say.
    let Some(path) = sample("ufbx_maya_human_ik_7400_ascii.fbx") else { return };
    let mut text = std::fs::read_to_string(path).unwrap();
    for (from, to) in [("Index", "Other"), ("Middle", "Index"), ("Other", "Middle")] {
        for joint in 1..=4 {
            text = text.replace(&format!("\"LeftHand{from}{joint}Link"), &format!("\"LeftHand{to}{joint}Link"));
        }
    }
    let rig = load_bytes("swapped.fbx", text.into()).unwrap().rig;
    let analysis = limber_rig::humanoid::Analysis::new(&rig, &Default::default());
    assert_eq!(rig.joint(analysis.slot(NodeId::LeftHandMiddle1).joint().unwrap()).name, "Character1_LeftHandIndex1");
}

#[test]
fn embedded_textures_are_read() {
    let Some(path) = sample("ufbx_barbarian.fbx") else { return };
    let loaded = open(&path);
    assert!(loaded.side_files.is_empty() && loaded.rig.materials.iter().any(|it| it.base_color_texture.is_some()));
}

#[test]
fn the_kenney_characters_skin_is_where_maya_had_it() {
    let Some(path) = sample("ufbx_maya_kenney_character.fbx") else { return };
    let rig = open(&path).rig;
    for frame in [4_u8, 9] {
        let text =
            std::fs::read_to_string(sample(&format!("ufbx_maya_kenney_character_{frame}.obj")).unwrap()).unwrap();
        let point = |line: &str| {
            Vec3::from_slice(&Vec::from_iter(line.split_whitespace().map(|word| word.parse().unwrap()))) * 0.01
        };
        let wanted: Vec<Vec3> = text.lines().filter_map(|line| line.strip_prefix("v ")).map(point).collect();
        let pose = played(&rig, f32::from(frame) / 24.0);
        let ours: Vec<Vec3> = rig.meshes.iter().flat_map(|mesh| mesh.world_positions(&rig, &pose)).collect();
        let furthest = |from: &[Vec3], to: &[Vec3]| {
            from.iter().map(|from| to.iter().map(|to| to.distance(*from)).fold(f32::MAX, f32::min)).fold(0.0, f32::max)
        };
        let error = furthest(&ours, &wanted).max(furthest(&wanted, &ours)) * 1000.0;
        println!("frame {frame}: {error:.4} mm");
        assert!(error < 0.1, "frame {frame}: {error} mm");
    }
}
