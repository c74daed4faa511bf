//! The parts that every humanoid has.

/// The character's own left or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Side {
    Left,
    Right,
}

/// An arm with its hand, or a leg with its foot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[allow(missing_docs)]
pub enum Limb {
    LeftArm,
    RightArm,
    LeftLeg,
    RightLeg,
}

/// One of a limb's two long bones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Segment {
    /// The upper arm or the thigh.
    Upper,
    /// The forearm or the shin.
    Lower,
}

/// A finger or a toe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Digit {
    Thumb,
    Index,
    Middle,
    Ring,
    Pinky,
    ExtraFinger,
}

impl Side {
    /// Left, then right.
    pub const ALL: [Self; 2] = [Self::Left, Self::Right];
}

impl Limb {
    /// In the order of `limb as usize`.
    pub const ALL: [Self; 4] = [Self::LeftArm, Self::RightArm, Self::LeftLeg, Self::RightLeg];

    /// The arm on this side.
    pub const fn arm(side: Side) -> Self {
        Self::ALL[side as usize]
    }

    /// The leg on this side.
    pub const fn leg(side: Side) -> Self {
        Self::ALL[2 + side as usize]
    }

    /// The side that this limb is on.
    pub const fn side(self) -> Side {
        Side::ALL[self as usize % 2]
    }

    /// Whether this is an arm rather than a leg.
    pub const fn is_arm(self) -> bool {
        matches!(self, Self::LeftArm | Self::RightArm)
    }

    /// The same limb on the other side.
    pub const fn mirrored(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }
}

impl Segment {
    /// From the trunk outward.
    pub const ALL: [Self; 2] = [Self::Upper, Self::Lower];
}

impl Digit {
    /// From the thumb outward.
    pub const ALL: [Self; 6] = [Self::Thumb, Self::Index, Self::Middle, Self::Ring, Self::Pinky, Self::ExtraFinger];
}
