//! The JSON Schema of a config, made from the types that read one and from the table of passes.

use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use super::Config;

pub fn schema() -> Value {
    // TOML editors read no later draft.
    let generator = SchemaSettings::draft07().into_generator();
    let mut schema = generator.into_root_schema_for::<Config>().to_value();
    let passes: Vec<&str> = thunkc::passes().iter().map(|pass| pass.name).collect();
    // Examples and not an enumeration, since a variant may name a compiler with other passes.
    for settings in ["Settings", "Matrix"] {
        for key in ["passes", "enable", "disable"] {
            schema["definitions"][settings]["properties"][key]["items"]["examples"] = json!(passes);
        }
    }
    schema
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_schema_has_the_keys_values_and_defaults_that_are_read() {
        let schema = schema();
        assert_eq!(schema["additionalProperties"], false);
        let of = |name: &str, key: &str| &schema["definitions"][name]["properties"][key];
        assert_eq!(of("Measure", "max-rounds")["default"], 200);
        assert_eq!(of("Settings", "disable")["items"]["type"], "string");
        assert!(of("Matrix", "enable")["items"]["examples"].to_string().contains("\"cpr\""));
        assert!(schema["definitions"]["Metric"]["enum"].to_string().contains("\"code-size\""));
    }

    #[test]
    fn the_manual_names_every_key() {
        let docs = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
        let pages =
            ["configs.md", "reports.md"].map(|page| std::fs::read_to_string(docs.join(page)));
        let manual = pages.map(Result::unwrap).concat();
        let words: Vec<&str> = manual.split(|c: char| !c.is_alphanumeric() && c != '-').collect();
        let schema = schema();
        let tables = schema["definitions"].as_object().unwrap().values().chain([&schema]);
        let keys = tables.filter_map(|table| table["properties"].as_object()).flatten();
        let missing =
            Vec::from_iter(keys.map(|(key, _)| &**key).filter(|key| !words.contains(key)));
        assert_eq!(missing, [""; 0]);
    }
}
