//! The files that Limber reads and writes as text.

mod storage;
