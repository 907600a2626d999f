//! Names and types: what an expression may read, and what it gives.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{Dialect, Error, Model, ModelPath, Section};
use crate::expr::{Expr, MAX_DEPTH, Op, suggestion};

/// What an expression gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Number,
    Boolean,
    /// Simscape's type of what is true for an instant only.
    Event,
}

impl Type {
    fn name(self) -> &'static str {
        match self {
            Type::Number => "a number",
            Type::Boolean => "boolean",
            Type::Event => "of event type",
        }
    }
}

/// The names of a model, within some modes.
pub(super) struct Scope<'m> {
    model: &'m Model,
    types: FxHashMap<&'m str, Type>,
    known: Vec<&'m str>,
}

impl<'m> Scope<'m> {
    /// Checks the equations of `flat`, the continuous part of `model`.
    pub fn new(model: &'m Model, flat: &'m Model) -> Result<Self, Error> {
        let path = |section: Section, name: &str| match section {
            Section::Variables if !model.variables.contains_key(name) => Section::EventVariables.at(name),
            _ => flat.path_of(section, name),
        };
        let mut sources: IndexMap<&str, (Section, &Expr)> = IndexMap::new();
        for (section, equations) in [
            (Section::Parameters, &flat.parameters),
            (Section::Variables, &flat.variables),
            (Section::Definitions, &flat.definitions),
        ] {
            sources.extend(equations.iter().map(|(name, value)| (name.as_str(), (section, value))));
        }
        let types = flat.variables.keys().map(|name| (name.as_str(), Type::Number)).collect();
        let mut scope = Self { model, types, known: sources.keys().copied().collect() };
        let order = dependency_order(&sources, flat).map_err(|cycle| {
            let message = format!("cyclic definition: `{}` depend on each other", cycle.join("` -> `"));
            model.fault(&path(sources[cycle[0]].0, cycle[0]), message)
        })?;
        for name in order {
            let (section, value) = sources[name];
            let fault = |message| model.fault(&path(section, name), message);
            let varying = |part: &&Expr| match part {
                Expr::Name(read) => sources.get(read.as_str()).is_some_and(|(own, _)| *own != Section::Parameters),
                other => **other == Expr::Time,
            };
            if let Some(part) = value.walk().find(varying).filter(|_| section == Section::Parameters) {
                return Err(fault(format!("the parameter `{name}` is a constant, so it cannot read `{part}`")));
            }
            if section == Section::Variables {
                continue;
            }
            let own = scope.checked(value, false).map_err(fault)?;
            if own != Type::Number && flat.variables.contains_key(name) {
                return Err(fault(format!("type error: `{name}` must be a number, but `{value}` is boolean")));
            }
            scope.types.insert(name, own);
        }
        for (section, equations) in [
            (Section::Variables, &flat.variables),
            (Section::Rates, &flat.rates),
            (Section::Algebraic, &flat.algebraic),
        ] {
            for (name, value) in equations {
                scope.expect(Type::Number, value, &|| path(section, name))?;
            }
        }
        Ok(scope)
    }

    /// Checks that the expression at `path` reads known names and has the type `wanted`.
    pub fn expect(&self, wanted: Type, expr: &Expr, path: &dyn Fn() -> ModelPath) -> Result<(), Error> {
        let message = match self.checked(expr, wanted == Type::Event) {
            Ok(found) if found == wanted => return Ok(()),
            Ok(found) if wanted == Type::Event => format!(
                "a predicate must have event type, but `{expr}` is {}; `edge(...)` makes an event, `&&` keeps one, \
                 and `||` keeps one only between two events",
                found.name()
            ),
            Ok(found) => mismatch(expr, found, wanted),
            Err(message) => message,
        };
        Err(self.model.fault(&path(), message))
    }

    pub fn unknown(&self, name: &str) -> String {
        format!("unknown name `{name}`{}", suggestion(name, self.known.iter().copied().chain(["time"])))
    }

    fn checked(&self, expr: &Expr, in_predicate: bool) -> Result<Type, String> {
        // Readers add a few levels to what they parse.
        if expr.depth() > 2 * MAX_DEPTH {
            return Err(format!("the expression is nested past the limit of {MAX_DEPTH} levels"));
        }
        self.type_of(expr, in_predicate)
    }

    fn type_of(&self, expr: &Expr, in_predicate: bool) -> Result<Type, String> {
        let (op, arguments) = match expr {
            Expr::Number(_) | Expr::Time => return Ok(Type::Number),
            Expr::Bool(_) => return Ok(Type::Boolean),
            Expr::Name(name) => return self.types.get(name.as_str()).copied().ok_or_else(|| self.unknown(name)),
            Expr::Call(op, arguments) => (*op, arguments),
        };
        if !op.accepts(arguments.len()) {
            return Err(format!("`{}` cannot take {} arguments", op.symbol(), arguments.len()));
        }
        if matches!(op, Op::Edge | Op::InitialEvent) && !in_predicate {
            return Err(format!(
                "`{}` may stand only in the predicate of a Simscape `when` clause, joined by `&&`, `||` or `~`",
                op.symbol()
            ));
        }
        if op == Op::Delay && self.model.dialect() == Dialect::Pydstool {
            return Err("the `delay` function cannot be used with modes; give an event a `delay`".into());
        }
        let joins_events = in_predicate && matches!(op, Op::And | Op::Or | Op::Not);
        let types = arguments.iter().map(|part| self.type_of(part, joins_events)).collect::<Result<Vec<_>, _>>()?;
        for (index, (part, &found)) in arguments.iter().zip(&types).enumerate() {
            let wanted = match op {
                Op::And | Op::Or | Op::Xor | Op::Not | Op::Edge => Type::Boolean,
                Op::If if index % 2 == 0 && index + 1 < types.len() => Type::Boolean,
                Op::If => types[1],
                _ => Type::Number,
            };
            if found != wanted && !(found == Type::Event && wanted == Type::Boolean) {
                return Err(mismatch(part, found, wanted));
            }
        }
        Ok(match op {
            Op::Edge | Op::InitialEvent => Type::Event,
            Op::And if types.contains(&Type::Event) => Type::Event,
            Op::Or if types.iter().all(|own| *own == Type::Event) => Type::Event,
            Op::And | Op::Or | Op::Xor | Op::Not | Op::Compare(_) => Type::Boolean,
            Op::If => types[1],
            _ => Type::Number,
        })
    }
}

fn mismatch(expr: &Expr, found: Type, wanted: Type) -> String {
    let advice = if wanted == Type::Number { "write `if(condition, 1, 0)`" } else { "compare it with something" };
    format!("type error: `{:.80}` is {}, but must be {}; {advice}", expr.to_string(), found.name(), wanted.name())
}

/// The names, each after all that its expression reads, or a cycle among them. The initial value of
/// an algebraic variable is only a guess, so it is no link in a cycle.
fn dependency_order<'m>(
    sources: &IndexMap<&'m str, (Section, &'m Expr)>,
    flat: &Model,
) -> Result<Vec<&'m str>, Vec<&'m str>> {
    let reads = |index: usize| -> Vec<usize> {
        let guess = sources.get_index(index).is_some_and(|(name, _)| flat.algebraic.contains_key(*name));
        sources[index].1.names().filter(|_| !guess).filter_map(|name| sources.get_index_of(name)).collect()
    };
    let names: Vec<&str> = sources.keys().copied().collect();
    let (mut opened, mut closed, mut order) = (vec![false; names.len()], vec![false; names.len()], Vec::new());
    for root in 0..names.len() {
        // An explicit stack, since a chain of definitions may be longer than the call stack allows.
        let mut chain = if opened[root] { Vec::new() } else { vec![(root, reads(root))] };
        while let Some((current, unread)) = chain.last_mut() {
            opened[*current] = true;
            match unread.pop() {
                None => {
                    closed[*current] = true;
                    order.push(names[*current]);
                    chain.pop();
                }
                Some(next) if closed[next] => {}
                Some(next) if opened[next] => {
                    let cycle = chain.iter().map(|(index, _)| *index).skip_while(|index| *index != next);
                    return Err(cycle.take(20).chain([next]).map(|index| names[index]).collect());
                }
                Some(next) => chain.push((next, reads(next))),
            }
        }
    }
    Ok(order)
}
