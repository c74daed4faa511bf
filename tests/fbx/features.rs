//! What is read from an FBX, on files small enough to work out by hand.

use glam::{Vec2, Vec3, vec3};
use image::{ImageFormat, Rgb, RgbImage};
use limber_rig::files::LoadedFile;

use crate::sketch::*;
use crate::{assert_near, joint, open, played, reopen, rest};

const END: f32 = 10.0 / 24.0;

#[test]
fn the_world_is_metres_with_y_up_and_no_node_is_scaled_for_it() {
    for (settings, place) in [
        ("UnitScaleFactor 1", vec3(0.01, 0.02, 0.03)),
        ("UnitScaleFactor 100; CoordAxis 0; UpAxis 2; FrontAxis 1; FrontAxisSign -1", vec3(1.0, 3.0, -2.0)),
        ("UnitScaleFactor 10; CoordAxis 0; CoordAxisSign -1; UpAxis 1; FrontAxis 2", vec3(-0.1, 0.2, 0.3)),
    ] {
        let mut sketch = Sketch { settings: settings.into(), ..Sketch::new() };
        let top = sketch.bone("Top", ROOT, "");
        sketch.bone("Tip", top, "Lcl Translation 1,2,3");
        let rig = reopen(sketch.bytes()).rig;
        assert_near(rest(&rig).position(joint(&rig, "Tip")), place);
        assert!(rig.joints.len() == 2 && rig.joints.iter().all(|joint| joint.rest.scale.abs() == Vec3::ONE));
        assert!(rig.clips.is_empty(), "a take with no keys is left out");
    }
}

#[test]
fn each_way_to_inherit_scale_puts_the_hand_where_maya_does() {
    let (even, uneven) = ([2.0; 3], [2.0, 3.0, 1.0]);
    for (inherit_type, scale, height, joints) in [
        (0, even, 0.2, 3),
        (1, even, 0.2, 3),
        (2, even, 0.1, 3),
        (0, uneven, 0.2, 4),
        (1, uneven, 0.3, 3),
        (2, uneven, 0.1, 4),
    ] {
        let rig = reopen(scaled_arm(inherit_type, scale).bytes()).rig;
        assert_near(rest(&rig).position(joint(&rig, "Hand")), vec3(0.1, 0.1, 0.0));
        assert_near(played(&rig, END).position(joint(&rig, "Hand")), vec3(0.2, height, 0.0));
        assert_eq!(rig.joints.len(), joints);
    }
    let rig = reopen(scaled_arm(2, even).bytes()).rig;
    assert_near(played(&rig, END / 2.0).position(joint(&rig, "Hand")), vec3(0.15, 0.1, 0.0));
}

#[test]
fn a_clip_is_its_takes_range() {
    let mut sketch = Sketch { range: [24, 48], ..Sketch::new() };
    let bone = sketch.bone("Bone", ROOT, "");
    sketch.key(bone, "Lcl Translation", &[("X", &[(0, 0.0), (96, 400.0)])]);
    let rig = reopen(sketch.bytes()).rig;
    assert_eq!((rig.clips[0].name.as_str(), rig.clips[0].duration), ("Take", 1.0));
    for (time, x) in [(0.0, 1.0), (0.5, 1.5), (9.0, 2.0)] {
        assert_near(played(&rig, time).position(joint(&rig, "Bone")), Vec3::X * x);
    }
}

#[test]
fn a_concave_polygon_keeps_its_area_and_only_the_mesh_takes_a_geometric_transform() {
    let mut sketch = Sketch::new();
    let [node, _] = sketch.pentagon("Plate", ROOT, "GeometricTranslation 0,0,50; GeometricScaling -1,1,1");
    sketch.bone("Child", node, "");
    let rig = reopen(sketch.bytes()).rig;
    let (mesh, points) = (&rig.meshes[0], rig.meshes[0].world_positions(&rig, &rest(&rig)));
    let areas = mesh
        .triangles
        .iter()
        .map(|corners| corners.map(|at| points[at as usize]))
        .map(|[a, b, c]| (b - a).cross(c - a) / 2.0);
    assert_near(areas.map(|area| area.max(Vec3::ZERO)).sum(), Vec3::Z * 0.03);
    assert!(points.iter().all(|point| point.z == 0.5 && point.x <= 0.0) && mesh.normals[0] == Vec3::Z);
    assert_eq!(mesh.uvs[points.iter().position(|point| point.truncate() == Vec2::ZERO).unwrap()], Vec2::Y);
    assert_eq!(rest(&rig).position(joint(&rig, "Child")), Vec3::ZERO);
}

/// The talker's vertices on its last frame, in the order of their height and then of their X.
pub fn talkers_points(loaded: &LoadedFile) -> Vec<Vec3> {
    let (rig, mut mesh) = (&loaded.rig, loaded.rig.meshes[0].clone());
    mesh.positions = mesh.morphed(&rig.clips.last().unwrap().morph_weights(&mesh, END)).0;
    let mut points = mesh.world_positions(rig, &played(rig, END));
    points.sort_by(|one, other| (one.y * 9.0 + one.x).total_cmp(&(other.y * 9.0 + other.x)));
    points
}

#[test]
fn a_skin_and_its_blend_shapes_move_the_mesh() {
    let loaded = reopen(talker().bytes());
    let wanted = [[0.0, 0.0, 0.0], [0.3, 0.0, 0.0], [0.15, 0.1, 0.0], [0.0, 0.2, 0.0], [0.3, 0.2, 0.15]];
    let points = talkers_points(&loaded);
    assert_eq!(points.len(), wanted.len());
    points.into_iter().zip(wanted).for_each(|(point, wanted)| assert_near(point, wanted.into()));
    let mesh = &loaded.rig.meshes[0];
    assert_eq!(Vec::from_iter(mesh.morphs.iter().map(|morph| morph.name.as_str())), ["face.frown", "face.smile"]);
    assert_eq!(loaded.rig.clips[0].morph_weights(mesh, 0.0), [0.5, 0.2]);
}

#[test]
fn a_hidden_mesh_is_left_out_and_named() {
    let mut sketch = talker();
    sketch.pentagon("SmileTarget", ROOT, "Visibility 0");
    let rig = reopen(sketch.bytes()).rig;
    assert!(rig.meshes.len() == 1 && rig.warnings.concat().contains("\"SmileTarget\""), "{:?}", rig.warnings);
}

#[test]
fn a_texture_is_found_by_name_when_its_path_is_another_machines() {
    for (stored, place) in [
        (r"D:\work\hero\skin.tga", "skin.tga"),
        (r"..\..\Users\art\maps\SKIN.TGA", "maps/skin.tga"),
        (r"\\server\share\skin.png", "hero.fbm/skin.png"),
        ("/home/art/skin.bmp", "textures/skin.bmp"),
    ] {
        let (folder, mut sketch) = (tempfile::tempdir().unwrap(), Sketch::new());
        let [node, _] = sketch.pentagon("Plate", ROOT, "");
        sketch.textured(node, stored);
        let (path, place) = (folder.path().join("hero.fbx"), folder.path().join(place));
        std::fs::write(&path, sketch.bytes()).unwrap();
        let missing = open(&path);
        assert!(
            missing.rig.warnings[0].contains("is not shown: there is no such file") && missing.side_files.len() == 1
        );

        std::fs::create_dir_all(place.parent().unwrap()).unwrap();
        RgbImage::from_pixel(3, 2, Rgb([10, 20, 30]))
            .save_with_format(&place, ImageFormat::from_path(&place).unwrap())
            .unwrap();
        let found = open(&path);
        assert!(found.rig.warnings.is_empty(), "{stored}: {:?}", found.rig.warnings);
        assert_eq!(found.side_files[0].canonicalize().unwrap(), place.canonicalize().unwrap());
        assert_eq!(
            found.rig.images[found.rig.materials[0].base_color_texture.unwrap().image.0].pixels,
            [[10, 20, 30, 255]; 6]
        );
    }
}

#[test]
fn a_unit_that_makes_a_giant_is_named() {
    let warnings = |unit: u32| {
        let mut sketch = Sketch { settings: format!("UnitScaleFactor {unit}"), ..Sketch::new() };
        (0..12).fold(ROOT, |parent, _| sketch.bone("Bone", parent, "Lcl Translation 0,15,0"));
        reopen(sketch.bytes()).rig.warnings.concat()
    };
    assert_eq!(warnings(1), "");
    assert!(
        warnings(100).contains("unit is 100 cm, which makes its skeleton about 150.00 m tall"),
        "{}",
        warnings(100)
    );
}
