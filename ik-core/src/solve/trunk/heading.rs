//! Tells a turn of the body from a swing of its limbs, for `pull.follow`.

use glam::Vec3A;

use super::moved::Moved;
use crate::math::{across, atan2, exp, fold};

/// The line between the feet, and the hands' reach ahead of the head, against the line between the hands.
const FEET_SAY: f32 = 0.25;
const REACH_SAY: f32 = 1.4;
/// Lines that agree by less than this many square metres show no heading.
const CLEAR: f32 = 0.02;
/// Lines that fit one rigid turn within this many square metres are believed.
const RIGID: f32 = 0.007;
/// The share of a small turn that is put down to the limbs: standing, more for each metre walked, and at most.
const DOUBT: [f32; 3] = [0.9, 1.8, 1.3];
/// The squared angle at which that doubt has halved: standing, and more for each metre walked.
const DOUBTED_TURN: [f32; 2] = [0.5, 3.0];

/// How far the body has turned about `up`, while its head went `walked` metres forward.
pub(super) fn heading(up: Vec3A, hands: Moved, feet: Moved, reach: Moved, walked: f32) -> f32 {
    // Arms swing against the legs, so the sum of the lines from right to left keeps its heading through a stride.
    let sideways = [hands.from + feet.from * FEET_SAY, hands.to + feet.to * FEET_SAY];
    let ahead = [reach.from, reach.to].map(|line| line * REACH_SAY);
    let [[from, to], [ahead_from, ahead_to]] = [sideways, ahead].map(|lines| lines.map(|line| across(line, up)));
    let (sine, cosine) = (up.dot(from.cross(to) + ahead_from.cross(ahead_to)), from.dot(to) + ahead_from.dot(ahead_to));
    let (heading, agreement) = (atan2(sine, cosine), (sine * sine + cosine * cosine).sqrt());

    let turn = exp(up * heading);
    let misfit = |line: Moved| across(line.to - turn * line.from, up).length_squared();
    let misfit = misfit(hands) + 0.5 * misfit(feet) + 2.0 * misfit(reach);
    let is_small = 1.0 / (1.0 + heading * heading / (DOUBTED_TURN[0] + DOUBTED_TURN[1] * walked));
    let doubt = misfit / (misfit + RIGID) * (DOUBT[0] + DOUBT[1] * walked).min(DOUBT[2]) * is_small;
    fold(heading, 2.6) * (1.0 - doubt) * (agreement / CLEAR).min(1.0)
}
