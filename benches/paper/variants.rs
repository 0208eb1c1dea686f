//! The five variants that the paper compares its method with. They run in the library's own tree.

use atsp::internals::{
    DenseRows, DenseSearch, Halt, Matching, NONE, Relaxation, Restricted, Search, Table, Tree,
    UNREACHABLE, Weight, kernels,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Solver {
    /// Moves the potentials after every row that it scans.
    Hungarian,
    /// Moves them once a path.
    ShortestPath,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reuse {
    FromScratch,
    Reoptimized,
    EarlyStop,
}

struct Variant<'a> {
    solver: Solver,
    reuse: Reuse,
    matrix: Restricted<'a, i32>,
    matching: Matching<i64>,
    /// The paper's two vectors a level.
    ancestors: Vec<Matching<i64>>,
    paths: DenseSearch<i64>,
    slack: Vec<i64>,
    reached_from: Vec<u32>,
    tree_columns: Vec<usize>,
}

pub fn search(
    table: &mut Table<i32>,
    solver: Solver,
    reuse: Reuse,
    search: &mut Search,
) -> Result<(), Halt> {
    let size = table.size();
    let mut variant = Variant {
        solver,
        reuse,
        matrix: Restricted::new(table),
        matching: Matching::new(size, size),
        ancestors: Vec::new(),
        paths: DenseSearch::new(size),
        slack: vec![0; size],
        reached_from: vec![NONE; size],
        tree_columns: Vec::new(),
    };
    assert!(variant.assign_free_rows(i64::HORIZON, search)?, "the matrix is complete");
    let bound = variant.matching.value();
    Tree::new(size).explore(&mut variant, bound, UNREACHABLE, search)
}

impl Variant<'_> {
    fn assign_free_rows(&mut self, limit: i64, search: &mut Search) -> Result<bool, Halt> {
        for row in 0..self.slack.len() as u32 {
            if self.matching.column_of[row as usize] != NONE {
                continue;
            }
            let is_assigned = match self.solver {
                Solver::Hungarian => self.hungarian_step(row, limit, search)?,
                Solver::ShortestPath => {
                    let path =
                        self.paths.find(&mut self.matrix, &self.matching, row, limit, search)?;
                    path.map(|path| self.matching.augment(path)).is_some()
                }
            };
            if !is_assigned {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Grows a tree of tight arcs from `start`. It scans rows with the library's kernel, so that
    /// the comparison is between the methods, not between instruction sets.
    fn hungarian_step(
        &mut self,
        start: u32,
        limit: i64,
        search: &mut Search,
    ) -> Result<bool, Halt> {
        let Self { matrix, matching, slack, reached_from, tree_columns, .. } = self;
        slack.fill(i64::INFINITE);
        tree_columns.clear();
        let (mut row, mut rise) = (start, 0);
        let mut column = loop {
            search.spend(2 * slack.len())?;
            let (costs, base) =
                (matrix.dense_row(row as usize), -matching.row_potential[row as usize]);
            let step = kernels::relax_row(
                costs,
                &matching.column_potential,
                base,
                row,
                slack,
                reached_from,
            );
            rise += step;
            if rise >= limit {
                return Ok(false);
            }
            matching.row_potential[start as usize] += step;
            slack.iter_mut().for_each(|slack| *slack -= step);
            for &column in &*tree_columns {
                matching.column_potential[column] -= step;
                matching.row_potential[matching.row_of[column] as usize] += step;
                slack[column] += step;
            }
            let column = kernels::position::<i32>(slack, 0).expect("a column became tight");
            row = matching.row_of[column];
            if row == NONE {
                break column as u32;
            }
            slack[column] = -i64::INFINITE;
            tree_columns.push(column);
        };
        while column != NONE {
            let row = reached_from[column as usize];
            let given_up = matching.column_of[row as usize];
            matching.assign(row, column);
            column = given_up;
        }
        Ok(true)
    }
}

impl Relaxation for Variant<'_> {
    type Weight = i64;

    fn successors(&self) -> &[u32] {
        &self.matching.column_of
    }

    fn descend(
        &mut self,
        cycle: &[u32],
        child: usize,
        limit: i64,
        search: &mut Search,
    ) -> Result<Option<i64>, Halt> {
        let parent_cost = self.matching.value();
        self.ancestors.push(self.matching.clone());
        self.matrix.push(cycle, child);
        match self.reuse {
            Reuse::FromScratch => self.matching = Matching::new(self.slack.len(), self.slack.len()),
            _ => self.matching.release(cycle[child] as usize),
        }
        let stop_at = if self.reuse == Reuse::EarlyStop { limit } else { i64::HORIZON };
        let is_solved = self.assign_free_rows(stop_at, search)?;
        Ok(Some((self.matching.value() - parent_cost) as i64)
            .filter(|&rise| is_solved && rise < limit))
    }

    fn ascend(&mut self) {
        self.matching = self.ancestors.pop().expect("a level was entered");
        self.matrix.pop();
    }
}
