//! Binary FBX 7.4: the skeleton, and one take.

mod mesh;
mod nodes;
mod record;
mod scene;
mod take;

use glam::FloatExt;

use super::{BaseClip, ExportError, Frames, shear};
use crate::files::{Source, Space};
use crate::{JointId, Mesh, Rig};
use mesh::Parts;
use nodes::Nodes;
use scene::Scene;
use take::{Take, Timeline};

/// From an FBX the nodes are as it had them, so that the take merges onto that rig. Any other `rig` must be in metres with
/// +Y up, and its `mapped` joints count as bones. A mesh is written only if `base` keys its morphs.
pub fn fbx_with_take(
    rig: &Rig,
    source: &Source,
    mapped: &[JointId],
    name: &str,
    frames: &Frames,
    base: Option<&BaseClip>,
) -> Result<Vec<u8>, ExportError> {
    frames.check(rig)?;
    let (nodes, start) = match source {
        Source::Fbx(source) => {
            let start = base.filter(|base| base.still_at.is_none()).map(|base| source.take_starts[base.index]);
            (Nodes { rig, space: source.space, placements: &source.placements }, start.unwrap_or(0.0))
        }
        _ => (Nodes { rig, space: Space::USUAL, placements: &nodes::placements(rig, mapped) }, 0.0),
    };
    let curve = |mesh: &Mesh, target| rig.clips[base?.index].morph_keys(mesh.holder, target);
    let is_morphed = |mesh: &Mesh| mesh.morphs.iter().any(|morph| curve(mesh, morph.target).is_some());
    let morphed: Vec<_> = rig
        .meshes
        .chunk_by(|one, next| one.holder == next.holder)
        .filter(|parts| parts.iter().any(is_morphed))
        .collect();

    let (mut scene, timeline) = (
        Scene::default(),
        Timeline { first_frame: (start * frames.rate).round(), rate: frames.rate, frames: frames.poses.len() },
    );
    let objects = nodes.add(&mut scene, |joint| morphed.iter().any(|parts| parts[0].holder == joint));
    let take = Take::add(&mut scene, name, &timeline);
    nodes.key(&mut scene, &take, &objects, &shear::locals_without_shear(rig, frames.poses));
    for meshes in morphed {
        let parts = Parts { meshes, space: nodes.space };
        let geometry = parts.add_geometry(&mut scene, objects[meshes[0].holder.0]);
        parts.add_skin(&mut scene, geometry, rig, &objects);
        parts.add_shapes(&mut scene, geometry, &take, |target| {
            let (keys, still_at) = (curve(&meshes[0], target)?, base?.still_at);
            Some(frames.times().map(|time| keys.sample(still_at.unwrap_or(time), f32::lerp)).collect())
        });
    }
    scene.into_bytes(nodes.space, name, &timeline)
}
