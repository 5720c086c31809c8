//! The storage of a browser in which no other page is open.

use std::{cell::RefCell, collections::BTreeMap};

use leptos_dataset_core::{LocalFuture, Storage, StorageUnavailable};

pub struct Memory {
    page: &'static str,
    items: RefCell<BTreeMap<String, String>>,
}

impl Memory {
    pub fn new(page: &'static str, dump: &str) -> Self {
        let items = dump.lines().filter_map(|line| line.split_once(' '));
        Self { page, items: RefCell::new(items.map(|(k, text)| (k.into(), text.into())).collect()) }
    }

    pub fn dump(&self) -> String {
        self.items.borrow().iter().map(|(key, text)| format!("{key} {text}\n")).collect()
    }
}

impl Storage for Memory {
    fn keys(&self) -> Result<Vec<String>, StorageUnavailable> {
        Ok(self.items.borrow().keys().cloned().collect())
    }

    fn read(&self, key: &str) -> Option<String> {
        self.items.borrow().get(key).cloned()
    }

    fn write(&self, key: &str, text: &str) -> Result<(), StorageUnavailable> {
        self.items.borrow_mut().insert(key.into(), text.into());
        Ok(())
    }

    fn remove(&self, key: &str) {
        self.items.borrow_mut().remove(key);
    }

    fn writer(&self) -> String {
        self.page.into()
    }

    fn live_writers(&self) -> LocalFuture<Vec<String>> {
        Box::pin(std::future::ready(vec![self.page.into()]))
    }
}
