//! The kinds of fault that the check knows. Pipelines script against the ids, so they never change.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The rig cannot be solved.
    Error,
    /// It will show on screen.
    Warning,
    /// Worth knowing, and often meant.
    Note,
}

impl Severity {
    pub const ALL: [Self; 3] = [Self::Error, Self::Warning, Self::Note];

    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }

    /// "1 error", "2 warnings".
    pub fn counted(self, count: usize) -> String {
        format!("{count} {}{}", self.name(), if count == 1 { "" } else { "s" })
    }
}

/// What a finding's figure measures. Lengths are scaled to a character 180 cm tall.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    Count,
    Cm,
    Degrees,
    Percent,
}

macro_rules! faults {
    ($($fault:ident: $id:literal, $severity:ident, $title:literal, $advice:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Fault { $($fault,)* }

        impl Fault {
            pub const ALL: &[Self] = &[$(Self::$fault,)*];

            pub fn id(self) -> &'static str {
                match self { $(Self::$fault => $id,)* }
            }

            pub fn severity(self) -> Severity {
                match self { $(Self::$fault => Severity::$severity,)* }
            }

            pub fn title(self) -> &'static str {
                match self { $(Self::$fault => $title,)* }
            }

            /// What to do about it.
            pub fn advice(self) -> &'static str {
                match self { $(Self::$fault => $advice,)* }
            }
        }
    };
}

faults! {
    Unreadable: "unreadable", Error, "The file cannot be opened",
        "Mend the file, or export it again.";
    Unsolvable: "unsolvable", Error, "The rig cannot be solved",
        "Assign the joints in the Rig tab, or add them to the skeleton.";
    ZeroLengthLimb: "zero-length-limb", Error, "Zero-length limb",
        "Move the two joints apart, or assign the right ones in the Rig tab.";
    DoubtfulMapping: "doubtful-mapping", Warning, "Doubtful mapping",
        "Confirm or correct the slots in the Rig tab, and save the definition beside the character.";
    VirtualJoint: "virtual-joint", Warning, "Missing joint",
        "Add the joint to the skeleton. Until then, turning it does not move the skin.";
    UnevenSides: "uneven-sides", Warning, "Uneven sides",
        "Mirror the joints from one side to the other, unless the character is meant to be uneven.";
    NonUniformScale: "non-uniform-scale", Warning, "Non-uniform scale",
        "Apply (freeze) the scale before export: joints below it shear as they turn.";
    NegativeScale: "negative-scale", Warning, "Negative scale",
        "Mirror the joints by rotation instead. Limber copes with it, but many engines do not.";
    BackwardKnee: "backward-knee", Warning, "Backward knee",
        "Move the knee forward in the rest pose, or for a bird's legs turn on Inverted knees, under Limbs in the Solver tab \
         (limbs.knee.inverted).";
    UnboundMesh: "unbound-mesh", Warning, "Mesh not bound",
        "Bind it to the skeleton, or parent it to a joint, and export with skinning on: it stays behind as it is.";
    SkinOffBones: "skin-off-bones", Warning, "Skin far from its bones",
        "Give the mesh and the skeleton the same scale and place, apply (freeze) both, and bind the skin again.";
    UnweightedVertices: "unweighted-vertices", Warning, "Unweighted vertices",
        "Paint weights on them: they stay behind when the character moves.";
    FarWeights: "far-weights", Warning, "Weights on a far joint",
        "Remove this joint's weight from the marked vertices, and normalize.";
    SolesOffFloor: "soles-off-floor", Warning, "Soles off the floor",
        "Move the character so that it stands at height 0, where the default floor is.";
    Miss: "miss", Warning, "Missed goal",
        "In the Solver tab, tick the limb under Solving steps. If it is on, look at the limb's joints in the Rig tab.";
    Pop: "pop", Warning, "Pop",
        "In the Solver tab, raise Softness under Limbs (limbs.softness) or widen the joint's range under Limits; or \
         correct the limb's T-stance in the Rig tab.";
    FloorPenetration: "floor-penetration", Warning, "Foot under the floor",
        "In the Floor tab, turn on Contact under Feet (floor.feet.enabled). If it is on, fit the Markers to the sole.";
    PlantedFootSlide: "planted-foot-slide", Warning, "Planted foot slides",
        "In the Solver tab, tick the leg and Body pull under Solving steps, and widen the leg's ranges under Limits.";
    SkinWrung: "skin-wrung", Warning, "Wrung skin",
        "Add roll bones and spread the weights along them. If it has some, tick Roll extraction under Solving steps in \
         the Solver tab, and raise the segment's share under Roll.";
    SkinCrushed: "skin-crushed", Warning, "Crushed skin",
        "Narrow the blend of weights across the joint, or add a helper joint that turns half as far.";
    SkinTorn: "skin-torn", Warning, "Torn skin",
        "Smooth the weights of the marked vertices, and give both sides of a seam the same weights.";
    SkinThroughSkin: "skin-through-skin", Warning, "Skin passes through skin",
        "In the Solver tab, turn on Keep limbs out of the body under Natural (volume.enabled). If it is on, raise \
         Margin there, or widen the part under Volumes in the Rig tab.";
    ClipPop: "clip-pop", Warning, "Pop in a clip",
        "Look at the keys round that time; if the clip is smooth there, raise Softness, under Limbs in the \
         Solver tab (limbs.softness).";
    CoursePenetration: "course-penetration", Warning, "Foot in the ground on the course",
        "Watch it with Stage > Test course. In the Floor tab, fit the Markers to the sole, or raise Highest step \
         (ground.step_height).";
    CourseSlide: "course-slide", Warning, "Foot slides on the course",
        "Watch it with Stage > Test course. In the Floor tab, turn on Lock planted feet (ground.lock); if it is on, \
         use a walk with a shorter stride.";
    CourseOverStretch: "course-over-stretch", Warning, "Leg too short on the course",
        "Watch it with Stage > Test course. Use a walk with a shorter stride or lower hips, or lower steps in the game.";
    CoursePop: "course-pop", Warning, "Pop on the course",
        "Watch it with Stage > Test course. Use a slower walk, or one that lifts its feet higher and loops cleanly.";
    ClipFootSlide: "clip-foot-slide", Note, "Foot slides in a clip",
        "If the foot should stand still there, mend the clip, or select the ankle and Pin it.";
    ClipSkinThroughSkin: "clip-skin-through-skin", Note, "Skin passes through skin in a clip",
        "If it is not meant, mend the clip, or select the wrist or ankle and move it clear. The solver leaves the \
         overlap of a character's own clip as it is.";
    HeldByPreset: "held-by-preset", Note, "Held back by the preset",
        "If the character must get there, widen the joint's range under Limits in the Solver tab, or lower Softness \
         under Limbs (limbs.softness).";
    Course: "course", Note, "The test course",
        "To watch it, open the character and choose Stage > Test course.";
    NotTStance: "not-t-stance", Note, "Not in a T-stance",
        "Limber straightened it. Look at the result in the Rig tab, or export the character in a T-stance.";
    FileWarning: "file-warning", Note, "A remark on the file",
        "If it is not meant, mend the source file or its definition.";
}
