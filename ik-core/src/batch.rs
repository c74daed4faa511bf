//! Many solves at once, on rayon's threads.

use rayon::prelude::*;

use crate::{Character, CharacterState, EffectorSet, PropertySet, SolveReport, solve};

/// The arguments of one [`solve`](crate::solve()).
#[derive(Debug)]
pub struct SolveJob<'a> {
    character: &'a Character,
    state: &'a mut CharacterState,
    effectors: &'a EffectorSet,
    properties: &'a PropertySet,
    report: Option<&'a mut SolveReport>,
}

impl<'a> SolveJob<'a> {
    /// A job whose report is dropped.
    pub fn new(
        character: &'a Character,
        state: &'a mut CharacterState,
        effectors: &'a EffectorSet,
        properties: &'a PropertySet,
    ) -> Self {
        Self { character, state, effectors, properties, report: None }
    }

    /// Keeps the report in `report`.
    #[must_use]
    pub fn reporting_to(self, report: &'a mut SolveReport) -> Self {
        Self { report: Some(report), ..self }
    }
}

/// Handing out fewer jobs than this costs more than it saves.
const SMALLEST_SHARE: usize = 16;

/// Runs every job, on the current rayon pool. Each gives the same bits as a single solve.
pub fn solve_batch(jobs: &mut [SolveJob<'_>]) {
    jobs.par_iter_mut().with_min_len(SMALLEST_SHARE).for_each(|job| {
        let report = solve(job.character, job.state, job.effectors, job.properties);
        if let Some(kept) = &mut job.report {
            **kept = report;
        }
    });
}
