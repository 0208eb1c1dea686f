//! The TSPLIB reader.

use atsp::Error;
use atsp::tsplib::{Weights, parse};

fn integers(text: &str) -> Vec<i64> {
    match parse(text).unwrap().weights {
        Weights::Integer(weights) => weights,
        Weights::Real(weights) => panic!("{weights:?} should be integers"),
    }
}

fn explicit(size: usize, layout: &str, numbers: &str) -> String {
    format!(
        "DIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}"
    )
}

#[test]
fn all_nine_layouts_give_one_matrix() {
    for (layout, numbers) in [
        ("FULL_MATRIX", "9 1 2 0 1 9 4 5 2 4 9 6 0 5 6 9"),
        ("UPPER_ROW", "1 2 0 4 5 6"),
        ("LOWER_COL", "1 2 0 4 5 6"),
        ("LOWER_ROW", "1 2 4 0 5 6"),
        ("UPPER_COL", "1 2 4 0 5 6"),
        ("UPPER_DIAG_ROW", "9 1 2 0 9 4 5 9 6 9"),
        ("LOWER_DIAG_COL", "9 1 2 0 9 4 5 9 6 9"),
        ("LOWER_DIAG_ROW", "9 1 9 2 4 9 0 5 6 9"),
        ("UPPER_DIAG_COL", "9 1 9 2 4 9 0 5 6 9"),
    ] {
        let expected = [0, 1, 2, 0, 1, 0, 4, 5, 2, 4, 0, 6, 0, 5, 6, 0];
        assert_eq!(integers(&explicit(4, layout, numbers)), expected, "{layout}");
    }
}

#[test]
fn spacing_line_ends_and_filler_do_not_matter() {
    let text = "\u{feff}NAME:x\rCOMMENT : a: b\r\ntype : ATSP\nDIMENSION:2\n\nEDGE_WEIGHT_SECTION 1e99\n\n-3\t4\n-\nEOF\nrest";
    assert_eq!(integers(text), [0, -3, 4, 0]);
}

#[test]
fn fractions_are_kept() {
    let weights = parse(&explicit(2, "FULL_MATRIX", "0 1.5 2 0")).unwrap().weights;
    assert_eq!(weights, Weights::Real(vec![0.0, 1.5, 2.0, 0.0]));
}

#[test]
fn each_metric_rounds_by_its_own_rule() {
    for (metric, first, second, distance) in [
        ("EUC_2D", "0 0", "2.5 0", 3),
        ("EUC_2D", "0 0", "1 1", 1),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("MAN_2D", "0 0", "1.3 -1.3", 3),
        ("MAX_2D", "0 0", "1.3 -2.4", 2),
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("ATT", "0 0", "10 0", 4),
        ("GEO", "0.00 0.00", "0.00 1.30", 167),
        ("GEO", "-0.50 0.00", "0.10 0.00", 112),
    ] {
        let text = format!(
            "DIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n2 {second}\n1 {first}"
        );
        assert_eq!(integers(&text), [0, distance, distance, 0], "{metric}");
    }
}

#[test]
fn a_routing_file_is_one_tour_with_a_note() {
    let text = "TYPE: CVRP\nDIMENSION: 2\nCAPACITY: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n\
                1 0 0\n2 3 4\nDEMAND_SECTION\n1 0\n2 9\nDEPOT_SECTION\n1\n-1\nEOF";
    let instance = parse(text).unwrap();
    assert_eq!(instance.coords, Some(vec![[0.0, 0.0], [3.0, 4.0]]));
    assert!(instance.notes[0].contains("one tour"));
}

#[test]
fn bad_files_name_the_cause() {
    let points = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
    for (text, cause) in [
        ("TYPE: SOP".to_string(), "SOP"),
        (explicit(2, "UPPER_ROW", "1\nFIXED_EDGES_SECTION\n1 2\n-1"), "FIXED_EDGES_SECTION"),
        (explicit(2, "FULL_MATRIX", "0 1000 2000\nEOF"), "end early"),
        (explicit(2, "FULL_MATRIX", "0 1 2 0 7"), "too many"),
        (explicit(2, "FULL_MATRIX", "0 1\n2,5 0"), "line 6: \"2,5\" is not a number"),
        (explicit(20_000, "FULL_MATRIX", "1 2 3"), "too short"),
        (explicit(2, "SPIRAL", ""), "SPIRAL"),
        (format!("{points}1 0 0\n1 1 1"), "new node number"),
        (format!("{points}1 0 0\n2 nan 1"), "coordinate"),
        (format!("{points}1 0 0\n2 1 1\n3 2 2"), "DIMENSION"),
        (String::new(), "DIMENSION"),
    ] {
        let message = parse(&text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(parse("DIMENSION: 1000000000"), Err(Error::TooLarge(1_000_000_000)));
}

#[test]
fn a_damaged_file_is_read_whole_or_refused() {
    let points =
        "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF";
    let samples = [explicit(3, "LOWER_DIAG_ROW", "0 1 0 2 3 0"), points.to_string()];
    let pieces = ["", " ", "\n", ":", "9", "-", ".", "e", "é", "\0", "EOF", "inf", "_SECTION"];
    let mut random = fastrand::Rng::with_seed(6);
    for round in 0..20_000 {
        let mut text: Vec<String> = samples[round % 2].chars().map(String::from).collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len());
            text[at] = pieces[random.usize(..pieces.len())].into();
        }
        if let Ok(instance) = parse(&text.concat()) {
            let length = match instance.weights {
                Weights::Integer(weights) => weights.len(),
                Weights::Real(weights) => weights.len(),
            };
            assert_eq!(length, instance.size * instance.size);
        }
    }
}

#[test]
fn scale_multiplies_distances_before_they_are_rounded() {
    let points = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0.3 0.4";
    assert_eq!(integers(&format!("SCALE: 100\n{points}")), [0, 50, 50, 0]);
    for scale in ["0", "-1", "many", "1e300"] {
        let error = parse(&format!("SCALE: {scale}\n{points}")).unwrap_err();
        assert!(error.to_string().contains("SCALE"), "{error}");
    }
}

#[test]
fn keywords_that_are_not_applied_are_named() {
    let notes = |keywords: &str| {
        parse(&format!("{keywords}\n{}", explicit(2, "FULL_MATRIX", "0 1 2 0"))).unwrap().notes
    };
    assert!(notes("NAME: a\nCOMMENT: b\nTYPE:\nSALESMEN: 1").is_empty());
    assert_eq!(
        notes("SALESMEN: 2\nSCALE: 10"),
        ["these keywords are not applied: SALESMEN, SCALE"]
    );
}
