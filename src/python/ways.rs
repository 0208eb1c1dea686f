//! The cheapest ways between stops. The package passes only nodes that exist.

use std::sync::OnceLock;

use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::errors::to_python;
use super::record::record;
use super::signals::{Signals, interruptible_by};
use crate::basics::spare::Spare;
use crate::basics::threads::Threads;
use crate::error::Fault;
use crate::model::Element;
use crate::ways::{Graph, KnownWays};

/// An `atsp._inputs.arcs.Arcs`, whose arrays are contiguous and 64 bits wide.
#[derive(FromPyObject)]
struct Arcs<'py> {
    size: usize,
    rows: PyReadonlyArray1<'py, i64>,
    columns: PyReadonlyArray1<'py, i64>,
    values: Values<'py>,
}

#[derive(FromPyObject)]
enum Values<'py> {
    Float(PyReadonlyArray1<'py, f64>),
    Signed(PyReadonlyArray1<'py, i64>),
    Unsigned(PyReadonlyArray1<'py, u64>),
}

impl Arcs<'_> {
    fn graph<T: Element>(
        &self,
        py: Python,
        values: &[T],
        must_stop: Py<PyAny>,
    ) -> PyResult<Graph<T::Wide>> {
        let ends = self.rows.as_slice()?.iter().zip(self.columns.as_slice()?);
        let arcs = ends.zip(values).map(|((&a, &b), cost)| (a as usize, b as usize, cost.widen()));
        let nodes = self.size;
        interruptible_by(py, Some(must_stop), |interrupt| {
            Graph::new(nodes, arcs, T::SHIFT, interrupt)
        })
    }
}

/// A `range`.
#[derive(FromPyObject)]
struct Places {
    start: usize,
    stop: usize,
}

enum AnyGraph {
    Whole(Graph<i64>),
    Float(Graph<f64>),
}

/// Evaluates `$body` with `$graph` bound to the graph in its own type of cost.
macro_rules! with_graph {
    ($any:expr, $graph:ident => $body:expr) => {
        match &$any {
            AnyGraph::Whole($graph) => $body,
            AnyGraph::Float($graph) => $body,
        }
    };
}

/// Runs a search with the GIL released. `None` if `must_stop` ended it, or a leg has no way.
fn search<T: Send>(
    py: Python,
    must_stop: Option<Py<PyAny>>,
    run: impl FnOnce(&mut dyn FnMut() -> bool) -> Result<T, Fault> + Send,
) -> PyResult<Option<T>> {
    let (_spare, mut signals) = (Spare::for_nodes(0).map_err(to_python)?, Signals::new(must_stop));
    let outcome = py.detach(|| run(&mut || signals.must_stop()));
    signals.finish()?;
    match outcome {
        Err(Fault::Stopped(_) | Fault::Infeasible(_)) => Ok(None),
        outcome => outcome.map(Some).map_err(to_python),
    }
}

#[pyclass(module = "atsp._native", frozen)]
pub struct Network {
    graph: AnyGraph,
    /// Those of the first route, so that a search that is stopped need not find them again.
    known: OnceLock<KnownWays>,
}

#[pymethods]
impl Network {
    #[new]
    fn new(py: Python, arcs: Arcs, must_stop: Py<PyAny>) -> PyResult<Self> {
        let graph = match &arcs.values {
            Values::Float(values) => {
                AnyGraph::Float(arcs.graph(py, values.as_slice()?, must_stop)?)
            }
            Values::Signed(values) => {
                AnyGraph::Whole(arcs.graph(py, values.as_slice()?, must_stop)?)
            }
            Values::Unsigned(values) => {
                AnyGraph::Whole(arcs.graph(py, values.as_slice()?, must_stop)?)
            }
        };
        Ok(Self { graph, known: OnceLock::new() })
    }

    #[getter]
    fn arc_count(&self) -> usize {
        with_graph!(self.graph, graph => graph.arc_count())
    }

    /// Returns a `WayCosts`.
    fn costs_between<'py>(
        &self,
        py: Python<'py>,
        stops: Vec<u32>,
        threads: Option<usize>,
        must_stop: Py<PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (shape, threads) = ([stops.len(); 2], Threads(threads));
        with_graph!(self.graph, graph => {
            let found = search(py, Some(must_stop), |ask| graph.costs_between(&stops, threads, ask))?;
            let Some(costs) = found else { return Ok(None) };
            let matrix = costs.entries.into_pyarray(py).reshape(shape)?;
            let missing = costs.missing.map(|flags| flags.into_pyarray(py).reshape(shape)).transpose()?;
            record! { py, "atsp._streets.network", WayCosts { matrix, missing } }.map(Some)
        })
    }

    /// Returns a `FirstRoute`, with the visits at the `free` places in order, the nearest first.
    fn route<'py>(
        &self,
        py: Python<'py>,
        mut visits: Vec<u32>,
        free: Places,
        must_stop: Py<PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (free, mut known) = (free.start..free.stop, KnownWays::new());
        with_graph!(self.graph, graph => {
            let found = search(py, Some(must_stop), |ask| {
                graph.route(&mut visits, free, &mut known, ask)
            })?;
            self.known.get_or_init(|| known);
            let Some(legs) = found.map(|legs| legs.into_pyarray(py)) else { return Ok(None) };
            record! { py, "atsp._streets.network", FirstRoute { visits, legs } }.map(Some)
        })
    }

    /// Every node that is passed on the cheapest ways from each of the visits to the next.
    fn walk(&self, py: Python, visits: Vec<u32>) -> PyResult<Vec<u32>> {
        let known = self.known.get_or_init(KnownWays::new);
        let nodes = with_graph!(self.graph, graph => {
            search(py, None, |ask| graph.walk(&visits, known, ask))?
        });
        nodes.ok_or_else(|| to_python(Fault::Internal("a leg of the tour has no way".into())))
    }

    /// The caller's own cost of each arc of a walk.
    fn costs_along(&self, py: Python, walk: Vec<u32>) -> PyResult<Py<PyAny>> {
        with_graph!(self.graph, graph => {
            Vec::from_iter(walk.windows(2).map(|arc| graph.arc_cost(arc[0], arc[1]))).into_py_any(py)
        })
    }
}
