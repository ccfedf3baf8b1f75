//! Where a node's fields go, and how pointers to it are tagged.

use crate::core::{Con, Rep};
use crate::flow::{Header, LAST_TAG, Operand, Shape};

/// What stands in for a pointer that nothing reads.
pub const FILLER: i64 = 1;

pub struct Layout {
    pub header: Header,
    pub tag: u8,
    /// For each field, its word in the object.
    pub positions: Vec<usize>,
}

impl Layout {
    /// The byte offset of a field from a tagged pointer.
    pub fn offset(&self, field: usize) -> i64 {
        8 * self.positions[field] as i64 - i64::from(self.tag)
    }

    pub fn of_con(con: Con) -> Layout {
        let reps: Vec<Rep> = con.fields().iter().map(|field| field.rep).collect();
        let (shape, positions) = arrange(&reps);
        let numbered = con.family_size() >= LAST_TAG;
        let header = Header::Con(shape, numbered.then_some(con.index));
        Layout { header, tag: con_tag(con), positions }
    }
}

/// Puts the pointers first.
pub fn arrange(reps: &[Rep]) -> (Shape, Vec<usize>) {
    let pointers = reps.iter().filter(|rep| rep.is_pointer()).count();
    let mut next = [1 + pointers, 1];
    let positions = reps.iter().map(|rep| {
        let counter = &mut next[usize::from(rep.is_pointer())];
        *counter += 1;
        *counter - 1
    });
    (Shape { words: 1 + reps.len(), pointers }, positions.collect())
}

pub fn con_tag(con: Con) -> u8 {
    (con.index + 1).min(LAST_TAG) as u8
}

/// A constructor without fields.
pub fn immediate(con: Con) -> Operand {
    Operand::word((con.index as i64) << 3 | i64::from(con_tag(con)))
}
