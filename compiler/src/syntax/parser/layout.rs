//! The layout algorithm, run on demand so that the parse-error rule needs no backtracking:
//! an implicit block simply ends at the first token that cannot continue it.

use super::{Parsed, Parser};
use crate::syntax::Extension;
use crate::syntax::token::{Kind, Token};

#[derive(Default)]
pub struct Layout {
    blocks: Vec<Block>,
    /// The token whose indentation has already been acted on.
    settled: Option<usize>,
    /// The last token that ended a block by its indentation, and the first token of that block.
    pub last_dedent: Option<(usize, usize)>,
}

#[derive(Clone, Copy)]
struct Block {
    /// Zero between explicit braces.
    column: u32,
    /// False for the guards of a multi-way `if`.
    has_items: bool,
}

impl Layout {
    pub fn suspend(&mut self) {
        self.blocks.push(Block { column: 0, has_items: false });
    }

    pub fn close(&mut self) {
        self.blocks.pop();
    }

    fn column(&self) -> u32 {
        self.blocks.last().map_or(0, |block| block.column)
    }

    /// Whether layout would put something before `token`.
    pub fn interrupts(&self, token: Token) -> bool {
        token.starts_line && token.column <= self.column()
    }
}

impl Parser<'_> {
    /// The next token, which may be one that layout inserts.
    pub(super) fn peek(&self) -> Kind {
        let token = &self.tokens[self.at];
        if !token.starts_line || self.layout.settled == Some(self.at) {
            return token.kind;
        }
        match self.layout.blocks.last() {
            Some(block) if token.column < block.column => Kind::EndOfBlock,
            Some(block) if token.column == block.column && block.has_items => Kind::NextItem,
            _ => token.kind,
        }
    }

    pub(super) fn eat_semicolon(&mut self) -> bool {
        if self.peek() == Kind::NextItem {
            self.layout.settled = Some(self.at);
            return true;
        }
        self.eat(Kind::Semicolon)
    }

    /// In a `do` block, `then` and `else` may line up with their `if`.
    pub(super) fn skip_semicolon_before(&mut self, kind: Kind) {
        let distance = usize::from(self.peek() == Kind::Semicolon);
        if self.ahead(distance).kind == kind {
            self.eat_semicolon();
        }
    }

    /// The items after `where`, `let` or `of`, or of a module.
    pub(super) fn block(&mut self, item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        self.block_from(self.layout.column() + 1, item)
    }

    pub(super) fn do_block(&mut self, item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let may_align = self.extensions.has(Extension::NondecreasingIndentation);
        self.block_from((self.layout.column() + u32::from(!may_align)).max(1), item)
    }

    /// An implicit block is empty unless it starts in `least_column` or beyond.
    fn block_from(
        &mut self,
        least_column: u32,
        item: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let first = self.at;
        let Token { kind, column, .. } = self.token();
        if kind == Kind::OpenBrace {
            return self.bracketed(|parser| parser.items(item));
        }
        if column < least_column {
            return Ok(());
        }
        self.layout.blocks.push(Block { column, has_items: true });
        self.layout.settled = Some(first);
        self.nested(|parser| parser.items(item))?;
        if self.peek() == Kind::EndOfBlock {
            self.layout.last_dedent = Some((self.at, first));
        }
        self.layout.close();
        Ok(())
    }

    fn items(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        loop {
            while self.eat_semicolon() {}
            if self.ends_block() {
                return Ok(());
            }
            item(self)?;
            if !self.eat_semicolon() {
                return Ok(());
            }
        }
    }

    /// Whether the next token can start no item of any block.
    fn ends_block(&self) -> bool {
        use Kind::*;
        match self.peek() {
            EndOfBlock | EndOfFile | Where | In | Then | Else | Of | Comma | Bar => true,
            CloseParen | CloseUnboxed | CloseBracket | CloseBrace => true,
            ConSym | Backquote | DoubleColon | DotDot => true,
            VarSym => !self.is("-") && !self.is("!"),
            _ => false,
        }
    }

    /// The guards of a multi-way `if` end at a line that starts to the left of the first.
    pub(super) fn guard_block<T>(
        &mut self,
        guards: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.peek() == Kind::OpenBrace {
            return self.bracketed(guards);
        }
        self.layout.blocks.push(Block { column: self.token().column, has_items: false });
        let result = guards(self)?;
        self.layout.close();
        Ok(result)
    }

    /// Looks past bracketed groups and the tokens that `skips` accepts, within the current item.
    pub(super) fn first_after(&self, skips: impl Fn(Kind) -> bool) -> Kind {
        let mut index = self.at;
        loop {
            let token = self.tokens[index];
            if index > self.at && self.layout.interrupts(token) {
                return Kind::NextItem;
            } else if token.kind.closer().is_some() && token.link != 0 {
                index = token.link as usize + 1;
            } else if skips(token.kind) {
                index += 1;
            } else {
                return token.kind;
            }
        }
    }
}
