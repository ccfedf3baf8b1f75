//! `thunklab passes`.

use itertools::Itertools;
use serde_json::json;
use thunkc::{Pass, Pipeline, Preset};

use super::{Reply, columns};

pub fn list() -> Reply {
    let passes = thunkc::passes();
    let rows = passes.iter().flat_map(|pass| {
        let head = [
            pass.name.to_owned(),
            pass.stage().name().to_owned(),
            lowest_preset(pass),
            pass.summary.to_owned(),
        ];
        let options = pass.options.iter().map(|option| {
            let values =
                format!("{}; default {}", option.kind.describe(), option.kind.default_text());
            (format!("{}.{}", pass.name, option.name), format!("{} ({values})", option.summary))
        });
        let counters = pass.counters.iter().map(|(name, _)| name).join(", ");
        let counters =
            (!counters.is_empty()).then(|| (String::new(), format!("Counters: {counters}")));
        let details = options
            .chain(counters)
            .map(|(name, text)| [format!("  {name}"), String::new(), String::new(), text]);
        std::iter::once(head).chain(details).collect_vec()
    });
    let header = ["Pass", "Stage", "From", "What it does"].map(String::from);
    let text = columns(std::iter::once(header).chain(rows));
    Reply { text, json: passes.into_iter().map(to_json).collect(), code: 0 }
}

fn to_json(pass: &Pass) -> serde_json::Value {
    let options = pass.options.iter().map(|option| {
        let (values, default) = (option.kind.describe(), option.kind.default_text());
        json!({ "name": option.name, "summary": option.summary, "values": values, "default": default })
    });
    let counters =
        pass.counters.iter().map(|(name, meaning)| json!({ "name": name, "meaning": meaning }));
    json!({
        "name": pass.name, "stage": pass.stage().name(), "preset": lowest_preset(pass),
        "summary": pass.summary, "paper": pass.paper, "needs": pass.needs,
        "options": options.collect_vec(), "counters": counters.collect_vec(),
    })
}

fn lowest_preset(pass: &Pass) -> String {
    let has_it = |&preset: &Preset| {
        Pipeline::preset(preset).steps().iter().any(|step| step.name == pass.name)
    };
    [Preset::O1, Preset::O2]
        .into_iter()
        .find(has_it)
        .map_or("-".to_owned(), |preset| format!("{preset:?}"))
}
