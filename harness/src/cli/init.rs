//! `thunklab init`.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::Reply;
use crate::bundled::TEMPLATE;

pub fn write(dir: &Path) -> Result<Reply> {
    for entry in TEMPLATE.entries() {
        let path = dir.join(entry.path());
        ensure!(
            path.symlink_metadata().is_err(),
            "{} exists already; nothing was written",
            path.display()
        );
    }
    std::fs::create_dir_all(dir)
        .and_then(|()| TEMPLATE.extract(dir))
        .with_context(|| format!("cannot write in {}", dir.display()))?;
    let config = dir.join("thunklab.toml").display().to_string();
    let config = shlex::try_quote(&config)?;
    Ok(Reply::plain(format!("Wrote a config and a benchmark. Next: thunklab run {config}")))
}
