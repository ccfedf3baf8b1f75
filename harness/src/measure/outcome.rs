//! Whether a measurement gave a number, and where the number came from.

named_enum! {
    pub enum Status {
        Ok = "ok",
        CompileError = "compile-error",
        CompilerCrash = "compiler-crash",
        WrongOutput = "wrong-output",
        Crash = "crash",
        Timeout = "timeout",
        OutOfMemory = "out-of-memory",
        OutputLimit = "output-limit",
        /// There is no expected output, and the baseline gave none to compare with.
        Unchecked = "unchecked",
        /// The cell is sound, but this machine or compiler cannot measure this metric.
        Unavailable = "unavailable",
    }
}

impl Status {
    pub fn is_failure(self) -> bool {
        !matches!(self, Status::Ok | Status::Unavailable)
    }
}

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
