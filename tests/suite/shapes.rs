//! Identities with shapes and weighted matrices, against plain evaluation.

use crate::support::programs::Folder;
use crate::support::shaped::{self, ShapedPoint};
use crate::support::{Dice, options, proved, statement};
use ncrank::{Certificate, Error, Factorization, Method, Options, Upper};

const DECLARATIONS: &str = "A: m x m\nB, E: m x n\nC: n x k\nP: n x n symmetric\nD: n x n\n\
    G: k x m\nK: k x k\ns, t: scalar\n";
const LETTERS: [(&str, char, char); 8] = [
    ("A", 'm', 'm'),
    ("B", 'm', 'n'),
    ("E", 'm', 'n'),
    ("C", 'n', 'k'),
    ("P", 'n', 'n'),
    ("D", 'n', 'n'),
    ("G", 'k', 'm'),
    ("K", 'k', 'k'),
];

/// Two expressions of this shape, the second rewritten from the first by laws of algebra.
fn equal_pair(rows: char, cols: char, depth: usize, dice: &mut Dice) -> [String; 2] {
    if depth == 0 {
        let forward = LETTERS.iter().filter(|x| (x.1, x.2) == (rows, cols)).map(|x| x.0.to_owned());
        let back =
            LETTERS.iter().filter(|x| (x.2, x.1) == (rows, cols)).map(|x| format!("{}'", x.0));
        let letter = dice.pick(&forward.chain(back).collect::<Vec<_>>());
        return [letter.clone(), letter.replace("P'", "P")];
    }
    let inner = dice.pick(&['m', 'n', 'k']);
    let law = dice.below(8);
    let mut pair = |rows, cols| equal_pair(rows, cols, dice.below(depth), dice);
    let ([a, a2], [b, b2], [c, c2]) = (pair(rows, inner), pair(inner, cols), pair(inner, cols));
    let ([back, back2], [x, x2]) = (pair(inner, rows), pair(rows, cols));
    let [first, second] = match law {
        0 => [format!("{a}*({b} + {c})"), format!("{a2}*{c2} + {a2}*{b2}")],
        1 => [format!("{a}*{b}"), format!("({b2}'*{a2}')'")],
        2 => [format!("inv(I + {a}*{back})*{a}*{b}"), format!("{a2}*inv(I + {back2}*{a2})*{b2}")],
        3 => [
            format!("inv(s*I - {a}*{back})*{x}*s"),
            format!("{x2} + {a2}*inv(s*I - {back2}*{a2})*{back2}*{x2}"),
        ],
        4 => [format!("[[{a}, {x}]]*[[{b}], [2*I + 0*{x}'*{x}]]"), format!("{a2}*{b2} + 2*{x2}")],
        5 => [format!("(s - t)*{x}*(s + t)"), format!("s^2*{x2} - t*{x2}*t")],
        6 => [format!("{a}*inv({back}*{a})*{b}"), format!("{a2}*inv({a2}'*{back2}')'*{b2}")],
        _ => [format!("{x} - {a}*{b}"), format!("-({a2}*{b2} - {x2})")],
    };
    [format!("({first})"), format!("({second})")]
}

fn with_one_change(text: &str, dice: &mut Dice) -> String {
    let changes =
        [("B", "E"), ("D'", "D"), ("A'", "A"), ("+", "-"), ("s", "t"), ("P", "D"), ("K", "K*K")];
    let places = changes
        .iter()
        .flat_map(|change| text.match_indices(change.0).map(move |(at, _)| (at, change)));
    let (at, (old, new)) = dice.pick(&places.chain([(0, &("", "2*"))]).collect::<Vec<_>>());
    format!("{}{new}{}", &text[..at], &text[at + old.len()..])
}

fn confirm_counterexample(certificate: &Certificate, dice: &mut Dice) {
    let (problem, example) =
        (certificate.statement(), ncrank::counterexample(certificate).unwrap());
    let sizes = [1].into_iter().chain(example.sizes.iter().map(|size| size.1)).collect();
    let mut point = ShapedPoint::random(problem, sizes, dice);
    let numbers = |matrix: &Vec<Vec<String>>| -> Vec<Vec<u64>> {
        matrix.iter().map(|row| row.iter().map(|x| point.point.number(x)).collect()).collect()
    };
    let sides = [numbers(&example.lhs), numbers(&example.rhs)];
    let values: Vec<_> = example.variables.iter().map(|variable| numbers(&variable.1)).collect();
    for ((value, drawn), x) in values
        .iter()
        .zip(&point.point.values)
        .zip(&problem.parts().shapes.as_ref().unwrap().variables)
    {
        assert_eq!((value.len(), value[0].len()), (drawn.len(), drawn[0].len()));
        assert!(
            !x.symmetric || (0..value.len()).all(|i| (0..i).all(|j| value[i][j] == value[j][i]))
        );
    }
    point.point.values = values;
    assert!(sides[0] != sides[1] && point.sides(problem) == Some(sides), "{problem}{example}");
}

#[test]
fn rewriting_holds_and_one_change_agrees_with_evaluation() {
    let (mut dice, mut counts) = (Dice::new(1), [0; 2]);
    for round in 0..300 {
        let (rows, cols) = (dice.pick(&['m', 'n', 'k']), dice.pick(&['m', 'n', 'k']));
        let [lhs, rhs] = equal_pair(rows, cols, 1 + round % 3, &mut dice);
        let is_changed = round % 2 == 1;
        let rhs = if is_changed { with_one_change(&rhs, &mut dice) } else { rhs };
        let problem = statement(&format!("{DECLARATIONS}{lhs} = {rhs}"), "Q");
        assert!(statement(&problem.to_string(), "Q") == problem, "{problem}");
        if problem.parts().shapes.is_none() {
            continue;
        }
        let options = options(|o| {
            o.seed = round as u64;
            o.factorization =
                if round % 25 < 2 { Factorization::Rational } else { Factorization::Modular };
        });
        let (expected, found) = (shaped::rank(&problem, &mut dice), proved(&problem, &options));
        if matches!(&found, Err(Error::Undecided(why)) if why.contains("one name")) {
            assert_eq!(expected, Some(0), "a false identity needs its counterexample: {problem}");
            continue;
        }
        assert!(matches!(found, Ok(_) | Err(Error::Undefined(_))), "{problem}{found:?}");
        assert_eq!(found.as_ref().ok().map(Certificate::rank), expected, "{problem}");
        assert!(is_changed || expected != Some(1), "{problem}");
        if expected == Some(1) {
            confirm_counterexample(&found.unwrap(), &mut dice);
        }
        expected.iter().for_each(|rank| counts[*rank] += 1);
    }
    assert!(counts[0] > 100 && counts[1] > 100, "{counts:?}");
}

#[test]
fn sizes_come_from_the_inverses() {
    let verdict = |text: &str| proved(&statement(text, "Q"), &Options::default());
    // The rank of X'*X must be 7*n, and only a larger m shows the difference.
    let seven = "A, B, C, D, E, F, G: m x n\nX := [[A, B, C, D, E, F, G]]\nX*inv(X'*X)*X' = I";
    let example = ncrank::counterexample(&verdict(seven).unwrap()).unwrap();
    assert_eq!(example.sizes, [("m".into(), 8), ("n".into(), 1)]);
    // A skew matrix of odd order is singular.
    assert_eq!(verdict("A: n x n\ninv(A - A')' = -inv(A - A')").unwrap().dimension() % 2, 0);
    assert!(matches!(verdict("u, v: n x 1\ninv(u'*u - u'*u) = v'*v"), Err(Error::Undefined(_))));
    let forced =
        verdict("X: m x n\ninv(X'*X)*X'*inv(X*X') = inv(X'*X)*inv(X'*X)*X' + 0*inv(X'*X)*X'");
    assert_eq!(forced.unwrap().rank(), 0);
    let square = verdict("X: m x n\nX*inv(X'*X)*X' = X*X'*inv(X*X')");
    assert!(
        square
            .as_ref()
            .map_or_else(|error| error.to_string().contains("one name"), |c| c.rank() == 0),
        "{square:?}"
    );
}

#[test]
fn weighted_matrices_agree_with_evaluation() {
    let (mut dice, mut deficient) = (Dice::new(2), 0);
    for round in 0..120 {
        let weights = [2 + dice.below(2), 1 + dice.below(3), 1 + dice.below(2)];
        let mut sorts = || (0..2 + dice.below(3)).map(|_| dice.below(3)).collect::<Vec<_>>();
        let (mut rows, cols) = (sorts(), sorts());
        rows[0] = 0;
        let list = |sorts: &[usize]| {
            sorts.iter().map(|sort| format!("n{sort}")).collect::<Vec<_>>().join(" + ")
        };
        let mut text =
            format!("weights: n0 = {}, n1 = {}, n2 = {}\n", weights[0], weights[1], weights[2]);
        text += &format!("rows: {}\ncols: {}\n", list(&rows), list(&cols));
        (0..9).for_each(|k| text += &format!("x{0}{1}, y{0}{1}: n{0} x n{1}\n", k / 3, k % 3));
        for i in &rows {
            let entry = |j: &usize| match dice.below(5) {
                0 | 1 => "0".into(),
                2 if i == j => "1".into(),
                _ => format!("{}*x{i}{j} + {}*y{i}{j}", dice.within(1), dice.below(2)),
            };
            text += &(cols.iter().map(entry).collect::<Vec<_>>().join(", ") + "\n");
        }
        let problem = statement(&text, dice.pick(&["Q", "Q", "2", "3", "65521"]));
        assert!(statement(&problem.to_string(), &problem.field().to_string()) == problem, "{text}");
        let method = if round % 10 == 0 { Method::Paper } else { Method::Auto };
        let rank = proved(&problem, &options(|o| o.method = method)).unwrap().rank();
        assert_eq!(Some(rank), shaped::rank(&problem, &mut dice), "{problem}");
        let total = |sorts: &[usize]| sorts.iter().map(|sort| weights[*sort]).sum::<usize>();
        deficient += usize::from(rank < total(&rows).min(total(&cols)));
    }
    assert!(deficient > 20, "{deficient}");
}

#[test]
fn other_methods_say_where_they_cannot_work() {
    let problem = statement("A: m x n\n(A*A')' = A*A'", "Q");
    for options in [options(|o| o.upper = Upper::Pit), options(|o| o.method = Method::HittingSet)] {
        assert!(
            matches!(proved(&problem, &options), Err(Error::Unsupported(why)) if why.contains(": use --"))
        );
    }
}

#[test]
fn verdicts_say_what_they_are_about() {
    let ridge = "X: n x p; s: scalar; inv(X'*X + s*I)*X' = X'*inv(X*X' + s*I)";
    let fraction = (0..400).fold("y".to_owned(), |inner, _| format!("inv(x + {inner})"));
    let folder =
        Folder::with(&[("ridge.txt", ridge), ("fraction.txt", &format!("{fraction} = x*y"))]);
    folder.expect("ncrank identity ridge.txt", 0, "  X: n x p\n  s: scalar\n");
    folder.expect(
        "ncrank convert ridge.txt -o r.ncm && ncrank-check ridge.cbor --problem r.ncm",
        0,
        "with X: n x p; s: scalar",
    );
    let story = folder.expect("ncrank explain ridge.cbor --svg ridge.svg", 0, "X is n × p").output;
    assert!(story.contains("X'") && story.contains("Y*T*U = 0"), "{story}");
    let data = &folder.run("ncrank explain ridge.cbor --json").objects()[0];
    assert!(data["sizes"]["p"].is_number() && data["heights"].is_array());
    folder.expect("ncrank identity \"H*inv(H'*H)*H' = I\" -o hat.cbor", 1, "it holds when m = n");
    folder.expect("ncrank explain hat.cbor", 0, "A counterexample to check by hand");
    let plain =
        folder.expect("ncrank identity 'H*inv(G*H)*G = 1'", 0, "square matrices, all of one size");
    assert!(plain.output.contains("with rectangular shapes it fails"), "{plain:?}");
    folder.expect(
        "ncrank identity 'inv(1 + x*y)*x = x*inv(1 + y*x)'",
        0,
        "with rectangular shapes it holds",
    );
    folder.expect("ncrank identity \"x, y: n x k; x'*y = y'*x\"", 1, "it holds when k = 1");
    folder.expect("ncrank identity \"u, v: n x 1; u'*v = v'*u\"", 0, "for real matrices");
    // The search for an example has a bound of its own, and comes after the certificate.
    folder.expect("ncrank identity fraction.txt", 1, "fails");
    folder.expect("ncrank-check fraction.cbor", 0, "fails");
}
