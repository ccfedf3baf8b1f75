//! Compiling each cell in a child process, through a cache.
