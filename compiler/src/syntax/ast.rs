//! The syntax tree. The parser builds it and the resolver rewrites it in place.
//!
//! The type checker is given every module, each after those it imports, and relies on this:
//!
//! - No `Name::Source` is left in a declaration, binders included. Top-level values, methods,
//!   fields, constructors, types and classes are `Global`; other variables are `Local`, and no two
//!   binders in the program share a number. Type variables stay plain symbols.
//! - Nothing is defined twice, each signature and pragma has its binding, a function's clauses
//!   have equally many patterns, and an instance or class binds only methods of that class.
//! - Forms marked "parsed only" are gone. Field puns, record wildcards and `Strict` are expanded.
//! - Every `deriving` list is emptied into `Decl::Instance`s in the same module.
//!
//! Built-in syntax is named `Base.->`, `Base.[]`, `Base.:`, `Base.()`, `Base.(,)` and `Base.(#,#)`.

use internment::Intern;
use num_bigint::BigInt;

use crate::source::Span;
use crate::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    /// As written. Parsed only.
    Source { qualifier: Option<Symbol>, text: Symbol },
    /// Qualified by the defining module, as `Base.map`.
    Global(Symbol),
    /// The name as written, and a number that identifies its binder.
    Local(Symbol, u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub name: Symbol,
    /// The header, or the start of the file.
    pub span: Span,
    pub is_library: bool,
    /// Those in force, by their `LANGUAGE` names, with `GlasgowExts` expanded.
    pub extensions: Vec<Symbol>,
    pub exports: Option<Vec<Entity>>,
    pub imports: Vec<Import>,
    pub decls: Vec<Decl>,
    /// The top-level functions, patterns, signatures and fixities.
    pub bindings: Bindings,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub span: Span,
    pub module: Symbol,
    pub qualified: bool,
    pub alias: Option<Symbol>,
    pub hiding: bool,
    pub entities: Option<Vec<Entity>>,
}

/// An item of an import or export list.
#[derive(Clone, Debug)]
pub enum Entity {
    Value(Ident),
    /// `T` and `T(a, B)`.
    Type(Ident, Vec<Ident>),
    /// `T(..)`
    TypeWithAll(Ident),
    Module(Symbol, Span),
}

#[derive(Clone, Debug)]
pub enum Decl {
    Data(DataDecl),
    Synonym(SynonymDecl),
    Class(ClassDecl),
    Instance(InstanceDecl),
    Default(Span, Vec<Type>),
    Foreign(ForeignDecl),
}

#[derive(Clone, Debug)]
pub struct DataDecl {
    pub is_newtype: bool,
    pub context: Vec<Type>,
    pub name: Ident,
    pub params: Vec<TypeParam>,
    pub constructors: Vec<ConDecl>,
    /// Classes, applied to all but their last argument. Parsed only.
    pub deriving: Vec<Type>,
}

#[derive(Clone, Debug)]
pub struct ConDecl {
    pub existentials: Vec<TypeParam>,
    pub context: Vec<Type>,
    pub name: Ident,
    pub fields: Vec<FieldDecl>,
    pub style: ConStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConStyle {
    Prefix,
    Infix,
    Record,
}

/// `a, b :: T` is two fields.
#[derive(Clone, Debug)]
pub struct FieldDecl {
    pub label: Option<Ident>,
    pub strict: bool,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct SynonymDecl {
    pub name: Ident,
    pub params: Vec<TypeParam>,
    pub body: Type,
}

#[derive(Clone, Debug)]
pub struct ClassDecl {
    pub context: Vec<Type>,
    pub name: Ident,
    pub params: Vec<TypeParam>,
    pub dependencies: Vec<FunctionalDependency>,
    /// The signatures declare the methods; the values are their defaults.
    pub body: Bindings,
}

#[derive(Clone, Debug)]
pub struct FunctionalDependency {
    pub from: Vec<TypeParam>,
    pub to: Vec<TypeParam>,
}

#[derive(Clone, Debug)]
pub struct InstanceDecl {
    /// The head, or the class in a `deriving` list.
    pub span: Span,
    pub kind: InstanceKind,
    pub context: Vec<Type>,
    pub class: Ident,
    pub args: Vec<Type>,
    /// Each value is a `Binding::Function` named as the class's method.
    pub body: Bindings,
}

/// In a derived instance the context is empty and the last argument is the bare type constructor:
/// the checker applies it to as many of its parameters as the class's kind allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstanceKind {
    Written,
    /// The body is generated, and the context is to be inferred.
    Derived,
    /// The body is empty: the instance is that of the newtype's representation.
    Newtype,
}

#[derive(Clone, Debug)]
pub struct ForeignDecl {
    /// `prim` and not `ccall`.
    pub is_primitive: bool,
    pub entity: Symbol,
    pub name: Ident,
    pub ty: Type,
}

#[derive(Clone, Debug, Default)]
pub struct Bindings {
    pub values: Vec<Binding>,
    /// `a, b :: T` is two signatures.
    pub signatures: Vec<Signature>,
    pub fixities: Vec<(Ident, Fixity)>,
    pub pragmas: Vec<(Ident, Pragma)>,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub name: Ident,
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pragma {
    Inline,
    NoInline,
}

#[derive(Clone, Debug)]
pub enum Binding {
    /// `x = e` is one clause without patterns.
    Function(Ident, Vec<Clause>),
    /// The pattern is not a bare variable; `!x = e` is one of these.
    Pattern(Pat, Rhs),
}

/// An equation of a function, or an alternative of a `case` (with one pattern).
#[derive(Clone, Debug)]
pub struct Clause {
    pub span: Span,
    pub patterns: Vec<Pat>,
    pub rhs: Rhs,
}

#[derive(Clone, Debug)]
pub struct Rhs {
    /// `= e` is one of these without guards.
    pub guarded: Vec<Guarded>,
    /// The `where` clause.
    pub bindings: Bindings,
}

#[derive(Clone, Debug)]
pub struct Guarded {
    pub guards: Vec<Stmt>,
    pub body: Expr,
}

/// A statement of a `do` block, a qualifier of a comprehension, or a guard.
#[derive(Clone, Debug)]
pub enum Stmt {
    Bind(Pat, Expr),
    Let(Bindings),
    Expr(Expr),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Var(Name),
    Con(Name),
    Lit(Literal),
    /// At least one argument. The resolver turns `a + b` into `App(+, [a, b])`.
    App(Box<Expr>, Vec<Expr>),
    /// Operands and operators in source order. Parsed only.
    Infix(Vec<InfixItem<Expr>>),
    /// Parsed only.
    Paren(Box<Expr>),
    Negate(Box<Expr>),
    /// `(operand operator)`
    LeftSection(Box<Expr>, Box<Expr>),
    /// `(operator operand)`
    RightSection(Box<Expr>, Box<Expr>),
    Lambda(Vec<Pat>, Box<Expr>),
    LambdaCase(Vec<Clause>),
    Let(Bindings, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    MultiIf(Vec<Guarded>),
    Case(Box<Expr>, Vec<Clause>),
    /// The statements, and the expression that ends the block.
    Do(Vec<Stmt>, Box<Expr>),
    /// `()` has no components.
    Tuple(Vec<Expr>),
    TupleSection(Vec<Option<Expr>>),
    UnboxedTuple(Vec<Expr>),
    List(Vec<Expr>),
    Range {
        from: Box<Expr>,
        then: Option<Box<Expr>>,
        to: Option<Box<Expr>>,
    },
    Comprehension(Box<Expr>, Vec<Stmt>),
    Construct(Ident, Fields<Expr>),
    Update(Box<Expr>, Fields<Expr>),
    Typed(Box<Expr>, Type),
}

#[derive(Clone, Debug)]
pub enum InfixItem<T> {
    Operand(T),
    Operator { ident: Ident, is_constructor: bool },
    Minus(Span),
}

#[derive(Clone, Debug)]
pub struct Fields<T> {
    pub given: Vec<(Ident, T)>,
    /// `C {x}`. Parsed only.
    pub puns: Vec<Ident>,
    /// `C {..}`. Parsed only.
    pub wildcard: Option<Span>,
}

/// Numbers are negative only in patterns and when unboxed.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Integer(BigInt),
    Fractional(Decimal),
    /// A code point, which may be a surrogate.
    Char(u32),
    String(Vec<u32>),
    /// `1#`
    UnboxedInt(i64),
    /// `1##`
    UnboxedWord(u64),
    /// `'a'#`
    UnboxedChar(u32),
    /// `1.0#`
    UnboxedFloat(Decimal),
    /// `1.0##`
    UnboxedDouble(Decimal),
    /// `"a"#`
    UnboxedString(Vec<u8>),
}

/// `mantissa` times ten to the `exponent`.
#[derive(Clone, Debug, PartialEq)]
pub struct Decimal {
    pub mantissa: BigInt,
    pub exponent: i64,
}

#[derive(Clone, Debug)]
pub struct Pat {
    pub span: Span,
    pub kind: PatKind,
}

#[derive(Clone, Debug)]
pub enum PatKind {
    Wildcard,
    Var(Name),
    Lit(Literal),
    Con(Ident, Vec<Pat>),
    Record(Ident, Fields<Pat>),
    /// Operands and constructor operators in source order. Parsed only.
    Infix(Vec<InfixItem<Pat>>),
    /// `()` has no components.
    Tuple(Vec<Pat>),
    UnboxedTuple(Vec<Pat>),
    List(Vec<Pat>),
    As(Ident, Box<Pat>),
    Lazy(Box<Pat>),
    Bang(Box<Pat>),
    NPlusK(Ident, BigInt),
    Typed(Box<Pat>, Type),
}

/// A type, or a constraint (a class applied to types).
#[derive(Clone, Debug)]
pub struct Type {
    pub span: Span,
    pub kind: TypeKind,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// The checker scopes these, and reports those that are not bound.
    Var(Symbol),
    /// A data type, synonym or class.
    Con(Name),
    /// At least one argument.
    App(Box<Type>, Vec<Type>),
    Function(Box<Type>, Box<Type>),
    List(Box<Type>),
    /// `()` has no components.
    Tuple(Vec<Type>),
    UnboxedTuple(Vec<Type>),
    Forall(Vec<TypeParam>, Box<Type>),
    /// `context => type`
    Qualified(Vec<Type>, Box<Type>),
}

#[derive(Clone, Copy, Debug)]
pub struct TypeParam {
    pub name: Symbol,
    pub span: Span,
    /// As in `(f :: * -> *)`.
    pub kind: Option<Intern<Kind>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Star,
    Arrow(Intern<Kind>, Intern<Kind>),
}
