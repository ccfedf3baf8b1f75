//! The `thunklab` binary, used as people use it. Linking is slow, so this is the one test binary.

mod commands;
mod compilers;
mod explaining;
mod faults;
mod manual;
mod project;
mod repository;
mod resuming;
mod shards;
mod timing;
mod tracking;
