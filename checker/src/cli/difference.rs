//! Where a certificate's statement first departs from the problem.

use crate::Statement;
use ncrank_certs::internal::{Node, entry_texts, expression_text};

/// The words for a place, and what the two statements have there.
type Found = (String, [String; 2]);

pub fn first(both: [&Statement; 2]) -> String {
    if both[0].field() != both[1].field() {
        return "over another field (see --field)".into();
    }
    let size = |x: &Statement| format!("{} x {}", x.rows(), x.cols());
    let size = Some(("its size is".into(), both.map(size))).filter(differ);
    let part = || if both.iter().all(|x| x.is_identity()) { subformula(both) } else { entry(both) };
    let Some((place, texts)) = size.or_else(part).or_else(|| line(both)) else {
        return "as it is written with other nodes, which print alike".into();
    };
    let [ours, theirs] = texts.map(|text| {
        text.char_indices().nth(80).map_or(text.clone(), |(end, _)| format!("{} ...", &text[..end]))
    });
    format!("as {place} `{ours}` where the problem has `{theirs}`")
}

fn differ((_, [ours, theirs]): &Found) -> bool {
    ours != theirs
}

fn entry(both: [&Statement; 2]) -> Option<Found> {
    let entries = both.map(entry_texts);
    let at = |place| entries.each_ref().map(|own| own.get(place).map_or("0", String::as_str));
    let place = entries.iter().flat_map(|own| own.keys().find(|x| at(x)[0] != at(x)[1])).min()?;
    Some((format!("row {}, column {} is", place.0 + 1, place.1 + 1), at(place).map(String::from)))
}

fn line(both: [&Statement; 2]) -> Option<Found> {
    let texts = both.map(Statement::to_string);
    let [ours, theirs] = texts.each_ref().map(|text| text.lines().chain([""]));
    ours.zip(theirs).map(|(a, b)| ("it has the line".into(), [a.into(), b.into()])).find(differ)
}

/// Goes down from the roots for as long as the operators agree.
fn subformula<'a>(both: [&'a Statement; 2]) -> Option<Found> {
    let texts =
        |x: &[&[Node]; 2]| ("it has".into(), [0, 1].map(|k| expression_text(x[k], both[k])));
    let roots = Some(both.map(|x| &x.parts().formulas[0].nodes[..])).filter(|x| differ(&texts(x)));
    let deeper = |[ours, theirs]: &[&'a [Node]; 2]| {
        let pairs = operands(ours).into_iter().zip(operands(theirs)).map(<[_; 2]>::from);
        pairs.filter(|_| ours.last() == theirs.last()).find(|pair| differ(&texts(pair)))
    };
    std::iter::successors(roots, deeper).last().as_ref().map(texts)
}

fn operands(nodes: &[Node]) -> Vec<&[Node]> {
    let mut starts = Vec::new();
    for (place, node) in nodes[..nodes.len() - 1].iter().enumerate() {
        let first = starts.drain(starts.len() - node.operands()..).next();
        starts.push(first.unwrap_or(place));
    }
    starts.push(nodes.len() - 1);
    starts.windows(2).map(|pair| &nodes[pair[0]..pair[1]]).collect()
}
