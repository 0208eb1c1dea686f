//! The sections that list nodes: the sets of a GTSPLIB file, and fixed edges.

use super::scanner::{Scanner, quoted};
use crate::error::Error;

const END_OF_SET: i64 = -1;

/// A set is its own number, its nodes and -1, on any number of lines.
pub fn read_sets(scanner: &mut Scanner, size: usize) -> Result<Vec<Vec<usize>>, Error> {
    let (mut sets, mut set_of) = (Vec::new(), vec![None; size]);
    while let Some(name) = next_number(scanner)? {
        if name == END_OF_SET {
            continue;
        }
        let mut set = Vec::new();
        loop {
            let number = next_number(scanner)?.ok_or_else(|| {
                scanner.error(format!("set {name} does not end with -1; is it cut short?"))
            })?;
            if number == END_OF_SET {
                break;
            }
            let node = usize::try_from(number - 1).ok().filter(|&node| node < size);
            let node = node.ok_or_else(|| {
                scanner.error(format!("set {name} has {number}, not a node from 1 to {size}"))
            })?;
            if let Some(other) = set_of[node].replace(name) {
                let message = format!("node {number} is in set {other}, and again in set {name}");
                return Err(scanner.error(message));
            }
            set.push(node);
        }
        if set.is_empty() {
            return Err(scanner.error(format!("set {name} has no nodes")));
        }
        sets.push(set);
    }
    if sets.is_empty() {
        return Err(scanner.error("the GTSP_SET_SECTION is empty"));
    }
    Ok(sets)
}

/// Pairs of nodes, and then -1.
pub fn read_edges(scanner: &mut Scanner, size: usize) -> Result<Vec<(usize, usize)>, Error> {
    let mut ends = Vec::new();
    loop {
        let number = next_number(scanner)?
            .ok_or_else(|| scanner.error("the fixed edges do not end with -1; is it cut short?"))?;
        if number == END_OF_SET {
            break;
        }
        let node = usize::try_from(number - 1).ok().filter(|&node| node < size);
        ends.push(node.ok_or_else(|| {
            scanner.error(format!("a fixed edge has {number}, not a node from 1 to {size}"))
        })?);
    }
    match ends.as_chunks() {
        (edges, []) if edges.iter().all(|[a, b]| a != b) => {
            Ok(edges.iter().map(|&[a, b]| (a, b)).collect())
        }
        _ => Err(scanner.error("each fixed edge must have two different nodes")),
    }
}

/// None at the next keyword, which stays unread.
fn next_number(scanner: &mut Scanner) -> Result<Option<i64>, Error> {
    let mut ahead = scanner.clone();
    let word = ahead.word().to_ascii_uppercase();
    let has_colon = word.contains(':') || ahead.clone().rest_of_line().starts_with(':');
    if word.is_empty() || word == "EOF" || word.ends_with("_SECTION") || has_colon {
        return Ok(None);
    }
    let word = scanner.word();
    let number = word.parse().ok().filter(|&number| number >= END_OF_SET);
    let fault = || scanner.error(format!("{} is not the number of a set or node", quoted(word)));
    number.map(Some).ok_or_else(fault)
}
