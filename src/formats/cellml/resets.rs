//! `reset` elements, the specification's rules for them, and their names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::parts;
use super::math::Math;
use crate::formats::xml::Element;
use crate::model::{Error, Model, Reset, Section};

#[derive(Default)]
pub(super) struct Resets {
    pub list: Vec<Reset>,
    /// The ids in the model, which a reset without one must not be named after.
    pub ids: FxHashSet<String>,
    names: FxHashSet<String>,
    /// The index of the reset with each variable and order.
    orders: FxHashMap<(String, i64), usize>,
}

impl Resets {
    /// Adds a reset, restated for the variables that lead their equivalent sets.
    pub fn add(&mut self, element: &Element, math: &mut Math, model: &mut Model) -> Result<(), Error> {
        let (sets, component) = (math.sets, math.component);
        let variable = |attribute: &str| {
            component.variable(element.required(attribute)?, element).map_err(|mut error| {
                error.message.insert_str(0, &format!("a reset's `{attribute}` must be in its own component, but "));
                error
            })
        };
        let (target, tested) = (variable("variable")?, variable("test_variable")?);
        let (own, leader) = (&sets.network.variables[target], sets.leader(target));
        if sets.is_time(target) {
            return Err(element.error(format!("`{}` is the variable of integration, so it cannot be reset", own.name)));
        }
        let order = element.required("order")?;
        let order = order
            .parse()
            .map_err(|_| element.error(format!("a reset's `order` must be an integer, not `{order:.40}`")))?;
        let name = self.name(element, &component.name);
        if let Some(index) = self.orders.insert((leader.name.clone(), order), self.list.len()) {
            let (other, place) = (&self.list[index].name, model.place(&Section::Resets.at(index)).unwrap_or_default());
            return Err(element.error(format!(
                "the resets `{name}` and `{other}` ({place}) both change `{}` and have the same order, {order}; \
                the `order` must be unique among the resets of a variable and of those equivalent to it",
                own.name
            )));
        }
        let path = Section::Resets.at(self.list.len());
        let mut value = |part: &str| {
            let holder = parts(element, part).next().unwrap_or(element);
            model.places.insert(path.join(part), holder.place());
            math.expression(holder.child("math").unwrap_or(holder))
        };
        let (test_value, reset_value) = (value("test_value")?, own.unit.convert(value("reset_value")?, &leader.unit));
        model.places.insert(path, element.place());
        let (variable, test_variable) = (leader.name.clone(), sets.value(tested));
        self.list.push(Reset { name, variable, test_variable, test_value, reset_value, order });
        Ok(())
    }

    /// The id; or `component.id` if that is taken, as when a component is imported twice; or `resetN`.
    fn name(&mut self, element: &Element, component: &str) -> String {
        let id = element.attribute("id").filter(|id| !id.is_empty()).map(unescaped);
        let own = id.into_iter().flat_map(|id| [id.clone(), format!("{component}.{id}")]);
        let numbered =
            (self.list.len() + 1..).map(|number| format!("reset{number}")).filter(|name| !self.ids.contains(name));
        own.chain(numbered).find(|name| self.names.insert(name.clone())).unwrap_or_default()
    }
}

/// A name as an XML id, with `_x003C_` for a character that an id cannot hold.
pub(super) fn escaped(name: &str) -> String {
    let escape = |(at, own): (usize, char)| match own {
        '_' if !name[at..].starts_with("_x") => own.to_string(),
        '0'..='9' | '-' | '.' if at > 0 => own.to_string(),
        'a'..='z' | 'A'..='Z' => own.to_string(),
        _ => format!("_x{:04X}_", u32::from(own)),
    };
    name.char_indices().map(escape).collect()
}

fn unescaped(id: &str) -> String {
    let (mut name, mut rest) = (String::new(), id);
    while let Some((before, after)) = rest.split_once("_x") {
        let code = after.split_once('_').filter(|(digits, _)| (4..=6).contains(&digits.len()));
        let decoded =
            code.and_then(|(digits, after)| Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after)));
        name += before;
        name += &decoded.map_or("_x".to_owned(), |(character, _)| character.to_string());
        rest = decoded.map_or(after, |(_, after)| after);
    }
    name + rest
}
