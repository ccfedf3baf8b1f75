//! From bytes on disk to text with Unix line ends.

use std::io::Read;
use std::path::Path;

use super::limits;

/// Stands for a byte that is not valid in the file's encoding. Comments may hold it; code may not.
pub const INVALID_BYTE: char = '\u{FFFF}';

/// The error is a sentence that names the file.
pub fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| error.to_string())
        .and_then(|_| decode(&bytes))
        .map_err(|cause| format!("cannot read `{}`: {cause}", path.display()))
}

pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(format!("it is larger than the limit of {} MiB", limits::FILE_BYTES >> 20));
    }
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => from_utf8(rest),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        _ => from_utf8(bytes),
    };
    if text.contains('\0') {
        return Err("it holds NUL bytes, so it is neither UTF-8 text nor UTF-16 text with a \
                    byte-order mark"
            .to_owned());
    }
    Ok(with_unix_line_ends(text))
}

fn from_utf8(bytes: &[u8]) -> String {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.to_owned();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| INVALID_BYTE));
    }
    text
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|decoded| decoded.unwrap_or(INVALID_BYTE))
        .chain(odd.iter().map(|_| INVALID_BYTE))
        .collect()
}

fn with_unix_line_ends(text: String) -> String {
    if !text.contains('\r') {
        text
    } else if text.contains('\n') {
        text.split('\n').map(|line| line.trim_end_matches('\r')).collect::<Vec<_>>().join("\n")
    } else {
        text.replace('\r', "\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "é = 1\nb = 2\n";
        let utf16 = |bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
        };
        for saved in [
            format!("\u{FEFF}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ] {
            assert_eq!(decode(&saved).unwrap(), text);
        }
    }

    #[test]
    fn latin1_is_marked_and_unmarked_utf16_is_refused() {
        assert_eq!(decode(b"-- caf\xE9").unwrap(), format!("-- caf{INVALID_BYTE}"));
        assert!(decode(b"a\0=\0").unwrap_err().contains("byte-order mark"));
    }
}
