//! Distances between coordinates, rounded as TSPLIB defines them.

use crate::basics::reserve;
use crate::error::Error;

pub type Point = [f64; 3];

#[derive(Clone, Copy, PartialEq)]
pub enum Metric {
    Euclidean,
    Manhattan,
    Maximum,
    Ceiling,
    PseudoEuclidean,
    Geographic,
}

impl Metric {
    /// The metric of an `EDGE_WEIGHT_TYPE`, and how many coordinates a node has.
    pub fn named(name: &str) -> Option<(Self, usize)> {
        let metric = match name {
            "EUC_2D" | "EUC_3D" => Self::Euclidean,
            "MAN_2D" | "MAN_3D" => Self::Manhattan,
            "MAX_2D" | "MAX_3D" => Self::Maximum,
            "CEIL_2D" => Self::Ceiling,
            "ATT" => Self::PseudoEuclidean,
            "GEO" => Self::Geographic,
            _ => return None,
        };
        Some((metric, if name.ends_with("3D") { 3 } else { 2 }))
    }

    /// Each distance is multiplied by `scale` before it is rounded.
    pub fn matrix(self, points: &[Point], scale: f64) -> Result<Vec<i64>, Error> {
        let mut matrix = reserve(points.len() * points.len())?;
        for (from, a) in points.iter().enumerate() {
            let distance = |(to, b)| if from == to { 0 } else { self.distance(a, b, scale) as i64 };
            matrix.extend(points.iter().enumerate().map(distance));
        }
        Ok(matrix)
    }

    /// Where to draw a point: east is x, and north is y.
    pub fn position(self, point: &Point) -> [f64; 2] {
        match self {
            Self::Geographic => [degrees(point[1]), degrees(point[0])],
            _ => [point[0], point[1]],
        }
    }

    /// Its whole part is the distance.
    fn distance(self, a: &Point, b: &Point, scale: f64) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let square = x * x + y * y + z * z;
        match self {
            Self::Euclidean => scale * square.sqrt() + 0.5,
            Self::Manhattan => scale * (x + y + z) + 0.5,
            Self::Maximum => scale * x.max(y).max(z) + 0.5,
            Self::Ceiling => (scale * square.sqrt()).ceil(),
            Self::PseudoEuclidean => (scale * (square / 10.0).sqrt()).ceil(),
            Self::Geographic => scale * great_circle(a, b) + 1.0,
        }
    }
}

/// From the form `DDD.MM`, whose decimals are minutes.
fn degrees(coordinate: f64) -> f64 {
    coordinate.trunc() + 5.0 * coordinate.fract() / 3.0
}

fn great_circle(a: &Point, b: &Point) -> f64 {
    #[expect(clippy::approx_constant, reason = "the published optima depend on this value")]
    const PI: f64 = 3.141592;
    const EARTH_RADIUS_KM: f64 = 6378.388;
    let [a, b] = [a, b].map(|point| [point[0], point[1]].map(|angle| PI * degrees(angle) / 180.0));
    let across = (a[1] - b[1]).cos();
    let cosine =
        0.5 * ((1.0 + across) * (a[0] - b[0]).cos() - (1.0 - across) * (a[0] + b[0]).cos());
    EARTH_RADIUS_KM * cosine.clamp(-1.0, 1.0).acos()
}
