//! The types of generated expressions, and the patterns that forms match them with.

use std::collections::BTreeMap;
use std::fmt;

use fastrand::Rng;

/// A constructor and its arguments. In a pattern, a one-letter head is a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub head: String,
    pub args: Vec<Type>,
}

pub type Bindings = BTreeMap<char, Type>;

/// The type that an overloaded function is generalised over.
const RIGID: &str = "num";
const NUMBERS: [&str; 4] = ["Int", "Integer", "Double", RIGID];
const MONADS: [&str; 4] = ["IO", "ST", "Lazy", "Eager"];

impl Type {
    fn new(head: &str, args: Vec<Type>) -> Type {
        Type { head: head.to_owned(), args }
    }

    pub fn parse(text: &str) -> Type {
        let text = text.trim();
        for (separator, head) in [(",", "(,)"), ("->", "->")] {
            if let Some((left, right)) = split_outside_brackets(text, separator) {
                return Type::new(head, vec![Type::parse(left), Type::parse(right)]);
            }
        }
        if let Some((head, argument)) = split_outside_brackets(text, " ") {
            return Type::new(head, vec![Type::parse(argument)]);
        }
        match text.as_bytes() {
            [b'[', .., b']'] => Type::new("[]", vec![Type::parse(&text[1..text.len() - 1])]),
            [b'(', _, .., b')'] => Type::parse(&text[1..text.len() - 1]),
            _ => Type::new(text, Vec::new()),
        }
    }

    /// A type that `variable` may stand for.
    pub fn random(variable: char, rng: &mut Rng) -> Type {
        loop {
            let ty = Type::any(2, rng);
            if ty.suits(variable) {
                return ty;
            }
        }
    }

    fn any(depth: u8, rng: &mut Rng) -> Type {
        const SIMPLE: [&str; 16] = [
            "Int", "Int", "Int", "Int", "Int", "Int", "Int", "Bool", "Integer", "Double", "Char",
            "Rec^", "Rec^", "Sum^", "Tree^", "New^",
        ];
        const COMPOUND: [&str; 12] =
            ["[]", "[]", "[]", "(,)", "(,)", "(,)", "->", "->", "Maybe", "Maybe", "Eager", "IO"];
        if depth == 0 || rng.u8(..6) >= depth {
            return Type::new(rng.choice(SIMPLE).unwrap(), Vec::new());
        }
        let head = rng.choice(COMPOUND).unwrap();
        let arity = if ["(,)", "->"].contains(&head) { 2 } else { 1 };
        Type::new(head, (0..arity).map(|_| Type::any(depth - 1, rng)).collect())
    }

    /// A variable's letter says what it ranges over; `forms.txt` has the table.
    pub fn suits(&self, variable: char) -> bool {
        let head = self.head.as_str();
        let is_scalar = NUMBERS.contains(&head) || ["Bool", "Char"].contains(&head);
        let holds =
            |heads: &[&str]| heads.contains(&head) && self.args.iter().all(|a| a.suits(variable));
        match variable {
            'a'..='d' => !self.is_st(),
            'e' | 'f' => is_scalar || holds(&["[]", "(,)", "Maybe"]),
            'i' => ["Int", "Integer"].contains(&head),
            'm' | 'n' => NUMBERS.contains(&head),
            'p'..='r' => is_scalar || holds(&["[]", "(,)"]),
            's' => is_scalar || holds(&["(,)"]),
            'v' | 'w' => head != "->" && !MONADS.contains(&head),
            'M' => MONADS.contains(&head),
            _ => panic!("`{variable}` is not a type variable"),
        }
    }

    fn mentions(&self, head: &str) -> bool {
        self.head == head || self.args.iter().any(|arg| arg.mentions(head))
    }

    /// Such a type belongs to one `runST`, and cannot be written in a signature.
    pub fn is_st(&self) -> bool {
        self.mentions("ST")
    }

    /// Such a type means nothing outside its overloaded function.
    pub fn is_rigid(&self) -> bool {
        self.mentions(RIGID)
    }

    pub fn variable(&self) -> Option<char> {
        self.head.parse().ok()
    }

    /// Extends `bindings` so that this pattern equals `ty`.
    pub fn matches(&self, ty: &Type, bindings: &mut Bindings) -> bool {
        let heads_match = match self.variable() {
            Some('M') => {
                let monad = Type::new(&ty.head, Vec::new());
                ty.suits('M') && *bindings.entry('M').or_insert_with(|| monad.clone()) == monad
            }
            Some(letter) => {
                return ty.suits(letter) && bindings.entry(letter).or_insert(ty.clone()) == ty;
            }
            None => self.head == ty.head,
        };
        heads_match
            && self.args.iter().zip(&ty.args).all(|(pattern, arg)| pattern.matches(arg, bindings))
    }

    /// This pattern with each variable replaced.
    pub fn instantiate(&self, lookup: &mut impl FnMut(char) -> Type) -> Type {
        let args = self.args.iter().map(|arg| arg.instantiate(lookup)).collect();
        match self.variable() {
            Some('M') => Type { args, ..lookup('M') },
            Some(letter) => lookup(letter),
            None => Type::new(&self.head, args),
        }
    }

    /// The type itself, and what is left of it after each further argument.
    pub fn results(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(self), |ty| (ty.head == "->").then(|| &ty.args[1]))
    }
}

fn split_outside_brackets<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let mut depth = 0;
    let (at, _) = text.char_indices().find(|&(at, letter)| {
        depth += i32::from("([".contains(letter)) - i32::from(")]".contains(letter));
        depth == 0 && text[at..].starts_with(separator)
    })?;
    Some((&text[..at], &text[at + separator.len()..]))
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.head.as_str(), &self.args[..]) {
            ("[]", [element]) => write!(f, "[{element}]"),
            ("(,)", [left, right]) => write!(f, "({left}, {right})"),
            ("->", [from, to]) => write!(f, "({from} -> {to})"),
            (head, [argument]) => write!(f, "({head} {argument})"),
            (head, _) => f.write_str(head),
        }
    }
}
