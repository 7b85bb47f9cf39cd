//! The structures that print in a special way. A string in an instance's lineage says how:
//!
//! | String | Means | Prints |
//! |---|---|---|
//! | `#spoint` | A prefab type with that key | `#s(point 1 2)` |
//! | `.--+` | An opaque level (`.`) with two fields (`-`), and then a field that can be seen (`+`) | `(circle ... 5)` |

use super::printer::{Notation, Printer, Task};
use crate::data::tables::{StructureId, Tables};
use crate::memory::value::Object;

fn layout(instance: Object, tables: &Tables) -> Option<String> {
    let has_hidden_field = tables.structures[StructureId(instance.variant())].generative;
    let mut lineage = instance.fields().next_back().filter(|_| has_hidden_field)?.as_list()?;
    Some(lineage.nth(1)?.as_text()?.to_string())
}

pub fn prefab_key(instance: Object, tables: &Tables) -> Option<String> {
    layout(instance, tables)?.strip_prefix("#s").map(str::to_owned)
}

impl Printer<'_> {
    /// Plans the first `count` fields of an object, and the closing parenthesis.
    pub fn plan_fields(&mut self, object: Object, count: usize, notation: Notation) {
        // Only a structure can have a field that is not counted.
        let layout = (count < object.len()).then(|| layout(object, &self.runtime.tables)).flatten();
        let Some(layout) = layout.filter(|it| !it.starts_with('#')) else {
            return self.plan([Task::Fields(object, 0, count, notation), Task::Close]);
        };
        let (mut tasks, mut fields) = (Vec::new(), object.fields());
        for symbol in layout.chars() {
            match (symbol, (symbol != '.').then(|| fields.next()).flatten()) {
                ('+', Some(field)) => tasks.extend([Task::Gap, Task::Value(field, notation)]),
                ('.', _) if !matches!(tasks.last(), Some(Task::Text(_))) => {
                    tasks.extend([Task::Gap, Task::Text("...")]);
                }
                _ => {}
            }
        }
        self.plan(tasks.into_iter().chain([Task::Close]));
    }
}
