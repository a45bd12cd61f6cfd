//! The last pass: gives each bus a row, and so finds the row of each level and the layout's size.
//!
//! Between two levels lie as many *tracks* as their buses need. Buses that do not touch share one.

use super::{Columns, Layout, Route, VisiblePart, label_band};

struct Bus {
    /// The level that it lies above.
    level: usize,
    columns: Columns,
    edges: Vec<usize>,
}

impl Layout {
    /// Also moves the leftmost column to 0.
    pub(super) fn measure(&mut self, view: &VisiblePart) {
        let claims = self.claims(view);
        let columns = || claims.iter().map(|claim| claim.columns);
        let left = columns().map(|columns| columns.left).min().unwrap_or(0);
        let right = columns().map(|columns| columns.right).max().unwrap_or(0);
        self.width = (right - left + 1) as usize;
        self.slide(-left, |_| true);

        let buses = self.buses();
        let last_band = claims.iter().map(|claim| claim.band).max().unwrap_or(0);
        let lowest = last_band / 2;
        self.rows = vec![0];
        for level in 1..=lowest {
            // The level above takes a row for its labels and one for its forks.
            let first_track = self.rows[level - 1] + 2;
            let above_level = buses.iter().filter(|bus| bus.level == level);
            let tracks = self.lay_tracks(above_level, first_track);
            self.rows.push(first_track + tracks);
        }
        self.height = self.rows[lowest] + usize::from(last_band == label_band(lowest));
    }

    /// One for each shared vertex and one for each loop, level by level and shortest first.
    fn buses(&self) -> Vec<Bus> {
        let mut buses = Vec::new();
        for &vertex in &self.order {
            if self.lanes_to(vertex).count() > 1 {
                let edges: Vec<usize> = self.lanes_to(vertex).collect();
                let lanes = edges.iter().map(|&edge| self.edges[edge].x);
                let columns = lanes.fold(Columns::only(self[vertex].x), Columns::including);
                buses.push(Bus {
                    level: self[vertex].level,
                    columns,
                    edges,
                });
            }
        }
        for (index, edge) in self.edges.iter().enumerate() {
            if let Route::Loop(column) = edge.route {
                buses.push(Bus {
                    level: self[edge.from].level + 1,
                    columns: Columns::between(column, edge.x),
                    edges: vec![index],
                });
            }
        }
        buses.sort_by_key(|bus| (bus.level, bus.columns.right - bus.columns.left));
        buses
    }

    /// Puts each bus on the first track that has room for it, and gives the number of tracks.
    fn lay_tracks<'a>(&mut self, buses: impl Iterator<Item = &'a Bus>, first_row: usize) -> usize {
        let mut tracks: Vec<Vec<Columns>> = Vec::new();
        for bus in buses {
            let Columns { left, right } = bus.columns;
            let is_apart = |taken: &Columns| taken.right + 1 < left || right + 1 < taken.left;
            let free = tracks.iter().position(|track| track.iter().all(is_apart));
            let track = free.unwrap_or(tracks.len());
            if free.is_none() {
                tracks.push(Vec::new());
            }
            tracks[track].push(bus.columns);
            for &edge in &bus.edges {
                self.edges[edge].bus = Some(first_row + track);
            }
        }
        tracks.len()
    }
}
