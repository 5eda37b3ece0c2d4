//! Rule 13.8: a formula as an identity of format 2, which section 5 can prove.

use super::table::{Id, Table};
use crate::numbers::Number;
use crate::statement::{Declared, Formula, Node, Parts, Shape, Shapes};
use crate::{Result, Work};
use std::collections::HashMap;

impl Table<'_> {
    /// The identity e = 0, with new variables for what format 2 cannot state. Nothing has a name.
    pub fn freed(&self, e: Id) -> Result<Parts> {
        let sorts = self.parts.shapes.as_ref().map_or(0, |shapes| shapes.sorts.len());
        self.host.allow(Work::Entries(1, sorts + self.variables().len()))?;
        let (mut variables, mut first) = (self.variables().to_vec(), HashMap::new());
        let (mut nodes, mut open) = (Vec::new(), vec![(e, false)]);
        while let Some((e, is_begun)) = open.pop() {
            let (node, operands) = self.get(e)?;
            if is_begun {
                nodes.push(node);
                continue;
            } else if !node.needs_steps() {
                open.push((e, true));
                open.extend(operands.into_iter().rev().map(|operand| (operand, false)));
                continue;
            }
            let (rows, cols) = self.lists(e).unwrap_or(([0].into(), [0].into()));
            let block = Node::Block { cols: cols.len() as u32, rows: rows.len() as u32 };
            let first = *first.entry(e).or_insert(variables.len());
            for (x, (t, u)) in
                (first..).zip(rows.iter().flat_map(|t| cols.iter().map(move |u| (*t, *u))))
            {
                self.host.allow(Work::Formula(&Node::Equals))?;
                self.host.allow(Work::Order(x as u64))?;
                let declared = Declared { cols: u, rows: t, symmetric: false };
                variables.extend((x == variables.len()).then_some(declared));
                nodes.push(Node::Variable((x + 1).try_into().expect("no list is that long")));
                let shape = Node::Shape(Box::new(Shape { cols: vec![u], rows: vec![t] }));
                nodes.extend(self.lists(e).map(|_| shape));
            }
            nodes.extend(self.lists(e).map(|_| block));
        }
        nodes.extend([Node::Number(Number::ZERO), Node::Equals]);
        let (names, sorts) = (vec![String::new(); variables.len()], vec![String::new(); sorts]);
        let shapes = Some(Box::new(Shapes { sorts, variables, ..Shapes::default() }));
        let (field, formulas) = (self.parts.field, vec![Formula { col: 0, row: 0, nodes }]);
        Ok(Parts {
            cols: 1,
            rows: 1,
            field,
            terms: Default::default(),
            shapes,
            scalars: None,
            formulas,
            variables: names,
        })
    }
}
