//! The small model of the body: a chain of links from the hips to the head.
//!
//! Link 0 is the pelvis. Then come the spine joints, the last of which is the chest, and the neck joints.

use glam::{Quat, Vec3A, Vec4};

use super::Lanes;
use crate::math::{exp, lerp, log, slerp, split, stretched};
use crate::solve::limits::Socket;
use crate::solve::request::Request;
use crate::{EffectorId, PropertyId, SolvingSteps, Transform};

const MAX_LINKS: usize = 21;

/// The trunk in the stance.
pub(crate) struct Trunk {
    /// The chest's link.
    pub chest: usize,
    pub links: usize,
    /// The point that the `Hips` effector drives. The pelvis turns about it.
    pub hips: Vec3A,
    /// The top spine joint.
    pub chest_joint: Vec3A,
    /// From the top spine joint to the point that the `ChestEnd` effector drives.
    pub chest_point: Vec3A,
    /// From each link's joint to the next one's.
    pub bones: [Vec3A; MAX_LINKS],
    /// How far each link turns with each of a [`Motion`]'s four turns.
    pub gains: [Vec4; MAX_LINKS],
    pub pelvis_attitude: Quat,
    pub chest_attitude: Quat,
    /// Of the last neck joint; of the chest without a neck.
    pub neck_attitude: Quat,
    pub head_attitude: Quat,
    pub spine_stretch: Stretch,
    pub neck_stretch: Stretch,
}

#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub axis: Vec3A,
    pub ratio: f32,
}

impl Stretch {
    pub const NONE: Self = Self { axis: Vec3A::Y, ratio: 1.0 };

    pub fn of(&self, offset: Vec3A) -> Vec3A {
        stretched(offset, self.axis, self.ratio)
    }
}

/// A pose of the trunk.
#[derive(Clone)]
pub(crate) struct Body {
    pub hips: Vec3A,
    pub turns: [Quat; MAX_LINKS],
    /// The collars' turns relative to the chest, as Pull assumed them.
    pub collars: [Quat; 2],
    /// How far limits have turned the spine and the neck back, in radians.
    pub clamped: [f32; 2],
}

/// A small change of a [`Body`]: a shift of the hips, and four turns as rotation vectors.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    pub shift: Vec3A,
    pub turns: Lanes,
}

impl Motion {
    pub const NONE: Self = Self { shift: Vec3A::ZERO, turns: Lanes::ZERO };

    pub fn dot(&self, other: &Self) -> f32 {
        (self.turns.dot(other.turns) + (self.shift * other.shift).extend(0.0)).element_sum()
    }

    pub fn plus(&self, other: &Self, scale: f32) -> Self {
        Self { shift: self.shift + other.shift * scale, turns: self.turns + other.turns.map(|lanes| lanes * scale) }
    }
}

/// Where a point of the trunk is, and its lever for each of a [`Motion`]'s four turns.
#[derive(Clone, Copy)]
pub(crate) struct Levered {
    pub at: Vec3A,
    pub levers: Lanes,
}

impl Levered {
    /// The point at the far end of `bone`, which is on a link with these `gains`.
    pub fn along(&self, bone: Vec3A, gains: Vec4) -> Self {
        Self { at: self.at + bone, levers: self.levers + Lanes::spread(bone, gains) }
    }
}

pub(crate) struct Joints {
    pub hips: Levered,
    pub chest: Levered,
    pub head: Levered,
}

impl Trunk {
    pub fn measure(request: &Request, world: &[Transform]) -> Self {
        let character = request.character;
        let (chest, links) = (character.spine.len(), character.spine.len() + character.neck.len());
        let point = |effector| request.point(character.effector_point(effector, world, request.properties));
        let hips = point(EffectorId::Hips);
        let chest_joint = request.point(world[character.spine.end - 1].translation);
        let head = character.neck.end - 1;
        let mut trunk = Self {
            chest,
            links,
            hips,
            chest_joint,
            chest_point: point(EffectorId::ChestEnd) - chest_joint,
            bones: [Vec3A::ZERO; MAX_LINKS],
            gains: [Vec4::ZERO; MAX_LINKS],
            pelvis_attitude: request.attitude(world, character.hips),
            chest_attitude: request.attitude(world, character.spine.end - 1),
            neck_attitude: request.attitude(world, if links > chest + 1 { head - 1 } else { character.spine.end - 1 }),
            head_attitude: request.attitude(world, head),
            spine_stretch: Stretch::NONE,
            neck_stretch: Stretch::NONE,
        };
        let mut from = hips;
        for (bone, slot) in trunk.bones.iter_mut().zip(character.spine.clone().chain(character.neck.clone())) {
            let to = request.point(world[slot].translation);
            (*bone, from) = (to - from, to);
        }
        trunk.share_out(request);
        trunk
    }

    fn share_out(&mut self, request: &Request) {
        let (spine_on, neck_on) =
            (f32::from(request.runs(SolvingSteps::SPINE)), f32::from(request.runs(SolvingSteps::HEAD)));
        let (spine_stiffness, neck_stiffness) =
            (request.number(PropertyId::StiffnessSpine), request.number(PropertyId::StiffnessNeck));
        self.gains[0] = Vec4::X;
        for link in 1..=self.chest {
            let height = link as f32 / self.chest as f32;
            let sway = 4.0 * height * (1.0 - height) * (1.0 - spine_stiffness);
            self.gains[link] = Vec4::new(1.0, lerp(height, 1.0, spine_stiffness) * spine_on, sway * spine_on, 0.0);
        }
        for link in self.chest + 1..self.links {
            let height = (link - self.chest) as f32 / (self.links - self.chest - 1) as f32;
            self.gains[link] = Vec4::new(1.0, spine_on, 0.0, lerp(height, 1.0, neck_stiffness) * neck_on);
        }
    }

    pub fn is_finite(&self) -> bool {
        let attitudes = self.pelvis_attitude + self.chest_attitude + self.neck_attitude + self.head_attitude;
        attitudes.is_finite() && self.bones[..self.links].iter().sum::<Vec3A>().length_squared().is_finite()
    }

    pub fn stance(&self) -> Body {
        Body { hips: self.hips, turns: [Quat::IDENTITY; MAX_LINKS], collars: [Quat::IDENTITY; 2], clamped: [0.0; 2] }
    }

    pub fn has_neck(&self) -> bool {
        self.links > self.chest + 1
    }

    #[inline]
    pub fn joints(&self, body: &Body) -> Joints {
        let next = |from: Levered, link: usize| from.along(body.turns[link] * self.bones[link], self.gains[link]);
        let hips = Levered { at: body.hips, levers: Lanes::ZERO };
        let chest = (0..self.chest).fold(hips, next);
        Joints { hips, chest, head: (self.chest..self.links).fold(chest, next) }
    }

    /// Where the joint of `link` is; for `self.links`, the head.
    pub fn joint(&self, body: &Body, link: usize) -> Vec3A {
        (0..link).fold(body.hips, |at, link| at + body.turns[link] * self.bones[link])
    }

    /// From the top spine joint to a point of the chest that is at `point` in the stance.
    pub fn on_chest(&self, point: Vec3A) -> Vec3A {
        self.spine_stretch.of(point - self.chest_joint)
    }

    pub fn advance(&self, body: &mut Body, motion: &Motion) {
        let [whole, bend, sway, neck] = motion.turns.to_array();
        body.hips += motion.shift;
        for (turn, gains) in body.turns[..self.links].iter_mut().zip(&self.gains) {
            *turn = exp(whole * gains.x + bend * gains.y + sway * gains.z + neck * gains.w) * *turn;
        }
    }

    /// Turns the links from `first` on by `share(link)` of the rotation vector `turn`.
    pub fn spread(&self, body: &mut Body, first: usize, turn: Vec3A, share: impl Fn(usize) -> f32) {
        for link in first..self.links {
            body.turns[link] = exp(turn * share(link)) * body.turns[link];
        }
    }

    /// Moves `body` a `share` of the way to `other`.
    pub fn blend(&self, body: &mut Body, other: &Body, share: f32) {
        body.hips = body.hips.lerp(other.hips, share);
        let turns = body.turns[..self.links].iter_mut().zip(&other.turns);
        for (turn, other) in turns.chain(body.collars.iter_mut().zip(&other.collars)) {
            *turn = slerp(*turn, *other, share);
        }
        body.clamped = [0, 1].map(|chain| lerp(body.clamped[chain], other.clamped[chain], share));
    }

    /// Brings the spine and the neck back within their ranges.
    pub fn clamp(&self, request: &Request, body: &mut Body) {
        if !request.has_limits() {
            return;
        }
        let balls = &request.character.balls;
        let spine = Socket { ball: &balls.spine, parent: self.pelvis_attitude, child: self.chest_attitude };
        let neck = Socket { ball: &balls.neck, parent: self.chest_attitude, child: self.neck_attitude };
        for (chain, (socket, under, top)) in
            [(spine, 0, self.chest), (neck, self.chest, self.links - 1)].into_iter().enumerate()
        {
            let Some(within) = socket.clamp(request, body.turns[under].conjugate() * body.turns[top]) else { continue };
            let back = log(body.turns[under] * within * body.turns[top].conjugate());
            self.spread(body, under + 1, back, |link| ((link - under) as f32 / (top - under) as f32).min(1.0));
            body.clamped[chain] += back.length();
        }
    }

    /// The direction and length of the spine in the stance, from its first joint to the chest's point.
    pub fn spine_chord(&self) -> (Vec3A, f32) {
        split(self.bones[1..self.chest].iter().sum::<Vec3A>() + self.chest_point, Vec3A::Y)
    }
}
