//! Finds the humanoid in a rig, and carries poses between its joints and the solver's nodes.
