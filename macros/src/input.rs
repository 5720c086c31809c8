//! The macro's arguments, and the files that they name.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
};

use leptos_dataset_core::{
    Error, ErrorKind,
    compiled::{Model, Source},
};
use syn::{
    Ident, LitStr, bracketed,
    parse::{Parse, ParseStream},
};

const PROTOCOLS: [(&str, &str); 5] = [
    ("ErpNet", "erpnet"),
    ("Workflow", "workflow"),
    ("SapDraft", "sap"),
    ("Plain", "plain"),
    ("Batch", "batch"),
];

/// The products that `Plain` and `Batch` have a constructor for.
const PRODUCTS: [&str; 3] = ["business_central", "dataverse", "asp_net"];

pub struct Protocol {
    pub type_name: &'static str,
    /// The function in `connect` that makes it.
    pub constructor: String,
    source: Source,
}

pub struct Input {
    protocol: Protocol,
    path: LitStr,
    sets: Vec<LitStr>,
}

impl Parse for Protocol {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (name, product): (Ident, Option<Ident>) = (input.parse()?, input.parse()?);
        let unknown = || {
            syn::Error::new(
                name.span(),
                "expected `ErpNet`, `Workflow`, `SapDraft`, `Plain` or `Batch`",
            )
        };
        let (type_name, short) =
            PROTOCOLS.into_iter().find(|it| name == it.0).ok_or_else(unknown)?;
        let (constructor, source) = match product.filter(|product| product != "new") {
            None => (short.into(), short.into()),
            Some(product)
                if matches!(short, "plain" | "batch")
                    && PRODUCTS.iter().any(|it| product == it) =>
            {
                (format!("{short}_{product}"), product.to_string().replace('_', "-"))
            }
            Some(product) => {
                let message = "expected `business_central`, `dataverse` or `asp_net`, after `Plain` or `Batch`";
                return Err(syn::Error::new(product.span(), message));
            }
        };
        Ok(Self { type_name, constructor, source: Source::named(&source).ok_or_else(unknown)? })
    }
}

impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let protocol;
        bracketed!(protocol in input);
        let (protocol, path, mut sets) = (protocol.parse()?, input.parse()?, Vec::new());
        while !input.is_empty() {
            sets.push(input.parse()?);
        }
        Ok(Self { protocol, path, sets })
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::new(ErrorKind::NotFound, format!("{} could not be read: {error}", path.display()))
}

impl Input {
    pub fn protocol(&self) -> &Protocol {
        &self.protocol
    }

    pub fn at_path(&self, message: &str) -> syn::Error {
        syn::Error::new(self.path.span(), message)
    }

    /// The model, and the files that it is from.
    pub fn read(&self) -> syn::Result<(Model, Vec<PathBuf>)> {
        let path = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default())
            .join(self.path.value());
        let (names, source): (Vec<_>, _) =
            (self.sets.iter().map(LitStr::value).collect(), &self.protocol.source);
        let model = match path.is_dir() {
            true if source.is_per_set() => read_folder(source, &path, names),
            true => return Err(self.at_path("only `ErpNet` takes a folder: name a CSDL file")),
            false => fs::read_to_string(&path)
                .map_err(|error| unreadable(&path, &error))
                .and_then(|text| Ok((source.read_csdl(&text, &names)?, vec![path]))),
        };
        model.map_err(|error| {
            let message = error.to_string();
            let set = self
                .sets
                .iter()
                .find(|set| message.contains(&format!("entity set `{}`", set.value())));
            syn::Error::new(set.unwrap_or(&self.path).span(), message)
        })
    }
}

fn read_folder(
    source: &Source,
    folder: &Path,
    names: Vec<String>,
) -> Result<(Model, Vec<PathBuf>), Error> {
    let entries = fs::read_dir(folder).map_err(|error| unreadable(folder, &error))?.flatten();
    let set_of =
        |entry: fs::DirEntry| Some(entry.file_name().to_str()?.strip_suffix(".json")?.to_owned());
    let (mut known, mut files): (Vec<_>, _) = (entries.filter_map(set_of).collect(), Vec::new());
    known.sort();
    if known.is_empty() {
        return Err(Error::new(
            ErrorKind::NotFound,
            format!("{} has no .json schema", folder.display()),
        ));
    }
    let model =
        source.read_sets(if names.is_empty() { &known } else { &names }, &known, &mut |set| {
            let Some(file) =
                known.iter().any(|it| it == set).then(|| folder.join(format!("{set}.json")))
            else {
                return Ok(None);
            };
            files.push(file.clone());
            fs::read_to_string(&file).map(Some).map_err(|error| unreadable(&file, &error))
        })?;
    Ok((model, files))
}
