//! A user who scrolls and edits at random sees what one with the whole collection sees.
//!
//! `PAGED_FROM` and `PAGED_SCHEDULES` choose other seeds.

use fastrand::Rng;

use super::*;

const LINES: u32 = 160;
const PATHS: [&str; 5] = ["LineNo", "Quantity", "LineAmount", "RequiredDeliveryDate", "Notes"];

fn variable(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Each has a server of its own, and both take the same steps.
struct Pair {
    grid: Grid,
    whole: Tab,
    sites: [Site; 2],
    first: usize,
}

impl Pair {
    fn each(&self, step: impl Fn(&Tab)) {
        step(&self.grid);
        step(&self.whole);
    }

    /// Acts on a row in view, if it is loaded.
    fn at(&self, rng: &mut Rng, step: impl Fn(&Tab, Handle)) {
        let at = self.first + rng.usize(..12);
        if let Some((row, twin)) = self.grid.at(at).zip(self.whole.lines().get(at).copied()) {
            step(&self.grid, row);
            step(&self.whole, twin);
        }
    }

    async fn compare(&self) {
        self.grid.settle().await;
        self.whole.settle().await;
        let lines = self.whole.lines();
        assert_eq!((self.grid.count(), self.grid.total()), (lines.len(), self.whole.total()));
        for (at, twin) in lines.into_iter().enumerate().skip(self.first).take(12) {
            let row = self.grid.at(at).unwrap_or_else(|| panic!("row {at} is not loaded"));
            let shown = |tab: &Tab, row| PATHS.map(|path| tab.shown(row, path));
            assert_eq!(shown(&self.grid, row), shown(&self.whole, twin), "row {at}");
        }
    }

    /// Undo builds a paged draft again, without the lines that came and went. The server then gives
    /// the new lines other numbers, so the other draft is built again too.
    async fn undo(&self) {
        let begun = self.grid.net.count(Call::Begin);
        self.each(|tab| tab.undo());
        self.grid.settle().await;
        self.whole.settle().await;
        if self.grid.net.count(Call::Begin) > begun {
            self.sites[1].expire_drafts().await;
            drop(self.whole.refresh(self.whole.root));
        }
    }

    async fn step(&mut self, rng: &mut Rng) {
        let (choice, number) = (rng.u8(..20), rng.i32(1..9));
        eprintln!("step {choice} at {}", self.first);
        match choice {
            0..6 => {
                let last = self.grid.count().saturating_sub(12);
                self.first =
                    [0, last, rng.usize(..=last), last.min(self.first + 25)][rng.usize(..4)];
                self.grid.want_rows(
                    self.grid.top,
                    "Lines",
                    &self.grid.view,
                    self.first..self.first + 12,
                    None,
                );
                wait(rng.u64(..40)).await;
            }
            6..9 => self.at(rng, |tab, row| tab.put(row, "Quantity", number)),
            9..12 => self.at(rng, |tab, row| drop(tab.remove(row))),
            12 | 13 => self.each(|tab| {
                tab.group(&mut || (0..number).for_each(|_| _ = tab.add_line(404, number)))
            }),
            14 => self.each(|tab| tab.put(tab.top, "DocumentDate", format!("2026-06-0{number}"))),
            15 => self.undo().await,
            16 => self.each(|tab| tab.redo()),
            17 => {
                self.grid.save().await.unwrap();
                self.whole.save().await.unwrap();
            }
            18 if number > 5 => self.each(|tab| drop(tab.dispose())),
            _ => {
                for site in &self.sites {
                    site.expire_drafts().await;
                }
                self.each(|tab| drop(tab.refresh(tab.root)));
            }
        }
        // A new line's number depends on the lines that the server has when it arrives.
        if rng.bool() || choice >= 9 {
            self.compare().await;
        }
    }
}

#[test]
fn a_paged_grid_shows_and_saves_what_a_whole_one_does() {
    let from = variable("PAGED_FROM", 0);
    for seed in from..from + variable("PAGED_SCHEDULES", 10) {
        let (mut rng, service) = (Rng::with_seed(seed), SERVICES[seed as usize % 5]);
        let settings =
            Settings { draft_uuid: rng.bool(), requests_per_minute: 0, ..with_lines(LINES) };
        eprintln!("--- seed {seed}, {service:?}");
        run(async {
            let sites = [(); 2].map(|()| Site::new(service, settings.clone()));
            let whole =
                Tab::new(sites[1].protocol(), sites[1].network(), graph(&sites[1], false), |_| {});
            let (grid, whole) = (Grid::open(&sites[0]).await, whole.loaded(key(BIG)).await);
            let mut pair = Pair { grid, whole, sites, first: 0 };
            for _ in 0..30 {
                pair.step(&mut rng).await;
            }
            pair.grid.save().await.unwrap();
            pair.whole.save().await.unwrap();
            let values = |lines: Vec<serde_json::Value>| {
                lines.iter().map(|line| PATHS.map(|path| line[path].clone())).collect::<Vec<_>>()
            };
            assert_eq!(
                values(saved_lines(&pair.sites[0]).await),
                values(saved_lines(&pair.sites[1]).await)
            );
        });
    }
}
