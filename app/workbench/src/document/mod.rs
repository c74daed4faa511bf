//! What the user edits, and the one place that calls the solver.

mod bake;
mod balance;
pub mod builtin;
mod camera;
mod clipboard;
mod compare;
mod constraints;
mod course;
mod cycle;
mod digits;
mod display;
mod edit;
mod effector;
mod example;
mod files;
mod fk;
mod follow;
mod foot_holds;
pub mod formats;
mod ground;
mod hand;
mod heat_map;
mod history;
mod keying;
mod keys;
mod mirror;
mod model;
mod motion;
mod notices;
mod outcome;
mod placing;
mod playback;
mod pops;
mod props;
mod root_motion;
mod scene;
mod selection;
mod solution;
mod solver_call;
mod traces;
mod track;
mod volumes;

use std::cell::{OnceCell, RefCell};
use std::path::PathBuf;
use std::sync::Arc;

use ik_core::{EffectorId, Preset, PropertySet, Weights};

pub use bake::{Sampling, export_format, export_motion, export_notes, export_pose};
pub use balance::Weighed;
pub use camera::{Camera, HALF_VIEW_SLOPE, Stage, Viewpoint, shortest_turn};
pub use compare::{Difference, Setting, differences};
pub use course::Course;
pub use cycle::{Cycle, Stride};
pub use display::Display;
pub use edit::Edit;
pub use effector::{EffectorSetup, Effectors, Key, Mode, Parts, WeightKind, takes_scale};
pub use files::{Opened, OpenedScene, export_definition, is_character, open};
pub use fk::{Control, Controls, degrees_near, joint_rotation, rotation_of};
pub use follow::Leader;
pub use ground::{GROUND_RATE, SceneGround};
pub use hand::HAND_SHAPE;
pub use heat_map::{HeatMap, heat_color};
pub use ik_core::Pivot;
pub use keying::{KeyMark, Keyed};
pub use model::{LoadOptions, Model};
pub use notices::listed;
pub use outcome::Outcome;
pub use playback::{FRAMES_PER_SECOND, Playback, nearest_frame};
pub use pops::{Jump, POP_CM, POP_DEGREES, Pop, angle_between, find_pops};
pub use props::{
    Geometry, MOST_STEPS, PlacedProp, Prop, PropEdit, PropFiles, PropHit, PropId, PropKey, Shape, Surface,
    cast_at_props, is_scenery,
};
pub use scene::{FloorId, Scene, Stance};
pub use selection::{MarkerId, Selection};
pub use solution::{Solution, Solved, solve};
pub use solver_call::SolverCall;
pub use traces::{Series, Traces, Trail, main_joints};
pub use track::{Track, TrackEdit, TrackKey};
pub use volumes::{VolumeHandle, VolumePoint, carriers_of};

use history::{History, State};

/// The open character and scene, with their undo history. They change only through [`Edit`]s.
///
/// The public fields are ways of looking at the work: they are neither saved nor undone.
pub struct Document {
    history: History,
    /// The file that the scene came from, or was last saved to.
    scene_path: Option<PathBuf>,
    /// The properties that a new scene starts with.
    first_properties: PropertySet,
    /// Those that the open example came with. What is off in them was not the user's choice.
    example_properties: Option<PropertySet>,
    revisions: Revisions,
    solution: OnceCell<Solution>,
    compared_solution: OnceCell<Option<Solution>>,
    traces: RefCell<traces::Cache>,
    notices: Vec<String>,
    /// What was in use before this character was opened, if it had weights that this one does not start with.
    last_preset: Option<Box<Preset>>,
    copied: Option<Arc<clipboard::Copied>>,
    skin_weights: RefCell<Option<display::SkinWeights>>,
    pub display: Display,
    /// Whether the skeleton of a borrowed clip's own file is drawn beside the character.
    pub show_source: bool,
    pub selection: Selection,
    /// Whether an edit of one side also goes to the other.
    pub mirror: bool,
    pub playback: Playback,
    pub show_digits: bool,
    pub show_trails: bool,
    pub show_volumes: bool,
    /// Whether the held preset's pose is drawn as a ghost.
    pub show_compared: bool,
    /// Whether the next click in the viewport picks a joint for the definition.
    pub picking_joint: bool,
    /// Skin faults of the pose on show; it is dropped when the pose changes.
    pub heat_map: Option<Arc<HeatMap>>,
}

#[derive(Default)]
struct Revisions {
    any: u64,
    camera: u64,
}

impl Document {
    /// The model in its T-stance, with every weight at 0.
    pub fn new(model: impl Into<Arc<Model>>) -> Self {
        Self::with_scene(model.into(), Scene::default())
    }

    /// The model as a user first meets it: standing, with planted feet.
    pub fn start(model: impl Into<Arc<Model>>) -> Self {
        Self::start_with(model, PropertySet::new())
    }

    /// The same under other properties.
    pub fn start_with(model: impl Into<Arc<Model>>, properties: PropertySet) -> Self {
        let model = model.into();
        let scene = Scene { properties, ..Scene::default() }.opening(&model);
        Self::with_scene(model, scene)
    }

    fn with_scene(model: Arc<Model>, scene: Scene) -> Self {
        Self {
            first_properties: scene.properties.clone(),
            example_properties: None,
            history: History::new(model, scene),
            scene_path: None,
            revisions: Revisions::default(),
            solution: OnceCell::new(),
            compared_solution: OnceCell::new(),
            traces: RefCell::default(),
            notices: Vec::new(),
            last_preset: None,
            copied: None,
            skin_weights: RefCell::default(),
            display: Display::default(),
            show_source: false,
            selection: Selection::default(),
            mirror: false,
            playback: Playback::default(),
            show_digits: false,
            show_trails: false,
            show_volumes: false,
            show_compared: true,
            picking_joint: false,
            heat_map: None,
        }
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.history.current.model
    }

    pub fn scene(&self) -> &Scene {
        &self.history.current.scene
    }

    /// The pose at the scene's time. It is solved again only after a change.
    pub fn solution(&self) -> &Solution {
        self.solution.get_or_init(|| solve(self.model(), self.scene(), self.scene().time))
    }

    /// The pose under the held preset, if there is one and it is to be shown.
    pub fn compared_solution(&self) -> Option<&Solution> {
        let solve_held = || {
            let mut scene = self.scene().clone();
            scene.take_preset(self.model(), self.scene().held_preset.as_deref()?);
            Some(solve(self.model(), &scene, scene.time))
        };
        self.show_compared.then(|| self.compared_solution.get_or_init(solve_held).as_ref()).flatten()
    }

    /// The solved motion over the whole timeline, for trails and plots.
    pub fn traces(&self) -> Arc<Traces> {
        self.traces.borrow_mut().get(&self.history.current, self.history.is_dragging())
    }

    /// An effector's weights at the scene's time, be they its own, keyed, or given by Hold feet.
    pub fn weights(&self, effector: EffectorId) -> Weights {
        self.scene().weights(self.model(), effector)
    }

    /// Rises with every change of the model, the scene or the time.
    pub fn revision(&self) -> u64 {
        self.revisions.any
    }

    /// Rises when a scene or a character is opened, which brings its own camera or none, and on [`Self::look_from`].
    pub fn camera_revision(&self) -> u64 {
        self.revisions.camera
    }

    /// Whether there is work that no scene file holds.
    pub fn is_dirty(&self) -> bool {
        self.history.is_dirty()
    }

    /// Warnings and refusals that the user has not yet seen.
    pub fn take_notices(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notices)
    }

    pub fn apply(&mut self, edit: Edit) {
        self.apply_all([edit]);
    }

    /// Makes one undo step of several edits. If one is refused, none is made, and a notice says why.
    pub fn apply_all(&mut self, edits: impl IntoIterator<Item = Edit>) {
        let mut next = self.history.current.clone();
        let (mut only_time, mut resets, mut said) = (true, false, Vec::new());
        for edit in edits {
            resets |= matches!(edit, Edit::ResetEffector(_) | Edit::ResetPose);
            said.extend(notices::keyed_weights_stay(&edit, &next.scene));
            only_time &= matches!(edit, Edit::Time(_));
            if let Err(refusal) = edit.apply_to(&mut next, self.mirror) {
                self.notices.push(refusal.to_string());
                return;
            }
        }
        self.notices.extend(said);
        self.notices.extend(notices::keys_deleted(self.scene(), &next.scene).filter(|_| resets));
        self.notices.extend(notices::newly_lacking(&self.history.current, &next));
        self.commit(next, only_time);
    }

    fn commit(&mut self, next: State, only_time: bool) {
        if self.history.push(next, only_time) {
            self.changed();
        }
    }

    /// Shows `scene` in place of the user's own, which is still what is saved and exported. Any edit but of the time
    /// makes it their own.
    pub fn preview(&mut self, scene: Scene) {
        self.end_preview();
        if self.history.preview(self.scene().replaced_by(scene)) {
            self.changed();
        }
    }

    pub fn end_preview(&mut self) {
        let camera = self.own_scene().camera;
        while self.history.current.is_preview && self.can_undo() {
            self.undo();
        }
        self.history.current.scene.camera = camera;
    }

    /// The scene, or the one that a preview hides.
    pub fn own_scene(&self) -> &Scene {
        &self.history.own().scene
    }

    /// Until [`Self::end_drag`], all edits are one undo step. Calling it again changes nothing.
    pub fn begin_drag(&mut self) {
        self.history.begin_drag();
    }

    pub fn end_drag(&mut self) {
        self.history.end_drag();
    }

    /// Takes back the drag under way, and leaves no trace of it in the history.
    pub fn cancel_drag(&mut self) {
        if self.history.cancel_drag() {
            self.changed();
        }
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) {
        if self.history.undo() {
            self.changed();
        }
    }

    pub fn redo(&mut self) {
        if self.history.redo() {
            self.changed();
        }
    }

    /// Records where the user looks from, for the next save. It is not an edit.
    pub fn set_camera(&mut self, camera: Camera) {
        self.history.current.scene.camera = Some(camera);
    }

    /// Sends the viewport to this camera.
    pub fn look_from(&mut self, camera: Camera) {
        self.set_camera(camera);
        self.revisions.camera += 1;
    }

    fn changed(&mut self) {
        self.revisions.any += 1;
        self.solution.take();
        self.compared_solution.take();
        self.heat_map = None;
    }
}
