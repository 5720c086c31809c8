//! Gives the service's names their Rust identifiers. A name stays as it is wherever Rust allows that.

use std::collections::HashSet;

use unicode_ident::{is_xid_continue, is_xid_start};

/// These can't be raw identifiers.
const NEVER: [&str; 5] = ["_", "self", "Self", "super", "crate"];

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true \
    try type typeof unsafe unsized use virtual where while yield";

fn spelt(name: &str) -> String {
    let name: String = name.chars().map(|it| if is_xid_continue(it) { it } else { '_' }).collect();
    if name.starts_with(|it| it == '_' || is_xid_start(it)) { name } else { format!("_{name}") }
}

/// One for each name, none of them `reserved`, and no two the same. A name that has to be respelt
/// gives way to one that does not, by taking underscores at its end.
pub fn identifiers(names: &[&str], reserved: &[&str]) -> Vec<String> {
    let mut taken: HashSet<String> = NEVER.iter().chain(reserved).map(|it| (*it).into()).collect();
    let is_kept: Vec<_> =
        names.iter().map(|name| spelt(name) == *name && taken.insert((*name).into())).collect();
    let identifier = |(name, is_kept): (&&str, bool)| {
        let mut name = spelt(name);
        while !is_kept && !taken.insert(name.clone()) {
            name.push('_');
        }
        if KEYWORDS.split(' ').any(|word| word == name) { format!("r#{name}") } else { name }
    };
    names.iter().zip(is_kept).map(identifier).collect()
}

/// A doc comment with the service's own words, which Markdown is kept from reading as code or links.
pub fn doc(texts: &[&str]) -> String {
    let escape = |text: &&str| {
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let letters = words
            .chars()
            .flat_map(|it| "\\`*_[]<>~#".contains(it).then_some('\\').into_iter().chain([it]));
        letters.collect::<String>()
    };
    let paragraphs: Vec<_> = texts.iter().map(escape).filter(|text| !text.is_empty()).collect();
    format!("#[doc = {:?}]", paragraphs.join("\n\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_gets_an_identifier_of_its_own() {
        let names = [
            "type", "self", "Größe", "a.b", "a_b", "Name", "name", "_x_value", "1st", "Set", "",
            "Name",
        ];
        let expected = [
            "r#type", "self_", "Größe", "a_b_", "a_b", "Name", "name", "_x_value", "_1st", "Set_",
            "__", "Name_",
        ];
        assert_eq!(identifiers(&names, &["Set"]), expected);
    }
}
