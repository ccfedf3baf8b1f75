//! One benchmark at one size.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use itertools::Itertools;

use super::{
    Entry, Form, conventional, manifest, short_name, sources, unless_broken_link, visible,
};
use crate::config::{Bytes, Size};
use crate::hash;

const LARGEST_FOLDER: Bytes = Bytes(2 << 30);

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub suite: String,
    pub name: String,
    pub description: String,
    pub form: Form,
    /// Absolute. The other paths are relative to it.
    pub dir: PathBuf,
    pub main: PathBuf,
    /// What any Haskell compiler needs for it, such as `-cpp`.
    pub flags: Vec<String>,
    pub args: Vec<String>,
    pub stdin: Option<PathBuf>,
    /// The output must equal one of these or, if there are none, the baseline's.
    pub expected: Vec<PathBuf>,
    /// What its working directory holds when it starts.
    pub files: Vec<PathBuf>,
    pub lines: usize,
    /// Of all that decides what it does.
    pub hash: String,
    /// Of what a compiler reads.
    pub source_hash: String,
}

impl Program {
    /// The inner error is the reason that a sound benchmark cannot be run.
    pub(super) fn read(entry: Entry, size: Size) -> Result<Result<Program, String>> {
        let Entry { suite, name, path, form } = entry;
        let mut program = Program { suite, name, form, ..Program::default() };
        if let (true, Some(dir), Some(file)) = (path.is_file(), path.parent(), path.file_name()) {
            (program.dir, program.main, program.files) =
                (dir.into(), file.into(), vec![file.into()]);
        } else {
            program.main = sources::main_file(&path).context("there is no Main.hs or Main.lhs")?;
            (program.files, program.dir) = (files(&path)?, path.clone());
        }
        if form == Form::Manifest {
            manifest::read(&mut program, size)?;
        } else if let Some(obstacle) = conventional::read(&mut program, &short_name(&path), size)? {
            return Ok(Err(obstacle));
        }
        let is_lone = program.files == [program.main.clone()];
        program.files.extend(program.stdin.clone().filter(|_| is_lone && form == Form::Plain));
        let sources = sources::closure(&program.dir, &program.main, &program.flags)?;
        program.lines = sources.values().map(|source| source.lines).sum();
        program.source_hash = hash::of(&(&sources, &program.flags));
        program.hash = program.whole_hash()?;
        Ok(Ok(program))
    }

    /// `suite/name`.
    pub fn label(&self) -> String {
        format!("{}/{}", self.suite, self.name)
    }

    /// Of all that a compiler reads from the user when it is also given `args`.
    pub fn source_hash_with(&self, args: &[String]) -> Result<String> {
        if sources::search_path(args).next().is_none() {
            return Ok(self.source_hash.clone());
        }
        let flags = [&self.flags, args].concat();
        Ok(hash::of(&(sources::closure(&self.dir, &self.main, &flags)?, &self.flags)))
    }

    /// Fails if it was edited after it was read, since all that is stored is filed under its hash.
    pub fn ensure_unchanged(&self) -> Result<()> {
        let sources = sources::closure(&self.dir, &self.main, &self.flags)?;
        ensure!(
            hash::of(&(sources, &self.flags)) == self.source_hash
                && self.whole_hash()? == self.hash,
            "{} was edited during the run; the same command measures it as it is now",
            self.label()
        );
        Ok(())
    }

    fn whole_hash(&self) -> Result<String> {
        let hashes = |paths: &[PathBuf]| -> Result<Vec<(String, String)>> {
            let with_hash = |path: &PathBuf| {
                Ok((path.display().to_string(), hash::of_file(&self.dir.join(path))?))
            };
            paths.iter().map(with_hash).try_collect()
        };
        let inputs = (&self.args, hashes(self.stdin.as_slice())?, hashes(&self.files)?);
        Ok(hash::of(&(&self.source_hash, inputs, hashes(&self.expected)?)))
    }
}

fn files(dir: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut bytes) = (Vec::new(), 0);
    for item in visible(dir) {
        let Some(file) = unless_broken_link(item)?.filter(|item| item.file_type().is_file()) else {
            continue;
        };
        bytes += file.metadata()?.len();
        ensure!(
            bytes <= LARGEST_FOLDER.0,
            "its folder is larger than the limit of {LARGEST_FOLDER}"
        );
        files.push(file.path().strip_prefix(dir)?.to_owned());
    }
    Ok(files)
}
