//! What all engines share: the search itself, and a tree among workers.

/// The bookkeeping of a search.
pub struct SearchParams;

impl SearchParams {
    /// Work between looks at the clock. Less is more punctual, and slower.
    pub const WORK_PER_POLL: u64 = 100_000;
    /// Memory for the open nodes. More lets the bound rise for longer on a search that will not
    /// end.
    pub const OPEN_NODE_BYTES: usize = 128 << 20;
    /// A point of the history is kept once the next is this much later. It bounds the memory.
    pub const HISTORY_SPACING: f64 = 1.01;
}

params! {
    /// Sharing a tree among threads or remote workers.
    pub struct SharingParams {
        /// Work that a search does before any is shared, so that short solves start no thread.
        solo_work: u64 = 15_000_000,
        /// The most tasks that are out for each worker. More hide uneven tasks, and act on older
        /// news.
        tasks_per_worker: usize = 3,
        /// Open nodes that allow one more task than there are workers. In a narrow tree, a node
        /// that waits its turn would often have been pruned by then.
        nodes_per_spare_task: usize = 3,
        /// A task's work on a thread. More hands over less often, and acts on older news.
        thread_budget: u64 = 25_000_000,
        /// A task's work on a remote worker, which is slower to reach.
        remote_budget: u64 = 300_000_000,
        /// What each entry adds to that, as the worker also has to read the matrix.
        remote_budget_per_entry: u64 = 20,
        /// While there are too few nodes for all the workers, tasks come back this many times
        /// sooner.
        haste: u64 = 4,
    }
}
