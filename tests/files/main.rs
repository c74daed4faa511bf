//! Reading and writing of character files.

#[path = "../common/corpus.rs"]
mod corpus;

mod real_files;
mod soundness;
