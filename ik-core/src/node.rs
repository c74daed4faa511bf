//! The slots of a character definition, and how they hang together.

use crate::anatomy::{Digit, Limb, Segment, Side};
use crate::named::named_enum;

named_enum! {
    /// A slot of a character, named as in Maya's character definition.
    #[non_exhaustive]
    // Depth first, so that a node's descendants follow it in one run.
    pub enum NodeId {
        Reference, HipsTranslation, Hips, LeftUpLeg, LeafLeftUpLegRoll1, LeafLeftUpLegRoll2, LeafLeftUpLegRoll3,
        LeafLeftUpLegRoll4, LeafLeftUpLegRoll5, LeftUpLegRoll, LeftLeg, LeafLeftLegRoll1, LeafLeftLegRoll2,
        LeafLeftLegRoll3, LeafLeftLegRoll4, LeafLeftLegRoll5, LeftLegRoll, LeftFoot, LeftToeBase, LeftInFootIndex,
        LeftFootIndex1, LeftFootIndex2, LeftFootIndex3, LeftFootIndex4, LeftInFootMiddle, LeftFootMiddle1,
        LeftFootMiddle2, LeftFootMiddle3, LeftFootMiddle4, LeftInFootRing, LeftFootRing1, LeftFootRing2, LeftFootRing3,
        LeftFootRing4, LeftInFootPinky, LeftFootPinky1, LeftFootPinky2, LeftFootPinky3, LeftFootPinky4,
        LeftInFootExtraFinger, LeftFootExtraFinger1, LeftFootExtraFinger2, LeftFootExtraFinger3, LeftFootExtraFinger4,
        LeftInFootThumb, LeftFootThumb1, LeftFootThumb2, LeftFootThumb3, LeftFootThumb4, RightUpLeg,
        LeafRightUpLegRoll1, LeafRightUpLegRoll2, LeafRightUpLegRoll3, LeafRightUpLegRoll4, LeafRightUpLegRoll5,
        RightUpLegRoll, RightLeg, LeafRightLegRoll1, LeafRightLegRoll2, LeafRightLegRoll3, LeafRightLegRoll4,
        LeafRightLegRoll5, RightLegRoll, RightFoot, RightToeBase, RightInFootIndex, RightFootIndex1, RightFootIndex2,
        RightFootIndex3, RightFootIndex4, RightInFootMiddle, RightFootMiddle1, RightFootMiddle2, RightFootMiddle3,
        RightFootMiddle4, RightInFootRing, RightFootRing1, RightFootRing2, RightFootRing3, RightFootRing4,
        RightInFootPinky, RightFootPinky1, RightFootPinky2, RightFootPinky3, RightFootPinky4, RightInFootExtraFinger,
        RightFootExtraFinger1, RightFootExtraFinger2, RightFootExtraFinger3, RightFootExtraFinger4, RightInFootThumb,
        RightFootThumb1, RightFootThumb2, RightFootThumb3, RightFootThumb4, Spine, Spine1, Spine2, Spine3, Spine4,
        Spine5, Spine6, Spine7, Spine8, Spine9, LeftShoulder, LeftShoulderExtra, LeftArm, LeafLeftArmRoll1,
        LeafLeftArmRoll2, LeafLeftArmRoll3, LeafLeftArmRoll4, LeafLeftArmRoll5, LeftArmRoll, LeftForeArm,
        LeafLeftForeArmRoll1, LeafLeftForeArmRoll2, LeafLeftForeArmRoll3, LeafLeftForeArmRoll4, LeafLeftForeArmRoll5,
        LeftForeArmRoll, LeftHand, LeftFingerBase, LeftInHandIndex, LeftHandIndex1, LeftHandIndex2, LeftHandIndex3,
        LeftHandIndex4, LeftInHandMiddle, LeftHandMiddle1, LeftHandMiddle2, LeftHandMiddle3, LeftHandMiddle4,
        LeftInHandRing, LeftHandRing1, LeftHandRing2, LeftHandRing3, LeftHandRing4, LeftInHandPinky, LeftHandPinky1,
        LeftHandPinky2, LeftHandPinky3, LeftHandPinky4, LeftInHandExtraFinger, LeftHandExtraFinger1,
        LeftHandExtraFinger2, LeftHandExtraFinger3, LeftHandExtraFinger4, LeftInHandThumb, LeftHandThumb1,
        LeftHandThumb2, LeftHandThumb3, LeftHandThumb4, RightShoulder, RightShoulderExtra, RightArm, LeafRightArmRoll1,
        LeafRightArmRoll2, LeafRightArmRoll3, LeafRightArmRoll4, LeafRightArmRoll5, RightArmRoll, RightForeArm,
        LeafRightForeArmRoll1, LeafRightForeArmRoll2, LeafRightForeArmRoll3, LeafRightForeArmRoll4,
        LeafRightForeArmRoll5, RightForeArmRoll, RightHand, RightFingerBase, RightInHandIndex, RightHandIndex1,
        RightHandIndex2, RightHandIndex3, RightHandIndex4, RightInHandMiddle, RightHandMiddle1, RightHandMiddle2,
        RightHandMiddle3, RightHandMiddle4, RightInHandRing, RightHandRing1, RightHandRing2, RightHandRing3,
        RightHandRing4, RightInHandPinky, RightHandPinky1, RightHandPinky2, RightHandPinky3, RightHandPinky4,
        RightInHandExtraFinger, RightHandExtraFinger1, RightHandExtraFinger2, RightHandExtraFinger3,
        RightHandExtraFinger4, RightInHandThumb, RightHandThumb1, RightHandThumb2, RightHandThumb3, RightHandThumb4,
        Neck, Neck1, Neck2, Neck3, Neck4, Neck5, Neck6, Neck7, Neck8, Neck9, Head,
    }
}

// Places within a limb's run of nodes.
const NODES_PER_SEGMENT: usize = 7;
const END: usize = 2 * NODES_PER_SEGMENT;
const BASE: usize = END + 1;
const FIRST_DIGIT: usize = BASE + 1;
const NODES_PER_DIGIT: usize = 5;
const NODES_PER_LIMB: usize = FIRST_DIGIT + 6 * NODES_PER_DIGIT;

impl NodeId {
    /// The nodes that every character has.
    #[rustfmt::skip]
    pub const REQUIRED: &[Self] = &[
        Self::Hips, Self::Spine, Self::Head,
        Self::LeftUpLeg, Self::LeftLeg, Self::LeftFoot, Self::RightUpLeg, Self::RightLeg, Self::RightFoot,
        Self::LeftArm, Self::LeftForeArm, Self::LeftHand, Self::RightArm, Self::RightForeArm, Self::RightHand,
    ];

    /// `Spine` to `Spine9`.
    pub fn spine() -> &'static [Self] {
        Self::Spine.run(10)
    }

    /// `Neck` to `Neck9`.
    pub fn neck() -> &'static [Self] {
        Self::Neck.run(10)
    }

    /// `LeftShoulder` or `RightShoulder`.
    pub fn collar(side: Side) -> Self {
        match side {
            Side::Left => Self::LeftShoulder,
            Side::Right => Self::RightShoulder,
        }
    }

    /// The joint at which a segment starts: `Arm`, `ForeArm`, `UpLeg` or `Leg`.
    pub fn segment(limb: Limb, segment: Segment) -> Self {
        Self::in_limb(limb, segment as usize * NODES_PER_SEGMENT)
    }

    /// A segment's in-line roll bone.
    pub fn roll(limb: Limb, segment: Segment) -> Self {
        Self::in_limb(limb, (segment as usize + 1) * NODES_PER_SEGMENT - 1)
    }

    /// A segment's five leaf roll bones.
    pub fn leaf_rolls(limb: Limb, segment: Segment) -> &'static [Self] {
        &Self::segment(limb, segment).run(6)[1..]
    }

    /// `Hand` or `Foot`.
    pub fn end(limb: Limb) -> Self {
        Self::in_limb(limb, END)
    }

    /// `FingerBase` or `ToeBase`.
    pub fn digit_base(limb: Limb) -> Self {
        Self::in_limb(limb, BASE)
    }

    /// A digit's in-hand or in-foot joint, then its joints 1 to 4.
    pub fn digit(limb: Limb, digit: Digit) -> &'static [Self] {
        // The thumb comes last, as it does not hang from the finger base.
        let place = (digit as usize + 5) % 6;
        Self::in_limb(limb, FIRST_DIGIT + place * NODES_PER_DIGIT).run(NODES_PER_DIGIT)
    }

    /// The limb that this node is part of. A collar is part of its arm.
    pub fn limb(self) -> Option<Limb> {
        Limb::ALL.into_iter().find(|&limb| Self::of_limb(limb).contains(&self))
    }

    /// The same node on the other side; a node of the trunk is its own mirror.
    pub fn mirrored(self) -> Self {
        self.limb().map_or(self, |limb| Self::of_limb(limb.mirrored())[self.index() - Self::of_limb(limb)[0].index()])
    }

    /// The parent in a character that has every node. See [`Character::parent`](crate::Character::parent).
    pub fn parent(self) -> Option<Self> {
        let previous = Self::ALL[self.index().checked_sub(1)?];
        Some(match self {
            Self::LeftUpLeg | Self::RightUpLeg | Self::Spine => Self::Hips,
            Self::LeftShoulder | Self::RightShoulder | Self::Neck => Self::Spine9,
            _ => self.limb().and_then(|limb| self.branch_in(limb)).unwrap_or(previous),
        })
    }

    /// The parent of a limb's node, where that is not the node before it.
    fn branch_in(self, limb: Limb) -> Option<Self> {
        let place = self.index().checked_sub(Self::in_limb(limb, 0).index())?;
        if place < END && place % NODES_PER_SEGMENT != 0 {
            Some(Self::in_limb(limb, place - place % NODES_PER_SEGMENT))
        } else if limb.is_arm() && self == Self::digit(limb, Digit::Thumb)[0] {
            Some(Self::end(limb))
        } else {
            (place.checked_sub(FIRST_DIGIT)? % NODES_PER_DIGIT == 0).then(|| Self::digit_base(limb))
        }
    }

    fn of_limb(limb: Limb) -> &'static [Self] {
        if limb.is_arm() {
            Self::collar(limb.side()).run(NODES_PER_LIMB + 2)
        } else {
            Self::in_limb(limb, 0).run(NODES_PER_LIMB)
        }
    }

    fn in_limb(limb: Limb, place: usize) -> Self {
        let root = [Self::LeftArm, Self::RightArm, Self::LeftUpLeg, Self::RightUpLeg][limb as usize];
        Self::ALL[root.index() + place]
    }

    fn run(self, count: usize) -> &'static [Self] {
        &Self::ALL[self.index()..][..count]
    }
}
