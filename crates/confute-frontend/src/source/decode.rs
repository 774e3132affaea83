//! From the bytes that an editor saved to text.

use std::io::{self, Read};

/// The largest file that is read, in MiB.
const MAX_MIB: u64 = 32;

/// Reads to the end, or refuses past the size limit. `size` is what the file system says, if
/// anything.
pub fn read_text(reader: impl Read, size: u64) -> io::Result<String> {
    let limit = MAX_MIB << 20;
    let too_large = || io::Error::other(format!("it is larger than the limit of {MAX_MIB} MiB"));
    if size > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        Err(too_large())
    } else {
        Ok(decode(bytes))
    }
}

/// UTF-8 or UTF-16, with or without a byte-order mark.
fn decode(bytes: Vec<u8>) -> String {
    let text = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())),
    };
    normalise(text)
}

/// Drops a byte-order mark, and makes every line break `\n`, which moves no line or column.
pub fn normalise(mut text: String) -> String {
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    char::decode_utf16(units)
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// Bytes that are not UTF-8 are read as Windows-1252, which keeps different bytes different.
fn mixed(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let legacy = |byte: &u8| {
        FROM_0X80
            .chars()
            .nth(usize::from(byte & 0x7F))
            .unwrap_or(char::from(*byte))
    };
    bytes
        .utf8_chunks()
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().map(legacy))
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn legacy_bytes_keep_the_utf8_around_them() {
        assert_eq!(
            decode(b"\x93caf\xE9\x94 \xC3\xA9 \x9F".to_vec()),
            "“café” é Ÿ"
        );
    }

    #[test]
    fn an_endless_stream_is_refused() {
        assert!(
            read_text(io::repeat(b' '), 0)
                .unwrap_err()
                .to_string()
                .contains("32 MiB")
        );
    }
}
