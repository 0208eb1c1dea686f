//! The keywords and sections of a file.

use super::layout::Layout;
use super::lists::{read_edges, read_sets};
use super::metric::{Metric, Point};
use super::scanner::{Scanner, quoted};
use super::scores::Orienteering;
use super::{Instance, Weights};
use crate::error::{Error, MAX_NODES};

/// Distances between coordinates up to here are exact in a float.
const LARGEST_COORDINATE: f64 = 1e15;
/// No real file has more keywords.
const MOST_UNUSED: usize = 100;

/// Reads the text of a TSPLIB file.
///
/// A file whose constraints a tour would ignore, such as `TYPE: SOP` or `FIXED_EDGES_SECTION`, is
/// refused. A vehicle routing file is read as one tour. [`Instance::notes`] says so, and names
/// each keyword that is not applied. `SCALE` multiplies the distances between coordinates.
pub fn parse(text: &str) -> Result<Instance, Error> {
    parse_with_rules(text, false).map(|(instance, _)| instance)
}

/// What a file asks for beyond its costs.
#[derive(Default)]
pub struct RuleSections {
    /// The keywords and sections that are not applied.
    pub unused: Vec<String>,
    /// It is a SOP file, in which a weight of -1 is a precedence.
    pub is_ordered: bool,
    pub groups: Vec<Vec<usize>>,
    pub fixed_edges: Vec<(usize, usize)>,
    pub orienteering: Option<Orienteering>,
}

/// As [`parse`], but fixed edges, SOP, GTSPLIB and OPLib are read too if the caller `takes_rules`.
pub fn parse_with_rules(text: &str, takes_rules: bool) -> Result<(Instance, RuleSections), Error> {
    let mut reader = Reader {
        scanner: Scanner::new(text),
        size: None,
        metric: None,
        layout: None,
        weights: None,
        points: None,
        display: None,
        scale: 1.0,
        is_routing: false,
        takes_rules,
        has_sets: false,
        set_count: None,
        rules: RuleSections::default(),
    };
    while let Some(keyword) = reader.scanner.keyword().map(str::to_ascii_uppercase) {
        if keyword == "EOF" {
            break;
        } else if keyword.ends_with("_SECTION") {
            reader.read_section(&keyword)?;
        } else {
            reader.read_header(&keyword)?;
        }
    }
    reader.finish()
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    size: Option<usize>,
    metric: Option<(Metric, usize)>,
    layout: Option<Layout>,
    weights: Option<Weights>,
    points: Option<Vec<Point>>,
    display: Option<Vec<Point>>,
    scale: f64,
    is_routing: bool,
    takes_rules: bool,
    has_sets: bool,
    set_count: Option<String>,
    rules: RuleSections,
}

impl Reader<'_> {
    fn read_header(&mut self, keyword: &str) -> Result<(), Error> {
        let line = self.scanner.rest_of_line();
        let value = line.split_whitespace().next().unwrap_or("").to_ascii_uppercase();
        let unsupported =
            |reason| self.scanner.error(format!("{keyword}: {} {reason}", quoted(line)));
        match (keyword, value.as_str()) {
            ("TYPE", "TSP" | "ATSP" | "")
            | ("EDGE_WEIGHT_TYPE", "EXPLICIT")
            | ("EDGE_WEIGHT_FORMAT", "FUNCTION")
            | ("NAME" | "COMMENT" | "NODE_COORD_TYPE" | "DISPLAY_DATA_TYPE", _)
            | ("SALESMEN" | "VEHICLES", "1") => {}
            ("SCALE", number) => {
                let scale = number.parse().ok().filter(|scale: &f64| *scale > 0.0);
                self.scale = scale.ok_or_else(|| unsupported("is not a number above 0"))?;
            }
            ("TYPE", kind) if kind.contains("VRP") => self.is_routing = true,
            ("TYPE", "SOP") if self.takes_rules => self.rules.is_ordered = true,
            ("TYPE", "OP") | ("COST_LIMIT", _)
                if self.takes_rules && (value == "OP" || self.rules.orienteering.is_some()) =>
            {
                let file = self.rules.orienteering.get_or_insert_default();
                if keyword == "COST_LIMIT" {
                    file.read_limit(&self.scanner, &value)?;
                }
            }
            ("TYPE", "GTSP" | "AGTSP") if self.takes_rules => self.has_sets = true,
            // Some files with groups keep the TYPE of the file that they were made from.
            ("GTSP_SETS", _) if self.takes_rules && !self.is_routing => {
                (self.has_sets, self.set_count) = (true, Some(value));
            }
            ("TYPE", "TOUR") => return Err(unsupported("holds a tour, not costs")),
            ("TYPE", _) => {
                return Err(unsupported(
                    "has constraints that a tour would ignore; only TSP and ATSP are solved",
                ));
            }
            ("DIMENSION", _) if self.size.is_some() => {
                return Err(unsupported("is the second DIMENSION in the file"));
            }
            ("DIMENSION", digits) => match digits.parse::<u128>().map(usize::try_from) {
                Ok(Ok(size)) if size <= MAX_NODES => self.size = Some(size),
                Ok(size) => return Err(Error::TooLarge(size.unwrap_or(usize::MAX))),
                Err(_) => return Err(unsupported("is not a number of nodes")),
            },
            ("EDGE_WEIGHT_TYPE", name) => {
                self.metric = Some(
                    Metric::named(name).ok_or_else(|| unsupported("is not a supported metric"))?,
                );
            }
            ("EDGE_WEIGHT_FORMAT", name) => {
                self.layout =
                    Some(Layout::named(name).ok_or_else(|| unsupported("is not a matrix layout"))?);
            }
            _ if keyword.parse::<f64>().is_ok() => {
                return Err(self
                    .scanner
                    .error("numbers stand outside any section; is this a TSPLIB file?"));
            }
            _ => self.pass_over(keyword),
        }
        Ok(())
    }

    fn pass_over(&mut self, keyword: &str) {
        if self.rules.unused.len() < MOST_UNUSED
            && !self.rules.unused.iter().any(|name| name == keyword)
        {
            self.rules.unused.push(keyword.into());
        }
    }

    fn read_section(&mut self, name: &str) -> Result<(), Error> {
        let size = self.size.ok_or_else(|| {
            self.scanner.error(format!("DIMENSION must come before {}", quoted(name)))
        })?;
        match (name, &mut self.rules.orienteering) {
            ("NODE_SCORE_SECTION", Some(file)) if file.scores.is_empty() => {
                return file.read_scores(&mut self.scanner, size);
            }
            ("DEPOT_SECTION", Some(file)) if file.depot.is_none() => {
                return file.read_depot(&mut self.scanner, size);
            }
            _ => {}
        }
        match name {
            "EDGE_WEIGHT_SECTION" if self.weights.is_none() => {
                let layout = self.layout.unwrap_or(Layout::Full);
                if self.rules.is_ordered {
                    self.skip_repeated_size(layout, size)?;
                }
                self.weights = Some(layout.read(&mut self.scanner, size)?);
            }
            "NODE_COORD_SECTION" if self.points.is_none() => {
                self.points = Some(self.read_points(size)?)
            }
            "DISPLAY_DATA_SECTION" if self.display.is_none() => {
                self.display = Some(self.read_points(size)?)
            }
            "EDGE_WEIGHT_SECTION" | "NODE_COORD_SECTION" | "DISPLAY_DATA_SECTION" => {
                return Err(self.scanner.error(format!("{name} is in the file twice")));
            }
            "GTSP_SET_SECTION" if self.has_sets && self.rules.groups.is_empty() => {
                self.rules.groups = read_sets(&mut self.scanner, size)?;
            }
            "FIXED_EDGES_SECTION" if self.takes_rules && !self.is_routing => {
                self.rules.fixed_edges.extend(read_edges(&mut self.scanner, size)?);
            }
            _ if self.is_routing && !name.contains("EDGE") => {
                self.pass_over(name);
                while self.scanner.is_at_number() {
                    self.scanner.word();
                }
            }
            _ => {
                let message =
                    format!("{} holds constraints or data that a tour would ignore", quoted(name));
                return Err(self.scanner.error(message));
            }
        }
        Ok(())
    }

    /// TSPLIB's SOP files repeat the size before the matrix, and others do not.
    fn skip_repeated_size(&mut self, layout: Layout, size: usize) -> Result<(), Error> {
        if layout != Layout::Full {
            return Err(self.scanner.error("the weights of a SOP file must be a FULL_MATRIX"));
        }
        if size == 0 {
            return Err(self.scanner.error("a SOP file needs two ends, but its DIMENSION is 0"));
        }
        let mut ahead = self.scanner.clone();
        if ahead.word() != size.to_string() {
            return Ok(());
        }
        // Alone on its line it is no cost, even if that leaves the matrix one short.
        let (mut rest, is_alone) = (ahead.clone(), ahead.clone().rest_of_line().is_empty());
        let words = std::iter::repeat_with(|| rest.word());
        if is_alone || words.take_while(|word| word.parse::<f64>().is_ok()).count() == size * size {
            self.scanner = ahead;
        }
        Ok(())
    }

    /// Nodes may come in any order, numbered from 1 or from 0.
    fn read_points(&mut self, size: usize) -> Result<Vec<Point>, Error> {
        let axes = match self.metric {
            Some((_, axes)) if self.points.is_none() => axes,
            _ => {
                let mut ahead = self.scanner.clone();
                ahead.word();
                if ahead.rest_of_line().split_whitespace().count() == 3 { 3 } else { 2 }
            }
        };
        let mut points = vec![None; size + 1];
        for _ in 0..size {
            let word = self.scanner.word();
            let slot = word
                .parse()
                .ok()
                .and_then(|node: usize| points.get_mut(node))
                .filter(|slot| slot.is_none());
            let slot = slot.ok_or_else(|| {
                self.scanner.error(format!(
                    "expected a new node number from 1 to {size}, found {}",
                    quoted(word)
                ))
            })?;
            for coordinate in &mut slot.insert([0.0; 3])[..axes] {
                let word = self.scanner.word();
                let value =
                    word.parse().ok().filter(|value: &f64| value.abs() <= LARGEST_COORDINATE);
                *coordinate = value.ok_or_else(|| {
                    self.scanner.error(format!(
                        "expected a coordinate of at most 1e15, found {}",
                        quoted(word)
                    ))
                })?;
            }
        }
        if self.scanner.is_at_number() || points[0].is_some() && points[size].is_some() {
            return Err(self
                .scanner
                .error(format!("the coordinates do not match DIMENSION: {size}")));
        }
        Ok(points.into_iter().flatten().collect())
    }

    fn finish(mut self) -> Result<(Instance, RuleSections), Error> {
        let lacks = |what| Error::Invalid(format!("the file has no {what}"));
        let size = self.size.ok_or_else(|| lacks("DIMENSION; is it a TSPLIB file?"))?;
        let sets = self.rules.groups.len();
        if self.has_sets && sets == 0 {
            return Err(lacks("GTSP_SET_SECTION; is it cut short?"));
        }
        if let Some(count) = self.set_count.take().filter(|count| count.parse() != Ok(sets)) {
            let message = format!("GTSP_SETS is {}, but the file has {sets} sets", quoted(&count));
            return Err(Error::Invalid(message));
        }
        if let Some(part) = self.rules.orienteering.as_ref().and_then(|file| file.lack(size)) {
            return Err(lacks(part));
        }
        if self.rules.is_ordered && self.weights.is_none() {
            return Err(lacks("EDGE_WEIGHT_SECTION, which a SOP file needs"));
        }
        let metric = self.metric.map(|(metric, _)| metric);
        if self.weights.is_some() && self.scale != 1.0 {
            self.pass_over("SCALE");
        }
        let mut coordinates = self.points.iter().flatten().flatten();
        if self.weights.is_none()
            && coordinates.any(|value| value.abs().max(1.0) * self.scale > LARGEST_COORDINATE)
        {
            return Err(Error::Invalid("SCALE takes the coordinates past 1e15".into()));
        }
        let weights = match (self.weights, &self.points, metric) {
            (Some(weights), ..) => weights,
            (None, Some(points), Some(metric)) => {
                Weights::Integer(metric.matrix(points, self.scale)?)
            }
            (None, Some(_), None) => {
                return Err(lacks(
                    "EDGE_WEIGHT_SECTION, and no EDGE_WEIGHT_TYPE for its coordinates",
                ));
            }
            (None, None, _) => return Err(lacks("EDGE_WEIGHT_SECTION or NODE_COORD_SECTION")),
        };
        let place = |points: Vec<Point>, metric: Metric| {
            points.iter().map(|point| metric.position(point)).collect()
        };
        let coords = (self.display.map(|points| place(points, Metric::Euclidean)))
            .or(self.points.map(|points| place(points, metric.unwrap_or(Metric::Euclidean))));
        let mut notes = Vec::new();
        if self.is_routing {
            notes.push("a vehicle routing file, solved as one tour: its capacities, demands and time windows are ignored".into());
        }
        if !self.rules.unused.is_empty() {
            notes.push(format!("these keywords are not applied: {}", self.rules.unused.join(", ")));
        }
        Ok((Instance { size, weights, coords, notes }, self.rules))
    }
}
