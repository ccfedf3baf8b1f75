//! Tokens. They hold no text: the parser reads names from the source.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    VarId,
    ConId,
    VarSym,
    /// Including `:`.
    ConSym,
    Literal,
    /// The pragma's name follows as a `VarId`, even if it is an operator.
    InlinePragma,
    NoInlinePragma,

    Case,
    Class,
    Data,
    Default,
    Deriving,
    Do,
    Else,
    Foreign,
    If,
    Import,
    In,
    Infix,
    Infixl,
    Infixr,
    Instance,
    Let,
    Module,
    Newtype,
    Of,
    Then,
    Type,
    Where,
    Underscore,

    DotDot,
    DoubleColon,
    Equals,
    Backslash,
    Bar,
    LeftArrow,
    RightArrow,
    At,
    Tilde,
    FatArrow,

    OpenParen,
    CloseParen,
    OpenUnboxed,
    CloseUnboxed,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Backquote,

    /// The semicolon that layout puts before a line that starts in its block's column.
    NextItem,
    /// The brace that layout puts before a line that starts to the left of its block.
    EndOfBlock,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub starts_line: bool,
    pub start: u32,
    pub end: u32,
    /// From one, with tab stops every eight columns.
    pub column: u32,
    /// For a name, the bytes of its qualifier and dot. For a literal, its index among the
    /// literals. For an opening bracket, the index of the token that closes it, or zero.
    pub link: u32,
}

impl Kind {
    pub fn of_word(word: &str) -> Kind {
        match word {
            "case" => Kind::Case,
            "class" => Kind::Class,
            "data" => Kind::Data,
            "default" => Kind::Default,
            "deriving" => Kind::Deriving,
            "do" => Kind::Do,
            "else" => Kind::Else,
            "foreign" => Kind::Foreign,
            "if" => Kind::If,
            "import" => Kind::Import,
            "in" => Kind::In,
            "infix" => Kind::Infix,
            "infixl" => Kind::Infixl,
            "infixr" => Kind::Infixr,
            "instance" => Kind::Instance,
            "let" => Kind::Let,
            "module" => Kind::Module,
            "newtype" => Kind::Newtype,
            "of" => Kind::Of,
            "then" => Kind::Then,
            "type" => Kind::Type,
            "where" => Kind::Where,
            "_" => Kind::Underscore,
            _ => Kind::VarId,
        }
    }

    pub fn of_symbol(symbol: &str, unicode_syntax: bool) -> Kind {
        match symbol {
            ".." => Kind::DotDot,
            "::" => Kind::DoubleColon,
            "=" => Kind::Equals,
            "\\" => Kind::Backslash,
            "|" => Kind::Bar,
            "<-" => Kind::LeftArrow,
            "->" => Kind::RightArrow,
            "@" => Kind::At,
            "~" => Kind::Tilde,
            "=>" => Kind::FatArrow,
            "∷" if unicode_syntax => Kind::DoubleColon,
            "←" if unicode_syntax => Kind::LeftArrow,
            "→" if unicode_syntax => Kind::RightArrow,
            "⇒" if unicode_syntax => Kind::FatArrow,
            _ if symbol.starts_with(':') => Kind::ConSym,
            _ => Kind::VarSym,
        }
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Kind> {
        match self {
            Kind::OpenParen => Some(Kind::CloseParen),
            Kind::OpenUnboxed => Some(Kind::CloseUnboxed),
            Kind::OpenBracket => Some(Kind::CloseBracket),
            Kind::OpenBrace => Some(Kind::CloseBrace),
            _ => None,
        }
    }
}
