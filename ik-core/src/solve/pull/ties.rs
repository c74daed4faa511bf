//! What each pulling effector demands of the trunk: that a point on it be at a goal, or within a limb's reach of one.

use glam::Vec3A;

use crate::EffectorId::{ChestEnd, ChestOrigin, Head};
use crate::math::{across, lerp, split};
use crate::solve::goals::{Goal, Goals};
use crate::solve::limb::LimbStance;
use crate::solve::request::Request;
use crate::solve::trunk::{Body, Joints, Levered, Trunk};
use crate::{EffectorId, Limb, SolvingSteps};

/// Five on the trunk, and on each limb its root, middle and end, and one for Resist.
pub(super) const MAX_TIES: usize = 21;
/// A pulled body stops sinking on a planted foot when the leg has folded to this share of its length.
const DEEPEST_SQUAT: f32 = 0.3;

/// And the hips stay this many metres above the lower planted ankle.
const LOWEST_HIPS: f32 = 0.1;

/// How many metres the hips may be pulled out from the feet: at balance 1, and how many more at 0.5.
const LEAN: [f32; 2] = [0.1, 0.42];

/// Who wins a conflict, strongest first. Pulling hips are above them all: they simply do not move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Foot,
    Pelvis,
    Knee,
    Chest,
    ShoulderOrHead,
    Elbow,
    Hand,
}

pub(super) const RANKS: usize = Rank::Hand as usize + 1;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Pelvis,
    Chest,
    /// On the collar of this side, or on the chest without one.
    Collar(usize),
    Head,
}

#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub anchor: Anchor,
    /// From the anchor's joint to the tied point, in the stance.
    pub offset: Vec3A,
    pub goal: Vec3A,
    /// If not zero, the goal is a whole line, along this unit vector.
    pub slides_along: Vec3A,
    /// The least and greatest distance from the goal; `None` to be on it.
    pub span: Option<[f32; 2]>,
    pub rank: Rank,
    pub pull: f32,
    /// A shortfall that is accepted: feet in the splits.
    pub leeway: f32,
    /// Scales its force. It fades a tie out without a jump.
    pub strength: f32,
    /// The limb, if this ties a limb's end and the limb can bend.
    pub end_of: Option<Limb>,
    /// How far that limb is short of its full length in the stance.
    pub stance_slack: f32,
}

#[derive(Clone)]
pub(super) struct Ties {
    ties: [Tie; MAX_TIES],
    count: usize,
    /// From the top spine joint to each collar's joint.
    collars: [Vec3A; 2],
}

impl std::ops::Deref for Ties {
    type Target = [Tie];
    fn deref(&self) -> &[Tie] {
        &self.ties[..self.count]
    }
}

impl std::ops::DerefMut for Ties {
    fn deref_mut(&mut self) -> &mut [Tie] {
        &mut self.ties[..self.count]
    }
}

impl Tie {
    const fn new(anchor: Anchor, offset: Vec3A, goal: &Goal, rank: Rank) -> Self {
        Self {
            anchor,
            offset,
            goal: goal.point,
            slides_along: Vec3A::ZERO,
            span: None,
            rank,
            pull: goal.pull,
            leeway: 0.0,
            stance_slack: 0.0,
            strength: 1.0,
            end_of: None,
        }
    }

    pub fn on_trunk(trunk: &Trunk, effector: EffectorId, goals: &Goals) -> Self {
        match effector {
            ChestOrigin => Self::new(Anchor::Pelvis, trunk.bones[0], &goals[effector], Rank::Pelvis),
            ChestEnd => Self::new(Anchor::Chest, trunk.chest_point, &goals[effector], Rank::Chest),
            _ => Self::new(Anchor::Head, Vec3A::ZERO, &goals[effector], Rank::ShoulderOrHead),
        }
    }

    pub fn gap(&self, at: Vec3A) -> Vec3A {
        across(self.goal - at, self.slides_along)
    }

    /// How much too far from the goal the tied point, now `at`, is; negative if too near.
    pub fn excess(&self, at: Vec3A) -> f32 {
        let (distance, [least, most]) = (self.gap(at).length(), self.span.unwrap_or_default());
        if distance < least { distance - least } else { (distance - most - self.leeway).max(0.0) }
    }

    /// Asks no more than a shortfall of this vector, or for a span this [`Self::excess`].
    pub fn accept(&mut self, shortfall: Vec3A, excess: f32) {
        match &mut self.span {
            Some([least, most]) => (*least, *most) = (*least + excess.min(0.0), *most + excess.max(0.0)),
            None => self.goal -= shortfall,
        }
    }

    /// The least move of the tied point that would satisfy this tie.
    pub fn shortfall(&self, at: Vec3A) -> Vec3A {
        split(self.gap(at), Vec3A::ZERO).0 * self.excess(at)
    }
}

impl Ties {
    pub fn new() -> Self {
        let unused = Tie { strength: 0.0, ..Tie::new(Anchor::Pelvis, Vec3A::ZERO, &Goal::NONE, Rank::Foot) };
        Self { ties: [unused; MAX_TIES], count: 0, collars: [Vec3A::ZERO; 2] }
    }

    pub fn push(&mut self, tie: Tie) {
        if let Some(place) = self.ties.get_mut(self.count) {
            *place = tie;
            self.count += 1;
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&Tie) -> bool) {
        for index in 0..std::mem::take(&mut self.count) {
            if keep(&self.ties[index]) {
                self.push(self.ties[index]);
            }
        }
    }

    /// Keeps pulled hips from sinking past the planted feet, and from leaning out further than `balance` allows,
    /// unless an effector on the pelvis or a knee says where they go.
    pub fn keep_standing(&mut self, up: Vec3A, balance: f32, body: &Body) {
        if self.iter().any(|tie| matches!(tie.rank, Rank::Pelvis | Rank::Knee)) {
            return;
        }
        let mut feet = self.iter().filter(|tie| tie.rank == Rank::Foot).map(|foot| foot.goal);
        let Some(first) = feet.next() else { return };
        let second = feet.next().unwrap_or(first);
        let tie = |point, span, rank| Tie {
            span: Some(span),
            ..Tie::new(Anchor::Pelvis, Vec3A::ZERO, &Goal { point, ..Goal::NONE }, rank)
        };

        // The top of a large ball stands in for a level plane.
        const RADIUS: f32 = 8.0;
        let height = (body.hips - first).dot(up).max((body.hips - second).dot(up));
        self.push(tie(body.hips - up * (RADIUS + (height - LOWEST_HIPS).max(0.0)), [RADIUS, f32::MAX], Rank::Knee));
        if balance > 0.0 {
            let between = first.midpoint(second);
            let stance = across(body.hips - between, up).length().max(0.5 * across(first - second, up).length());
            let widest = stance + LEAN[0] + LEAN[1] * (1.0 - balance) / balance;
            self.push(Tie { slides_along: up, ..tie(between, [0.0, widest], Rank::Knee) });
        }
    }

    /// Ties every pulling effector. Returns the stretch that each limb spends before it pulls.
    pub fn gather(
        &mut self,
        request: &Request,
        trunk: &Trunk,
        limbs: &[LimbStance; 4],
        goals: &Goals,
        body: &Body,
    ) -> [f32; 4] {
        self.collars = [0, 1].map(|side| trunk.on_chest(limbs[side].collar));
        for effector in [ChestOrigin, ChestEnd, Head] {
            if goals[effector].pull > 0.0 {
                self.push(Tie::on_trunk(trunk, effector, goals));
            }
        }
        let joints = trunk.joints(body);
        limbs.each_ref().map(|limb| self.gather_limb(request, trunk, limb, goals, body, &joints))
    }

    fn gather_limb(
        &mut self,
        request: &Request,
        trunk: &Trunk,
        limb: &LimbStance,
        goals: &Goals,
        body: &Body,
        joints: &Joints,
    ) -> f32 {
        let [root, middle, end, base] = EffectorId::of_limb(limb.limb).map(|effector| &goals[effector]);
        let (anchor, offset, ranks) = if limb.limb.is_arm() {
            (
                Anchor::Collar(limb.limb as usize),
                limb.root - limb.collar,
                [Rank::ShoulderOrHead, Rank::Elbow, Rank::Hand],
            )
        } else {
            (Anchor::Pelvis, limb.root - trunk.hips, [Rank::Pelvis, Rank::Knee, Rank::Foot])
        };
        if root.pull > 0.0 {
            self.push(Tie::new(anchor, offset, root, ranks[0]));
        }
        let (tip, longest) = limb.tip_goal(end, base);
        let bends = request.runs_for(SolvingSteps::LEFT_ARM, limb.limb);
        let mut stretch = 1.0;
        if tip.pull > 0.0 {
            let mut tie = Tie::new(anchor, offset, &tip, ranks[2]);
            if bends {
                let distance = tip.point.distance(self.point(trunk, body, joints, &tie).at);
                let beyond_limb = longest - limb.longest();
                stretch = limb.stretch_for(request, distance - beyond_limb);
                let squat = if limb.limb.is_arm() { 0.0 } else { (longest * DEEPEST_SQUAT).min(distance) };
                let folded = if beyond_limb == 0.0 { limb.shortest() } else { 0.0 };
                // Pull stops within its tolerance, so it aims a little past a limb that is folded flat.
                let least = squat.max(folded + (distance - folded).abs().min(0.001).min(folded));
                tie.stance_slack = longest - (limb.upper + limb.lower + limb.tip_offset(end, base)).length();
                tie.span = Some([least, limb.longest() * stretch + beyond_limb]);
                tie.end_of = Some(limb.limb);
            } else {
                tie.offset += limb.end() - limb.root + limb.base.unwrap_or_default() * base.hold * (1.0 - end.hold);
            }
            self.push(tie);
        }
        if middle.pull > 0.0 && bends {
            let mut tie = Tie::new(anchor, offset, middle, ranks[1]);
            // The wrist wins, so the elbow's goal moves to where the forearm lets it be.
            let (toward, _) = split(middle.point - end.point, Vec3A::ZERO);
            tie.goal = middle.point.lerp(end.point + toward * (limb.hinge.lower_length * stretch), end.hold);
            tie.span = Some([limb.hinge.upper_length * stretch; 2]);
            self.push(tie);
        }
        lerp(1.0, stretch, tip.pull)
    }

    #[inline(always)]
    pub fn point(&self, trunk: &Trunk, body: &Body, joints: &Joints, tie: &Tie) -> Levered {
        let on_chest = |offset: Vec3A| joints.chest.along(body.turns[trunk.chest] * offset, trunk.gains[trunk.chest]);
        match tie.anchor {
            Anchor::Pelvis => joints.hips.along(body.turns[0] * tie.offset, trunk.gains[0]),
            Anchor::Chest => on_chest(tie.offset),
            Anchor::Collar(side) => on_chest(self.collars[side] + body.collars[side] * tie.offset),
            Anchor::Head => joints.head,
        }
    }
}
