//! Writes a copy of the metadata, and compares it with the service.

use std::{collections::BTreeMap, fs, path::Path};

use anyhow::{Context, Result, ensure};
use leptos_dataset_core::{Error, ErrorKind, compiled::Model};

use crate::{service::Service, trim::trim};

/// Each set's own document.
type Documents = BTreeMap<String, String>;

/// Nothing is written unless all of it could be read. Returns how many entity sets the copy has.
pub fn pull(service: &Service, copy: &Path, sets: &[String]) -> Result<usize> {
    if service.source().is_per_set() {
        return pull_folder(service, copy, sets);
    }
    let (source, mut document) = (service.source(), service.describe("")?.unwrap_or_default());
    let model = source.read_csdl(&document, sets)?;
    if !sets.is_empty() {
        let trimmed = trim(&document, &model.sets())?;
        let is_same = |kept: Model| {
            model.differences(&kept).is_empty() && kept.differences(&model).is_empty()
        };
        match source.read_csdl(&trimmed, sets).is_ok_and(is_same) {
            true => document = trimmed,
            false => {
                eprintln!("warning: the copy is not trimmed, since that would change these sets")
            }
        }
    }
    write(copy, &document)?;
    Ok(source.read_csdl(&document, &[])?.sets().len())
}

fn pull_folder(service: &Service, folder: &Path, sets: &[String]) -> Result<usize> {
    ensure!(
        !sets.is_empty(),
        "name the entity sets to pull, since ERP.net describes each one apart"
    );
    let mut documents = Documents::new();
    service.source().read_sets(sets, &[], &mut |set| {
        // The name comes from the service, and becomes that of a file.
        let is_plain = set.chars().all(|it| it.is_alphanumeric() || it == '_');
        let document = is_plain.then(|| service.describe(set)).transpose();
        let document = document
            .map_err(|error| Error::new(ErrorKind::Network, format!("{error:#}")))?
            .flatten();
        documents.extend(document.clone().map(|document| (set.into(), document)));
        Ok(document)
    })?;
    for (set, document) in &documents {
        // With a line for each fact, a later pull gives a diff that can be read.
        let document: serde_json::Value =
            serde_json::from_str(document.trim_start_matches('\u{feff}'))?;
        write(&folder.join(format!("{set}.json")), &format!("{document:#}\n"))?;
    }
    for set in read_folder(folder)?.keys().filter(|set| !documents.contains_key(*set)) {
        eprintln!("warning: {set}.json was not pulled, and is left as it was");
    }
    Ok(documents.len())
}

/// An unchanged file is left alone, so that it starts no build.
fn write(file: &Path, text: &str) -> Result<()> {
    if fs::read_to_string(file).is_ok_and(|old| old == text) {
        return Ok(());
    }
    let written =
        file.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(file, text));
    written.with_context(|| format!("{} could not be written", file.display()))
}

fn read(file: &Path) -> Result<String> {
    fs::read_to_string(file).with_context(|| format!("{} could not be read", file.display()))
}

fn read_folder(folder: &Path) -> Result<Documents> {
    let mut documents = Documents::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("{} could not be read", folder.display()))?
    {
        let entry = entry?;
        if let Some(set) = entry.file_name().to_str().and_then(|name| name.strip_suffix(".json")) {
            documents.insert(set.into(), read(&entry.path())?);
        }
    }
    Ok(documents)
}

pub fn check(service: &Service, copy: &Path) -> Result<Vec<String>> {
    let source = service.source();
    if !source.is_per_set() {
        let old =
            source.read_csdl(&read(copy)?, &[]).with_context(|| copy.display().to_string())?;
        return Ok(
            old.differences(&source.read_csdl(&service.describe("")?.unwrap_or_default(), &[])?)
        );
    }
    let (old, mut live) = (read_folder(copy)?, Documents::new());
    ensure!(!old.is_empty(), "{} has no .json schema", copy.display());
    for set in old.keys() {
        live.extend(service.describe(set)?.map(|document| (set.clone(), document)));
    }
    let model = |documents: &Documents| {
        let sets: Vec<_> = documents.keys().cloned().collect();
        source.read_sets(&sets, &[], &mut |set| Ok(documents.get(set).cloned()))
    };
    Ok(model(&old)?.differences(&model(&live)?))
}
