//! A formula of the table as text. Its parts are shared, so its text can be exponentially long.

use ncrank_certs::Statement;
use ncrank_certs::internal::calculus::{Id, Table};
use ncrank_certs::internal::{Node, Number, expression_text};

/// The nodes in postfix order, if they are at most so many.
fn nodes(t: &Table, root: Id, most: usize) -> Option<Vec<Node>> {
    let (mut nodes, mut open) = (Vec::new(), vec![root]);
    while let Some(e) = open.pop() {
        let (node, operands) = t.get(e).ok().filter(|_| nodes.len() + open.len() < most)?;
        nodes.push(node);
        open.extend(operands);
    }
    nodes.reverse();
    Some(nodes)
}

/// The same value without idle parts: factors 1 and I, and transposes or signs that cancel.
fn trimmed(t: &Table, e: Id) -> Option<Id> {
    let (node, operands) = t.get(e).ok()?;
    let mut f = operands.into_iter().map(|ft| trimmed(t, ft)).collect::<Option<Vec<_>>>()?;
    let (inner, below) =
        f.first().map_or(Ok((Node::Equals, Vec::new())), |first| t.get(*first)).ok()?;
    let is_one = |e: Id| t.get(e).is_ok_and(|(node, _)| node == Node::Number(Number::ONE));
    let is_eye =
        |e: Id| t.get(e).is_ok_and(|(node, s)| matches!(node, Node::Shape(_)) && is_one(s[0]));
    match (&node, inner) {
        (Node::Transpose, Node::Transpose) => Some(below[0]),
        (Node::Transpose, _) if t.lists(e).is_none() || is_eye(f[0]) => Some(f[0]),
        (Node::Scale(c), Node::Scale(d)) if c.times(&d) == Number::ONE => Some(below[0]),
        (Node::Product(_), _) => {
            let has_matrix = f.iter().any(|ft| t.lists(*ft).is_some() && !is_eye(*ft));
            f.retain(|ft| !(is_one(*ft) || has_matrix && is_eye(*ft)));
            t.product(&f).ok()
        }
        _ => t.make(node, &f).ok(),
    }
}

/// In the native notation. `None` if it has more than so many nodes.
pub fn native(statement: &Statement, t: &Table, e: Id, most: usize) -> Option<String> {
    nodes(t, e, most)?;
    nodes(t, trimmed(t, e)?, most).map(|nodes| expression_text(&nodes, statement))
}

/// For NumPy, with each vector as a column. The formula must be one that `native` prints.
pub fn numpy(t: &Table, e: Id) -> Option<String> {
    let ((node, f), shapes) = (t.get(e).ok()?, t.parts.shapes.as_ref()?);
    let all = |is_tight: fn(&Node) -> bool| {
        let wrapped = |ft: &Id| {
            Some(if is_tight(&t.get(*ft).ok()?.0) {
                numpy(t, *ft)?
            } else {
                format!("({})", numpy(t, *ft)?)
            })
        };
        f.iter().map(wrapped).collect::<Option<Vec<_>>>()
    };
    let (any, no_sum) = (|_: &Node| true, |node: &Node| !matches!(node, Node::Sum(_)));
    let atom = |node: &Node| {
        !matches!(
            node,
            Node::Sum(_)
                | Node::Product(_)
                | Node::Scale(_)
                | Node::Number(_)
                | Node::Shape(_)
                | Node::Power(_)
        )
    };
    let size =
        |list: &[u32]| list.iter().map(|sort| shapes.name(*sort)).collect::<Vec<_>>().join(" + ");
    let call = |name: &str| Some(format!("np.{name}({})", all(any)?[0]));
    let is_scalar = t.lists(e).is_none();
    Some(match &node {
        Node::Number(c) => c.to_string(),
        // Of Python's keywords, only this one is a usual name.
        Node::Variable(x) => match &*t.parts.variables[*x as usize - 1] {
            "lambda" => "lambda_".into(),
            name => name.into(),
        },
        Node::Scale(c) if *c == Number::MINUS_ONE => format!("-{}", all(no_sum)?[0]),
        Node::Scale(c) => format!("{c} * {}", all(no_sum)?[0]),
        Node::Sum(_) => all(any)?.join(" + ").replace(" + -", " - "),
        Node::Product(_) => {
            let (mut text, mut has_matrix) = (String::new(), false);
            for (factor, is_matrix) in
                all(atom)?.into_iter().zip(f.iter().map(|ft| t.lists(*ft).is_some()))
            {
                text += if text.is_empty() {
                    ""
                } else if has_matrix && is_matrix {
                    " @ "
                } else {
                    " * "
                };
                text += &factor;
                has_matrix |= is_matrix;
            }
            text
        }
        Node::Power(n) if is_scalar => format!("{}**{n}", all(atom)?[0]),
        Node::Power(n) => format!("np.linalg.matrix_power({}, {n})", all(any)?[0]),
        Node::Inverse if is_scalar => format!("(1 / {})", all(atom)?[0]),
        Node::Pseudoinverse if is_scalar => format!("np.linalg.pinv([[{}]])[0, 0]", all(any)?[0]),
        Node::Inverse => call("linalg.inv")?,
        Node::Pseudoinverse => call("linalg.pinv")?,
        Node::Trace => call("trace")?,
        Node::Determinant => call("linalg.det")?,
        Node::Logarithm => format!("np.log({})", call("abs")?),
        Node::Transpose if !is_scalar => format!("{}.T", all(atom)?[0]),
        Node::Shape(shape) if t.lists(f[0]).is_none() => match &*all(no_sum)?[0] {
            "0" => format!("np.zeros(({}, {}))", size(&shape.rows), size(&shape.cols)),
            "1" => format!("np.eye({})", size(&shape.rows)),
            s => format!("{s} * np.eye({})", size(&shape.rows)),
        },
        Node::Block { cols, .. } => {
            let rows = Vec::from_iter(all(any)?.chunks(*cols as usize).map(|row| row.join(", ")));
            format!("np.block([[{}]])", rows.join("], ["))
        }
        _ => format!("({})", all(any)?[0]),
    })
}
