//! The least motion that meets a few linear demands: a small quadratic program, solved by active sets.
//!
//! It is strictly convex, so its answer is unique and changes continuously as a demand takes hold or lets go.

use glam::Vec3A;

use crate::solve::trunk::Motion;

/// Three for each point that can be tied, and one for each distance.
const MAX_ROWS: usize = 38;
/// Rounds of taking rows in and out. A handful is usual.
const MAX_ROUNDS: usize = 24;
/// A row that is broken or pushing by less than this many metres is left as it is.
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

pub(super) struct Program {
    rows: [Row; MAX_ROWS],
    count: usize,
    /// For each held row, the freedom that it has used up.
    spent: [Motion; MAX_ROWS],
}

const STILL: Motion = [Vec3A::ZERO; 5];

fn dot(a: &Motion, b: &Motion) -> f32 {
    (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + (a[3] * b[3] + a[4] * b[4])).element_sum()
}

fn add_scaled(sum: &mut Motion, other: &Motion, scale: f32) {
    for (part, other) in sum.iter_mut().zip(other) {
        *part += *other * scale;
    }
}

impl Program {
    pub fn new() -> Self {
        Self {
            rows: [Row { slope: STILL, least: 0.0, most: 0.0, give: 0.0 }; MAX_ROWS],
            count: 0,
            spent: [STILL; MAX_ROWS],
        }
    }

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
        let mut held = [Held::No; MAX_ROWS];
        let held = &mut held[..self.count];
        for (held, row) in held.iter_mut().zip(&self.rows) {
            *held = if row.least == row.most { Held::AtLeast } else { row.wanted(Held::No, 0.0) };
        }
        let mut motion = STILL;
        for round in 0..MAX_ROUNDS {
            motion = self.solve_held(held);
            let mut settled = true;
            for (held, row) in held.iter_mut().zip(&self.rows).filter(|(_, row)| row.least != row.most) {
                let wanted = row.wanted(*held, dot(&row.slope, &motion));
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

    /// Recursive least squares over the held rows.
    fn solve_held(&mut self, held: &[Held]) -> Motion {
        let (mut motion, mut used) = (STILL, 0);
        for (row, &held) in self.rows.iter().zip(held).filter(|(_, held)| **held != Held::No) {
            let mut free = row.slope;
            for spent in &self.spent[..used] {
                add_scaled(&mut free, spent, -dot(spent, &row.slope));
            }
            let stiffness = (dot(&free, &row.slope).max(0.0) + row.give).recip();
            let bound = if held == Held::AtLeast { row.least } else { row.most };
            let force = (bound - dot(&row.slope, &motion)) * stiffness;
            add_scaled(&mut motion, &free, force);
            let scale = stiffness.sqrt();
            self.spent[used] = free.map(|part| part * scale);
            used += 1;
        }
        motion
    }
}

impl Row {
    /// A held row ends short of its bound exactly when it pushes the right way, as it gives.
    fn wanted(&self, held: Held, value: f32) -> Held {
        match held {
            Held::AtLeast if value < self.least + SLACK => Held::AtLeast,
            Held::AtMost if value > self.most - SLACK => Held::AtMost,
            Held::No if value < self.least - SLACK => Held::AtLeast,
            Held::No if value > self.most + SLACK => Held::AtMost,
            _ => Held::No,
        }
    }
}
