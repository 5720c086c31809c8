//! Any text is a table, and a table that is copied and pasted stays the same.

use crate::table_text::{read, write};

pub fn seeds() -> Vec<String> {
    let seeds = [
        "Copper pipe\t2\t12,50\r\nElbow\t\t-4.25%\r\n",
        "\u{feff}\"two\nlines\"\t\"a \"\"b\"\"\"\r\"open",
        "'=SUM(A1)\t''+1\t' ＠x\n\n",
    ];
    seeds.map(Into::into).into()
}

pub fn check(text: &str) {
    for separator in ['\t', ';', ','] {
        let table = read(text, separator);
        assert!(!table.is_empty() && table.iter().all(|row| !row.is_empty()));
        assert_eq!(read(&write(&table), '\t'), table);
    }
}
