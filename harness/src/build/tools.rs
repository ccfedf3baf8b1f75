//! The compilers that a plan uses: where they are, and exactly which they are.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use crate::host::Machine;
use crate::plan::{Compiler, Definition, Variant};
use crate::{anonymous, hash, process};

/// The subcommand under which this binary is `thunkc`.
pub const EMBEDDED_COMMAND: &str = "thunkc";

#[derive(Default)]
pub struct Tools {
    /// By the executable that a definition names.
    haskell: BTreeMap<Option<String>, Tool>,
    c: BTreeMap<String, Tool>,
    /// Of the library and runtime that `THUNKC_HOME` puts in place of the embedded ones.
    home: Option<String>,
}

struct Tool {
    path: PathBuf,
    args: Vec<OsString>,
    version: String,
    digest: String,
    modified: SystemTime,
}

impl Tools {
    pub fn find(variants: &[Variant]) -> Result<Tools> {
        let mut tools = Tools { home: home_digest()?, ..Tools::default() };
        for Variant { name, definition, .. } in variants {
            let needed = || format!("the variant `{name}` cannot be built");
            if !tools.haskell.contains_key(&definition.executable) {
                let tool = haskell_compiler(definition).with_context(needed)?;
                tools.haskell.insert(definition.executable.clone(), tool);
            }
            if let Some(cc) = c_compiler(definition).filter(|cc| !tools.c.contains_key(cc)) {
                let package = if cc.contains("clang") { "clang" } else { "gcc" };
                let tool =
                    Tool::find(&cc, &format!("the Debian packages are {package} and libgmp-dev"));
                tools.c.insert(cc, tool.with_context(needed)?);
            }
        }
        Ok(tools)
    }

    /// Changes whenever the same arguments might give another executable.
    pub fn identity(&self, definition: &Definition) -> String {
        let c = c_compiler(definition).map(|cc| &self.c[&cc]);
        let tools =
            [Some(self.tool(definition)), c].map(|tool| tool.map(|t| (&t.version, &t.digest)));
        let is_native = definition.args.iter().any(|arg| arg.ends_with("=native"));
        let home = self.home.as_ref().filter(|_| c.is_some());
        hash::of(&(tools, home, is_native.then(|| Machine::this().cpu)))
    }

    /// The executable, and the arguments that come first.
    pub fn command(&self, definition: &Definition) -> (PathBuf, Vec<OsString>) {
        let tool = self.tool(definition);
        (tool.path.clone(), tool.args.clone())
    }

    /// Fails if the compiler is no longer the one that [`Tools::identity`] stands for.
    pub fn ensure_unchanged(&self, definition: &Definition) -> Result<()> {
        let Tool { path, modified, .. } = self.tool(definition);
        let now = path.metadata().and_then(|file| file.modified());
        ensure!(now.is_ok_and(|now| now == *modified), "{} changed during the run", path.display());
        Ok(())
    }

    /// By each tool's name, without its folder.
    pub fn versions(&self) -> BTreeMap<String, String> {
        let haskell =
            self.haskell.iter().map(|(name, tool)| (name.as_deref().unwrap_or("thunkc"), tool));
        let mut versions = BTreeMap::new();
        for (name, tool) in haskell.chain(self.c.iter().map(|(name, tool)| (name.as_str(), tool))) {
            let mut name = anonymous::value(name);
            if versions.contains_key(&name) {
                name = format!("{name} ({})", &tool.digest[..8]);
            }
            versions.insert(name, anonymous::text(&tool.version));
        }
        versions
    }

    fn tool(&self, definition: &Definition) -> &Tool {
        &self.haskell[&definition.executable]
    }
}

impl Tool {
    fn find(name: &str, advice: &str) -> Result<Tool> {
        let path =
            process::find(name).with_context(|| format!("`{name}` was not found; {advice}"))?;
        Tool::at(path, Vec::new())
    }

    fn at(path: PathBuf, args: Vec<OsString>) -> Result<Tool> {
        let mut command = Command::new(&path);
        command.args(&args);
        let version = process::version(command)
            .with_context(|| format!("`{} --version` failed", path.display()))?;
        let modified = path.metadata()?.modified()?;
        Ok(Tool { digest: hash::of_file(&path)?, path, args, version, modified })
    }
}

fn haskell_compiler(definition: &Definition) -> Result<Tool> {
    match (&definition.executable, definition.compiler) {
        (Some(name), Compiler::Ghc) => Tool::find(name, "the Debian package is ghc"),
        (Some(name), Compiler::Thunkc) => Tool::find(name, "`compiler` is thunkc, ghc, or a path"),
        // This stays our own code even if the binary is rebuilt while it runs.
        (None, _) => {
            let own = format!("/proc/{}/exe", std::process::id());
            Tool::at(own.into(), vec![EMBEDDED_COMMAND.into()])
        }
    }
}

fn c_compiler(definition: &Definition) -> Option<String> {
    let chosen = definition.args.iter().find_map(|arg| arg.strip_prefix("--cc="));
    (definition.compiler == Compiler::Thunkc).then(|| chosen.unwrap_or("cc").to_owned())
}

fn home_digest() -> Result<Option<String>> {
    let Some(home) = std::env::var_os("THUNKC_HOME") else { return Ok(None) };
    let walk = |part| WalkDir::new(Path::new(&home).join(part)).sort_by_file_name();
    let files = ["library", "runtime"].into_iter().flat_map(walk).flatten();
    let hashes = files.filter(|file| file.path().is_file()).map(|file| hash::of_file(file.path()));
    Ok(Some(hash::of(&hashes.collect::<Result<Vec<_>>>()?)))
}

/// Fails, naming what to install, unless this `thunkc` can build with its C compiler and GMP.
pub fn check_toolchain(tools: &Tools, definition: &Definition, objects: &Path) -> Result<()> {
    let (compiler, args) = tools.command(definition);
    let mut command = Command::new(compiler);
    command
        .args(args)
        .args(&definition.args)
        .arg("--check-toolchain")
        .arg("--cache-dir")
        .arg(objects);
    let output = command.env_clear().envs(super::compile::environment()).output()?;
    let message = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}", message.trim().trim_start_matches("error: "));
    Ok(())
}
