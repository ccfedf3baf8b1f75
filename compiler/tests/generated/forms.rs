//! Reads `forms.txt`, the grammar of generated programs.

use std::sync::LazyLock;

use fastrand::Rng;

use crate::types::Type;

pub struct Form {
    pub role: Role,
    pub weight: u32,
    pub ty: Type,
    /// The type of its first hole, which is what it takes apart.
    pub subject: Option<Type>,
    pub holes: usize,
    /// The expression, and then one declaration on each line.
    pub template: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Leaf,
    Branch,
    Bottom,
    Function,
}

pub static FORMS: LazyLock<Vec<Form>> = LazyLock::new(|| {
    let text = include_str!("forms.txt").replace("\n    ", "\t");
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with("--"))
        .map(Form::parse)
        .collect()
});

impl Form {
    fn parse(line: &str) -> Form {
        let (heading, template) = line.split_once(" = ").expect(line);
        let (weight, ty) = heading.split_once(' ').expect(line);
        let (role, weight) = match weight {
            "leaf" => (Role::Leaf, 1),
            "bottom" => (Role::Bottom, 1),
            "function" => (Role::Function, 1),
            _ => (Role::Branch, weight.parse().expect(line)),
        };
        let first_hole = template.split(['‹', '›']).nth(1);
        Form {
            role,
            weight,
            ty: Type::parse(ty),
            subject: first_hole.map(|hole| Hole::parse(hole).ty),
            holes: template.matches('‹').count(),
            template: template.replace('\t', "\n"),
        }
    }

    pub fn has_declarations(&self) -> bool {
        self.template.contains('\n')
    }

    pub fn needs_top_level(&self) -> bool {
        ["\nclass ", "\ndata ", "forall num"].iter().any(|sign| self.template.contains(sign))
    }

    /// The template with one alternative of each choice.
    pub fn choose(&self, rng: &mut Rng) -> String {
        let mut text = self.template.clone();
        while let Some((before, after)) = text.split_once('»') {
            let (before, choice) = before.rsplit_once('«').expect(&self.template);
            let alternatives: Vec<&str> = choice.split('¦').collect();
            text = [before, rng.choice(alternatives).unwrap(), after].concat();
        }
        text
    }
}

pub struct Hole<'a> {
    pub ty: Type,
    /// Likely not to be demanded, and so a good place for a bottom.
    pub lazy: bool,
    /// What comes into scope there.
    pub entries: Vec<(&'a str, Type)>,
}

impl Hole<'_> {
    pub fn parse(text: &str) -> Hole<'_> {
        let mut parts = text.trim_start_matches('?').split("; ");
        let ty = Type::parse(parts.next().unwrap());
        let entries = parts.map(|part| part.rsplit_once(": ").expect(text));
        let entries = entries.map(|(expression, ty)| (expression, Type::parse(ty))).collect();
        Hole { ty, lazy: text.starts_with('?'), entries }
    }
}
