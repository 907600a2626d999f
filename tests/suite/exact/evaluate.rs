//! The semantics once more, in exact arithmetic: no steps, no root finding and no tolerances.

use std::cmp::Ordering;

use num_traits::{Signed, Zero};

use super::model::*;

/// The generated cascades that end are far shorter than this.
const LONGEST_CASCADE: usize = 300;
const MOST_REVERSALS: usize = 64;
const MOST_INSTANTS: usize = 80;
/// Ratios with smaller parts cannot overflow in one step.
const LARGEST_PART: i128 = 1 << 24;

/// Why a run ended early.
#[derive(Debug, PartialEq)]
pub enum Stop {
    InfiniteCascade,
    Zeno,
    /// Departure signs and executions alternate for ever at one time, which is both of the above.
    EndlessTurns,
    /// The evaluator has no answer, for this reason.
    Undecided(&'static str),
}

#[derive(Default)]
pub struct Answer {
    /// The time and the rule of each execution.
    pub executions: Vec<(Number, usize)>,
    pub samples: Vec<Vec<Number>>,
    pub stop: Option<Stop>,
    pub reached: Number,
}

/// An execution of an SBML event that waits.
#[derive(Clone, PartialEq)]
struct Waiting {
    rule: usize,
    due: (Number, bool),
    values: Option<Vec<(usize, Number)>>,
}

struct Run<'a> {
    model: &'a Model,
    /// The rules in the order that the interpreter executed them. Read only to break a tie its way.
    hints: &'a [usize],
    state: Vec<Number>,
    /// The sign that a function at zero has taken. It keeps it until it moves, or a side is assigned.
    departure_signs: Vec<Option<Ordering>>,
    just_after: bool,
    /// The last value of each trigger, or of each condition under an `edge`.
    previous: Vec<bool>,
    initial_event: bool,
    waiting: Vec<Waiting>,
    rounds: usize,
    answer: Answer,
}

pub fn evaluate(model: &Model, hints: &[usize]) -> Answer {
    let mut run = Run {
        model,
        hints,
        state: model.initial.clone(),
        departure_signs: vec![None; model.functions.len()],
        just_after: false,
        previous: model.rules.iter().map(|rule| rule.initial_value).collect(),
        initial_event: true,
        waiting: Vec::new(),
        rounds: 0,
        answer: Answer::default(),
    };
    if model.dialect == Dialect::Simscape {
        run.previous = run.watched();
    }
    let stop = run.instants().err();
    Answer { stop, reached: run.state[TIME], ..run.answer }
}

fn sign(number: &Number) -> Ordering {
    number.cmp(&Number::zero())
}

impl Run<'_> {
    fn instants(&mut self) -> Result<(), Stop> {
        for _ in 0..MOST_INSTANTS {
            (self.just_after, self.rounds) = (false, 0);
            self.cascade()?;
            if self.state[TIME] == self.next_sample() {
                self.answer.samples.push(self.state.clone());
                if self.answer.samples.len() == self.model.points {
                    return Ok(());
                }
            }
            self.just_after = true;
            self.take_departure_signs();
            self.cascade()?;
            let mut reversals = 0;
            while self.take_departure_signs() {
                self.cascade()?;
                reversals += 1;
                if reversals > MOST_REVERSALS {
                    return Err(Stop::EndlessTurns);
                }
            }
            self.flow()?;
        }
        Err(Stop::Undecided("too many instants"))
    }

    fn next_sample(&self) -> Number {
        self.model.end * self.answer.samples.len() as i128 / (self.model.points - 1) as i128
    }

    fn value(&self, linear: &Linear) -> Number {
        linear.terms.iter().map(|(factor, index)| factor * self.state[*index]).sum::<Number>() + linear.constant
    }

    fn rate(&self, index: usize) -> Number {
        match &self.model.rates[index] {
            Rate::Steady(rate) => self.value(rate),
            Rate::Switched(when, then, otherwise) => {
                self.value(if self.holds_with(when, &|function| self.sign_ahead(function)) { then } else { otherwise })
            }
        }
    }

    fn slope(&self, linear: &Linear) -> Number {
        linear.terms.iter().map(|(factor, index)| factor * self.rate(*index)).sum()
    }

    fn function(&self, function: usize) -> Number {
        self.value(&self.model.functions[function][0]) - self.value(&self.model.functions[function][1])
    }

    fn function_slope(&self, function: usize) -> Number {
        self.slope(&self.model.functions[function][0]) - self.slope(&self.model.functions[function][1])
    }

    fn sign_now(&self, function: usize) -> Ordering {
        self.departure_signs[function].unwrap_or_else(|| sign(&self.function(function)))
    }

    fn sign_ahead(&self, function: usize) -> Ordering {
        sign(&self.function(function)).then_with(|| sign(&self.function_slope(function))).then(self.sign_now(function))
    }

    fn holds(&self, condition: &Condition) -> bool {
        self.holds_with(condition, &|function| self.sign_now(function))
    }

    fn holds_with(&self, condition: &Condition, sign_of: &dyn Fn(usize) -> Ordering) -> bool {
        match condition {
            Condition::Compare(function, "!=") => sign_of(*function).is_ne(),
            Condition::Compare(function, relation) => {
                relation.contains(['<', '=', '>'][(sign_of(*function) as i8 + 1) as usize])
            }
            Condition::Not(inner) => !self.holds_with(inner, sign_of),
            Condition::And(both) => both.iter().all(|part| self.holds_with(part, sign_of)),
            Condition::Or(both) => both.iter().any(|part| self.holds_with(part, sign_of)),
            Condition::Edge(index) => !self.previous[*index] && self.holds(&self.model.watched[*index]),
            Condition::InitialEvent => self.initial_event,
        }
    }

    /// Gives each function at zero its departure sign, and tells whether any sign changed.
    fn take_departure_signs(&mut self) -> bool {
        let ahead = (0..self.departure_signs.len()).map(|function| (function, self.sign_ahead(function)));
        let taken: Vec<_> = ahead.filter(|(function, ahead)| *ahead != self.sign_now(*function)).collect();
        taken.iter().for_each(|(function, ahead)| self.departure_signs[*function] = Some(*ahead));
        !taken.is_empty()
    }

    /// Moves to the next root, scheduled time or sample.
    fn flow(&mut self) -> Result<(), Stop> {
        let drifts = |(index, value): &(usize, Linear)| self.rate(*index) != self.slope(value);
        if self.model.dialect == Dialect::Cellml && self.winners().iter().any(|won| drifts(&self.rule(*won).assign[0]))
        {
            return Err(Stop::Zeno);
        }
        let moving: Vec<_> =
            (0..self.departure_signs.len()).filter(|function| !self.function_slope(*function).is_zero()).collect();
        let roots = moving
            .iter()
            .map(|function| -self.function(*function) / self.function_slope(*function))
            .filter(Signed::is_positive);
        let times = self.waiting.iter().map(|waiting| waiting.due.0).chain([self.next_sample()]);
        let step = roots.chain(times.map(|time| time - self.state[TIME])).min().expect("there is a next sample");
        if step < Number::new(1, 100_000) {
            return Err(Stop::Undecided("instants crowd together"));
        }
        self.state = (0..NAMES.len()).map(|index| self.state[index] + self.rate(index) * step).collect();
        moving.iter().for_each(|function| self.departure_signs[*function] = None);
        self.check_size()
    }

    fn check_size(&self) -> Result<(), Stop> {
        let fits = self.state.iter().all(|value| value.numer().abs().max(*value.denom()) < LARGEST_PART);
        if fits { Ok(()) } else { Err(Stop::Undecided("the ratios grow too large")) }
    }

    fn rule(&self, index: usize) -> &Rule {
        &self.model.rules[index]
    }

    fn new_values(&self, rule: usize) -> Vec<(usize, Number)> {
        self.rule(rule).assign.iter().map(|(index, value)| (*index, self.value(value))).collect()
    }

    fn execute(&mut self, rules: &[usize], values: Vec<(usize, Number)>) -> Result<(), Stop> {
        let sides = |run: &Self| -> Vec<_> {
            run.model.functions.iter().map(|sides| sides.each_ref().map(|side| run.value(side))).collect()
        };
        let before = sides(self);
        values.into_iter().for_each(|(index, value)| self.state[index] = value);
        for (function, after) in sides(self).iter().enumerate() {
            self.departure_signs[function].take_if(|_| *after != before[function]);
        }
        self.answer.executions.extend(rules.iter().map(|rule| (self.state[TIME], *rule)));
        self.rounds += 1;
        if self.rounds > LONGEST_CASCADE { Err(Stop::InfiniteCascade) } else { self.check_size() }
    }

    fn execute_together(&mut self, rules: &[usize]) -> Result<(), Stop> {
        self.execute(rules, rules.iter().flat_map(|rule| self.new_values(*rule)).collect())
    }

    fn cascade(&mut self) -> Result<(), Stop> {
        match self.model.dialect {
            Dialect::Sbml => self.events(),
            Dialect::Cellml => self.resets(),
            Dialect::Simscape => self.clauses(),
        }
    }

    fn events(&mut self) -> Result<(), Stop> {
        loop {
            for (index, rule) in self.model.rules.iter().enumerate() {
                let holds = self.holds(&rule.condition);
                if holds && !self.previous[index] {
                    let delay = rule.delay.as_ref().map_or_else(Number::zero, |delay| self.value(delay));
                    let values = rule.use_trigger_time_values.then(|| self.new_values(index));
                    self.waiting.push(Waiting {
                        rule: index,
                        due: (delay + self.state[TIME], self.just_after),
                        values,
                    });
                }
                self.waiting.retain(|waiting| waiting.rule != index || holds || rule.persistent);
                self.previous[index] = holds;
            }
            let Some(chosen) = self.choose()? else { return Ok(()) };
            let Waiting { rule, values, .. } = self.waiting.remove(chosen);
            self.execute(&[rule], values.unwrap_or_else(|| self.new_values(rule)))?;
        }
    }

    /// The place in the pool of the execution that goes next.
    fn choose(&self) -> Result<Option<usize>, Stop> {
        let now = (self.state[TIME], self.just_after);
        let rule_at = |place: &usize| self.waiting[*place].rule;
        let priority = |place: &usize| self.rule(rule_at(place)).priority.as_ref().map(|value| self.value(value));
        let mut due: Vec<usize> = (0..self.waiting.len()).filter(|place| self.waiting[*place].due <= now).collect();
        let Some(highest) = due.iter().map(priority).max() else { return Ok(None) };
        due.retain(|place| priority(place) == highest);
        due.sort_by_key(rule_at);
        let hint = self.hints.get(self.answer.executions.len()).filter(|_| highest.is_some());
        let chosen = *due.iter().find(|place| Some(&rule_at(place)) == hint).unwrap_or(&due[0]);
        let differs = |place: &usize| self.waiting[*place].values != self.waiting[chosen].values;
        if highest.is_some() && due.iter().any(|place| rule_at(place) == rule_at(&chosen) && differs(place)) {
            return Err(Stop::Undecided("two executions of one event tie"));
        }
        Ok(Some(chosen))
    }

    /// The active resets with the lowest order for their variables.
    fn winners(&self) -> Vec<usize> {
        let rules = &self.model.rules;
        let active = || (0..rules.len()).filter(|index| self.holds(&rules[*index].condition));
        let beats = |a: &Rule, b: &Rule| a.assign[0].0 == b.assign[0].0 && a.rank < b.rank;
        active().filter(|own| !active().any(|other| beats(&rules[other], &rules[*own]))).collect()
    }

    fn resets(&mut self) -> Result<(), Stop> {
        loop {
            let mut changing = self.winners();
            changing.retain(|rule| self.new_values(*rule).iter().any(|(index, value)| self.state[*index] != *value));
            if changing.is_empty() {
                return Ok(());
            }
            self.execute_together(&changing)?;
        }
    }

    fn watched(&self) -> Vec<bool> {
        self.model.watched.iter().map(|condition| self.holds(condition)).collect()
    }

    fn clauses(&mut self) -> Result<(), Stop> {
        loop {
            let rules = &self.model.rules;
            let mut taken: Vec<usize> = (0..rules.len()).filter(|index| self.holds(&rules[*index].condition)).collect();
            taken.dedup_by_key(|index| rules[*index].rank);
            (self.previous, self.initial_event) = (self.watched(), false);
            if taken.is_empty() {
                return Ok(());
            }
            self.execute_together(&taken)?;
        }
    }
}
