//! Shows a finding's pose in place of the user's own, and goes back.

use ik_core::Preset;

use crate::check::{Finding, camera_on};
use crate::document::{Document, Edit, Scene};

pub struct Detour {
    home: Scene,
    shown: Scene,
    /// The document's revision while showing the pose is its last edit, which an undo takes back without a trace.
    undoable_at: Option<u64>,
}

impl Detour {
    /// `earlier` is the detour that the user may still be on.
    pub fn to(finding: &Finding, earlier: Option<Self>, document: &mut Document) -> Option<Self> {
        let Some(pose) = &finding.scene else { return earlier };
        let home = match earlier.filter(|earlier| earlier.is_on_show(document)) {
            Some(earlier) => {
                earlier.undo(document);
                earlier.home
            }
            None => document.scene().clone(),
        };
        let revision = document.revision();
        document.playback.playing = false;
        document.apply(Edit::Scene(Box::new(with_current_tuning(pose, document))));
        document.heat_map = finding.heat_map.clone();
        if let Some(camera) = camera_on(document.model(), finding, document.solution()) {
            document.look_from(camera);
        }
        let undoable_at = Some(document.revision()).filter(|&now| now != revision);
        Some(Self { home, shown: document.scene().clone(), undoable_at })
    }

    pub fn return_home(self, document: &mut Document) {
        self.undo(document);
        document.apply(Edit::Scene(Box::new(with_current_tuning(&self.home, document))));
        if let Some(camera) = self.home.camera {
            document.look_from(camera);
        }
    }

    /// The weights that a finding's pose brought are not the user's.
    pub fn users_preset(&self, document: &Document) -> Preset {
        with_current_tuning(if self.is_on_show(document) { &self.home } else { document.scene() }, document).preset()
    }

    /// Once the user has posed the character anew, that pose is their own.
    fn is_on_show(&self, document: &Document) -> bool {
        document.scene().stance == self.shown.stance && document.scene().effectors == self.shown.effectors
    }

    fn undo(&self, document: &mut Document) {
        if self.undoable_at == Some(document.revision()) {
            document.undo();
        }
    }
}

/// Showing a pose never takes back the properties and steps that the user has set since.
fn with_current_tuning(pose: &Scene, document: &Document) -> Scene {
    Scene { properties: document.scene().properties.clone(), steps: document.scene().steps, ..pose.clone() }
}
