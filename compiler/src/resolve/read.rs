//! From one file to its syntax tree: decoding, literate markup, CPP and parsing.

use std::path::{Path, PathBuf};

use super::Request;
use crate::embedded;
use crate::source::{self, Diagnostic, FileId, Sources, Span, cpp, literate};
use crate::syntax::ast::Module;
use crate::syntax::{self, Extension, Extensions, Settings};

pub struct Reader<'a> {
    request: &'a Request,
    sources: &'a mut Sources,
    /// What the command line sets for the user's files.
    settings: Settings,
    pub files: Vec<PathBuf>,
}

impl<'a> Reader<'a> {
    pub fn new(request: &'a Request, sources: &'a mut Sources) -> Result<Self, Diagnostic> {
        let mut extensions = Extensions::default();
        if request.cpp {
            extensions = extensions.with(&[Extension::CPP]);
        }
        for name in &request.extensions {
            extensions.switch(name, Span::NOWHERE)?;
        }
        let settings = Settings { extensions, defines: request.defines.clone() };
        Ok(Reader { request, sources, settings, files: Vec::new() })
    }

    pub fn library_file(
        &mut self,
        file: &embedded::File,
    ) -> Result<(Module, Extensions), Diagnostic> {
        let name = format!("library/{}", file.path);
        let text = source::decode(&file.bytes).map_err(|cause| {
            Diagnostic::new(format!("cannot read `{name}`: {cause}"), Span::NOWHERE)
        })?;
        let file = self.sources.add(name, text);
        let settings = Settings { extensions: Extensions::library(), defines: Vec::new() };
        let (module, extensions) = self.parse(file, settings)?;
        Ok((Module { is_library: true, ..module }, extensions))
    }

    /// `wanted_at` is the import that names the file.
    pub fn user_file(
        &mut self,
        path: &Path,
        wanted_at: Span,
    ) -> Result<(Module, Extensions), Diagnostic> {
        let text = source::read(path).map_err(|title| Diagnostic::new(title, wanted_at))?;
        self.files.push(path.to_owned());
        let code = self.code(path, &text, false)?;
        let mut file = self.sources.add(path.display().to_string(), code);
        let settings = self.settings.clone().with_header(self.sources.text(file), file)?;
        if settings.extensions.has(Extension::CPP) {
            let code = self.code(path, &text, true)?;
            let options =
                cpp::Options { defines: &settings.defines, include: &self.request.include };
            file = cpp::preprocess(path, &code, &options, self.sources, &mut self.files)?;
        }
        self.parse(file, self.settings.clone())
    }

    fn code(&mut self, path: &Path, text: &str, for_cpp: bool) -> Result<String, Diagnostic> {
        if path.extension().is_some_and(|extension| extension == "lhs") {
            literate::code(&path.display().to_string(), text, for_cpp, self.sources)
        } else {
            Ok(text.to_owned())
        }
    }

    fn parse(&self, file: FileId, settings: Settings) -> Result<(Module, Extensions), Diagnostic> {
        let text = self.sources.text(file);
        let extensions = settings.with_header(text, file)?.extensions;
        Ok((syntax::parse(text, file, extensions)?, extensions))
    }
}
