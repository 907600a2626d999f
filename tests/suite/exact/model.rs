//! Models whose rates are constant between instants, and their text in the case format.

use num_traits::{One, Zero};

pub type Number = num_rational::Ratio<i128>;

/// The time is a variable like the others, with rate 1.
pub const NAMES: [&str; 9] = ["time", "x", "y", "z", "a", "b", "u", "w", "next"];
pub const TIME: usize = 0;
pub const FLOWING: [usize; 3] = [1, 2, 3];
pub const HELD: [usize; 2] = [4, 5];
pub const SPEEDS: [usize; 2] = [6, 7];
pub const ALARM: usize = 8;

/// Digits and a power of ten. The evaluator counts in units; only the text of a model is scaled by them.
#[derive(Clone, Copy, Default)]
pub struct Unit(pub i128, pub i32);

/// A constant plus multiples of variables, all in one unit.
#[derive(Clone, Default)]
pub struct Linear {
    pub constant: Number,
    pub unit: Unit,
    pub terms: Vec<(Number, usize)>,
}

#[derive(Clone)]
pub enum Condition {
    /// A relation between the sides of the function with this index.
    Compare(usize, &'static str),
    Not(Box<Condition>),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
    /// The edge of the watched condition with this index.
    Edge(usize),
    InitialEvent,
}

#[derive(Clone)]
pub enum Rate {
    Steady(Linear),
    /// The condition reads only variables before this one, so no rate depends on itself.
    Switched(Condition, Linear, Linear),
}

/// An event, a reset or a branch. Each dialect reads the fields that it has.
#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub condition: Condition,
    pub assign: Vec<(usize, Linear)>,
    pub delay: Option<Linear>,
    pub priority: Option<Linear>,
    pub use_trigger_time_values: bool,
    pub persistent: bool,
    pub initial_value: bool,
    /// A reset's order, or the clause that a branch belongs to.
    pub rank: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    Sbml,
    Cellml,
    Simscape,
}

#[derive(Clone)]
pub struct Model {
    pub dialect: Dialect,
    pub initial: Vec<Number>,
    pub units: Vec<Unit>,
    pub rates: Vec<Rate>,
    pub functions: Vec<[Linear; 2]>,
    pub watched: Vec<Condition>,
    pub rules: Vec<Rule>,
    pub end: Number,
    pub points: usize,
}

impl Unit {
    /// Every constant of a model is a whole number or a half, so its decimal text is exact.
    fn text(self, count: Number) -> String {
        let digits = float(count * self.0);
        if self.1 == 0 || count.is_zero() { format!("{digits}") } else { format!("{digits:?}e{:+}", self.1) }
    }

    pub fn times(self, count: Number) -> f64 {
        self.text(count).parse().expect("a float")
    }
}

impl Linear {
    pub fn variable(index: usize) -> Self {
        Self::default().plus(Number::one(), index)
    }

    pub fn plus(mut self, factor: Number, index: usize) -> Self {
        self.terms.push((factor, index));
        self
    }

    fn text(&self) -> String {
        let term = |(factor, index): &(Number, usize)| match factor.is_one() {
            true => NAMES[*index].to_string(),
            false => format!("{:?}*{}", float(*factor), NAMES[*index]),
        };
        let mut parts: Vec<String> = self.terms.iter().map(term).collect();
        if parts.is_empty() || !self.constant.is_zero() {
            parts.push(self.unit.text(self.constant));
        }
        parts.join(" + ")
    }
}

fn float(number: Number) -> f64 {
    *number.numer() as f64 / *number.denom() as f64
}

impl Model {
    pub fn text(&self) -> String {
        let declare = |indices: std::ops::Range<usize>| {
            indices
                .map(|i| format!("{}: {}", NAMES[i], self.units[i].text(self.initial[i])))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let variables = match self.dialect {
            Dialect::Simscape => format!("{}}}\n  event_variables: {{{}", declare(1..4), declare(4..NAMES.len())),
            _ => declare(1..NAMES.len()),
        };
        let rates = FLOWING.map(|i| match &self.rates[i] {
            Rate::Steady(rate) => format!("{}: {}", NAMES[i], rate.text()),
            Rate::Switched(when, then, otherwise) => {
                format!("{}: 'if({}, {}, {})'", NAMES[i], self.condition(when), then.text(), otherwise.text())
            }
        });
        let (dialect, key, rules): (_, _, Vec<String>) = match self.dialect {
            Dialect::Sbml => ("sbml", "events", self.rules.iter().map(|rule| self.event(rule)).collect()),
            Dialect::Cellml => ("cellml", "resets", self.rules.iter().map(|rule| self.reset(rule)).collect()),
            Dialect::Simscape => {
                let clauses = self.rules.chunk_by(|a, b| a.rank == b.rank);
                ("simscape", "clauses", clauses.map(|clause| self.clause(clause)).collect())
            }
        };
        format!(
            "dialect: {dialect}\nmodel:\n  variables: {{{variables}}}\n  rates: {{{}}}\n  {key}:\n  - {{{}}}\n\
             simulate: {{end: {}, points: {}}}\n",
            rates.join(", "),
            rules.join("}\n  - {"),
            self.units[TIME].text(self.end),
            self.points
        )
    }

    fn condition(&self, condition: &Condition) -> String {
        match condition {
            Condition::Compare(function, relation) => {
                format!("{} {relation} {}", self.functions[*function][0].text(), self.functions[*function][1].text())
            }
            Condition::Not(inner) => format!("!({})", self.condition(inner)),
            Condition::And(both) => format!("({} && {})", self.condition(&both[0]), self.condition(&both[1])),
            Condition::Or(both) => format!("({} || {})", self.condition(&both[0]), self.condition(&both[1])),
            Condition::Edge(index) => format!("edge({})", self.condition(&self.watched[*index])),
            Condition::InitialEvent => "initialevent".into(),
        }
    }

    fn fields(&self, rule: &Rule, key: &str) -> String {
        let assign: Vec<_> = rule.assign.iter().map(|(i, value)| format!("{}: {}", NAMES[*i], value.text())).collect();
        format!("name: {}, {key}: '{}', assign: {{{}}}", rule.name, self.condition(&rule.condition), assign.join(", "))
    }

    fn event(&self, rule: &Rule) -> String {
        let mut text = self.fields(rule, "trigger");
        for (key, value) in [("delay", &rule.delay), ("priority", &rule.priority)] {
            text.extend(value.iter().map(|value| format!(", {key}: {}", value.text())));
        }
        let flags = [
            ("use_trigger_time_values", rule.use_trigger_time_values),
            ("persistent", rule.persistent),
            ("initial_value", rule.initial_value),
        ];
        text.extend(flags.iter().filter(|(_, set)| !set).map(|(key, _)| format!(", {key}: false")));
        text
    }

    fn reset(&self, rule: &Rule) -> String {
        let Condition::Compare(function, "==") = rule.condition else { panic!("a reset tests an equality") };
        let ([test_variable, test_value], (variable, value)) = (&self.functions[function], &rule.assign[0]);
        format!(
            "name: {}, variable: {}, test_variable: {}, test_value: {}, reset_value: {}, order: {}",
            rule.name,
            NAMES[*variable],
            test_variable.text(),
            test_value.text(),
            value.text(),
            rule.rank
        )
    }

    fn clause(&self, branches: &[Rule]) -> String {
        let others: Vec<_> = branches[1..].iter().map(|rule| format!("{{{}}}", self.fields(rule, "when"))).collect();
        format!("{}, elsewhen: [{}]", self.fields(&branches[0], "when"), others.join(", "))
    }
}
