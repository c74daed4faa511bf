//! Step 6: the solve, and its report.

use ik_core::{HeldBy, SolveReport};

use crate::status::{IkStatus, guard};
use crate::values::{changed, give, input, output, release};
use crate::{IkCharacter, IkEffector, IkEffectors, IkProperties, IkState};

/// How each effector fared in a solve.
pub struct IkReport(SolveReport);

/// Why an effector fell short. Later versions may add reasons.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IkHeldBy {
    /// It reached its goal.
    Nothing = 0,
    /// Its chain cannot extend, fold or bend that far.
    LimbLength = 1,
    JointLimit = 2,
    Floor = 3,
    /// An effector of higher or equal rank wants something else.
    StrongerEffector = 4,
    /// A solving step that it needs is off.
    StepOff = 5,
    /// Its transform is not finite, so it was ignored.
    NotFinite = 6,
    /// A Reach under 0.25, or softness, lets the goal go.
    WeakHold = 7,
    Other = 8,
}

/// How one effector fared. For one that was not active, everything is 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IkEffectorReport {
    pub active: bool,
    pub held_by: IkHeldBy,
    /// Where Reach Translation put the goal, in world space.
    pub goal: [f32; 3],
    /// Where the driven point ended, in world space.
    pub position: [f32; 3],
    /// The distance between the two.
    pub miss: f32,
    /// The angle left to the rotation goal, in radians.
    pub rotation_miss: f32,
}

impl From<Option<HeldBy>> for IkHeldBy {
    fn from(held_by: Option<HeldBy>) -> Self {
        match held_by {
            None => Self::Nothing,
            Some(HeldBy::LimbLength) => Self::LimbLength,
            Some(HeldBy::JointLimit) => Self::JointLimit,
            Some(HeldBy::Floor) => Self::Floor,
            Some(HeldBy::StrongerEffector) => Self::StrongerEffector,
            Some(HeldBy::StepOff) => Self::StepOff,
            Some(HeldBy::NotFinite) => Self::NotFinite,
            Some(HeldBy::WeakHold) => Self::WeakHold,
            Some(_) => Self::Other,
        }
    }
}

/// Poses `state` toward `effectors`. The same input gives the same bits. `report` alone may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_solve(
    character: *const IkCharacter,
    state: *mut IkState,
    effectors: *const IkEffectors,
    properties: *const IkProperties,
    report: *mut IkReport,
) -> IkStatus {
    guard(|| unsafe {
        let (character, state) = (input(character, "character")?, changed(state, "state")?);
        let (effectors, properties) = (input(effectors, "effectors")?, input(properties, "properties")?);
        state.check_is_of(character)?;
        let outcome = ik_core::solve(&character.character, &mut state.state, &effectors.0, &properties.0);
        if let Some(report) = report.as_mut() {
            report.0 = outcome;
        }
        Ok(())
    })
}

/// Makes a report for ik_solve to fill.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_report_new(out: *mut *mut IkReport) -> IkStatus {
    guard(|| unsafe {
        output(out)?.write(give(IkReport(SolveReport::default())));
        Ok(())
    })
}

/// Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_report_free(report: *mut IkReport) {
    unsafe { release(report) }
}

/// How one effector fared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_report_get(
    report: *const IkReport,
    effector: IkEffector,
    out: *mut IkEffectorReport,
) -> IkStatus {
    guard(|| unsafe {
        let found = input(report, "report")?.0.effector(effector.id()?);
        let entry = found.copied().unwrap_or_default();
        output(out)?.write(IkEffectorReport {
            active: found.is_some(),
            held_by: entry.held_by.into(),
            goal: entry.goal.into(),
            position: entry.position.into(),
            miss: entry.miss,
            rotation_miss: entry.rotation_miss,
        });
        Ok(())
    })
}
