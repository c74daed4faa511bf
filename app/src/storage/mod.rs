//! Text and JSON as people save them, and saves that lose nothing.
