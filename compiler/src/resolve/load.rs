//! Finding modules and putting them in order.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::read::Reader;
use super::{Request, hints};
use crate::embedded::{self, LIBRARY};
use crate::source::{Diagnostic, Sources, Span};
use crate::symbol::Symbol;
use crate::syntax::ast::{Import, Module};
use crate::syntax::{Extension, Extensions};

/// A parsed module.
pub struct Unit {
    pub module: Module,
    pub extensions: Extensions,
    /// Qualifies its globals: its name, altered if a library module has the same.
    pub prefix: Symbol,
    /// For each of its imports, the index of that unit.
    pub imported: Vec<usize>,
}

/// `Base` first and the main module last, and every user file that was read.
pub fn load(
    request: &Request,
    sources: &mut Sources,
) -> Result<(Vec<Unit>, Vec<PathBuf>), Diagnostic> {
    let beside_main = request.main.parent().unwrap_or(Path::new(""));
    let mut loader = Loader {
        reader: Reader::new(request, sources)?,
        folders: std::iter::once(beside_main.to_owned()).chain(request.search.clone()).collect(),
        units: Vec::new(),
        found: FxHashMap::default(),
        prefixes: FxHashSet::default(),
        in_progress: Vec::new(),
    };
    let main = loader.reader.user_file(&request.main, Span::NOWHERE)?;
    loader.base()?;
    loader.add(main)?;
    Ok((loader.units, loader.reader.files))
}

/// The library modules that a program may import.
pub fn public_modules() -> impl Iterator<Item = String> {
    let modules = LIBRARY.iter().filter_map(|file| file.path.strip_suffix(".hs"));
    modules.map(|path| path.replace('/', ".")).filter(|module| !is_private(module))
}

pub fn is_private(module: &str) -> bool {
    matches!(module.split('.').next(), Some("Base" | "Internal"))
}

pub fn library_file(module: &str) -> Option<&'static embedded::File> {
    let path = format!("{}.hs", module.replace('.', "/"));
    LIBRARY.iter().find(|file| file.path == path)
}

struct Loader<'a> {
    reader: Reader<'a>,
    folders: Vec<PathBuf>,
    units: Vec<Unit>,
    /// What a name means in an import of the library (true) or of the program (false).
    found: FxHashMap<(bool, Symbol), usize>,
    prefixes: FxHashSet<Symbol>,
    /// The modules whose imports are being loaded, outermost first.
    in_progress: Vec<(bool, Symbol)>,
}

impl Loader<'_> {
    /// The files under `Base/` are fragments of one module.
    fn base(&mut self) -> Result<(), Diagnostic> {
        let mut fragments = LIBRARY.iter().filter(|file| file.path.starts_with("Base/"));
        let first = fragments.next().ok_or_else(|| {
            Diagnostic::new("the library is missing", Span::NOWHERE).hint("check `THUNKC_HOME`")
        })?;
        let (mut base, mut extensions) = self.reader.library_file(first)?;
        for file in fragments {
            let (fragment, more) = self.reader.library_file(file)?;
            extensions = extensions.union(more);
            base.decls.extend(fragment.decls);
            base.bindings.values.extend(fragment.bindings.values);
            base.bindings.signatures.extend(fragment.bindings.signatures);
            base.bindings.fixities.extend(fragment.bindings.fixities);
            base.bindings.pragmas.extend(fragment.bindings.pragmas);
        }
        let name = Symbol::new("Base");
        let index = self.add((Module { name, ..base }, extensions))?;
        self.found.insert((true, name), index);
        Ok(())
    }

    fn add(&mut self, (mut module, extensions): (Module, Extensions)) -> Result<usize, Diagnostic> {
        let prelude = Symbol::new("Prelude");
        if !extensions.has(Extension::NoImplicitPrelude)
            && module.name != prelude
            && module.imports.iter().all(|import| import.module != prelude)
        {
            module.imports.push(Import {
                span: module.span,
                module: prelude,
                qualified: false,
                alias: None,
                hiding: false,
                entities: None,
            });
        }
        self.in_progress.push((module.is_library, module.name));
        let imported = module.imports.iter().map(|import| self.import(import, module.is_library));
        let imported = imported.collect::<Result<_, _>>()?;
        self.in_progress.pop();

        let mut prefix = module.name;
        while !module.is_library
            && (&*prefix == "Base"
                || library_file(&prefix).is_some()
                || !self.prefixes.insert(prefix))
        {
            prefix = format!("{prefix}_").into();
        }
        self.units.push(Unit { module, extensions, prefix, imported });
        Ok(self.units.len() - 1)
    }

    fn import(&mut self, import: &Import, by_library: bool) -> Result<usize, Diagnostic> {
        let key = (by_library, import.module);
        if let Some(&index) = self.found.get(&key) {
            return Ok(index);
        }
        if let Some(start) = self.in_progress.iter().position(|&loading| loading == key) {
            return Err(self.cycle(start, import));
        }
        let index = if by_library {
            let file = library_file(&import.module).ok_or_else(|| self.missing(import))?;
            let parsed = self.reader.library_file(file)?;
            self.add(parsed)?
        } else if let Some(path) = self.candidates(import.module).find(|path| path.is_file()) {
            let parsed = self.reader.user_file(&path, import.span)?;
            if parsed.0.name != import.module {
                return Err(misnamed(&parsed.0, import));
            }
            self.add(parsed)?
        } else if is_private(&import.module) {
            return Err(self.missing(import));
        } else {
            self.import(import, true)?
        };
        self.found.insert(key, index);
        Ok(index)
    }

    fn candidates(&self, module: Symbol) -> impl Iterator<Item = PathBuf> + use<> {
        let stem = module.replace('.', "/");
        let in_folder = move |folder: PathBuf| {
            ["hs", "lhs"].map(|extension| folder.join(format!("{stem}.{extension}")))
        };
        self.folders.clone().into_iter().flat_map(in_folder)
    }

    fn missing(&self, import: &Import) -> Diagnostic {
        let tried: Vec<String> =
            self.candidates(import.module).map(|path| path.display().to_string()).collect();
        let error =
            Diagnostic::new(format!("cannot find the module `{}`", import.module), import.span)
                .note(format!("it is not in the library, nor at {}", tried.join(", ")));
        let known: Vec<String> = public_modules().collect();
        let moved = known.iter().find(|name| name.ends_with(&format!(".{}", import.module)));
        match moved
            .map(String::as_str)
            .or(hints::nearest(&import.module, known.iter().map(String::as_str)))
        {
            Some(near) => error.hint(format!("did you mean `{near}`?")),
            None => error,
        }
    }

    fn cycle(&self, start: usize, import: &Import) -> Diagnostic {
        let names =
            self.in_progress[start + 1..].iter().map(|entry| entry.1).chain([import.module]);
        let chain: Vec<String> = names.map(|name| format!("imports `{name}`")).collect();
        Diagnostic::new("modules import one another in a cycle", import.span)
            .note(format!("`{}` {}", import.module, chain.join(", which ")))
            .hint("move what they share into a module of its own")
    }
}

fn misnamed(module: &Module, import: &Import) -> Diagnostic {
    let title = format!("this file must be the module `{}`, not `{}`", import.module, module.name);
    Diagnostic::new(title, module.span)
        .related(import.span, "it is imported here")
        .hint(format!("start it with `module {} where`", import.module))
}
