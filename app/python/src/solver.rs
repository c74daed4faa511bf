//! The seven steps of a frame, on numpy arrays.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use ik_core::glam::{Affine3A, Mat4};
use ik_core::{
    Character, CharacterState, EffectorId, EffectorSet, HeldBy, NodeId, Preset, PropertySet, Skeleton, Transform,
};
use limber_rig::storage::nearest_name;
use limber_rig::{LocalPose, Trs};
use limber_workbench::document::formats::Override;
use limber_workbench::document::{Model, WeightKind};
use numpy::PyUntypedArrayMethods;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::arrays::{self, Array, ArrayLike, ROW};
use crate::error;

/// Handing a thread fewer poses than this costs more than it saves.
const SMALLEST_SHARE: usize = 64;

/// One character's stance, effectors and properties, in its file's space.
///
/// A transform is ten numbers: translation, rotation as x, y, z, w, and scale.
#[pyclass(module = "limber")]
pub struct Solver {
    model: Arc<Model>,
    character: Character,
    skeleton: Skeleton,
    /// The joints as they were last read.
    locals: Vec<Transform>,
    stance: CharacterState,
    /// The stance, until it is solved.
    solved: CharacterState,
    effectors: EffectorSet,
    properties: PropertySet,
}

impl Solver {
    pub fn new(model: Arc<Model>, preset: Preset) -> Result<Self> {
        let humanoid = model.require_humanoid()?;
        let (character, world) = (humanoid.character().clone(), humanoid.t_stance().0.clone());
        let skeleton = Skeleton::from_definition(&character, humanoid.definition())?;
        let (stance, solved, mut effectors) =
            (character.t_stance().clone(), character.t_stance().clone(), EffectorSet::new());
        preset.apply_to(&mut effectors);
        let mut solver = Self {
            model,
            character,
            skeleton,
            locals: Vec::new(),
            stance,
            solved,
            effectors,
            properties: preset.properties,
        };
        solver.take_world(&world)?;
        solver.match_effectors();
        Ok(solver)
    }

    fn take_world(&mut self, world: &[Affine3A]) -> Result<()> {
        self.skeleton.read_world(world, &mut self.stance)?;
        self.solved.clone_from(&self.stance);
        let local = |(joint, &matrix): (&limber_rig::Joint, &Affine3A)| {
            let parent =
                joint.parent.map(|parent| world[parent.0]).filter(|parent| parent.matrix3.determinant().is_normal());
            Transform::from_affine(parent.map_or(matrix, |parent| parent.inverse() * matrix))
        };
        self.locals = self.model.rig.joints.iter().zip(world).map(local).collect();
        Ok(())
    }

    /// Sets what `limber solve --set` would.
    fn set(&mut self, key: &str, value: &str) -> PyResult<()> {
        match Override::parse(key, value).map_err(error)? {
            Override::Property(property, value) => self.properties.set(property, value).map_err(error)?,
            Override::Steps(steps) => self.effectors.set_steps(steps),
            Override::Weight(effector, kind, weight) => {
                let mut weights = self.effectors.weights(effector);
                kind.set(&mut weights, weight);
                self.effectors.set_weights(effector, weights);
            }
        }
        Ok(())
    }
}

fn effector_named(name: &str) -> PyResult<EffectorId> {
    EffectorId::from_name(name).ok_or_else(|| {
        let nearest = nearest_name(name, EffectorId::ALL.iter().map(|effector| effector.name())).unwrap_or_default();
        error(anyhow!("{name:?} is not an effector. Did you mean {nearest:?}?"))
    })
}

#[pymethods]
impl Solver {
    /// The name of each of the file's joints, in the order of every array of joints. Parents come first.
    #[getter]
    fn joints(&self) -> Vec<&str> {
        self.model.rig.joints.iter().map(|joint| joint.name.as_str()).collect()
    }

    /// Each joint's parent, as a place in `joints`.
    #[getter]
    fn parents(&self) -> Vec<Option<usize>> {
        self.model.rig.joints.iter().map(|joint| joint.parent.map(|parent| parent.0)).collect()
    }

    /// The character's nodes, in the order of every array of nodes.
    #[getter]
    fn nodes(&self) -> Vec<&str> {
        self.character.nodes().map(NodeId::name).collect()
    }

    /// The joints in one of the file's clips, or with none in its rest pose: (joints, 10).
    #[pyo3(signature = (clip = None, time = 0.0))]
    fn file_locals<'py>(&self, py: Python<'py>, clip: Option<usize>, time: f32) -> PyResult<Array<'py>> {
        let rig = &self.model.rig;
        let found = |index| {
            rig.clips.get(index).with_context(|| format!("there is no clip {index}; there are {}", rig.clips.len()))
        };
        let pose = clip
            .map(found)
            .transpose()
            .map_err(error)?
            .map_or_else(|| LocalPose::rest(rig), |clip| clip.sample(rig, time));
        arrays::rows(
            py,
            pose.0.into_iter().map(|Trs { translation, rotation, scale }| Transform { translation, rotation, scale }),
        )
    }

    /// Step 1: takes the stance from each joint's transform in its parent: (joints, 10).
    fn read_locals(&mut self, locals: ArrayLike) -> PyResult<()> {
        let numbers = arrays::numbers(&locals, "locals", &[self.locals.len(), ROW])?;
        self.locals = numbers.chunks(ROW).map(|row| arrays::transform(row, Transform::IDENTITY)).collect();
        self.skeleton.read_locals(&self.locals, &mut self.stance).map_err(error)?;
        self.solved.clone_from(&self.stance);
        Ok(())
    }

    /// Step 1, from each joint's matrix in world space, with the translation in its last column: (joints, 4, 4).
    fn read_world(&mut self, matrices: ArrayLike) -> PyResult<()> {
        let numbers = arrays::numbers(&matrices, "matrices", &[self.locals.len(), 4, 4])?;
        let matrix = |rows| Affine3A::from_mat4(Mat4::from_cols_slice(rows).transpose());
        self.take_world(&Vec::from_iter(numbers.chunks(16).map(matrix))).map_err(error)
    }

    /// Step 2: puts every effector on what it drives in the stance.
    fn match_effectors(&mut self) {
        self.effectors.match_state(&self.character, &self.stance, &self.properties);
    }

    /// An effector's transform in world space. Its rotation and scale are identity in the T-stance.
    fn effector<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Array<'py>> {
        arrays::array(py, arrays::row(self.effectors.transform(effector_named(name)?)).into(), &[ROW])
    }

    /// Step 2: moves an effector. `place` is the first 3, 7 or all 10 numbers of its transform.
    fn set_effector(&mut self, name: &str, place: ArrayLike) -> PyResult<()> {
        let (effector, (row, _)) = (effector_named(name)?, arrays::places(&place, name, &[])?);
        self.effectors.set_transform(effector, arrays::transform(&row, self.effectors.transform(effector)));
        Ok(())
    }

    /// Step 3: sets those of an effector's weights that are given, each from 0 to 1.
    #[pyo3(signature = (name, *, reach_translation = None, reach_rotation = None, pull = None, resist = None))]
    fn set_weights(
        &mut self,
        name: &str,
        reach_translation: Option<f32>,
        reach_rotation: Option<f32>,
        pull: Option<f32>,
        resist: Option<f32>,
    ) -> PyResult<()> {
        let given = WeightKind::ALL.into_iter().zip([reach_translation, reach_rotation, pull, resist]);
        given
            .filter_map(|(kind, weight)| Some((kind, weight?)))
            .try_for_each(|(kind, weight)| self.set(&format!("{name}.{}", kind.key()), &weight.to_string()))
    }

    /// Step 4: chooses the solving steps that run, by their names in a preset.
    fn set_steps(&mut self, steps: Vec<String>) -> PyResult<()> {
        self.set("steps", &steps.join(","))
    }

    /// Step 5: sets a property, by its key in a preset.
    fn set_property(&mut self, key: &str, value: &Bound<PyAny>) -> PyResult<()> {
        self.set(key, &value.str()?.to_cow()?.to_lowercase())
    }

    /// Step 6: solves from the stance. Gives each active effector's miss, and what held it back.
    fn solve(&mut self) -> PyResult<BTreeMap<&'static str, (f32, Option<&'static str>)>> {
        self.solved.clone_from(&self.stance);
        let report = ik_core::solve(&self.character, &mut self.solved, &self.effectors, &self.properties);
        if let Some(refusal) = report.refusal() {
            return Err(error(refusal));
        }
        Ok(report.iter().map(|(effector, it)| (effector.name(), (it.miss, it.held_by.map(HeldBy::name)))).collect())
    }

    /// Step 7: each joint's transform in its parent: (joints, 10).
    fn write_locals<'py>(&mut self, py: Python<'py>) -> PyResult<Array<'py>> {
        let mut locals = self.locals.clone();
        self.skeleton.write_locals(&self.solved, &mut locals).map_err(error)?;
        arrays::rows(py, locals.into_iter())
    }

    /// Step 7: each joint's matrix in world space: (joints, 4, 4).
    fn write_world<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        let mut world = vec![Affine3A::IDENTITY; self.locals.len()];
        self.skeleton.write_world(&self.solved, &mut world).map_err(error)?;
        let numbers = world.iter().flat_map(|&matrix| Mat4::from(matrix).transpose().to_cols_array()).collect();
        arrays::array(py, numbers, &[world.len(), 4, 4])
    }

    /// Each node's transform in world space, in the stance or as it was solved: (nodes, 10).
    fn node_transforms<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        arrays::rows(py, self.character.nodes().filter_map(|node| self.solved.world(node)))
    }

    /// Many solves, on all cores and without the GIL. Gives the nodes of each in world space: (count, nodes, 10).
    ///
    /// `places` has (count, 3, 7 or 10) numbers for each effector that moves. With `stances`, of the result's shape,
    /// the other effectors are matched to each; without, all start from this solver's stance and effectors.
    #[pyo3(signature = (places, stances = None))]
    fn solve_batch<'py>(
        &self,
        py: Python<'py>,
        places: &Bound<'py, PyAny>,
        stances: Option<ArrayLike<'py>>,
    ) -> PyResult<Array<'py>> {
        let places: Vec<(String, ArrayLike)> = places.cast::<pyo3::types::PyMapping>()?.items()?.extract()?;
        let first = stances.iter().chain(places.iter().map(|(_, array)| array)).next();
        let count = first.and_then(|array| array.shape().first().copied()).unwrap_or(0);
        let read =
            |(name, array): &(String, ArrayLike)| Ok((effector_named(name)?, arrays::places(array, name, &[count])?));
        let places = places.iter().map(read).collect::<PyResult<Vec<_>>>()?;
        let nodes: Vec<NodeId> = self.character.nodes().collect();
        let (shape, has_stances) = ([count, nodes.len(), ROW], stances.is_some());
        let mut poses = stances.map_or_else(
            || Ok(vec![0.0; shape.iter().product()]),
            |stances| arrays::numbers(&stances, "stances", &shape),
        )?;

        let solve = |(state, effectors): &mut (CharacterState, EffectorSet),
                     (index, pose): (usize, &mut [[f32; ROW]])| {
            if has_stances {
                nodes
                    .iter()
                    .zip(&*pose)
                    .for_each(|(&node, row)| state.set_world(node, arrays::transform(row, Transform::IDENTITY)));
                effectors.match_state(&self.character, state, &self.properties);
            } else {
                state.clone_from(&self.stance);
            }
            for (effector, (numbers, length)) in &places {
                let before = if has_stances { &*effectors } else { &self.effectors }.transform(*effector);
                effectors.set_transform(*effector, arrays::transform(&numbers[index * length..][..*length], before));
            }
            let refusal = ik_core::solve(&self.character, state, effectors, &self.properties).refusal();
            nodes.iter().zip(pose).for_each(|(&node, row)| *row = arrays::row(state.world(node).unwrap_or_default()));
            refusal.map_or(Ok(()), |refusal| Err(anyhow!("stance {index}: {refusal}")))
        };
        let each = poses.as_chunks_mut().0.par_chunks_mut(nodes.len()).enumerate().with_min_len(SMALLEST_SHARE);
        py.detach(|| each.try_for_each_init(|| (self.stance.clone(), self.effectors.clone()), solve)).map_err(error)?;
        arrays::array(py, poses, &shape)
    }
}
