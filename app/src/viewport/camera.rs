//! Where the user looks from. Angles are measured from the character's own front and up, so that one camera suits a
//! file in any units, up axis and facing.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Quat, Vec2, Vec3};

/// The tangent of half the vertical field of view, which is 30°: long enough a lens not to distort a figure.
pub const HALF_VIEW_SLOPE: f32 = 0.267_949_2;

/// How the character stands in its file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    /// In stage space +Y is up and the character faces +Z.
    pub world_from_stage: Quat,
    /// Sole to crown, in the file's units.
    pub height: f32,
    /// How far up its lowest point is, for a model that is not a humanoid and so has no floor of its own.
    pub base: f32,
}

impl Stage {
    pub fn up(&self) -> Vec3 {
        self.world_from_stage * Vec3::Y
    }

    /// The side of a small grid square: the power of ten that gives about 10 cm on a person.
    pub fn grid_cell(&self) -> f32 {
        10f32.powf((self.height / 12.0).log10().round())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viewpoint {
    Front,
    Back,
    Left,
    Right,
    Top,
    Bottom,
}

impl Viewpoint {
    pub const ALL: [Self; 6] = [Self::Front, Self::Back, Self::Right, Self::Left, Self::Top, Self::Bottom];

    pub fn name(self) -> &'static str {
        match self {
            Self::Front => "Front",
            Self::Back => "Back",
            Self::Left => "Left side",
            Self::Right => "Right side",
            Self::Top => "Top",
            Self::Bottom => "Bottom",
        }
    }

    fn yaw_and_pitch(self) -> (f32, f32) {
        match self {
            Self::Front => (0.0, 0.0),
            Self::Back => (PI, 0.0),
            Self::Left => (FRAC_PI_2, 0.0),
            Self::Right => (-FRAC_PI_2, 0.0),
            Self::Top => (0.0, FRAC_PI_2),
            Self::Bottom => (0.0, -FRAC_PI_2),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The world point that it turns about.
    pub target: Vec3,
    /// Radians round from the character's front toward its left.
    pub yaw: f32,
    /// Radians above the horizon.
    pub pitch: f32,
    pub distance: f32,
    pub orthographic: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self { target: Vec3::Y, yaw: -0.42, pitch: 0.19, distance: 4.0, orthographic: false }
    }
}

impl Camera {
    /// In view space +X is right, +Y is up and the camera looks along -Z.
    pub fn world_from_view(&self, stage: &Stage) -> Quat {
        stage.world_from_stage * Quat::from_rotation_y(self.yaw) * Quat::from_rotation_x(-self.pitch)
    }

    pub fn viewpoint(&self) -> Option<Viewpoint> {
        Viewpoint::ALL.into_iter().find(|viewpoint| {
            let (yaw, pitch) = viewpoint.yaw_and_pitch();
            shortest_turn(self.yaw, yaw).abs() < 1e-3 && (self.pitch - pitch).abs() < 1e-3
        })
    }

    pub fn seen_from(self, viewpoint: Viewpoint) -> Self {
        let (yaw, pitch) = viewpoint.yaw_and_pitch();
        Self { yaw, pitch, orthographic: true, ..self }
    }

    /// Leaving a front, side or top view goes back to perspective.
    pub fn orbit(&mut self, radians: Vec2) {
        let was_aligned = self.viewpoint().is_some();
        self.yaw = shortest_turn(0.0, self.yaw - radians.x);
        self.pitch = (self.pitch + radians.y).clamp(-FRAC_PI_2, FRAC_PI_2);
        self.orthographic &= !was_aligned || self.viewpoint().is_some();
    }

    /// Moves the target's image by `screens`, in view heights, x to the right and y down.
    pub fn pan(&mut self, stage: &Stage, screens: Vec2) {
        let view_height = 2.0 * HALF_VIEW_SLOPE * self.distance;
        self.target += self.world_from_view(stage) * Vec3::new(-screens.x, screens.y, 0.0) * view_height;
    }

    /// Magnifies by `factor`, keeping the world point `anchor` at its place on screen.
    pub fn zoom(&mut self, stage: &Stage, factor: f32, anchor: Vec3) {
        let distance = (self.distance / factor).clamp(0.02 * stage.height, 200.0 * stage.height);
        self.target = anchor.lerp(self.target, distance / self.distance);
        self.distance = distance;
    }

    /// The camera that shows all of `points` from the same direction. `aspect` is width over height.
    pub fn framing(self, stage: &Stage, aspect: f32, points: &[Vec3]) -> Self {
        const MARGIN: f32 = 1.2;
        let world_from_view = self.world_from_view(stage);
        let seen = || points.iter().filter(|point| point.is_finite()).map(|&point| world_from_view.inverse() * point);
        let (Some(low), Some(high)) = (seen().reduce(Vec3::min), seen().reduce(Vec3::max)) else { return self };
        let centre = low.midpoint(high);
        let needed = |point: Vec3| {
            let offset = point - centre;
            let nearer = if self.orthographic { 0.0 } else { offset.z };
            offset.y.abs().max(offset.x.abs() / aspect) * MARGIN / HALF_VIEW_SLOPE + nearer
        };
        Self {
            target: world_from_view * centre,
            distance: seen().map(needed).fold(0.6 * stage.height, f32::max),
            ..self
        }
    }

    pub fn blend(self, to: Self, share: f32) -> Self {
        Self {
            target: self.target.lerp(to.target, share),
            yaw: self.yaw + shortest_turn(self.yaw, to.yaw) * share,
            pitch: self.pitch + (to.pitch - self.pitch) * share,
            distance: self.distance * (to.distance / self.distance).powf(share),
            orthographic: to.orthographic,
        }
    }
}

/// The angle to add to `from` to reach `to`, between -π and π.
pub fn shortest_turn(from: f32, to: f32) -> f32 {
    (to - from + PI).rem_euclid(TAU) - PI
}
