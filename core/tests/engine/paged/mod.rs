//! Collections that are read in windows.

mod editing;
mod reading;
mod wandering;

use std::{cell::RefCell, ops::Deref, sync::Arc};

use crate::rig::*;

const BIG: u32 = 199;
const SERVICES: [Service; 5] =
    [Service::ErpNet, Service::Workflow, Service::Plain, Service::Batch, Service::Sap];

fn with_lines(big_order_lines: u32) -> Settings {
    Settings { big_order_lines, ..Settings::default() }
}

/// The number of the big order's line at this position.
fn line_number(at: usize) -> u32 {
    100_000_001 + at as u32
}

/// Every service in its usual manner, and ERP.net and SAP in their strictest.
fn on_each(base: Settings, test: impl AsyncFn(Site)) {
    let mut strict = base.clone();
    (strict.strict_expand, strict.bare_changes, strict.draft_uuid) = (true, true, true);
    (strict.version_moves_in_draft, strict.omit_calculated) = (true, true);
    let usual = SERVICES.map(|service| (service, base.clone()));
    for (service, settings) in
        usual.into_iter().chain([Service::ErpNet, Service::Sap].map(|it| (it, strict.clone())))
    {
        eprintln!("--- {service:?}, strict: {}", settings.draft_uuid);
        on(service, settings, &test);
    }
}

fn on_each_draft(base: Settings, test: impl AsyncFn(Site)) {
    on_each(base, async |site| {
        if site.service != Service::Plain {
            test(site).await;
        }
    });
}

fn graph(site: &Site, is_paged: bool) -> Graph {
    Graph::new(site.orders()).properties(["DocumentDate", "Notes", "TotalAmount"]).collection(
        "Lines",
        |line| {
            let line =
                line.properties(["LineNo", "Product", "Quantity", "UnitPrice", "LineAmount"]);
            let line = line.properties(["RequiredDeliveryDate", "Notes"]).order_by("LineNo");
            if is_paged { line.paged() } else { line }
        },
    )
}

/// A tab whose grid shows 12 rows.
struct Grid {
    tab: Tab,
    view: Arc<()>,
    pin: RefCell<Option<RowId>>,
}

impl Deref for Grid {
    type Target = Tab;

    fn deref(&self) -> &Tab {
        &self.tab
    }
}

impl Grid {
    async fn open(site: &Site) -> Self {
        Self::open_with(site, |_| {}).await
    }

    async fn open_with(site: &Site, configure: impl FnOnce(&mut Config)) -> Self {
        let tab = Tab::new(site.protocol(), site.network(), graph(site, true), configure);
        let grid =
            Self { tab: tab.loaded(key(BIG)).await, view: Arc::default(), pin: RefCell::default() };
        grid.scroll_to(0).await;
        grid
    }

    async fn scroll_to(&self, first: usize) {
        self.want_rows(self.top, "Lines", &self.view, first..first + 12, *self.pin.borrow());
        self.rows_loaded(self.top, "Lines").await.unwrap();
    }

    fn count(&self) -> usize {
        self.paged_rows(self.top, "Lines").unwrap().0
    }

    fn at(&self, position: usize) -> Option<Handle> {
        let (_, rows) = self.paged_rows(self.top, "Lines").unwrap();
        rows.into_iter().find(|(at, _)| *at == position).map(|(_, row)| row)
    }

    /// Scrolls to a row.
    async fn row(&self, position: usize) -> Handle {
        self.scroll_to(position).await;
        self.at(position).unwrap_or_else(|| panic!("row {position} is not loaded"))
    }

    async fn cell(&self, position: usize, path: &str) -> String {
        self.shown(self.row(position).await, path)
    }

    async fn sum(&self, path: &str) -> String {
        let mut sum = rust_decimal::Decimal::ZERO;
        let add = &mut |_, value: Value| sum += value.number().unwrap_or_default();
        self.scan_rows(self.top, "Lines", &[path.into()], add).await.unwrap();
        sum.normalize().to_string()
    }
}

async fn saved_lines(site: &Site) -> Vec<serde_json::Value> {
    site.saved_order(&key(BIG)).await["Lines"].as_array().unwrap().clone()
}
