//! What can be measured.

named_enum! {
    /// A quantity measured for each program and variant. Less is better for all of them.
    pub enum Metric {
        Time = "time",
        WallTime = "wall-time",
        PeakRss = "peak-rss",
        Allocation = "allocation",
        Residency = "residency",
        Stack = "stack",
        CodeSize = "code-size",
        CompileTime = "compile-time",
        Instructions = "instructions",
        Cycles = "cycles",
        BranchMisses = "branch-misses",
        MemoryReads = "memory-reads",
        MemoryWrites = "memory-writes",
        CacheReadMisses = "cache-read-misses",
        CacheWriteMisses = "cache-write-misses",
        PageFaults = "page-faults",
    }
}

named_enum! {
    pub enum Unit {
        Seconds = "seconds",
        Bytes = "bytes",
        Count = "count",
    }
}

impl Metric {
    pub fn unit(self) -> Unit {
        use Metric::*;
        match self {
            Time | WallTime | CompileTime => Unit::Seconds,
            PeakRss | Allocation | Residency | Stack | CodeSize => Unit::Bytes,
            Instructions | Cycles | BranchMisses | MemoryReads | MemoryWrites | CacheReadMisses
            | CacheWriteMisses | PageFaults => Unit::Count,
        }
    }

    /// Whether measuring it again gives the same value, so that once is enough.
    pub fn is_deterministic(self) -> bool {
        use Metric::*;
        matches!(
            self,
            Allocation | Residency | Stack | CodeSize | Instructions | MemoryReads | MemoryWrites
        )
    }
}
