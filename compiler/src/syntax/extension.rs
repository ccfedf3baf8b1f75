//! The language extensions that exist here, and sets of them.

use crate::source::{Diagnostic, Span};
use crate::symbol::Symbol;

macro_rules! extensions {
    ($($name:ident)*) => {
        /// Spelled as in a `LANGUAGE` pragma.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::upper_case_acronyms)]
        pub enum Extension { $($name),* }

        const ALL: &[(&str, Extension)] = &[$((stringify!($name), Extension::$name)),*];
    };
}

extensions! {
    BangPatterns BinaryLiterals BlockArguments CPP DeriveFoldable DeriveFunctor DeriveTraversable
    EmptyCase ExistentialQuantification ExplicitForAll FlexibleContexts FlexibleInstances
    FunctionalDependencies GeneralizedNewtypeDeriving ImportQualifiedPost InstanceSigs
    KindSignatures LambdaCase MagicHash MultiParamTypeClasses MultiWayIf NPlusKPatterns
    NamedFieldPuns NoImplicitPrelude NoMonomorphismRestriction NondecreasingIndentation
    NumericUnderscores RankNTypes RecordWildCards ScopedTypeVariables StandaloneDeriving Strict
    StrictData TupleSections TypeSynonymInstances UnboxedTuples UndecidableInstances UnicodeSyntax
}

use Extension::*;

/// What these allow is allowed anyway.
const ALWAYS_ON: [&str; 10] = [
    "ConstrainedClassMethods",
    "DatatypeContexts",
    "DeriveDataTypeable",
    "DoAndIfThenElse",
    "EmptyDataDecls",
    "ForeignFunctionInterface",
    "PatternGuards",
    "Safe",
    "Trustworthy",
    "Unsafe",
];

/// On in the library, and under `-fglasgow-exts`.
const COMMON: [Extension; 16] = [
    BangPatterns,
    DeriveTraversable,
    EmptyCase,
    ExistentialQuantification,
    FlexibleContexts,
    FlexibleInstances,
    FunctionalDependencies,
    InstanceSigs,
    KindSignatures,
    LambdaCase,
    MagicHash,
    MultiWayIf,
    RankNTypes,
    ScopedTypeVariables,
    TupleSections,
    UnboxedTuples,
];

impl Extension {
    fn named(name: &str) -> Option<Extension> {
        match name {
            "GeneralisedNewtypeDeriving" => Some(GeneralizedNewtypeDeriving),
            "Rank2Types" | "PolymorphicComponents" => Some(RankNTypes),
            "PatternSignatures" => Some(ScopedTypeVariables),
            _ => ALL.iter().find(|(spelling, _)| *spelling == name).map(|entry| entry.1),
        }
    }

    fn implies(self) -> &'static [Extension] {
        match self {
            DeriveTraversable => &[DeriveFunctor, DeriveFoldable],
            ExistentialQuantification | RankNTypes | ScopedTypeVariables => &[ExplicitForAll],
            FlexibleInstances => &[TypeSynonymInstances],
            FunctionalDependencies => &[MultiParamTypeClasses],
            Strict => &[StrictData],
            _ => &[],
        }
    }

    /// Refuses `what`, a singular noun phrase, because this extension is off.
    pub fn needed(self, what: &str, span: Span) -> Diagnostic {
        Diagnostic::new(format!("{what} needs the `{self:?}` extension"), span).hint(self.advice())
    }

    pub fn advice(self) -> String {
        format!("put `{{-# LANGUAGE {self:?} #-}}` at the top of the file")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extensions(u64);

/// As in GHC when no language is named.
impl Default for Extensions {
    fn default() -> Extensions {
        Extensions(0).with(&[NondecreasingIndentation])
    }
}

impl Extensions {
    pub fn library() -> Extensions {
        Extensions::default().with(&COMMON).with(&[NoImplicitPrelude])
    }

    pub fn has(self, extension: Extension) -> bool {
        self.0 & (1 << extension as u32) != 0
    }

    pub fn union(self, other: Extensions) -> Extensions {
        Extensions(self.0 | other.0)
    }

    pub fn with(self, extensions: &[Extension]) -> Extensions {
        extensions.iter().fold(self, |set, &extension| {
            Extensions(set.0 | (1 << extension as u32)).with(extension.implies())
        })
    }

    fn without(self, extension: Extension) -> Extensions {
        Extensions(self.0 & !(1 << extension as u32))
    }

    pub fn names(self) -> Vec<Symbol> {
        ALL.iter().filter(|entry| self.has(entry.1)).map(|entry| Symbol::new(entry.0)).collect()
    }

    /// Applies one name from a `LANGUAGE` pragma or an `-X` flag.
    pub fn switch(&mut self, name: &str, span: Span) -> Result<(), Diagnostic> {
        let opposite = name.strip_prefix("No").map_or_else(|| format!("No{name}"), str::to_owned);
        *self = match (name, Extension::named(name), Extension::named(&opposite)) {
            (_, Some(extension), _) => self.with(&[extension]),
            (_, _, Some(extension)) => self.without(extension),
            ("Haskell98", ..) => self.with(&[NPlusKPatterns, NondecreasingIndentation]),
            ("Haskell2010", ..) => self.without(NondecreasingIndentation),
            ("GlasgowExts", ..) => self.with(&COMMON).with(&[
                GeneralizedNewtypeDeriving,
                StandaloneDeriving,
                UnicodeSyntax,
            ]),
            _ if ALWAYS_ON.contains(&name) => *self,
            _ => return Err(unsupported(name, span)),
        };
        Ok(())
    }
}

fn unsupported(name: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::new(format!("the extension `{name}` is not supported"), span);
    let is_near =
        |known: &&str| strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase()) <= 2;
    match ALL.iter().map(|entry| entry.0).chain(ALWAYS_ON).find(is_near) {
        Some(near) => error.hint(format!("did you mean `{near}`?")),
        None => error,
    }
}
