//! Content hashes, which key the build cache and the journal.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

pub fn of(value: &impl Serialize) -> String {
    short(whole(value))
}

pub fn of_bytes(bytes: &[u8]) -> String {
    short(blake3::hash(bytes))
}

pub fn of_file(path: &Path) -> Result<String> {
    let hash = || {
        Ok::<_, std::io::Error>(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize())
    };
    hash().map(short).with_context(|| format!("cannot read {}", path.display()))
}

/// Random numbers that depend on `seed` alone.
pub fn random(seed: &impl Serialize) -> ChaCha8Rng {
    ChaCha8Rng::from_seed(whole(seed).into())
}

fn whole(value: &impl Serialize) -> blake3::Hash {
    blake3::hash(&serde_json::to_vec(value).expect("keys are made of text and numbers"))
}

fn short(hash: blake3::Hash) -> String {
    hash.to_hex()[..32].to_owned()
}
