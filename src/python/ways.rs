//! The cheapest ways between stops. The package has checked the graph.

use std::ops::Range;
use std::sync::atomic::Ordering;

use numpy::{Element, IntoPyArray, PyArrayMethods, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::errors::to_python;
use super::signals::Signals;
use crate::basics::filled;
use crate::basics::spare::Spare;
use crate::basics::threads::{Threads, for_each_in_parallel};
use crate::ways::{Explorer, Graph, Length, Stopped};

/// A step of a search takes as long as a pass over so many entries of a matrix.
const ENTRIES_PER_ARC: usize = 20;

type Indices<'py> = PyReadonlyArray1<'py, i64>;

#[derive(FromPyObject)]
pub enum Lengths<'py> {
    Whole(PyReadonlyArray1<'py, i64>),
    Float(PyReadonlyArray1<'py, f64>),
}

/// Where each node's arcs start, their heads, and their lengths.
type Arcs<'py> = (Indices<'py>, Indices<'py>, Lengths<'py>);

/// Evaluates `$body` with `$graph` bound to the graph in its own type of length.
macro_rules! with_graph {
    ($arcs:ident, $graph:ident => $body:expr) => {{
        let _spare = Spare::for_nodes(0).map_err(to_python)?;
        let (starts, heads) = ($arcs.0.as_slice()?, $arcs.1.as_slice()?);
        match &$arcs.2 {
            Lengths::Whole(lengths) => {
                let $graph = Graph { starts, heads, lengths: lengths.as_slice()? };
                $body
            }
            Lengths::Float(lengths) => {
                let $graph = Graph { starts, heads, lengths: lengths.as_slice()? };
                $body
            }
        }
    }};
}

/// The matrix between the stops, with -1 where there is no way. `None` if it was stopped.
#[pyfunction]
pub fn way_costs<'py>(
    py: Python<'py>,
    arcs: Arcs<'py>,
    stops: Vec<u32>,
    threads: Option<usize>,
    must_stop: Py<PyAny>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let signals = Signals::new(Some(must_stop));
    with_graph!(arcs, graph => matrix(py, graph, &stops, Threads(threads), signals))
}

fn matrix<'py, L: Length + Element>(
    py: Python<'py>,
    graph: Graph<L>,
    stops: &[u32],
    threads: Threads,
    mut signals: Signals,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let size = stops.len();
    let mut costs = filled(size * size, L::NO_WAY).map_err(to_python)?;
    let threads = threads.for_pass(size * graph.heads.len() * ENTRIES_PER_ARC);
    let mut explorers = vec![Explorer::new(graph).map_err(to_python)?];
    explorers.extend((1..threads).map_while(|_| Explorer::new(graph).ok()));
    let mut rows = stops.iter().zip(costs.chunks_mut(size.max(1)));
    let outcome = py.detach(|| match &mut explorers[..] {
        [explorer] => rows.try_for_each(|(&source, row)| {
            explorer.fill_row(source, stops, row, &mut || signals.must_stop())
        }),
        explorers => for_each_in_parallel(
            explorers,
            rows,
            |explorer, (&source, row), flag| {
                explorer.fill_row(source, stops, row, &mut || flag.load(Ordering::Relaxed))
            },
            &mut || if signals.must_stop() { Err(Stopped) } else { Ok(()) },
        ),
    });
    signals.finish()?;
    match outcome {
        Ok(()) => Ok(Some(costs.into_pyarray(py).reshape([size, size])?.into_any())),
        Err(Stopped) => Ok(None),
    }
}

/// The visits and the lengths of the legs between them, with those at the `free` places put in
/// order, each time the nearest first. `None` if it was stopped, or a leg has no way.
#[pyfunction]
pub fn first_route<'py>(
    py: Python<'py>,
    arcs: Arcs<'py>,
    mut visits: Vec<u32>,
    free: (usize, usize),
    must_stop: Py<PyAny>,
) -> PyResult<Py<PyAny>> {
    let (mut signals, free): (_, Range<usize>) = (Signals::new(Some(must_stop)), free.0..free.1);
    with_graph!(arcs, graph => {
        let mut explorer = Explorer::new(graph).map_err(to_python)?;
        let legs = py.detach(|| explorer.route(&mut visits, free, &mut || signals.must_stop()));
        signals.finish()?;
        legs.map(|legs| (visits, legs)).into_py_any(py)
    })
}

/// Every node that is passed on the cheapest ways from each of the visits to the next.
#[pyfunction]
pub fn walk<'py>(py: Python<'py>, arcs: Arcs<'py>, visits: Vec<u32>) -> PyResult<Vec<u32>> {
    let mut signals = Signals::new(None);
    with_graph!(arcs, graph => {
        let mut explorer = Explorer::new(graph).map_err(to_python)?;
        let nodes = py.detach(|| explorer.walk(&visits, &mut || signals.must_stop()));
        signals.finish()?;
        nodes.ok_or(PyValueError::new_err("a leg has no way"))
    })
}
