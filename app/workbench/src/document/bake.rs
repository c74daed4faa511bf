//! The solved pose, or the solved motion, as a file: a new last clip in the character's glTF, an FBX take or a BVH.

use std::path::Path;

use anyhow::{Context, Result, bail};
use glam::Affine3A;
use ik_core::PropertyId;
use limber_rig::export::{self, BaseClip, Format, Frames};
use limber_rig::files::Source;
use limber_rig::{JointId, LocalPose, Rig, Trs, WorldPose};

use super::{FRAMES_PER_SECOND, Model, Scene, Shape, Stance, solve};

/// Keys a second that [`Sampling::Exact`] starts from.
const BASE_RATE: f32 = 60.0;
/// How far playback may stray from the solve between two keys, as a share of the height: 0.05 mm on an adult.
const TOLERANCE: f32 = 0.05e-3 / 1.8;
/// A jump is never met, so halving stops here, at keys 16 µs apart.
const MAX_HALVINGS: usize = 10;
/// Keys times joints: about 1 GB while it is written.
const MAX_TRANSFORMS: usize = 8_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sampling {
    /// Adds keys until playback between them matches the solve. FBX and BVH are keyed on each frame instead.
    #[default]
    Exact,
    /// This many keys a second, evenly spaced.
    Rate(f32),
}

/// The format that `path` names. A file that the scene reads is not replaced by one that holds less.
pub fn export_format(model: &Model, scene: &Scene, path: &Path) -> Result<Format> {
    let format = Format::named_by(path)?;
    let characters = model.motion_sources().chain([model]).filter_map(|model| model.path.as_ref());
    let props = scene.props.iter().filter_map(|prop| match prop.geometry.shape() {
        Shape::Mesh(file) => Some(file),
        _ => None,
    });
    let is_read = |target| characters.chain(props).any(|read| read.canonicalize().is_ok_and(|read| read == target));
    if format.is_motion_only() && path.canonicalize().is_ok_and(is_read) {
        bail!(
            "{}: the scene reads this file, and only a skeleton and its motion would be left in it. Choose another name.",
            path.display()
        );
    }
    Ok(format)
}

/// The pose at the scene's time, as a clip of one key.
pub fn export_pose(model: &Model, scene: &Scene, format: Format) -> Result<Vec<u8>> {
    let base = base_clip(model, scene, Some(scene.clip_moment(model, scene.time).0));
    let keys = vec![(0.0, solve(model, scene, scene.time).pose)];
    write(model, format, "Limber pose", frame_rate(model, scene), keys, base)
}

/// The solved motion, from 0 to the end of the stance's clip and the keys.
pub fn export_motion(model: &Model, scene: &Scene, format: Format, sampling: Sampling) -> Result<Vec<u8>> {
    let duration = scene.duration(model);
    let frame_rate = match sampling {
        Sampling::Rate(rate) => rate.into(),
        Sampling::Exact if format.is_motion_only() => frame_rate(model, scene),
        Sampling::Exact => BASE_RATE.into(),
    };
    let rate = frame_rate as f32;
    let max_keys = MAX_TRANSFORMS / model.rig.joints.len().max(1);
    if duration * rate > max_keys as f32 {
        bail!(
            "{}: {duration} s at {rate} keys a second is over the limit of {max_keys} keys. Bake with a lower --fps.",
            model.name
        );
    }
    let mut times: Vec<f32> =
        (0..).map(|key| key as f32 / rate).take_while(|&time| time < duration - 0.01 / rate).collect();
    // A take ends on a whole frame.
    times.push(if format.is_motion_only() { times.len() as f32 / rate } else { duration });
    let keyed =
        |times: Vec<f32>| times.into_iter().map(|time| (time, solve(model, scene, time.min(duration)).pose)).collect();
    let keys: Vec<(f32, WorldPose)> = match sampling {
        Sampling::Exact if !format.is_motion_only() => {
            refine(model, scene, keyed(with_corners(model, scene, times, max_keys)), max_keys)
        }
        _ => keyed(times),
    };
    let name = model.clip(scene.stance).map_or("Limber motion".to_owned(), |clip| format!("{} (Limber)", clip.name));
    // The clip's own curves would end with its first loop.
    write(model, format, &name, frame_rate, keys, base_clip(model, scene, None).filter(|_| scene.cycle.loops <= 1))
}

/// That of the character's FBX, or else of the stance's keys.
fn frame_rate(model: &Model, scene: &Scene) -> f64 {
    match &model.source {
        Source::Fbx(source) => source.frame_rate,
        _ => model.clip(scene.stance).and_then(|clip| clip.key_rate()).unwrap_or(FRAMES_PER_SECOND).into(),
    }
}

/// What the user should know of an export of `scene`.
pub fn export_notes(model: &Model, scene: &Scene, format: Format) -> Vec<String> {
    let borrowed = model.clip(scene.stance).filter(|_| model.is_borrowed(scene.stance));
    let left_out = borrowed.filter(|clip| !clip.value_channels.is_empty()).map(|clip| {
        format!(
            "The morph and material channels of {:?} belong to the meshes of its own file, and are not exported.",
            clip.name
        )
    });
    let looped = model.clip(scene.stance).filter(|_| scene.cycle.loops > 1 && borrowed.is_none());
    let not_looped = looped.filter(|clip| !clip.value_channels.is_empty()).map(|clip| {
        format!("The morph and material channels of {:?} are left out of a motion of several loops.", clip.name)
    });
    let is_morphed = model.clip(scene.stance).is_some_and(|clip| !clip.value_channels.is_empty());
    let no_morphs = (format == Format::Bvh && is_morphed)
        .then(|| "A BVH has no morph or material channels. To keep the clip's, export a GLB.".to_owned());
    let stretches = [
        PropertyId::StretchArmsAmount,
        PropertyId::StretchLegsAmount,
        PropertyId::StretchSpineAmount,
        PropertyId::StretchNeckAmount,
    ];
    let no_thinning = (format.is_motion_only()
        && stretches.into_iter().any(|key| scene.properties.get(key) != 0.0.into()))
    .then(|| {
        "In this format a stretched limb gets longer, but no thinner. To keep its volume, export a GLB.".to_owned()
    });
    no_morphs.or(left_out).or(not_looped).into_iter().chain(no_thinning).collect()
}

fn base_clip(model: &Model, scene: &Scene, still_at: Option<f32>) -> Option<BaseClip> {
    let Stance::Clip(index) = scene.stance else { return None };
    (index < model.rig.clips.len()).then(|| BaseClip { index, still_at, solved: solved_joints(model) })
}

fn solved_joints(model: &Model) -> Vec<JointId> {
    model.analysis.joints().filter(|&(node, _)| node >= ik_core::NodeId::Hips).map(|(_, joint)| joint).collect()
}

fn write(
    model: &Model,
    format: Format,
    name: &str,
    rate: f64,
    keys: Vec<(f32, WorldPose)>,
    base: Option<BaseClip>,
) -> Result<Vec<u8>> {
    let (times, mut poses): (Vec<f32>, Vec<WorldPose>) = keys.into_iter().unzip();
    let needs_metres = matches!(model.source, Source::Bvh) && format != Format::Bvh;
    let metric = needs_metres.then(|| export::in_metres_with_y_up(&model.rig, model.humanoid(), &mut poses));
    let (rig, source, frames) = (metric.as_ref().unwrap_or(&model.rig), &model.source, &Frames { rate, poses: &poses });
    let glb = || export::glb_with_clip(rig, source, name, &times, &poses, base.as_ref());
    match format {
        Format::Glb => glb(),
        Format::Gltf => glb().and_then(|glb| export::glb_as_text(&glb)),
        Format::Fbx => export::fbx_with_take(rig, source, &solved_joints(model), name, frames, base.as_ref()),
        Format::Bvh => export::bvh(rig, source, &solved_joints(model), frames),
    }
    .with_context(|| format!("{} cannot be exported", model.name))
}

/// `times` and those of the clip's and the scene's keys, where the motion changes direction.
fn with_corners(model: &Model, scene: &Scene, times: Vec<f32>, max_keys: usize) -> Vec<f32> {
    let of_clip = model.clip(scene.stance).into_iter().flat_map(|clip| &clip.channels).flat_map(|it| it.curve.times());
    let of_scene = scene.key_marks();
    let mut all: Vec<f32> = times
        .iter()
        .chain(of_clip)
        .chain(of_scene.iter().map(|key| &key.time))
        .copied()
        .filter(|&time| time >= 0.0)
        .collect();
    all.sort_by(f32::total_cmp);
    all.dedup_by(|later, earlier| *later - *earlier < 1e-5);
    if all.len() > max_keys { times } else { all }
}

/// Halves each span whose middle would be played back wrong.
fn refine(model: &Model, scene: &Scene, mut keys: Vec<(f32, WorldPose)>, max_keys: usize) -> Vec<(f32, WorldPose)> {
    let tolerance = TOLERANCE * model.humanoid().map_or(f32::INFINITY, |humanoid| humanoid.height());
    let mut spans: Vec<[usize; 2]> = (1..keys.len()).map(|key| [key - 1, key]).collect();
    for _ in 0..MAX_HALVINGS {
        for [from, to] in std::mem::take(&mut spans) {
            let time = keys[from].0.midpoint(keys[to].0);
            if keys.len() < max_keys && keys[from].0 < time && time < keys[to].0 {
                let pose = solve(model, scene, time).pose;
                if stray(&model.rig, [&keys[from].1, &pose, &keys[to].1]) > tolerance {
                    spans.extend([[from, keys.len()], [keys.len(), to]]);
                    keys.push((time, pose));
                }
            }
        }
    }
    keys.sort_by(|one, other| one.0.total_cmp(&other.0));
    keys
}

/// How far from the middle pose a player puts any joint, when it blends the outer two in parent space.
fn stray(rig: &Rig, poses: [&WorldPose; 3]) -> f32 {
    let [from, middle, to] = poses.map(|pose| local_pose(rig, pose));
    let blend = |(from, to): (&Trs, &Trs)| Trs {
        translation: from.translation.midpoint(to.translation),
        rotation: from.rotation.slerp(to.rotation, 0.5).normalize(),
        scale: from.scale.midpoint(to.scale),
    };
    let played = LocalPose(from.0.iter().zip(&to.0).map(blend).collect()).to_world(rig);
    let wanted = middle.to_world(rig);
    rig.joint_ids().map(|joint| played.position(joint).distance(wanted.position(joint))).fold(0.0, f32::max)
}

/// Shear is lost, but alike in all the poses that are compared.
fn local_pose(rig: &Rig, pose: &WorldPose) -> LocalPose {
    let has_volume = |transform: &Affine3A| transform.matrix3.determinant().is_normal();
    let local = |joint| {
        let world_from_parent = rig.joint(joint).parent.map_or(Affine3A::IDENTITY, |parent| pose[parent]);
        if !(has_volume(&world_from_parent) && has_volume(&pose[joint])) {
            return rig.joint(joint).rest;
        }
        let (scale, rotation, translation) =
            (world_from_parent.inverse() * pose[joint]).to_scale_rotation_translation();
        Trs { translation, rotation: rotation.normalize(), scale }
    };
    LocalPose(rig.joint_ids().map(local).collect())
}
