//! The handles by which a character is posed.

use crate::anatomy::{Digit, Limb};
use crate::named::named_enum;

named_enum! {
    /// A handle that drives a node. `LeftHand` drives the finger base, and `LeftWrist` the `LeftHand` node.
    #[non_exhaustive]
    pub enum EffectorId {
        Hips, ChestOrigin, ChestEnd, Head, LeftShoulder, LeftElbow, LeftWrist, LeftHand, RightShoulder, RightElbow,
        RightWrist, RightHand, LeftHip, LeftKnee, LeftAnkle, LeftFoot, RightHip, RightKnee, RightAnkle, RightFoot,
        LeftHandThumb, LeftHandIndex, LeftHandMiddle, LeftHandRing, LeftHandPinky, LeftHandExtraFinger, RightHandThumb,
        RightHandIndex, RightHandMiddle, RightHandRing, RightHandPinky, RightHandExtraFinger, LeftFootThumb,
        LeftFootIndex, LeftFootMiddle, LeftFootRing, LeftFootPinky, LeftFootExtraFinger, RightFootThumb, RightFootIndex,
        RightFootMiddle, RightFootRing, RightFootPinky, RightFootExtraFinger,
    }
}

pub(crate) const EFFECTOR_COUNT: usize = EffectorId::ALL.len();
pub(crate) const BODY_EFFECTOR_COUNT: usize = EffectorId::LeftHandThumb.index();

impl EffectorId {
    /// The 20 effectors that are not fingers or toes.
    pub fn body() -> &'static [Self] {
        &Self::ALL[..BODY_EFFECTOR_COUNT]
    }

    /// A limb's effectors from the trunk outward: shoulder, elbow, wrist and hand, or hip, knee, ankle and foot.
    pub const fn of_limb(limb: Limb) -> [Self; 4] {
        let root = Self::LeftShoulder.index() + 4 * limb as usize;
        [Self::ALL[root], Self::ALL[root + 1], Self::ALL[root + 2], Self::ALL[root + 3]]
    }

    /// The effector at a digit's tip.
    pub const fn digit(limb: Limb, digit: Digit) -> Self {
        Self::ALL[BODY_EFFECTOR_COUNT + 6 * limb as usize + digit as usize]
    }

    /// Whether this is a finger or a toe.
    pub const fn is_digit(self) -> bool {
        self.index() >= BODY_EFFECTOR_COUNT
    }

    /// The limb that this effector is on.
    pub fn limb(self) -> Option<Limb> {
        match self.index().checked_sub(BODY_EFFECTOR_COUNT) {
            Some(digit) => Some(Limb::ALL[digit / 6]),
            None => Some(Limb::ALL[self.index().checked_sub(Self::LeftShoulder.index())? / 4]),
        }
    }

    /// The same effector on the other side; one on the trunk is its own mirror.
    pub fn mirrored(self) -> Self {
        let Some(limb) = self.limb() else { return self };
        let per_limb = if self.is_digit() { 6 } else { 4 };
        Self::ALL[self.index() + per_limb * limb.mirrored() as usize - per_limb * limb as usize]
    }
}
