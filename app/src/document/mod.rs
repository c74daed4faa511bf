//! What the user edits, and the one place that calls the solver.
