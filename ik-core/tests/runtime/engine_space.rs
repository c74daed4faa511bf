//! Conversions to and from an engine's axes and units.

use ik_core::glam::{Affine3A, Mat3, Quat, Vec3, vec3};
use ik_core::{EngineSpace, Transform};

use crate::support::Random;

#[test]
fn a_left_hand_that_is_raised_and_turned_forward_is_so_in_each_engine() {
    // A glTF character faces +Z, with its left along +X.
    let hand = Transform {
        translation: vec3(0.5, 1.5, 0.25),
        rotation: Quat::from_rotation_y(-90_f32.to_radians()),
        scale: vec3(1.0, 2.0, 3.0),
    };
    for (space, left, forward, place, scale) in [
        (EngineSpace::UNITY, Vec3::NEG_X, Vec3::Z, vec3(-0.5, 1.5, 0.25), vec3(1.0, 2.0, 3.0)),
        (EngineSpace::UNREAL, Vec3::X, Vec3::Y, vec3(50.0, 25.0, 150.0), vec3(1.0, 3.0, 2.0)),
    ] {
        let converted = space.to_engine(hand);
        assert_eq!((converted.translation, converted.scale), (place, scale));
        assert!((converted.rotation * left).abs_diff_eq(forward, 1e-6));
    }
}

#[test]
fn in_every_space_a_chain_of_converted_locals_ends_where_the_converted_chain_does() {
    let directions = || Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let triples = directions().flat_map(|x| directions().flat_map(move |y| directions().map(move |z| [x, y, z])));
    let spaces: Vec<_> = triples.filter_map(|axes| EngineSpace::new(axes, 2.54)).collect();
    assert_eq!(spaces.len(), 48);
    let mut random = Random(1);
    for space in spaces {
        let chain = [(); 3].map(|()| Transform {
            translation: random.in_cube(1.0),
            rotation: random.turn(3.0),
            scale: 1.0 + random.in_cube(0.5),
        });
        let world = |locals: [Transform; 3]| {
            locals.map(Transform::to_affine).into_iter().reduce(|above, local| above * local).unwrap()
        };
        let [x, y, z] = Vec3::AXES.map(|axis| space.point_to_engine(axis));
        let engine_from_file = Affine3A::from_mat3(Mat3::from_cols(x, y, z));
        let wanted = engine_from_file * world(chain) * engine_from_file.inverse();
        assert!(world(chain.map(|local| space.to_engine(local))).abs_diff_eq(wanted, 1e-4), "{space:?}");
        assert!(space.from_engine(space.to_engine(chain[0])).to_affine().abs_diff_eq(chain[0].to_affine(), 1e-6));
    }
    assert_eq!([0.0, -1.0, f32::NAN].map(|units| EngineSpace::new(Vec3::AXES, units)), [None; 3]);
}
