//! Results get published, so absolute paths in them are cut down to their last part.

use std::path::Path;

use anyhow::Result;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// For a message or a command line.
pub fn text(text: &str) -> String {
    let is_boundary = |c: char| c.is_whitespace() || "'\"`‘’()=,:".contains(c);
    let shorten = |word: &str| {
        let start = if word.starts_with('-') && word.get(2..3) == Some("/") { 2 } else { 0 };
        let (flag, rest) = word.split_at(start);
        match rest.strip_prefix('/').and_then(|rest| rest.trim_end_matches('/').rsplit_once('/')) {
            // A URL's `//` starts no path.
            Some((folders, last)) if !folders.starts_with('/') => format!("{flag}{last}"),
            _ => word.to_owned(),
        }
    };
    text.split_inclusive(is_boundary).map(shorten).collect()
}

/// For a string that may as a whole be a path, spaces and all.
pub fn value(value: &str) -> String {
    let start = if value.starts_with("--") { value.find('=').map_or(0, |at| at + 1) } else { 0 };
    let (flag, path) = (&value[..start], Path::new(&value[start..]));
    match path.file_name().filter(|_| path.is_absolute()) {
        Some(name) => format!("{flag}{}", name.to_string_lossy()),
        None => text(value),
    }
}

/// Applies [`value`] to every string in a part of a config.
pub fn within<T: Serialize + DeserializeOwned>(part: &T) -> Result<T> {
    fn visit(node: &mut toml::Value) {
        match node {
            toml::Value::String(string) => *string = value(string),
            toml::Value::Array(items) => items.iter_mut().for_each(visit),
            toml::Value::Table(table) => table.iter_mut().for_each(|(_, item)| visit(item)),
            _ => {}
        }
    }
    let mut tree = toml::Value::try_from(part)?;
    visit(&mut tree);
    Ok(tree.try_into()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absolute_paths_lose_their_folders() {
        assert_eq!(text("/home/me/A.hs:3:1: in '/tmp/x/u.c'"), "A.hs:3:1: in 'u.c'");
        assert_eq!(text("gcc -I/home/me/include --cc=/usr/bin/cc"), "gcc -Iinclude --cc=cc");
        assert_eq!(value("/home/my name/suite/"), "suite");
        assert_eq!(value("--cc=/home/my name/cc"), "--cc=cc");
    }

    #[test]
    fn other_slashes_stay() {
        for kept in ["x /= a / b", "Data/List/Split.hs", "../a/b", "https://a.example/b/c", "A/A"] {
            assert_eq!(value(kept), kept);
        }
    }
}
