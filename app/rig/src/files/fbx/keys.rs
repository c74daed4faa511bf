//! Linear keys: cut to a take's range, and combined.

use glam::Vec3;

use crate::files::Cause;
use crate::files::limits::Budget;
use crate::{Interpolation, Keys};

pub(super) fn constant<T>(value: T) -> Keys<T> {
    Keys { interpolation: Interpolation::Linear, times: vec![0.0], values: vec![value] }
}

/// Keys at rising `times`, or one if they would all be the same.
pub(super) fn sampled<T: Copy + PartialEq>(
    times: impl Iterator<Item = f64>,
    value_at: impl Fn(f64) -> T,
    budget: &Budget,
) -> Result<Keys<T>, Cause> {
    let mut keys = Keys { interpolation: Interpolation::Linear, times: Vec::new(), values: Vec::new() };
    for time in times {
        if keys.times.last().is_none_or(|&last| last < time as f32) {
            budget.spend(1, size_of::<(f32, T)>())?;
            keys.times.push(time as f32);
            keys.values.push(value_at(time));
        }
    }
    Ok(if keys.values.iter().all(|value| *value == keys.values[0]) { constant(keys.values[0]) } else { keys })
}

/// `join` of two curves, at the keys of both.
pub(super) fn joined(
    [one, other]: [&Keys<Vec3>; 2],
    join: impl Fn(Vec3, Vec3) -> Vec3,
    budget: &Budget,
) -> Result<Keys<Vec3>, Cause> {
    let mut times = [&one.times[..], &other.times].concat();
    times.sort_by(f32::total_cmp);
    let value_at = |time| join(one.sample(time as f32, Vec3::lerp), other.sample(time as f32, Vec3::lerp));
    sampled(times.into_iter().map(f64::from), value_at, budget)
}

pub(super) fn mapped<T: Copy>(mut keys: Keys<T>, change: impl Fn(T) -> T) -> Keys<T> {
    keys.values.iter_mut().for_each(|value| *value = change(*value));
    keys
}
