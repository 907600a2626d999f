//! Random models. All constants are small multiples of a few units, so that roots often coincide.

use super::model::*;
use crate::seeded::Dice;

/// The units of time and of the values. Most are not floats, so rounding separates what should coincide.
const UNITS: [Unit; 9] = [
    Unit(1, 0),
    Unit(1, 0),
    Unit(1, -1),
    Unit(1, -1),
    Unit(3, -1),
    Unit(7, -3),
    Unit(1, -9),
    Unit(1, -20),
    Unit(1, 20),
];

struct Generator<'a> {
    dice: &'a mut Dice,
    dialect: Dialect,
    time_unit: Unit,
    speed_unit: Unit,
    /// The variables that the rules read and assign. The fewer they are, the more the rules set each other off.
    focus: Vec<usize>,
    functions: Vec<[Linear; 2]>,
    watched: Vec<Condition>,
}

fn number(text: &str) -> Number {
    text.parse().expect("a ratio")
}

fn whole(value: i64) -> Number {
    Number::from(i128::from(value))
}

pub fn generate(dialect: Dialect, dice: &mut Dice) -> Model {
    let (time_unit, speed_unit) = (dice.pick(&UNITS), dice.pick(&UNITS));
    let mut focus = vec![FLOWING[0], HELD[0], dice.pick(&[FLOWING[1], HELD[1]]), FLOWING[2]];
    focus.truncate(dice.roll(2, 4) as usize);
    let mut own = Generator { dice, dialect, time_unit, speed_unit, focus, functions: Vec::new(), watched: Vec::new() };
    let mut initial: Vec<Number> = (0..NAMES.len()).map(|index| own.constant_for(index).constant).collect();
    initial[TIME] = whole(0);
    let rates = (0..NAMES.len()).map(|index| own.rate(index)).collect();
    let rules = match dialect {
        Dialect::Sbml => (0..own.dice.roll(3, 8)).map(|index| own.event(index)).collect(),
        Dialect::Cellml => own.resets(),
        Dialect::Simscape => own.branches(),
    };
    let (end, points) = (whole(own.dice.pick(&[4, 6])), own.dice.pick(&[2, 3, 5, 8, 13]));
    let units = (0..NAMES.len()).map(|index| own.unit(index)).collect();
    Model { dialect, initial, units, rates, functions: own.functions, watched: own.watched, rules, end, points }
}

impl Generator<'_> {
    fn unit(&self, index: usize) -> Unit {
        match index {
            TIME | ALARM => self.time_unit,
            _ if SPEEDS.contains(&index) => self.speed_unit,
            _ => Unit(self.time_unit.0 * self.speed_unit.0, self.time_unit.1 + self.speed_unit.1),
        }
    }

    /// A constant in the unit of this variable.
    fn constant_for(&mut self, index: usize) -> Linear {
        let multiples: &[&str] = match index {
            TIME | ALARM => &["0", "1", "1", "2", "2", "3", "4"],
            _ if SPEEDS.contains(&index) => &["1", "1", "1", "-1", "-1", "2", "1/2", "0"],
            _ => &["-1", "0", "0", "1", "1", "2", "2", "3"],
        };
        Linear { constant: number(self.dice.pick(multiples)), unit: self.unit(index), terms: Vec::new() }
    }

    fn speed(&mut self) -> Linear {
        match self.dice.one_in(2) {
            true => Linear::variable(self.dice.pick(&SPEEDS)),
            false => self.constant_for(SPEEDS[0]),
        }
    }

    fn rate(&mut self, index: usize) -> Rate {
        if !FLOWING.contains(&index) {
            return Rate::Steady(Linear { constant: whole((index == TIME).into()), ..Linear::default() });
        }
        if !self.dice.one_in(4) {
            return Rate::Steady(self.speed());
        }
        let earlier: Vec<usize> = (0..index).chain(HELD).collect();
        let watched = self.dice.pick(&earlier);
        let function = [Linear::variable(watched), self.constant_for(watched)];
        Rate::Switched(self.compare(function, &["<", "<=", ">", ">="]), self.speed(), self.speed())
    }

    fn compare(&mut self, function: [Linear; 2], relations: &[&'static str]) -> Condition {
        self.functions.push(function);
        Condition::Compare(self.functions.len() - 1, self.dice.pick(relations))
    }

    fn comparison(&mut self, relations: &[&'static str]) -> Condition {
        let left = if self.dice.one_in(4) { TIME } else { self.dice.pick(&self.focus) };
        let right = match (self.dice.one_in(4), left) {
            (true, TIME) => Linear::variable(ALARM),
            (true, _) => self.constant_for(left).plus(whole(1), left % 5 + 1),
            (false, _) => self.constant_for(left),
        };
        self.compare([Linear::variable(left), right], relations)
    }

    fn condition(&mut self, depth: i64) -> Condition {
        match self.dice.roll(0, 7 + 4 * depth) {
            0 | 1 => Condition::And(Box::new([self.condition(depth + 1), self.condition(depth + 1)])),
            2 => Condition::Or(Box::new([self.condition(depth + 1), self.condition(depth + 1)])),
            3 if depth == 0 => Condition::Not(Box::new(self.condition(depth + 1))),
            _ => self.comparison(&[">=", ">=", ">=", ">", ">", ">", "<=", "<", "==", "==", "!="]),
        }
    }

    fn value_for(&mut self, target: usize) -> Linear {
        let constant = self.constant_for(target);
        let other = self.dice.pick(&self.focus);
        // A reset that reads its own variable seldom settles.
        let rolled = self.dice.roll(0, if self.dialect == Dialect::Cellml { 11 } else { 5 });
        match (rolled, target) {
            (0..=2, ALARM) => constant.plus(whole(1), self.dice.pick(&[TIME, ALARM])),
            (0..=2, _) if SPEEDS.contains(&target) => Linear::default().plus(whole(-1), self.dice.pick(&SPEEDS)),
            _ if target == ALARM || SPEEDS.contains(&target) => constant,
            (0, _) => constant.plus(whole(1), target),
            (1 | 6, _) => Linear::variable(other),
            (2, _) => constant.plus(whole(-1), other),
            (3, _) => Linear::variable(target).plus(whole(1), other),
            _ => constant,
        }
    }

    /// A rule that assigns up to `most` of these variables, in any order.
    fn rule(&mut self, index: i64, condition: Condition, targets: &[usize], most: i64) -> Rule {
        let mut targets = targets.to_vec();
        self.dice.shuffle(&mut targets);
        targets.truncate(self.dice.roll(1, most) as usize);
        Rule {
            name: format!("e{index}"),
            condition,
            assign: targets.into_iter().map(|target| (target, self.value_for(target))).collect(),
            delay: None,
            priority: None,
            use_trigger_time_values: true,
            persistent: true,
            initial_value: true,
            rank: 0,
        }
    }

    fn targets(&mut self) -> Vec<usize> {
        let extra = self.dice.pick(&[SPEEDS[0], SPEEDS[0], SPEEDS[1], ALARM]);
        self.focus.iter().copied().chain([extra]).collect()
    }

    fn event(&mut self, index: i64) -> Rule {
        let (trigger, targets) = (self.condition(0), self.targets());
        let delay = match self.dice.roll(0, 7) {
            0 | 1 => Some(self.constant_for(TIME)),
            2 => Some(Linear::variable(ALARM)),
            _ => None,
        };
        let level = self.constant_for(HELD[0]);
        let priority = match self.dice.roll(0, 4) {
            0 => None,
            1 => Some(Linear::variable(self.dice.pick(&self.focus))),
            _ => Some(level),
        };
        Rule {
            delay,
            priority,
            use_trigger_time_values: self.dice.one_in(2),
            persistent: self.dice.one_in(2),
            initial_value: self.dice.one_in(2),
            ..self.rule(index, trigger, &targets, 3)
        }
    }

    fn resets(&mut self) -> Vec<Rule> {
        let mut orders: Vec<i64> = (-2..self.dice.roll(1, 5)).collect();
        self.dice.shuffle(&mut orders);
        let mut last = None;
        let reset = |(index, rank)| {
            // Resets that share a test compete by order, or apply together.
            let shared = last.clone().filter(|_| self.dice.one_in(2));
            let (test, targets) = (shared.unwrap_or_else(|| self.comparison(&["=="])), self.targets());
            last = Some(test.clone());
            Rule { rank, ..self.rule(index, test, &targets, 1) }
        };
        (0..).zip(orders).map(reset).collect()
    }

    fn edge(&mut self) -> Condition {
        let condition = self.condition(1);
        self.watched.push(condition);
        Condition::Edge(self.watched.len() - 1)
    }

    fn predicate(&mut self) -> Condition {
        match self.dice.roll(0, 9) {
            0 => Condition::Or(Box::new([Condition::InitialEvent, self.edge()])),
            1 | 2 => Condition::Or(Box::new([self.edge(), self.predicate()])),
            3 => Condition::And(Box::new([self.predicate(), self.condition(1)])),
            4 => Condition::And(Box::new([self.predicate(), self.edge()])),
            _ => self.edge(),
        }
    }

    fn branches(&mut self) -> Vec<Rule> {
        let mut variables = [HELD[0], HELD[1], SPEEDS[0], SPEEDS[1], ALARM];
        self.dice.shuffle(&mut variables);
        let mut branches = Vec::new();
        for (rank, owned) in (0..).zip(variables.chunks(2)) {
            for _ in 0..self.dice.roll(1, 4) {
                let when = self.predicate();
                branches.push(Rule { rank, ..self.rule(branches.len() as i64, when, owned, 2) });
            }
        }
        branches
    }
}
