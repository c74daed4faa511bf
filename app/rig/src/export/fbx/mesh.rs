//! A mesh with its skin and blend shapes. FBX keeps a blend shape's curve nowhere else.

use std::collections::BTreeMap;

use glam::{Affine3A, DAffine3, DMat4, Vec3};

use super::record::{Record, field, properties, property};
use super::scene::{ObjectId, Scene};
use super::take::Take;
use crate::files::Space;
use crate::{LocalPose, Mesh, Morph, Rig};

/// All that one node holds, as one geometry.
pub(super) struct Parts<'a> {
    pub meshes: &'a [Mesh],
    pub space: Space,
}

impl Parts<'_> {
    /// Each with the index of its first vertex.
    fn numbered(&self) -> impl Iterator<Item = (&Mesh, i32)> {
        self.meshes
            .iter()
            .scan(0, |next, mesh| Some((mesh, std::mem::replace(next, *next + mesh.positions.len() as i32))))
    }

    fn lengths(&self, point: Vec3) -> [f64; 3] {
        (point.as_dvec3() / self.space.metres).to_array()
    }

    pub fn add_geometry(&self, scene: &mut Scene, node: ObjectId) -> ObjectId {
        let (mut vertices, mut normals, mut uvs, mut corners) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (mesh, first) in self.numbered() {
            let unmorphed = mesh.morphed(&vec![0.0; mesh.morphs.len()]);
            vertices.extend(unmorphed.0.into_iter().flat_map(|position| self.lengths(position)));
            normals
                .extend(unmorphed.1.into_iter().flat_map(|normal| normal.normalize_or(Vec3::Y).as_dvec3().to_array()));
            uvs.extend(mesh.uvs.iter().flat_map(|uv| [uv.x, 1.0 - uv.y].map(f64::from)));
            uvs.resize(vertices.len() / 3 * 2, 0.0);
            // A polygon's last index has its bits flipped.
            corners.extend(
                mesh.triangles
                    .iter()
                    .map(|triangle| triangle.map(|at| first + at as i32))
                    .flat_map(|[a, b, c]| [a, b, !c]),
            );
        }
        let element = |kind, values| {
            let layout = [field("MappingInformationType", "ByVertice"), field("ReferenceInformationType", "Direct")];
            field(kind, 0).with([field("Version", 101), field("Name", "")]).with(layout).with([values])
        };
        let elements =
            [element("LayerElementNormal", field("Normals", normals)), element("LayerElementUV", field("UV", uvs))];
        let listed = elements
            .each_ref()
            .map(|element| Record::new("LayerElement").with([field("Type", element.name), field("TypedIndex", 0)]));
        let content =
            [field("Vertices", vertices), field("PolygonVertexIndex", corners), field("GeometryVersion", 124)];
        let layer = field("Layer", 0).with([field("Version", 100)]).with(listed);
        let geometry = scene.add(
            ["Geometry", "Geometry", "Mesh"],
            &self.meshes[0].name,
            content.into_iter().chain(elements).chain([layer]),
        );
        scene.connect(geometry, node);
        geometry
    }

    /// `objects` are the joints'.
    pub fn add_skin(&self, scene: &mut Scene, geometry: ObjectId, rig: &Rig, objects: &[ObjectId]) {
        let Some(skin) = self.meshes.iter().find_map(|mesh| mesh.skin).map(|skin| &rig.skins[skin.0]) else { return };
        let mut clusters = vec![(Vec::new(), Vec::new()); skin.joints.len()];
        for (mesh, first) in self.numbered().filter(|(mesh, _)| mesh.skin.is_some()) {
            for (influences, vertex) in mesh.influences.chunks(mesh.influences_per_vertex).zip(first..) {
                for influence in influences.iter().filter(|influence| influence.weight > 0.0) {
                    let (vertices, weights) = &mut clusters[usize::from(influence.slot)];
                    vertices.push(vertex);
                    weights.push(f64::from(influence.weight));
                }
            }
        }
        let deformer = scene.add(["Deformer", "Deformer", "Skin"], "", [field("Version", 101)]);
        scene.connect(deformer, geometry);
        let in_units = |matrix: Affine3A| DAffine3 {
            translation: self.lengths(matrix.translation.into()).into(),
            ..matrix.as_daffine3()
        };
        let world_from_mesh = in_units(LocalPose::rest(rig).to_world(rig)[self.meshes[0].holder]);
        let file_from_mesh = DAffine3::from_mat3(self.space.world_from_file().transpose()) * world_from_mesh;
        for ((&joint, &joint_from_mesh), (vertices, weights)) in
            skin.joints.iter().zip(&skin.joint_from_mesh).zip(clusters)
        {
            let joint_from_mesh = in_units(joint_from_mesh);
            if vertices.is_empty() || !joint_from_mesh.matrix3.determinant().is_normal() {
                continue;
            }
            let matrix = |name, matrix: DAffine3| field(name, DMat4::from(matrix).to_cols_array().to_vec());
            let content = [
                field("Version", 100),
                field("Indexes", vertices),
                field("Weights", weights),
                matrix("Transform", joint_from_mesh),
                matrix("TransformLink", file_from_mesh * joint_from_mesh.inverse()),
            ];
            let cluster = scene.add(["Deformer", "SubDeformer", "Cluster"], &rig.joint(joint).name, content);
            scene.connect(cluster, deformer);
            scene.connect(objects[joint.0], cluster);
        }
    }

    /// `weights` gives a target's on every frame, if the take has any.
    pub fn add_shapes(
        &self,
        scene: &mut Scene,
        geometry: ObjectId,
        take: &Take,
        weights: impl Fn(usize) -> Option<Vec<f32>>,
    ) {
        let mut targets = BTreeMap::<usize, (&Morph, Vec<i32>, Vec<f64>)>::new();
        for (mesh, first) in self.numbered() {
            for morph in &mesh.morphs {
                let (_, vertices, offsets) = targets.entry(morph.target).or_insert((morph, Vec::new(), Vec::new()));
                vertices.extend(morph.offsets.iter().map(|offset| first + offset.vertex as i32));
                offsets.extend(morph.offsets.iter().flat_map(|offset| self.lengths(offset.position)));
            }
        }
        let mut deformers = BTreeMap::new();
        for (morph, mut vertices, mut offsets) in targets.into_values() {
            // Maya names a channel after its deformer and its shape, and merges curves by those names.
            let (owner, name) = morph.name.split_once('.').unwrap_or((&self.meshes[0].name, &morph.name));
            let deformer = *deformers.entry(owner).or_insert_with(|| {
                let deformer = scene.add(["Deformer", "Deformer", "BlendShape"], owner, [field("Version", 100)]);
                scene.connect(deformer, geometry);
                deformer
            });
            let percent = f64::from(morph.rest_weight) * 100.0;
            let content = [
                field("Version", 100),
                properties([property("DeformPercent", "Number", "A+").value(percent)]),
                field("DeformPercent", percent),
                field("FullWeights", vec![100.0]),
            ];
            let channel = scene.add(["Deformer", "SubDeformer", "BlendShapeChannel"], &morph.name, content);
            scene.connect(channel, deformer);
            // A shape of no vertices is dropped, and its curve with it.
            if vertices.is_empty() {
                (vertices, offsets) = (vec![0], vec![0.0; 3]);
            }
            let shape = scene.add(
                ["Geometry", "Geometry", "Shape"],
                name,
                [field("Version", 100), field("Indexes", vertices), field("Vertices", offsets)],
            );
            scene.connect(shape, channel);
            if let Some(weights) = weights(morph.target) {
                take.key(
                    scene,
                    channel,
                    ["DeformPercent"; 2],
                    [("DeformPercent", weights.iter().map(|weight| weight * 100.0).collect())],
                );
            }
        }
    }
}
