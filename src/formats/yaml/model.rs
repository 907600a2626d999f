//! Read the `model` of a case.

use indexmap::IndexMap;

use super::keys::*;
use super::network;
use super::node::{Fields, Node};
use crate::expr::Expr;
use crate::formats::sbml::network::Network;
use crate::model::ModelPath;
use crate::model::*;

/// `is_stochastic` says that the case asks for Gillespie's method.
pub(super) fn read(node: Node, dialect: Dialect, is_stochastic: bool) -> Result<Model, Error> {
    let functions = node.fields(&MODEL)?.or_default("functions", Node::entries)?;
    let is_function = |name: &str| functions.contains_key(name);
    let fields = node.with_functions(&is_function).fields(&MODEL)?;
    match network::first_key(&fields)? {
        None => common(&fields, dialect),
        Some(_) if dialect == Dialect::Sbml => {
            let mut common = common(&fields, dialect)?;
            common.places.insert(ModelPath::default(), node.place());
            Network { is_stochastic, ..network::read(&fields, common)? }.lower()
        }
        Some(key) => Err(key.error(format!("`{}` belongs here only in the sbml dialect", key.text()?))),
    }
}

/// All but the keys that state the model in SBML's own terms.
fn common(fields: &Fields, dialect: Dialect) -> Result<Model, Error> {
    let mut places = IndexMap::new();
    for (name, &(key, value)) in &fields.entries {
        if let Some(owner) = Dialect::ALL.into_iter().find(|other| *other != dialect && own_keys(*other).contains(name))
        {
            let (owner, own, keys) = (owner.name(), dialect.name(), own_keys(dialect).join("` and `"));
            return Err(key.error(format!("`{name}` belongs to the {owner} dialect; a {own} model has `{keys}`")));
        }
        note_places(&mut places, &ModelPath::new(name), key, value);
    }
    let names = &mut Names::default();
    Ok(Model {
        parameters: fields.or_default("parameters", declarations)?,
        variables: fields.or_default("variables", declarations)?,
        rates: fields.or_default("rates", equations)?,
        definitions: fields.or_default("definitions", declarations)?,
        algebraic: fields.or_default("algebraic", equations)?,
        reactions: fields.or_default("reactions", |node| node.list(|item| reaction(item, names)))?,
        internal: fields.or_default("internal", |node| node.list(Node::text))?,
        discrete: match dialect {
            Dialect::Sbml => {
                Discrete::Events(fields.or_default("events", |node| node.list(|item| event(item, names)))?)
            }
            Dialect::Cellml => {
                Discrete::Resets(fields.or_default("resets", |node| node.list(|item| reset(item, names)))?)
            }
            Dialect::Simscape => Discrete::Clauses {
                event_variables: fields.or_default("event_variables", declarations)?,
                clauses: fields.or_default("clauses", |node| node.list(|item| clause(item, names)))?,
            },
            Dialect::Pydstool => Discrete::Modes(modes(fields, names)?),
        },
        places,
        ..Model::default()
    })
}

/// Records where the part at `path` starts, and each part within it but the scalars of a list.
pub(super) fn note_places(places: &mut IndexMap<ModelPath, Place>, path: &ModelPath, start: Node, part: Node) {
    // No message is about a longer path, and a long name would be copied into every path below it.
    if path.size() > 300 {
        return;
    }
    places.insert(path.clone(), start.place());
    if part.is_map() {
        for (name, (key, value)) in part.entries().unwrap_or_default() {
            note_places(places, &path.join(name), key, value);
        }
    } else if part.is_list() {
        for (index, item) in part.items().unwrap_or_default().into_iter().enumerate().filter(|(_, item)| item.is_map())
        {
            let path = if matches!(path.split_last(), Some((_, "assign"))) { path.clone() } else { path.join(index) };
            note_places(places, &path, item, item);
        }
    }
}

/// Numbers the parts of each kind through the whole model, to name those that have no name.
#[derive(Default)]
struct Names(IndexMap<&'static str, usize>);

impl Names {
    fn of(&mut self, fields: &Fields, kind: &'static str) -> Result<String, Error> {
        let count = self.0.entry(kind).or_default();
        *count += 1;
        Ok(fields.optional("name", name)?.unwrap_or_else(|| format!("{kind}{count}")))
    }
}

fn name(node: Node) -> Result<String, Error> {
    let name = node.text()?;
    if name.is_empty() || name.contains(char::is_control) { Err(node.is_not("one line of text")) } else { Ok(name) }
}

fn equations(node: Node) -> Result<Equations, Error> {
    node.map(Node::expr)
}

fn declarations(node: Node) -> Result<Equations, Error> {
    node.declared(Node::expr)
}

fn assignments(fields: &Fields) -> Result<Assignments, Error> {
    fields.or_default("assign", |node| {
        let maps = if node.is_list() { node.list(equations)? } else { vec![equations(node)?] };
        Ok(maps.into_iter().flatten().collect())
    })
}

fn reaction(node: Node, names: &mut Names) -> Result<Reaction, Error> {
    let fields = node.fields(&REACTION)?;
    Ok(Reaction {
        name: names.of(&fields, "reaction")?,
        rate: fields.required("rate")?.expr()?,
        changes: equations(fields.required("changes")?)?,
    })
}

fn event(node: Node, names: &mut Names) -> Result<Event, Error> {
    let fields = node.fields(&EVENT)?;
    Ok(Event {
        name: names.of(&fields, "event")?,
        trigger: fields.required("trigger")?.expr()?,
        assign: assignments(&fields)?,
        delay: fields.optional("delay", Node::expr)?,
        priority: fields.optional("priority", Node::expr)?,
        use_trigger_time_values: fields.optional("use_trigger_time_values", Node::flag)?.unwrap_or(true),
        persistent: fields.optional("persistent", Node::flag)?.unwrap_or(true),
        initial_value: fields.optional("initial_value", Node::flag)?.unwrap_or(true),
        scale: fields.or_default("scale", equations)?,
    })
}

fn reset(node: Node, names: &mut Names) -> Result<Reset, Error> {
    let fields = node.fields(&RESET)?;
    Ok(Reset {
        name: names.of(&fields, "reset")?,
        variable: fields.required("variable")?.text()?,
        test_variable: fields.required("test_variable")?.expr()?,
        test_value: fields.required("test_value")?.expr()?,
        reset_value: fields.required("reset_value")?.expr()?,
        order: fields.required("order")?.integer()?,
    })
}

fn clause(node: Node, names: &mut Names) -> Result<Clause, Error> {
    let fields = node.fields(&CLAUSE)?;
    let mut branches = vec![branch(&fields, names.of(&fields, "when")?)?];
    for item in fields.or_default("elsewhen", Node::items)? {
        let fields = item.fields(&BRANCH)?;
        branches.push(branch(&fields, names.of(&fields, "elsewhen")?)?);
    }
    Ok(Clause { branches, has_else: fields.entries.contains_key("else") })
}

fn branch(fields: &Fields, name: String) -> Result<Branch, Error> {
    Ok(Branch { name, when: fields.required("when")?.expr()?, assign: assignments(fields)? })
}

fn modes(fields: &Fields, names: &mut Names) -> Result<Vec<Mode>, Error> {
    let mut modes = fields.or_default("modes", |node| node.list(|item| mode(item, names)))?;
    let known: Vec<String> = modes.iter().map(|mode| mode.name.clone()).collect();
    for mode in &mut modes {
        let timeout = mode.timeout.as_mut().map(|timeout| &mut timeout.goto);
        for goto in mode.events.iter_mut().filter_map(|event| event.goto.as_mut()).chain(timeout) {
            if goto.eq_ignore_ascii_case(TERMINATE) && !known.contains(goto) {
                *goto = TERMINATE.into();
            }
        }
    }
    Ok(modes)
}

fn mode(node: Node, names: &mut Names) -> Result<Mode, Error> {
    let fields = node.fields(&MODE)?;
    Ok(Mode {
        name: name(fields.required("name")?)?,
        domain: fields.or_default("domain", |node| node.map(interval))?,
        rates: fields.or_default("rates", equations)?,
        definitions: fields.or_default("definitions", declarations)?,
        table: fields.optional("table", table)?,
        events: fields.or_default("events", |node| node.list(|item| crossing(item, names)))?,
        timeout: fields.optional("timeout", |node| timeout(node, names))?,
        modes: modes(&fields, names)?,
    })
}

fn interval(node: Node) -> Result<[Expr; 2], Error> {
    if node.is_list() {
        node.list(Node::expr)?.try_into().map_err(|_| node.error("a domain is `[low, high]`, or one value"))
    } else {
        Ok([node.expr()?, node.expr()?])
    }
}

fn table(node: Node) -> Result<Table, Error> {
    let fields = node.fields(&TABLE)?;
    Ok(Table {
        times: fields.required("times")?.numbers()?,
        values: fields.required("values")?.map(Node::numbers)?,
        hold: fields.or_default("interpolation", |node| node.choice(&INTERPOLATIONS, interpolation_name))?,
    })
}

fn crossing(node: Node, names: &mut Names) -> Result<Crossing, Error> {
    let fields = node.fields(&CROSSING)?;
    let direction = fields.optional("direction", |node| node.choice(&DIRECTIONS, direction_name))?;
    Ok(Crossing {
        name: names.of(&fields, "event")?,
        zero: fields.required("zero")?.expr()?,
        direction: direction.unwrap_or(Direction::Either),
        goto: fields.optional("goto", Node::text)?,
        assign: assignments(&fields)?,
        active: fields.optional("active", Node::flag)?.unwrap_or(true),
        start_time: fields.optional("start_time", Node::expr)?,
        delay: fields.optional("delay", Node::expr)?,
    })
}

fn timeout(node: Node, names: &mut Names) -> Result<Timeout, Error> {
    let fields = node.fields(&TIMEOUT)?;
    Ok(Timeout {
        name: names.of(&fields, "timeout")?,
        after: fields.optional("after", Node::expr)?,
        goto: fields.required("goto")?.text()?,
        assign: assignments(&fields)?,
    })
}
