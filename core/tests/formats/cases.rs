//! Third-party test data, from the folder that `CONFORMANCE_DIR` names.

use std::{env, fs, io::Write, path::Path};

/// `None`, with a notice that the test is skipped, if the variable is not set.
pub fn read(name: &str) -> Option<String> {
    let Some(folder) = env::var_os("CONFORMANCE_DIR") else {
        // Unlike `eprintln!`, this shows for a test that passes.
        let notice = format!("skipped {name}: CONFORMANCE_DIR is not set\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
        return None;
    };
    let path = Path::new(&folder).join(name);
    Some(fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display())))
}
