//! Edits a ROM or a disc, and says what should come of that.

use gamelz::Error;
use gamelz::archive::{self, Built, Contents};

/// `image` with `files` put in, and the members `gone` taken out.
pub fn try_edit(image: &[u8], files: &[(&str, &[u8])], gone: &[&str]) -> Result<Built, Error> {
    let mut contents = Contents::from(&archive::parse(image).unwrap());
    let is_replaced = |name: &str| files.iter().any(|file| file.0 == name);
    contents.files.retain(|(name, _)| !gone.contains(&name.as_str()) && !is_replaced(name));
    contents.files.extend(files.iter().map(|&(name, bytes)| (name.into(), bytes)));
    archive::rebuild(image, &contents)
}

/// The bytes of a `result` that has no warning.
#[track_caller]
pub fn silent(result: Result<Built, Error>) -> Vec<u8> {
    let built = result.unwrap();
    assert_eq!(built.warnings, [""; 0]);
    built.bytes
}

/// The bytes of a `result` that has one warning, with these `words`.
#[track_caller]
pub fn warned(result: Result<Built, Error>, words: &str) -> Vec<u8> {
    let Built { bytes, warnings, .. } = result.unwrap();
    assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?}");
    bytes
}

#[track_caller]
pub fn assert_refused(result: Result<Built, Error>, words: &str) {
    let error = result.map(|built| built.warnings).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

pub fn member(image: &[u8], name: &str) -> Vec<u8> {
    let members = archive::parse(image).unwrap().members;
    members.iter().find(|member| member.name == name).unwrap().data.into()
}

pub fn names(image: &[u8]) -> Vec<String> {
    archive::parse(image).unwrap().members.into_iter().map(|member| member.name).collect()
}
