//! A hasty user's steps: several with no pause, on the same one or two cells.

use leptos_dataset_core::Handle;

use crate::{order::Column, page::is_order, server::Call, user::User};

impl User {
    pub async fn burst(&mut self) {
        let (world, page) = (self.world.clone(), self.page.clone());
        world.count("bursts");
        let (mut row, first) = self.pick_cell();
        let mut columns = [first, first.drives().unwrap_or(first)];
        for _ in 0..world.random(2..8) {
            if !page.rows().contains(&row) {
                (row, columns[0]) = self.pick_cell();
                columns[1] = columns[0];
            }
            let column = world.pick(&columns).unwrap();
            match world.random(0..20) {
                0..7 => self.set(row, column, self.pick_value(column)),
                7..11 if !world.setup.is_immediate => self.undo(),
                11 if !world.setup.is_immediate => self.redo(),
                12 if !world.setup.is_immediate && world.chance(50) => self.discard().await,
                13 if !world.setup.is_immediate => self.save(),
                14 | 15 => world.save_as_rival(page.key(row).map(|key| (key, column))),
                16 => page.roots.iter().for_each(|root| drop(page.engine.refresh(*root))),
                17 => (row, columns) = (self.add(), [Column::Quantity, Column::Product]),
                18 if world.chance(50) => self.remove_if_line(row),
                19 if world.setup.has_actions => self.invoke(),
                _ => {}
            }
            self.check_input();
            if world.chance(25) {
                self.await_request().await;
            }
        }
    }

    fn remove_if_line(&mut self, row: Handle) {
        if !is_order(row) {
            self.remove(row);
        }
    }

    /// Waits for a moment at which the page's next request is likely to be under way.
    async fn await_request(&mut self) {
        let world = self.world.clone();
        world.clock.sleep(world.random(1..2 * world.setup.latency_ms)).await;
        self.await_verdict().await;
        for (call, _) in world.network.awaited.borrow().iter() {
            match call {
                Call::Read { .. } => world.count("bursts during a read"),
                Call::Commit => world.count("bursts during a commit"),
                _ => {}
            }
        }
    }
}
