//! Smooth functions of one number.

/// 0 up to `from`, 1 from `to` on, and smooth between.
pub fn ease(from: f32, to: f32, x: f32) -> f32 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The cubic over 0..1 with the given value and slope at each end.
pub fn hermite((start, start_slope): (f32, f32), (end, end_slope): (f32, f32), t: f32) -> f32 {
    start + (end - start) * ease(0.0, 1.0, t) + t * (1.0 - t) * (start_slope * (1.0 - t) - end_slope * t)
}

/// A Catmull-Rom spline through `rows`, whose first column is the rising argument.
pub fn spline<const N: usize>(rows: &[[f32; N]], x: f32) -> [f32; N] {
    let next = rows.partition_point(|row| row[0] <= x).clamp(1, rows.len() - 1);
    let span = rows[next][0] - rows[next - 1][0];
    std::array::from_fn(|column| {
        let knot = |row: usize| {
            let (before, after) = (rows[row.saturating_sub(1)], rows[(row + 1).min(rows.len() - 1)]);
            (rows[row][column], span * (after[column] - before[column]) / (after[0] - before[0]))
        };
        hermite(knot(next - 1), knot(next), (x - rows[next - 1][0]) / span)
    })
}
