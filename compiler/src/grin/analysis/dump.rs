//! The result of the analysis, in the paper's notation.

use indexmap::IndexMap;

use super::solver::{Member, NOTHING, SetId};
use super::{Analysis, Location};
use crate::grin::{Program, Tag};

/// The program with each pointer's locations after its binder, and then the abstract store.
pub fn annotated(program: &Program) -> String {
    let analysis = Analysis::of(program);
    let note = |var: crate::core::Var| match analysis.sets.get(&var.into()) {
        Some(set) => analysis.sets_text(&[*set]),
        None => String::new(),
    };
    format!(
        "{}\n-- the abstract store; * is shared\n{}",
        program.text_with(&note),
        analysis.store_text()
    )
}

impl Analysis {
    /// A shared thunk is listed with the nodes that an eval may find once it is updated.
    pub(super) fn store_text(&self) -> String {
        let line = |(number, location): (usize, &Location)| {
            let mut nodes = super::Targets::default();
            nodes.locations.push(location);
            if location.shared {
                self.gather(location.result, &mut nodes);
            }
            let mut by_tag: IndexMap<Tag, Vec<&Location>> = IndexMap::new();
            nodes.locations.iter().for_each(|node| by_tag.entry(node.tag).or_default().push(node));
            let mut listed: Vec<String> = by_tag.values().map(|all| self.node_text(all)).collect();
            listed[1..].sort();
            listed.extend(nodes.any_value.then(|| "any value".to_owned()));
            let star = if location.shared { "*" } else { "" };
            format!("{star}{number} := {{{}}}\n", listed.join(", "))
        };
        (1..).zip(self.locations()).map(line).collect()
    }

    /// Locations with the same tag, merged field by field.
    fn node_text(&self, all: &[&Location]) -> String {
        let field =
            |at: usize| self.sets_text(&all.iter().map(|l| l.fields[at]).collect::<Vec<_>>());
        let fields: Vec<String> = (0..all[0].fields.len()).map(field).collect();
        format!("{}[{}]", all[0].tag, fields.join(","))
    }

    /// Locations count from 1, and 0 stands for any basic value.
    fn sets_text(&self, sets: &[SetId]) -> String {
        let members = sets.iter().flat_map(|set| &self.solver.sets[*set].members);
        let mut members: Vec<(u32, String)> = members
            .map(|member| match member {
                Member::Location(at) => (*at, (at + 1).to_string()),
                Member::AnyValue => (u32::MAX, "any value".to_owned()),
                Member::AnyThunk => (u32::MAX, "any thunk".to_owned()),
            })
            .collect();
        members.extend((sets == vec![NOTHING; sets.len()]).then(|| (0, "0".to_owned())));
        members.sort();
        members.dedup();
        format!("{{{}}}", members.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(","))
    }
}
