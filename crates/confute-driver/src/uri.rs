//! Paths as URIs, for SARIF and the language server.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// A `file:` URI for an absolute path, and a relative reference for any other.
pub fn from_path(path: &Path) -> String {
    let mut encoded = percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED).to_string();
    if cfg!(windows) {
        encoded = encoded.replace("%5C", "/");
    }
    if path.is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    }
}

/// The path of a `file:` URI.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let after_scheme = uri.strip_prefix("file://")?;
    let path = percent_decode_str(&after_scheme[after_scheme.find('/')?..]).decode_utf8_lossy();
    Some(if cfg!(windows) {
        path.trim_start_matches('/').into()
    } else {
        path.into_owned().into()
    })
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn odd_names_survive_the_round_trip() {
        let path = Path::new("/a b/é#1%?.cft");
        assert_eq!(from_path(path), "file:///a%20b/%C3%A9%231%25%3F.cft");
        assert_eq!(to_path(&from_path(path)).unwrap(), path);
    }
}
