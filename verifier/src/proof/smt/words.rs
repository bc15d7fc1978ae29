//! Terms as bit vectors. The low bits of a sum, a product or a bitwise result depend only on the low bits of its
//! operands, so a term is asked for as many of them as its user needs.

use super::{Encoding, Script, chain};
use crate::proof::term::{Interval, Node, Operation, Term};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// A term with more bits stays an integer.
const WIDEST: u64 = 300;

pub(super) fn sort(bits: u64) -> String {
    format!("(_ BitVec {bits})")
}

fn literal(value: &BigInt, bits: u64) -> String {
    format!("(_ bv{} {bits})", value.mod_floor(&(BigInt::one() << bits)))
}

/// The fewest bits that tell the values apart. A natural number needs no sign.
fn own_bits(values: &Interval) -> u64 {
    let signed = values.signed_bits().unwrap_or(WIDEST);
    if values.is_natural() { (signed - 1).max(1) } else { signed }
}

/// A word that has the `own_bits` of its values, at another length.
fn resized(text: String, values: &Interval, bits: u64) -> String {
    let own = own_bits(values);
    let extension = if values.is_natural() { "zero_extend" } else { "sign_extend" };
    match bits.cmp(&own) {
        std::cmp::Ordering::Less => format!("((_ extract {} 0) {text})", bits - 1),
        std::cmp::Ordering::Equal => text,
        std::cmp::Ordering::Greater => format!("((_ {extension} {}) {text})", bits - own),
    }
}

impl Script<'_> {
    fn is_narrow(&self, term: Term) -> bool {
        self.terms.interval(term).signed_bits().is_some_and(|bits| bits <= WIDEST)
    }

    /// Whether the term is better reasoned about as bits. It is then bounded.
    pub(super) fn is_word(&mut self, term: Term) -> bool {
        if self.encoding != Encoding::Bits || !self.is_narrow(term) {
            return false;
        }
        if let Some(&known) = self.is_word.get(&term) {
            return known;
        }
        let is_word = match &*self.terms.shared(term) {
            Node::Apply(symbol, _) => self.terms.info(*symbol).is_word,
            Node::Wrap(..) | Node::Xor(_) | Node::Operation(Operation::BitAnd | Operation::BitOr, ..) => true,
            Node::Operation(Operation::Quotient | Operation::Remainder, left, right) => {
                self.is_narrow(*left)
                    && self.is_narrow(*right)
                    && (self.is_word(*left) || self.is_word(*right))
            }
            node @ (Node::Sum(_) | Node::Product(_)) => {
                node.children().into_iter().any(|part| self.is_word(part))
            }
            Node::Choose(..) => true,
            Node::Operation(Operation::Power, ..)
            | Node::Number(_)
            | Node::Hole(_)
            | Node::Truth(_)
            | Node::IsZero(_)
            | Node::AtMostZero(_)
            | Node::Not(_)
            | Node::All(_)
            | Node::Forall(_) => false,
        };
        self.is_word.insert(term, is_word);
        is_word
    }

    /// Enough for each of these bounded terms, with its sign.
    pub(super) fn bits_for(&self, terms: &[Term]) -> u64 {
        let bits = terms.iter().map(|&term| self.terms.interval(term).signed_bits());
        bits.map(|bits| bits.expect("the parts of a word are bounded")).max().unwrap_or(1)
    }

    pub(super) fn integer_of_word(&mut self, term: Term) -> String {
        let values = self.terms.interval(term).clone();
        let bits = own_bits(&values);
        let word = self.word(term, bits);
        if values.is_natural() {
            return format!("(bv2nat {word})");
        }
        let half = BigInt::one() << (bits - 1);
        format!("(- (bv2nat (bvxor {word} {})) {half})", literal(&half, bits))
    }

    /// The low bits of a term, in two's complement.
    pub(super) fn word(&mut self, term: Term, bits: u64) -> String {
        if let Some(text) = self.words.get(&(term, bits)) {
            return text.clone();
        }
        let values = self.terms.interval(term).clone();
        let text = match self.terms.as_number(term) {
            Some(value) => literal(value, bits),
            None if self.is_narrow(term) && bits > own_bits(&values) => {
                resized(self.word(term, own_bits(&values)), &values, bits)
            }
            None => self.circuit(term, bits),
        };
        let text = self.shortened(text, &sort(bits));
        self.words.insert((term, bits), text.clone());
        text
    }

    fn words_of(&mut self, terms: &[Term], bits: u64) -> Vec<String> {
        terms.iter().map(|&term| self.word(term, bits)).collect()
    }

    /// If the term is narrow, `bits` is at most its own number.
    fn circuit(&mut self, term: Term, bits: u64) -> String {
        let (zero, is_word) = (literal(&BigInt::zero(), bits), self.is_word(term));
        match &*self.terms.shared(term) {
            Node::Apply(symbol, indices) if is_word => {
                let values = self.terms.interval(term).clone();
                let text = self.application(term, *symbol, indices, &sort(own_bits(&values)));
                self.confine(&text, &values);
                resized(text, &values, bits)
            }
            Node::Sum(sum) => {
                let mut parts = vec![literal(&sum.constant, bits)];
                for (&part, factor) in &sum.parts {
                    parts.push(format!("(bvmul {} {})", literal(factor, bits), self.word(part, bits)));
                }
                chain("bvadd", &parts, &zero)
            }
            Node::Product(factors) => chain("bvmul", &self.words_of(factors, bits), &zero),
            Node::Xor(operands) => chain("bvxor", &self.words_of(operands, bits), &zero),
            Node::Operation(Operation::BitAnd, a, b) => {
                chain("bvand", &self.words_of(&[*a, *b], bits), &zero)
            }
            Node::Operation(Operation::BitOr, a, b) => chain("bvor", &self.words_of(&[*a, *b], bits), &zero),
            Node::Operation(operation @ (Operation::Quotient | Operation::Remainder), a, b) if is_word => {
                self.division(*operation, *a, *b, bits)
            }
            Node::Wrap(_, inner) => self.word(*inner, bits),
            Node::Choose(condition, yes, no) => {
                format!(
                    "(ite {} {} {})",
                    self.formula(*condition),
                    self.word(*yes, bits),
                    self.word(*no, bits)
                )
            }
            Node::Apply(..)
            | Node::Operation(Operation::Quotient | Operation::Remainder | Operation::Power, ..)
            | Node::Number(_)
            | Node::Hole(_)
            | Node::Truth(_)
            | Node::IsZero(_)
            | Node::AtMostZero(_)
            | Node::Not(_)
            | Node::All(_)
            | Node::Forall(_) => format!("((_ int2bv {bits}) {})", self.integer(term)),
        }
    }

    /// Keeps a symbol whose values do not fill its bits within them.
    fn confine(&mut self, text: &str, values: &Interval) {
        let (Some((low, high)), bits) = (values.ends(), own_bits(values)) else { return };
        if high - low + 1 != BigInt::one() << bits {
            let at_most = if values.is_natural() { "bvule" } else { "bvsle" };
            let (low, high) = (literal(low, bits), literal(high, bits));
            self.lemma(&format!("(and ({at_most} {low} {text}) ({at_most} {text} {high}))"));
        }
    }

    fn division(&mut self, operation: Operation, dividend: Term, divisor: Term, bits: u64) -> String {
        let wants_quotient = operation == Operation::Quotient;
        if let Some(power) = self.terms.as_number(divisor).filter(|power| power.is_positive())
            && power.trailing_zeros() == Some(power.bits() - 1)
        {
            let places = power.bits() - 1;
            if wants_quotient {
                return format!(
                    "((_ extract {} {places}) {})",
                    places + bits - 1,
                    self.word(dividend, places + bits)
                );
            }
            return self.word(dividend, bits);
        }
        let are_natural =
            [dividend, divisor].iter().all(|&operand| self.terms.interval(operand).is_natural());
        let needed = self.bits_for(&[dividend, divisor]);
        // With a sign, one more bit keeps `a - a % b` and the quotient of the least value by -1 from overflowing.
        let wide = if are_natural { needed - 1 } else { needed + 1 }.max(bits);
        let (a, b, zero) =
            (self.word(dividend, wide), self.word(divisor, wide), literal(&BigInt::zero(), wide));
        let result = match (wants_quotient, are_natural) {
            (true, true) => format!("(bvudiv {a} {b})"),
            (false, true) => format!("(bvurem {a} {b})"),
            (true, false) => format!("(bvsdiv (bvsub {a} (bvsmod {a} {b})) {b})"),
            (false, false) => format!("(bvsmod {a} {b})"),
        };
        format!("((_ extract {} 0) (ite (= {b} {zero}) {zero} {result}))", bits - 1)
    }
}
