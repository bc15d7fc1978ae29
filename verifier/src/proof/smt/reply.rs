//! What the solver prints.

use num_bigint::BigInt;

/// A value that a script has asked for.
#[derive(Clone, Copy)]
pub(crate) struct Readout {
    pub(super) position: usize,
    pub(super) signed_bits: Option<u64>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Unsatisfiable,
    /// With the values in the order of asking. A truth is 1 or 0.
    Satisfiable(Vec<BigInt>),
    Unknown,
}

impl Readout {
    pub(crate) fn value(self, values: &[BigInt]) -> Option<BigInt> {
        let value = values.get(self.position)?.clone();
        match self.signed_bits {
            Some(bits) if value.bit(bits - 1) => Some(value - (BigInt::from(1) << bits)),
            Some(_) | None => Some(value),
        }
    }
}

impl Reply {
    /// The verdict must be the first line. An error before it means that the solver has not read all of the script.
    pub(crate) fn parse(text: &str) -> Reply {
        let (verdict, rest) = text.split_once('\n').unwrap_or((text, ""));
        match verdict.trim() {
            "unsat" => Reply::Unsatisfiable,
            "sat" => values(rest).map_or(Reply::Unknown, Reply::Satisfiable),
            _ => Reply::Unknown,
        }
    }
}

/// Reads `((t1 5) (t2 (- 3)) (t3 #xff) (t4 true))`.
fn values(text: &str) -> Option<Vec<BigInt>> {
    let mut words =
        text.split(|c: char| c.is_whitespace() || c == '(' || c == ')').filter(|word| !word.is_empty());
    let mut values = Vec::new();
    while words.next().is_some() {
        let word = words.next()?;
        values.push(match (word, word.split_at_checked(2)) {
            ("true", _) => BigInt::from(1),
            ("false", _) => BigInt::ZERO,
            ("-", _) => -words.next()?.parse::<BigInt>().ok()?,
            (_, Some(("#x", digits))) => BigInt::parse_bytes(digits.as_bytes(), 16)?,
            (_, Some(("#b", digits))) => BigInt::parse_bytes(digits.as_bytes(), 2)?,
            _ => word.parse().ok()?,
        });
    }
    Some(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_clean_unsat_is_one() {
        assert_eq!(Reply::parse("unsat\n(error \"model is not available\")\n"), Reply::Unsatisfiable);
        for text in
            ["(error \"unknown constant\")\nunsat\n", "timeout\n", "unknown\n", "", "sat\n(error \"no\")"]
        {
            assert_eq!(Reply::parse(text), Reply::Unknown, "{text}");
        }
    }

    #[test]
    fn values_of_each_sort_are_read() {
        let values = [5, -3, 255, 2, 1].map(BigInt::from).to_vec();
        assert_eq!(
            Reply::parse("sat\n((t1 5)\n (t2 (- 3)) (t3 #xff) (t4 #b10) (t5 true))"),
            Reply::Satisfiable(values)
        );
    }
}
