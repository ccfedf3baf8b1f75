//! Syntax errors, with the likeliest cause where the token alone would not tell it.

use super::Parser;
use crate::source::{Diagnostic, Span};
use crate::syntax::Extension;
use crate::syntax::token::{Kind, Token};

impl Parser<'_> {
    pub(super) fn expected(&self, expected: &str) -> Diagnostic {
        if let Some((place, span)) = self.premature_end() {
            let error = Diagnostic::new(format!("expected {expected} before {place}"), span);
            return self.explain_layout(error);
        }
        let title = format!("expected {expected}, but found {}", self.found());
        self.explain(Diagnostic::new(title, self.span()))
    }

    /// For a token that nothing can continue with.
    pub(super) fn unexpected(&self) -> Diagnostic {
        self.explain(Diagnostic::new(format!("unexpected {}", self.found()), self.span()))
    }

    pub(super) fn unclosed(&self, opener: Token) -> Diagnostic {
        let closer = match opener.kind {
            Kind::OpenParen => "`)`",
            Kind::OpenBracket => "`]`",
            Kind::OpenBrace => "`}`",
            _ => "`#)`",
        };
        let opened = format!("to close this `{}`", self.text_of(opener));
        self.expected(closer).related(self.span_of(opener), opened)
    }

    /// For syntax that belongs to an extension that does not exist here.
    pub(super) fn unsupported(&self, what: &str, extension: &str) -> Diagnostic {
        let title = format!("{what} needs the `{extension}` extension, which is not supported");
        Diagnostic::new(title, self.span())
    }

    fn found(&self) -> String {
        let text = self.text_of(self.token());
        match self.token().kind {
            Kind::Literal => "a literal".to_owned(),
            Kind::Backquote => "a backquote".to_owned(),
            Kind::InlinePragma | Kind::NoInlinePragma => "a pragma".to_owned(),

            kind if is_keyword(kind, text) => format!("keyword `{text}`"),
            _ => format!("`{text}`"),
        }
    }

    /// If the input or the item ends here: which, and the point just after its last token.
    fn premature_end(&self) -> Option<(&'static str, Span)> {
        let place = match self.peek() {
            _ if self.token().kind == Kind::EndOfFile => "the end of the file",
            Kind::NextItem | Kind::EndOfBlock => "the end of the line",
            _ => return None,
        };
        let end = self.tokens[self.at.saturating_sub(1)].end;
        Some((place, Span { file: self.file, start: end, end }))
    }

    fn explain_layout(&self, error: Diagnostic) -> Diagnostic {
        if self.token().kind == Kind::EndOfFile {
            return error;
        }
        error.related(self.span(), "not indented far enough to continue it")
    }

    fn explain(&self, error: Diagnostic) -> Diagnostic {
        let token = self.token();
        let text = self.text_of(token);
        let previous = self.tokens[self.at.saturating_sub(1)];
        let line_start = self.tokens[..=self.at].iter().rposition(|token| token.starts_line);
        let line_start = line_start.unwrap_or(0);
        if token.kind == Kind::VarSym && text.contains('#') {
            let extension = match previous.kind {
                _ if token.column == 1 => Extension::CPP,
                Kind::OpenParen => Extension::UnboxedTuples,
                _ => Extension::MagicHash,
            };
            if !self.extensions.has(extension) {
                return error.hint(format!("if this is `{extension:?}`, {}", extension.advice()));
            }
        }
        if let Some((dedented, first)) = self.layout.last_dedent
            && dedented == line_start
            && !self.layout.interrupts(self.tokens[line_start])
        {
            return error
                .related(self.span_of(self.tokens[first]), "the block starts in this column")
                .hint("the lines of a block must all start in the same column");
        }
        let is_continuation = line_start > 0
            && line_start < self.at
            && !self.layout.interrupts(self.tokens[line_start]);
        match token.kind {
            Kind::Equals if is_continuation => error.hint(
                "to compare, write `==`; a definition lines up with its neighbours, and in a `do` \
                 block it starts with `let`",
            ),
            Kind::Equals => error.hint("to compare, write `==`"),
            _ if !token.starts_line && is_keyword(token.kind, text) && self.is_defining() => {
                error.hint("a keyword cannot be used as a name")
            }
            Kind::LeftArrow => {
                error.hint("`<-` belongs in a `do` block, whose statements start in one column")
            }
            Kind::RightArrow if is_continuation => {
                error.hint("the alternatives of a `case` must all start in the same column")
            }
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace if !self.is_matched() => {
                error.label("this has no matching opening bracket")
            }
            _ => error,
        }
    }

    /// Whether the next token is followed as a name being bound would be.
    fn is_defining(&self) -> bool {
        matches!(
            self.ahead(1).kind,
            Kind::Equals | Kind::DoubleColon | Kind::LeftArrow | Kind::RightArrow
        )
    }

    fn is_matched(&self) -> bool {
        let opens_it =
            |token: &Token| token.kind.closer().is_some() && token.link as usize == self.at;
        self.tokens[..self.at].iter().any(opens_it)
    }
}

fn is_keyword(kind: Kind, text: &str) -> bool {
    !matches!(kind, Kind::VarId | Kind::Underscore) && Kind::of_word(text) == kind
}
