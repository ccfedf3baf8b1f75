//! The abstract values of §4.1, with components and sums added.

use super::length;
use crate::core::{Con, Demand, Rep, Returns};

const MAX_DEPTH: usize = 3;

pub struct Limits {
    pub max_fields: usize,
    pub nested: bool,
    pub sums: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Value {
    Bottom,
    Built(Built),
    Tuple(Vec<(Rep, Value)>),
    Top,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Built {
    /// In the order of their declaration.
    cons: Vec<Con>,
    /// Empty for a sum.
    fields: Vec<Value>,
    /// No branch allocates it, so unboxing it saves nothing.
    constant: bool,
}

impl Value {
    pub fn built(con: Con, fields: Vec<Value>) -> Value {
        let fields = if con.is_product() { fields } else { Vec::new() };
        Value::Built(Built { cons: vec![con], fields, constant: con.fields().is_empty() })
            .cut(MAX_DEPTH)
    }

    pub fn of_demand(demand: &Demand) -> Value {
        match demand {
            Demand::Product(con, fields) => {
                Value::built(*con, fields.iter().map(Value::of_demand).collect())
            }
            _ => Value::Top,
        }
    }

    pub fn into_constant(self) -> Value {
        match self {
            Value::Built(Built { cons, fields, .. }) => {
                let fields = fields.into_iter().map(Value::into_constant).collect();
                Value::Built(Built { cons, fields, constant: true })
            }
            other => other,
        }
    }

    pub fn component(&self, index: usize) -> Value {
        match self {
            Value::Bottom => None,
            Value::Built(built) => Some(built.fields.get(index).cloned().unwrap_or(Value::Top)),
            Value::Tuple(parts) => {
                Some(parts.get(index).map_or(Value::Top, |(_, part)| part.clone()))
            }
            Value::Top => Some(Value::Top),
        }
        .unwrap_or(Value::Bottom)
    }

    pub fn join(self, other: Value) -> Value {
        match (self, other) {
            (Value::Bottom, value) | (value, Value::Bottom) => value,
            (Value::Built(mut a), Value::Built(b)) if a.cons[0].data == b.cons[0].data => {
                a.cons.extend(b.cons);
                a.cons.sort_unstable_by_key(|con| con.index);
                a.cons.dedup();
                let fields = a.fields.into_iter().zip(b.fields).map(|(a, b)| a.join(b)).collect();
                Value::Built(Built { cons: a.cons, fields, constant: a.constant && b.constant })
            }
            (Value::Tuple(a), Value::Tuple(b)) if a.len() == b.len() => Value::Tuple(
                a.into_iter().zip(b).map(|((rep, a), (_, b))| (rep, a.join(b))).collect(),
            ),
            _ => Value::Top,
        }
    }

    /// Joins `other` in, and says whether that changed anything.
    pub fn rise(&mut self, other: Value, limits: &Limits) -> bool {
        let joined = self.clone().join(other).within(limits);
        std::mem::replace(self, joined) != *self
    }

    fn cut(self, depth: usize) -> Value {
        match self {
            Value::Built(_) | Value::Tuple(_) if depth == 0 => Value::Top,
            Value::Built(built) => {
                let fields = built.fields.into_iter().map(|field| field.cut(depth - 1)).collect();
                Value::Built(Built { fields, ..built })
            }
            Value::Tuple(parts) => Value::Tuple(
                parts.into_iter().map(|(rep, part)| (rep, part.cut(depth - 1))).collect(),
            ),
            other => other,
        }
    }

    /// Forgets what the options do not allow a function to return.
    pub fn within(self, limits: &Limits) -> Value {
        let value = self.cut(if limits.nested { MAX_DEPTH } else { 1 });
        match &value {
            Value::Built(built) if !built.cons[0].is_product() && !limits.sums => Value::Top,
            Value::Built(built)
                if built.cons.iter().any(|con| con.fields().len() > limits.max_fields) =>
            {
                Value::Top
            }
            _ => value,
        }
    }

    pub fn returns(&self, limits: &Limits) -> Returns {
        let candidates = [MAX_DEPTH, 1].map(|depth| self.clone().cut(depth).shape(true));
        candidates
            .into_iter()
            .find(|returns| length(returns) <= limits.max_fields)
            .unwrap_or_default()
    }

    fn shape(&self, outermost: bool) -> Returns {
        match self {
            Value::Built(Built { cons, fields, constant }) if outermost || !constant => {
                if cons[0].is_product() {
                    Returns::Product(
                        cons[0],
                        fields.iter().map(|field| field.shape(false)).collect(),
                    )
                } else if outermost && cons.iter().any(|con| !con.fields().is_empty()) {
                    Returns::Sum(cons.clone())
                } else {
                    Returns::Unknown
                }
            }
            Value::Tuple(parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|(rep, part)| (*rep, part.shape(false))).collect();
                let gains = parts.iter().any(|(_, part)| *part != Returns::Unknown);
                if gains { Returns::Tuple(parts) } else { Returns::Unknown }
            }
            _ => Returns::Unknown,
        }
    }
}
