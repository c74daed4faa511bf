//! The least motion that meets a few linear demands: a small quadratic program, solved by active sets.
//!
//! It is strictly convex, so its answer is unique and changes continuously as a demand takes hold or lets go.

use crate::solve::trunk::Motion;

/// Rounds of taking rows in and out. One or two are usual.
const MAX_ROUNDS: usize = 24;
/// A row that is broken by less than this many metres is not taken in.
const SLACK: f32 = 1e-6;

/// Asks that `slope · motion` lie between `least` and `most`, and gives way by `give` metres for each unit of force.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub slope: Motion,
    pub least: f32,
    pub most: f32,
    pub give: f32,
}

#[derive(Clone, Copy, PartialEq)]
enum Held {
    No,
    AtLeast,
    AtMost,
}

/// Room for `ROWS` rows. It is on the stack and must be cleared, so a usual solve asks for a small one.
pub(super) struct Program<const ROWS: usize> {
    rows: [Row; ROWS],
    count: usize,
    /// The L of the held rows' Gram matrix, factored as L D Lᵀ.
    lower: [[f32; ROWS]; ROWS],
}

impl<const ROWS: usize> Program<ROWS> {
    pub const EMPTY: Self = Self {
        rows: [Row { slope: Motion::NONE, least: 0.0, most: 0.0, give: 0.0 }; ROWS],
        count: 0,
        lower: [[0.0; ROWS]; ROWS],
    };

    pub fn clear(&mut self) {
        self.count = 0;
    }

    pub fn push(&mut self, row: Row) {
        if let Some(place) = self.rows.get_mut(self.count) {
            *place = row;
            self.count += 1;
        }
    }

    pub fn solve(&mut self) -> Motion {
        let (mut held, mut forces) = ([Held::No; ROWS], [0.0; ROWS]);
        for (held, row) in held.iter_mut().zip(&self.rows[..self.count]) {
            *held = if row.least == row.most { Held::AtLeast } else { row.broken_by(0.0) };
        }
        let mut motion = Motion::NONE;
        for round in 0..MAX_ROUNDS {
            motion = self.solve_held(&held, &mut forces);
            let mut settled = true;
            for ((held, row), &force) in held.iter_mut().zip(&self.rows[..self.count]).zip(&forces) {
                let wanted = match *held {
                    Held::No => row.broken_by(row.slope.dot(&motion)),
                    Held::AtLeast if force < 0.0 && row.least != row.most => Held::No,
                    Held::AtMost if force > 0.0 => Held::No,
                    kept => kept,
                };
                // Changing all rows at once is quick but may cycle; changing only the first cannot (Murty's rule).
                if wanted != *held && (settled || round < 3) {
                    (*held, settled) = (wanted, false);
                }
            }
            if settled {
                break;
            }
        }
        motion
    }

    /// Meets the held rows as equations, and writes each one's force.
    fn solve_held(&mut self, held: &[Held; ROWS], forces: &mut [f32; ROWS]) -> Motion {
        let (mut order, mut count) = ([0u8; ROWS], 0);
        let (mut inverse_pivots, mut reduced, mut scaled) = ([0.0; ROWS], [0.0; ROWS], [0.0; ROWS]);
        for (index, row) in self.rows[..self.count].iter().enumerate().filter(|&(index, _)| held[index] != Held::No) {
            let mut pivot = row.slope.dot(&row.slope);
            let mut bound = if held[index] == Held::AtLeast { row.least } else { row.most };
            for earlier in 0..count {
                let overlap: f32 = scaled[..earlier].iter().zip(&self.lower[earlier]).map(|(a, b)| a * b).sum();
                scaled[earlier] = row.slope.dot(&self.rows[usize::from(order[earlier])].slope) - overlap;
                let factor = scaled[earlier] * inverse_pivots[earlier];
                self.lower[count][earlier] = factor;
                pivot -= factor * scaled[earlier];
                bound -= factor * reduced[earlier];
            }
            (order[count], inverse_pivots[count], reduced[count]) =
                (index as u8, (pivot.max(0.0) + row.give).recip(), bound);
            count += 1;
        }
        let (mut motion, mut taken) = (Motion::NONE, [0.0; ROWS]);
        for place in (0..count).rev() {
            let (index, force) = (usize::from(order[place]), reduced[place] * inverse_pivots[place] - taken[place]);
            for (taken, factor) in taken[..place].iter_mut().zip(&self.lower[place]) {
                *taken += factor * force;
            }
            forces[index] = force;
            motion = motion.plus(&self.rows[index].slope, force);
        }
        motion
    }
}

impl Row {
    fn broken_by(&self, value: f32) -> Held {
        if value < self.least - SLACK {
            Held::AtLeast
        } else if value > self.most + SLACK {
            Held::AtMost
        } else {
            Held::No
        }
    }
}
