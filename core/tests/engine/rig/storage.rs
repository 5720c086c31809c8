//! One browser's storage, shared by its tabs.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    rc::Rc,
};

use leptos_dataset_core::{LocalFuture, Storage, StorageUnavailable};

#[derive(Default)]
pub struct Browser {
    pub items: RefCell<BTreeMap<String, String>>,
    pub is_full: Cell<bool>,
    pub is_blocked: Cell<bool>,
    open_pages: RefCell<Vec<String>>,
}

impl Browser {
    pub fn new() -> Rc<Self> {
        Rc::default()
    }

    /// Storage as a newly opened page sees it.
    pub fn page(self: &Rc<Self>, name: &str) -> Rc<dyn Storage> {
        self.open_pages.borrow_mut().push(name.into());
        Rc::new(Page { browser: self.clone(), name: name.into() })
    }

    /// The page is gone, and had no chance to tidy up.
    pub fn crash(&self, name: &str) {
        self.open_pages.borrow_mut().retain(|open| open != name);
    }

    pub fn len(&self) -> usize {
        self.items.borrow().len()
    }

    /// Every key and text.
    pub fn dump(&self) -> String {
        self.items.borrow().iter().map(|(key, text)| format!("{key} {text}\n")).collect()
    }
}

struct Page {
    browser: Rc<Browser>,
    name: String,
}

impl Storage for Page {
    fn keys(&self) -> Result<Vec<String>, StorageUnavailable> {
        if self.browser.is_blocked.get() {
            return Err(StorageUnavailable);
        }
        Ok(self.browser.items.borrow().keys().cloned().collect())
    }

    fn read(&self, key: &str) -> Option<String> {
        self.browser.items.borrow().get(key).cloned()
    }

    fn write(&self, key: &str, text: &str) -> Result<(), StorageUnavailable> {
        if self.browser.is_blocked.get() || self.browser.is_full.get() {
            return Err(StorageUnavailable);
        }
        self.browser.items.borrow_mut().insert(key.into(), text.into());
        Ok(())
    }

    fn remove(&self, key: &str) {
        self.browser.items.borrow_mut().remove(key);
    }

    fn writer(&self) -> String {
        self.name.clone()
    }

    fn live_writers(&self) -> LocalFuture<Vec<String>> {
        Box::pin(std::future::ready(self.browser.open_pages.borrow().clone()))
    }
}
