//! Writes a sketch's expressions and places with the names that are in scope.

use super::sketch::{Cell, Expression, Kind, Number, Pick};
use super::write_program::{Variable, Writer};
use janus_syntax::Dialect;

const SHARED_OPERATORS: [&str; 20] = [
    "+", "+", "-", "-", "*", "/", "%", "%", "&", "|", "^", "&&", "||", "=", "==", "!=", "<", ">", "<=", ">=",
];

impl Writer<'_> {
    pub(super) fn variables(&self, is_wanted: impl Fn(&Variable) -> bool) -> Vec<Variable> {
        self.scope.iter().filter(|variable| is_wanted(variable)).cloned().collect()
    }

    /// An integer, or a cell of an array.
    pub(super) fn cell(&self, variable: &Variable, cell: Cell) -> String {
        let mut sizes = variable.sizes.clone();
        if variable.takes_any_rank && cell.variable.next().is_rare() {
            sizes = if sizes.len() == 1 { vec![1, 6] } else { vec![2] };
        }
        let mut text = variable.name.clone();
        for (size, index) in sizes.into_iter().zip(cell.indices) {
            text += &format!("[{}]", self.index(variable, size, index));
        }
        text
    }

    pub(super) fn index(&self, array: &Variable, size: usize, pick: Pick) -> String {
        let literal = pick.next().of(&Vec::from_iter(0..size)).to_string();
        let is_usable = |other: &Variable| match other.kind {
            Kind::Integer => true,
            Kind::Array { rank } => {
                rank == 1 && (self.sketch.dialect != Dialect::Core || other.name != array.name)
            }
            Kind::Stack | Kind::Struct => false,
        };
        let Some(other) = pick.next().among(&self.variables(is_usable)) else { return literal };
        let inner = if other.kind == Kind::Integer { other.name } else { format!("{}[0]", other.name) };
        match pick.of(&[0, 0, 0, 1, 2, 3]) {
            _ if pick.is_rare() && self.sketch.dialect == Dialect::Core => format!("{inner} - 5000000"),
            _ if pick.is_rare() => inner,
            1 => format!("{inner} % {size}"),
            2 => format!("({inner} + 1) % {size}"),
            3 => format!("{inner} & {}", size - 1),
            _ => literal,
        }
    }

    pub(super) fn expression(&self, expression: &Expression) -> String {
        match expression {
            Expression::Number(number) if number.0 < 0 => format!("({})", number.0),
            Expression::Number(Number(2)) if self.is_extended() && self.has_other_spelling() => {
                "TWO".to_owned()
            }
            Expression::Number(Number(5)) if self.is_extended() => "'A'".to_owned(),
            Expression::Number(number) => number.0.to_string(),
            Expression::Read(cell) => {
                let variable = cell.variable.among(&self.variables(|variable| variable.kind.has_cells()));
                variable.map_or("1".to_owned(), |variable| self.cell(&variable, *cell))
            }
            Expression::Query(cell) => self.query(*cell),
            Expression::Unary(pick, operand) => {
                let cast = format!("({}) ", self.width(pick.next()));
                let mut operators = vec!["-", "!", "~"];
                if self.is_extended() {
                    operators.extend([&cast, "(u64) ", "(i8) "]);
                }
                format!("({}{})", pick.of(&operators), self.expression(operand))
            }
            Expression::Binary(pick, sides) => self.binary(*pick, &sides[0], &sides[1]),
        }
    }

    fn query(&self, cell: Cell) -> String {
        let whole = cell
            .variable
            .among(&self.variables(|variable| variable.kind == Kind::Stack || !variable.sizes.is_empty()));
        let Some(whole) = whole.filter(|_| self.is_extended()) else { return "2".to_owned() };
        let name = &whole.name;
        match whole.kind {
            Kind::Stack if cell.indices[0].is_rare() => format!("top({name})"),
            Kind::Stack => cell.indices[0].of(&[
                format!("size({name})"),
                format!("empty({name})"),
                format!("(!empty({name}) && top({name}))"),
            ]),
            Kind::Array { rank: 2 } if cell.indices[1].of(&[false, true]) => {
                format!("size({name}[{}])", self.index(&whole, 2, cell.indices[0]))
            }
            Kind::Array { .. } | Kind::Integer | Kind::Struct => format!("size({name})"),
        }
    }

    fn binary(&self, pick: Pick, left: &Expression, right: &Expression) -> String {
        let mut operators = SHARED_OPERATORS.to_vec();
        match self.sketch.dialect {
            Dialect::Core => {}
            Dialect::Classic => operators.extend(["<<", ">>", "*/"]),
            Dialect::Extended => operators.extend(["<<", ">>", "**", "?", "?"]),
        }
        let (operator, left, right) = (pick.of(&operators), self.expression(left), self.expression(right));
        // Most divisors are not zero, and counts are small, so that most runs go on and stay quick.
        let right = match operator {
            "/" | "%" if !pick.is_rare() => {
                let odd = format!("({right} | 1)");
                pick.next().of(&["3", "4", "(-2)", "7", "(-1)", "1", "4294967297", &odd]).to_owned()
            }
            "<<" | ">>" => {
                pick.next().of(&["1", "0", "5", "31", "63", "64", &format!("({right} & 7)")]).to_owned()
            }
            "**" => pick.next().of(&["2", "0", "5", &format!("({right} % 4)")]).to_owned(),
            "?" => pick.next().of(&[
                format!("{right} : 3"),
                format!("300 : {right}"),
                format!("{right} : {left}"),
            ]),
            _ => right,
        };
        let operator = match operator {
            "!=" if self.is_old() => "#",
            "%" if self.is_old() => "\\",
            _ => operator,
        };
        format!("({left} {operator} {right})")
    }
}
