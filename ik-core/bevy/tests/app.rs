//! The plug-in in a headless `App`, against the pose of `limber solve`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use bevy_app::{AnimationSystems, App, PostUpdate, TaskPoolPlugin};
use bevy_ecs::prelude::*;
use bevy_math::{Quat, Ray3d, Vec3, primitives::InfinitePlane3d};
use bevy_time::{TimePlugin, TimeUpdateStrategy};
use bevy_transform::prelude::*;
use ik_core_bevy::ik_core::{EffectorId, PropertyId, Weights};
use ik_core_bevy::*;
use limber_rig::humanoid::definition_file::to_engine_json;
use limber_rig::storage::JsonFile;
use limber_rig::{LocalPose, Trs};
use limber_workbench::document::formats::preset_json;
use limber_workbench::document::{LoadOptions, Model, Scene, builtin, solve};
use limber_workbench::scripting::Inputs;
use serde_json::{Value, json};

const GOAL: [f32; 3] = [-0.5, 0.9, 0.7];

/// The mannequin, a Rigify rig with loose limbs, a Mixamo rig in centimetres, and a rig whose joints have no names.
fn characters() -> Vec<Option<PathBuf>> {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(std::env::var_os("LIMBER_SHARED").unwrap_or("../shared".into()));
    let rigs = shared.join("corpus/rigs");
    if !rigs.is_dir() {
        assert!(std::env::var_os("LIMBER_REQUIRE_CORPUS").is_none(), "there is no corpus at {}", rigs.display());
        eprintln!("skipped: the corpus's rigs need LIMBER_SHARED");
        return vec![None];
    }
    let files = std::fs::read_dir(rigs.join("rigify_quaternius_ual")).unwrap().map(|entry| entry.unwrap().path());
    let rigify = files.into_iter().find(|path| limber_rig::storage::has_extension(path, &["glb", "gltf"]));
    vec![None, Some(rigify.unwrap()), Some(rigs.join("mixamo_Soldier.glb")), Some(rigs.join("vrm1_human_male.vrm"))]
}

/// With the natural preset, as the command reads it.
fn in_the_tool(path: Option<&Path>, scene: Value) -> (Arc<Model>, Scene) {
    let model = Model::load_or_mannequin(path, &LoadOptions::default(), |_| {}).unwrap();
    let mut inputs = Inputs::new(Some(model), LoadOptions::default());
    inputs.preset = Some(builtin::preset(builtin::PRESETS.iter().find(|it| it.name == "natural").unwrap()).unwrap());
    inputs.scene(&JsonFile::parse("scene", &scene.to_string()).unwrap(), Path::new(""), &mut |_| {}).unwrap()
}

fn reaching(stance: Value) -> Value {
    let pulling = json!({"reach_translation": 1, "pull": 1});
    json!({"stance": stance, "effectors": {"RightWrist": {"reach_translation": 1, "pull": 1, "translation": GOAL}, "LeftAnkle": pulling, "RightAnkle": pulling}})
}

fn to_bevy(Trs { translation, rotation, scale }: Trs) -> Transform {
    Transform {
        translation: translation.to_array().into(),
        rotation: Quat::from_array(rotation.to_array()),
        scale: scale.to_array().into(),
    }
}

/// What stands in for a clip: it is written over these joints on every frame.
#[derive(Resource, Default)]
struct Animated(Vec<(Entity, Transform)>);

struct Game {
    app: App,
    root: Entity,
    joints: Vec<Entity>,
    model: Arc<Model>,
}

impl Game {
    /// The joints are not yet under the character's entity.
    fn new<G: GroundRays>(plugin: IkPlugin<G>, model: Arc<Model>, scene: &Scene, place: Transform) -> Self {
        let mut app = App::new();
        app.add_plugins((TaskPoolPlugin::default(), TimePlugin, TransformPlugin, plugin)).init_resource::<Animated>();
        app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f64(1.0 / 60.0)));
        let animate = |animated: Res<Animated>, mut transforms: Query<&mut Transform>| {
            animated.0.iter().for_each(|&(joint, local)| *transforms.get_mut(joint).unwrap() = local);
        };
        app.add_systems(PostUpdate, animate.in_set(AnimationSystems));

        let definition = serde_json::from_value(to_engine_json(&model.rig, &model.analysis).unwrap()).unwrap();
        let preset = IkPreset(serde_json::from_value(preset_json(&scene.preset())).unwrap());
        let mut effectors = IkEffectors::default();
        effectors[EffectorId::RightWrist].translation = Some(place.transform_point(GOAL.into()));
        let root = app.world_mut().spawn((IkCharacter::new(definition).unwrap(), preset, effectors, place)).id();
        let mut joints: Vec<Entity> = Vec::new();
        for joint in &model.rig.joints {
            let name =
                if joint.name.is_empty() { format!("GltfNode{}", joint.source_index) } else { joint.name.clone() };
            let mut entity = app.world_mut().spawn((Name::new(name), to_bevy(joint.rest)));
            joint.parent.map(|parent| entity.insert(ChildOf(joints[parent.0])));
            joints.push(entity.id());
        }
        Self { app, root, joints, model }
    }

    fn with_its_scene(mut self) -> Self {
        for (_, &top) in self.model.rig.joints.iter().zip(&self.joints).filter(|(joint, _)| joint.parent.is_none()) {
            self.app.world_mut().entity_mut(top).insert(ChildOf(self.root));
        }
        self
    }

    fn play(&mut self, pose: LocalPose) {
        self.app.insert_resource(Animated(self.joints.iter().copied().zip(pose.0.into_iter().map(to_bevy)).collect()));
        self.app.update();
    }

    fn status(&self) -> &IkStatus {
        self.app.world().get(self.root).unwrap()
    }

    /// How far from the tool's any joint is, or a point 10 cm along one of its axes, in millimetres.
    fn error_mm(&self, scene: &Scene, time: f32) -> f32 {
        let world = |entity| self.app.world().get::<GlobalTransform>(entity).unwrap().affine();
        let misses = self.joints.iter().zip(solve(&self.model, scene, time).pose.0).flat_map(|(&joint, wanted)| {
            let ours = world(self.root).inverse() * world(joint);
            let points = [Vec3::ZERO, Vec3::X, Vec3::Y].map(|axis| axis * 0.1 / wanted.x_axis.length());
            points.map(|point| {
                ours.transform_point3(point)
                    .distance(wanted.transform_point3(point.to_array().into()).to_array().into())
            })
        });
        misses.fold(0.0, f32::max) * 1000.0
    }
}

#[test]
fn every_joint_has_the_tools_pose_wherever_the_character_stands() {
    let elsewhere =
        Transform::from_xyz(3.0, 1.0, -2.0).with_rotation(Quat::from_rotation_y(2.0)).with_scale(Vec3::splat(0.5));
    for (path, place) in characters().iter().flat_map(|path| [(path, Transform::IDENTITY), (path, elsewhere)]) {
        let has_clips = !in_the_tool(path.as_deref(), json!({})).0.rig.clips.is_empty();
        let (model, scene) =
            in_the_tool(path.as_deref(), reaching(if has_clips { json!({"clip": 1}) } else { json!("rest") }));
        let mut game = Game::new(IkPlugin::new(), model.clone(), &scene, place).with_its_scene();
        for time in [0.0, 0.1, 0.2] {
            game.play(
                model
                    .rig
                    .clips
                    .get(1)
                    .map_or_else(|| LocalPose::rest(&model.rig), |clip| clip.sample(&model.rig, time)),
            );
            let error = game.error_mm(&scene, time);
            println!("{}: {error:.4} mm", model.name);
            assert!(error < 0.1, "{} at {time} s: {error} mm, {:?}", model.name, game.status().error);
        }
    }
}

#[test]
fn a_scene_that_comes_late_is_bound_and_a_still_pose_does_not_creep() {
    let (model, scene) = in_the_tool(None, reaching(json!("rest")));
    let mut game = Game::new(IkPlugin::new(), model.clone(), &scene, Transform::IDENTITY);
    game.app.update();
    assert!(game.status().error.as_ref().unwrap().to_string().contains("Hips"));
    let mut game = game.with_its_scene();
    (0..30).for_each(|_| game.app.update());
    assert!(game.status().error.is_none() && game.error_mm(&scene, 0.0) < 0.1);

    let again = game.app.world().get::<IkCharacter>(game.root).unwrap().clone();
    let mut root = game.app.world_mut().entity_mut(game.root);
    root.insert(again).get_mut::<IkEffectors>().unwrap()[EffectorId::RightWrist].weights = Some(Weights::default());
    game.app.update();
    assert!(game.error_mm(&in_the_tool(None, json!({"stance": "rest"})).1, 0.0) < 0.1);
}

#[derive(Resource)]
struct Slope(Vec3);

#[derive(bevy_ecs::system::SystemParam)]
struct SlopeRays<'w>(Res<'w, Slope>);

impl GroundRays for SlopeRays<'static> {
    fn cast(rays: &SlopeRays, _: Entity, ray: Ray3d, max_distance: f32) -> Option<GroundHit> {
        let distance =
            ray.intersect_plane(Vec3::ZERO, InfinitePlane3d::new(rays.0.0)).filter(|&it| it <= max_distance)?;
        Some(GroundHit { point: ray.get_point(distance), normal: rays.0.0 })
    }
}

#[test]
fn a_walk_follows_the_games_ground_as_it_does_the_tools() {
    let normal = Vec3::new(0.2, 1.0, -0.1).normalize();
    let mut scene = reaching(json!({"clip": "Walk"}));
    scene["properties"] = json!({PropertyId::GroundEnabled.info().key: true});
    scene["floor"] = json!({"point": [0, 0, 0], "normal": normal.to_array()});
    let (model, scene) = in_the_tool(None, scene);
    let mut game =
        Game::new(IkPlugin::with_ground::<SlopeRays>(), model.clone(), &scene, Transform::IDENTITY).with_its_scene();
    game.app.insert_resource(Slope(normal));
    for time in (0..40_u8).map(|frame| f32::from(frame) / 60.0) {
        game.play(model.clip(scene.stance).unwrap().sample(&model.rig, time));
        assert!(game.error_mm(&scene, time) < 0.1, "at {time} s: {} mm", game.error_mm(&scene, time));
    }
}
