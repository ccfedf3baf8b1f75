//! The machine that this process runs on.

use std::num::NonZero;

use serde::{Deserialize, Serialize};

use crate::hash;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Machine {
    /// A hash that tells this machine from others of its kind.
    pub id: String,
    pub cpu: String,
    pub cores: usize,
    pub memory_bytes: u64,
    pub os: String,
}

impl Machine {
    pub fn this() -> Machine {
        let architecture = std::env::consts::ARCH;
        let cpu = field("/proc/cpuinfo", "model name", ':').unwrap_or(architecture.to_owned());
        let kibibytes = field("/proc/meminfo", "MemTotal", ':')
            .and_then(|total| total.split(' ').next()?.parse::<u64>().ok());
        let system = field("/etc/os-release", "PRETTY_NAME", '=').unwrap_or("Linux".to_owned());
        let kernel = setting("/proc/sys/kernel/osrelease").unwrap_or_default();
        let names = (setting("/etc/machine-id"), setting("/proc/sys/kernel/hostname"));
        Machine {
            id: hash::of(&(names, &cpu))[..12].to_owned(),
            cpu,
            cores: cores(),
            memory_bytes: kibibytes.unwrap_or(0) * 1024,
            os: format!("{system}, kernel {}", kernel.split('-').next().unwrap_or_default()),
        }
    }
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// The text of a small file such as those under `/proc` and `/sys`.
pub fn setting(path: &str) -> Option<String> {
    Some(std::fs::read_to_string(path).ok()?.trim().to_owned())
}

fn field(path: &str, name: &str, separator: char) -> Option<String> {
    let text = setting(path)?;
    let mut fields = text.lines().filter_map(|line| line.split_once(separator));
    let (_, value) = fields.find(|(key, _)| key.trim() == name)?;
    Some(value.trim().trim_matches('"').to_owned())
}
