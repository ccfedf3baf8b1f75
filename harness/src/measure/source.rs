//! Where a number came from.

named_enum! {
    /// Values from different sources are not comparable.
    pub enum Source {
        /// The kernel's accounts of the process.
        Rusage = "rusage",
        Clock = "clock",
        /// The program's own exact count.
        Runtime = "runtime",
        /// thunkc's residency, with its error bound.
        Census = "census",
        /// GHC's residency, sampled at major collections only.
        GcSampled = "gc-sampled",
        Executable = "executable",
        /// Counted by the processor or the kernel.
        PerfEvent = "perf-event",
        /// Simulated by cachegrind.
        Simulated = "simulated",
        /// There is no value.
        None = "none",
    }
}
