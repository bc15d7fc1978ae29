//! The small languages of hit counts and log messages.

use janus_analysis::Operand;

/// `3` or `== 3`, `> 3` and the other comparisons, or `% 3` for every third.
#[derive(Clone, Copy)]
pub(super) struct HitCondition {
    test: fn(i64, i64) -> bool,
    number: i64,
}

impl HitCondition {
    pub(super) fn parse(text: &str) -> Result<HitCondition, String> {
        let wrong =
            || format!("`{text}` is not a hit count; write `3`, `>= 3` (or another comparison) or `% 3`");
        let (operator, number) = text.split_at(text.find(|c: char| c.is_ascii_digit()).ok_or_else(wrong)?);
        let number = number.trim().parse().map_err(|_| wrong())?;
        let test: fn(i64, i64) -> bool = match operator.trim() {
            "" | "=" | "==" => |hit, number| hit == number,
            "!=" => |hit, number| hit != number,
            "<" => |hit, number| hit < number,
            "<=" => |hit, number| hit <= number,
            ">" => |hit, number| hit > number,
            ">=" => |hit, number| hit >= number,
            "%" if number > 0 => |hit, number| hit % number == 0,
            _ => return Err(wrong()),
        };
        Ok(HitCondition { test, number })
    }

    pub(super) fn accepts(self, hit: i64) -> bool {
        (self.test)(hit, self.number)
    }
}

/// Text with `{expression}` in it.
pub(super) struct Template {
    parts: Vec<(String, Operand)>,
    ending: String,
}

impl Template {
    pub(super) fn parse(
        mut text: &str,
        check: impl Fn(&str) -> Result<Operand, String>,
    ) -> Result<Template, String> {
        let mut parts = Vec::new();
        while let Some((before, (expression, after))) =
            text.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
        {
            parts.push((before.to_owned(), check(expression)?));
            text = after;
        }
        Ok(Template { parts, ending: text.to_owned() })
    }

    pub(super) fn fill(&self, value: impl Fn(&Operand) -> String) -> String {
        self.parts.iter().map(|(text, operand)| text.clone() + &value(operand)).collect::<String>()
            + &self.ending
    }
}
