//! What a game runs round the solver: skeletons, pivots, following, the look-at and retargeting.

mod engine_space;
mod ground;
mod retarget;
mod skeleton;
#[path = "../support/mod.rs"]
mod support;
mod targets;
