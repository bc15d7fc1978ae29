//! Terms as the solver's integers.

use super::{Encoding, Script, chain, number};
use crate::proof::term::{Interval, Node, Operation, Term};
use janus_syntax::Width;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// A longer mask is not taken apart into its runs of ones.
const LONGEST_MASK: u64 = 128;
const MOST_COMPARED_PRODUCTS: usize = 16;

impl Script<'_> {
    pub(super) fn integer(&mut self, term: Term) -> String {
        if let Some(text) = self.plain.get(&term) {
            return text.clone();
        }
        let text = if self.is_word(term) { self.integer_of_word(term) } else { self.arithmetic(term) };
        let text = self.shortened(text, "Int");
        self.plain.insert(term, text.clone());
        text
    }

    pub(super) fn arithmetic(&mut self, term: Term) -> String {
        match &*self.terms.shared(term) {
            Node::Number(value) => number(value),
            Node::Apply(symbol, indices) => {
                let text = self.application(term, *symbol, indices, "Int");
                self.bounded(term, text)
            }
            Node::Sum(sum) => {
                let mut parts = Vec::new();
                for (&part, factor) in &sum.parts {
                    let part = self.integer(part);
                    parts.push(if factor.is_one() { part } else { format!("(* {} {part})", number(factor)) });
                }
                if !sum.constant.is_zero() {
                    parts.push(number(&sum.constant));
                }
                chain("+", &parts, "0")
            }
            Node::Product(factors) => {
                let mut product = self.integer(factors[0]);
                for &factor in &factors[1..] {
                    let factor = self.integer(factor);
                    product = self.product(&product, &factor);
                }
                if self.encoding == Encoding::Linear { self.bounded(term, product) } else { product }
            }
            Node::Operation(operation, left, right) => self.operation(term, *operation, *left, *right),
            Node::Xor(operands) => {
                let mut result = self.integer(operands[0]);
                for &operand in &operands[1..] {
                    result = self.xor(&result, operand);
                }
                self.bounded(term, result)
            }
            Node::Wrap(width, inner) => self.wrap(*width, *inner),
            Node::Choose(condition, yes, no) => {
                format!("(ite {} {} {})", self.formula(*condition), self.integer(*yes), self.integer(*no))
            }
            Node::Hole(_)
            | Node::Truth(_)
            | Node::IsZero(_)
            | Node::AtMostZero(_)
            | Node::Not(_)
            | Node::All(_)
            | Node::Forall(_) => unreachable!("only an integer without holes is written as one"),
        }
    }

    /// Tells the solver the interval of a term that is open to it.
    fn bounded(&mut self, term: Term, text: String) -> String {
        let Interval { low, high } = self.terms.interval(term).clone();
        if let Some(low) = low {
            self.lemma(&format!("(<= {} {text})", number(&low)));
        }
        if let Some(high) = high {
            self.lemma(&format!("(<= {text} {})", number(&high)));
        }
        text
    }

    /// A function of two integers, of which the solver knows only what lemmas say.
    fn open(&mut self, function: &str, left: &str, right: &str) -> String {
        self.declare(function, "Int Int", "Int");
        self.name(&format!("({function} {left} {right})"), "Int")
    }

    fn product(&mut self, a: &str, b: &str) -> String {
        if self.encoding != Encoding::Linear {
            return format!("(* {a} {b})");
        }
        let product = [a.to_owned(), b.to_owned(), self.open("times", a, b)];
        let r = product[2].clone();
        self.compare_with_earlier(product);
        self.lemma(&format!("(= {r} (times {b} {a}))"));
        for (x, y) in [(a, b), (b, a)] {
            self.lemma(&format!("(and (=> (= {x} 0) (= {r} 0)) (=> (= {x} 1) (= {r} {y})))"));
            self.lemma(&format!("(=> (> {x} 0) (ite (>= {y} 0) (>= {r} {y}) (<= {r} {y})))"));
            self.lemma(&format!("(=> (and (< {x} 0) (< {y} 0)) (>= {r} (- {y})))"));
        }
        r
    }

    /// Two products with a common factor are ordered as their other factors are. This is what makes a quotient
    /// unique, and keeps `row * columns + column` within an array.
    fn compare_with_earlier(&mut self, product: [String; 3]) {
        let [a, b, r] = &product;
        for [c, d, other] in self.products.clone() {
            let pairings = [(a, b, &c, &d), (a, b, &d, &c), (b, a, &c, &d), (b, a, &d, &c)];
            let Some((common, x, _, y)) = pairings.into_iter().find(|(own, _, theirs, _)| own == theirs)
            else {
                continue;
            };
            for (x, y, gain) in [(x, y, format!("(- {other} {r})")), (y, x, format!("(- {r} {other})"))] {
                self.lemma(&format!(
                    "(=> (< {x} {y}) (ite (>= {common} 0) (>= {gain} {common}) (<= {gain} {common})))"
                ));
                self.lemma(&format!("(=> (= (+ {x} 1) {y}) (= {gain} {common}))"));
            }
        }
        if self.products.len() < MOST_COMPARED_PRODUCTS {
            self.products.push(product);
        }
    }

    fn wrap(&mut self, width: Width, inner: Term) -> String {
        let (range, value) = (Interval::of_width(width), self.integer(inner));
        let Some((low, high)) = range.ends() else { return value };
        let period: BigInt = high - low + 1;
        let is_near = self.terms.interval(inner).is_within(&Interval::new(low - &period, high + &period));
        let (low, high) = (number(low), number(high));
        let far = format!("(+ {low} (mod (- {value} {low}) {period}))");
        let near = format!("(ite (> {value} {high}) (- {value} {period}) (+ {value} {period}))");
        format!(
            "(ite (and (<= {low} {value}) (<= {value} {high})) {value} {})",
            if is_near { near } else { far }
        )
    }

    fn operation(&mut self, term: Term, operation: Operation, left: Term, right: Term) -> String {
        let is_by_number = self.terms.as_number(right).is_some_and(BigInt::is_positive);
        let (a, b) = (self.integer(left), self.integer(right));
        let open = match operation {
            Operation::Quotient if is_by_number => return format!("(div {a} {b})"),
            Operation::Remainder if is_by_number => return format!("(mod {a} {b})"),
            Operation::Quotient => return self.quotient(term, left, right),
            Operation::Remainder => {
                let quotient = self.terms.quotient(left, right);
                self.integer(quotient);
                let multiple = self.terms.multiply(quotient, right);
                let r = self.open("remainder", &a, &b);
                let multiple = self.integer(multiple);
                self.lemma(&format!("(= {r} (ite (= {b} 0) 0 (- {a} {multiple})))"));
                r
            }
            Operation::Power => self.power(left, right),
            Operation::BitAnd => self.and_of_terms(left, right),
            Operation::BitOr => format!("(- (+ {a} {b}) {})", self.and_of_terms(left, right)),
        };
        self.bounded(term, open)
    }

    /// The solver's own division rounds differently, and it reasons better about a product.
    fn quotient(&mut self, term: Term, dividend: Term, divisor: Term) -> String {
        let (a, b) = (self.integer(dividend), self.integer(divisor));
        let q = self.open("quotient", &a, &b);
        self.plain.insert(term, q.clone());
        let multiple = self.terms.multiply(term, divisor);
        let rest = format!("(- {a} {})", self.integer(multiple));
        self.lemma(&format!("(=> (> {b} 0) (and (<= 0 {rest}) (< {rest} {b})))"));
        self.lemma(&format!("(=> (< {b} 0) (and (< {b} {rest}) (<= {rest} 0)))"));
        self.lemma(&format!("(=> (or (= {b} 0) (and (<= 0 {a}) (< {a} {b}))) (= {q} 0))"));
        self.lemma(&format!("(=> (and (< 0 {b}) (<= {b} {a}) (< {a} (* 2 {b}))) (= {q} 1))"));
        self.bounded(term, q)
    }

    fn power(&mut self, base: Term, exponent: Term) -> String {
        let (b, e) = (self.integer(base), self.integer(exponent));
        let r = self.open("power", &b, &e);
        let lower = self.open("power", &b, &format!("(- {e} 1)"));
        let step = match self.terms.as_number(base) {
            Some(_) => format!("(* {b} {lower})"),
            None => self.product(&b, &lower),
        };
        self.lemma(&format!("(= {r} (ite (<= {e} 0) 1 {step}))"));
        self.lemma(&format!("(=> (<= {e} 1) (= {lower} 1))"));
        self.lemma(&format!("(=> (> {b} 0) (> {lower} 0))"));
        self.lemma(&format!("(=> (> {b} 1) (>= {lower} {e}))"));
        r
    }

    fn and_of_terms(&mut self, left: Term, right: Term) -> String {
        let (value, mask) = if self.terms.as_number(left).is_some() { (right, left) } else { (left, right) };
        let value = self.integer(value);
        self.and(&value, mask)
    }

    fn and(&mut self, a: &str, mask: Term) -> String {
        if let Some(mask) = self.terms.as_number(mask).filter(|mask| mask.bits() <= LONGEST_MASK) {
            let text = masked(a, mask);
            return self.shortened(text, "Int");
        }
        let b = &self.integer(mask);
        let r = self.open("bitand", a, b);
        self.lemma(&format!("(and (= {r} (bitand {b} {a})) (=> (= {a} {b}) (= {r} {a})))"));
        self.lemma(&format!(
            "(=> (and (< {a} 0) (< {b} 0)) (and (<= {r} {a}) (<= {r} {b}) (> {r} (+ {a} {b}))))"
        ));
        for (x, y) in [(a, &**b), (b, a)] {
            self.lemma(&format!("(=> (>= {x} 0) (and (<= 0 {r}) (<= {r} {x})))"));
            self.lemma(&format!("(=> (and (>= {x} 0) (< {y} 0)) (> {r} (+ {x} {y})))"));
            self.lemma(&format!("(and (=> (= {x} (- 1)) (= {r} {y})) (=> (= {x} 1) (= {r} (mod {y} 2))))"));
        }
        r
    }

    fn xor(&mut self, a: &str, operand: Term) -> String {
        let (both, b) = (self.and(a, operand), self.integer(operand));
        let r = self.open("bitxor", a, &b);
        self.lemma(&format!("(= {r} (- (+ {a} {b}) (* 2 {both})))"));
        self.lemma(&format!("(= (= {r} 0) (= {a} {b}))"));
        for (x, y) in [(a, &*b), (&*b, a)] {
            self.lemma(&format!(
                "(and (= {x} (bitxor {r} {y})) (= {x} (bitxor {y} {r})) (= {r} (bitxor {x} {y})))"
            ));
        }
        r
    }
}

/// `value & mask`, as a sum over the runs of ones in the mask.
fn masked(value: &str, mask: &BigInt) -> String {
    if mask.is_negative() {
        return format!("(- {value} {})", masked(value, &!mask));
    }
    let mut parts = Vec::new();
    for bit in 1..=mask.bits() {
        let low_bits = format!("(mod {value} {})", BigInt::one() << bit);
        match (mask.bit(bit - 1), mask.bit(bit)) {
            (true, false) => parts.push(low_bits),
            (false, true) => parts.push(format!("(- {low_bits})")),
            (true, true) | (false, false) => {}
        }
    }
    chain("+", &parts, "0")
}
