//! Algebraic data types. Newtypes are erased before Core.

use std::fmt;
use std::sync::LazyLock;

use internment::Intern;

use super::{Rep, Ty, Var};
use crate::symbol::Symbol;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataType {
    /// Qualified, as `Base.Maybe`.
    pub name: Symbol,
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    /// Qualified, as `Base.Just`, and unique among the program's constructors.
    pub name: Symbol,
    pub fields: Vec<Field>,
}

/// A strict field has the representation `Value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub rep: Rep,
    pub ty: Ty,
}

/// A data type as a one-word handle; make one with `Data::new`.
pub type Data = Intern<DataType>;

/// One constructor of a data type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Con {
    pub data: Data,
    /// Position in the declaration, from zero.
    pub index: usize,
}

impl Con {
    /// Every constructor of `data`, in order.
    pub fn all(data: Data) -> impl Iterator<Item = Con> {
        (0..data.constructors.len()).map(move |index| Con { data, index })
    }

    pub fn name(self) -> Symbol {
        self.data.constructors[self.index].name
    }

    pub fn fields(self) -> &'static [Field] {
        &self.data.as_ref().constructors[self.index].fields
    }

    /// Whether it is its type's only constructor, and has fields.
    pub fn is_product(self) -> bool {
        self.family_size() == 1 && !self.fields().is_empty()
    }

    /// A new variable for each field.
    pub fn field_vars(self, name: Symbol) -> Vec<Var> {
        self.fields().iter().map(|field| Var::fresh(name, field.rep).with_ty(field.ty)).collect()
    }

    /// Stands in for a pointer that is never used. A pass that uses it declares its type.
    pub fn absent() -> Con {
        static ABSENT: LazyLock<Data> = LazyLock::new(|| {
            let name = Symbol::new("$Absent");
            Data::new(DataType {
                name,
                constructors: vec![Constructor { name, fields: Vec::new() }],
            })
        });
        Con { data: *ABSENT, index: 0 }
    }

    /// How many constructors the type has, this one included.
    pub fn family_size(self) -> usize {
        self.data.constructors.len()
    }
}

impl fmt::Debug for Con {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}
