//! Finding and reading a config, and checking the values that need no plan.

use std::path::{Path, PathBuf};

use anyhow::{Error, Result, bail};

use super::{Config, Document, Problem};
use crate::bundled;
use crate::named::unknown;

pub const MOST_ROUNDS: u32 = 10_000;

pub struct ConfigFile {
    pub config: Config,
    /// The absolute folder that its paths are relative to.
    pub dir: PathBuf,
    document: Document,
}

impl ConfigFile {
    /// `name` is a path or, failing that, the name of a bundled config.
    pub fn open(name: &Path) -> Result<ConfigFile> {
        let label = name.to_string_lossy();
        let document = match bundled::configs().find(|(bundled, _)| *bundled == label) {
            Some((_, bytes)) if !name.is_file() => Document::new(&label, bytes),
            None if !name.exists() && name.extension().is_none() && !label.contains('/') => {
                let names = bundled::configs().map(|(name, _)| name);
                bail!(
                    "there is no such file, and it is an {}",
                    unknown("bundled config", &label, names)
                )
            }
            _ => Document::read(name)?,
        };
        ConfigFile::new(name, document)
    }

    pub fn new(path: &Path, document: Document) -> Result<ConfigFile> {
        let mut config: Config = document.parse()?;
        if config.name.trim().is_empty() {
            config.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        check(&config).map_err(|problem| document.locate(problem))?;
        let mut dir = std::path::absolute(path)?;
        dir.pop();
        Ok(ConfigFile { config, dir, document })
    }

    pub fn locate(&self, problem: Problem) -> Error {
        self.document.locate(problem)
    }
}

fn check(config: &Config) -> Result<(), Problem> {
    let Config { measure, limits, .. } = config;
    let counts = [
        ("rounds", measure.rounds, 1..=MOST_ROUNDS),
        ("max-rounds", measure.max_rounds, 1..=MOST_ROUNDS),
        ("warmup", measure.warmup, 0..=100),
        ("link-orders", measure.link_orders, 1..=100),
    ];
    for (key, count, range) in counts {
        if !range.contains(&count) {
            let message = format!("`{key}` must be from {} to {}", range.start(), range.end());
            return Err(Problem::at(&["measure", key], message));
        }
    }
    let amounts = [
        (["measure", "precision"], measure.precision),
        (["measure", "budget"], measure.budget),
        (["limits", "time"], Some(limits.time)),
        (["limits", "compile-time"], Some(limits.compile_time)),
        (["limits", "memory"], Some(limits.memory.0 as f64)),
        (["limits", "compile-memory"], Some(limits.compile_memory.0 as f64)),
    ];
    for (path, amount) in amounts {
        if amount.is_some_and(|amount| !(amount > 0.0 && amount.is_finite())) {
            return Err(Problem::at(&path, format!("`{}` must be a number above 0", path[1])));
        }
    }
    if measure.metrics.is_empty() {
        return Err(Problem::at(&["measure", "metrics"], "name at least one metric"));
    }
    for (index, metric) in measure.metrics.iter().enumerate() {
        if measure.metrics[..index].contains(metric) {
            let path = ["measure", "metrics", &index.to_string()];
            return Err(Problem::at(&path, format!("`{metric}` is named twice")));
        }
    }
    if measure.precision.is_some() && measure.clock().is_none() {
        let message = "`precision` needs `time` or `wall-time` among the metrics";
        return Err(Problem::at(&["measure", "precision"], message));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str =
        "name = \"café\"\ndescription = \"\"\"a\nb\"\"\"\n[variants.'é']\nrts = []\n";

    fn read(bytes: &[u8]) -> Result<Config, String> {
        let file = ConfigFile::new(Path::new("x.toml"), Document::new("x.toml", bytes));
        file.map(|file| file.config).map_err(|error| error.to_string())
    }

    fn first_line(text: &str) -> String {
        read(text.as_bytes()).unwrap_err().lines().next().unwrap().to_owned()
    }

    #[test]
    fn every_way_of_saving_a_file_gives_the_same_config() {
        let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
        let saved: [Vec<u8>; 6] = [
            CLEAN.replace('\n', "\r").into_bytes(),
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            CLEAN.chars().map(|c| c as u8).collect(),
        ];
        let clean = read(CLEAN.as_bytes()).unwrap();
        assert_eq!(clean.name, "café");
        for bytes in saved {
            assert_eq!(read(&bytes).as_ref(), Ok(&clean));
        }
    }

    #[test]
    fn misspellings_get_their_line_and_the_nearest_name() {
        let key = first_line("[measure]\n\nrouns = 3");
        assert!(
            key.starts_with("x.toml:3:1: unknown key `rouns`; the nearest is `rounds`"),
            "{key}"
        );
        let metric = first_line("[measure]\nmetrics = ['time', 'alocation']");
        let expected = "x.toml:2:20: unknown value `alocation`; the nearest is `allocation`";
        assert!(metric.starts_with(expected), "{metric}");
        let capitals = first_line("corpus.size = 'FAST'");
        assert!(capitals.contains("the nearest is `fast`"), "{capitals}");
    }

    #[test]
    fn values_out_of_range_are_located() {
        assert_eq!(
            read(b"[measure]\nseed = 1\nrounds = 0").unwrap_err(),
            "x.toml:3:1: `rounds` must be from 1 to 10000\n  rounds = 0\n  ^"
        );
        assert_eq!(first_line("limits.time = nan"), "x.toml:1:8: `time` must be a number above 0");
        assert_eq!(
            first_line("[measure]\nmetrics = ['time', 'time']"),
            "x.toml:2:20: `time` is named twice"
        );
    }

    #[test]
    fn an_endless_file_is_refused() {
        let error = ConfigFile::open(Path::new("/dev/zero")).err().unwrap();
        assert_eq!(error.to_string(), "/dev/zero is larger than the limit of 1M");
    }
}
