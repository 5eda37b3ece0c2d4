//! Traces, determinants, derivatives, pseudoinverses and assumptions.

use crate::support::{Dice, options, programs::Folder, proved, statement};
use ncrank::Error;
use ncrank_certs::internal::calculus::{Point, Values, Written};
use ncrank_certs::internal::{Number, Unlimited};
use std::array::from_fn;

const P: u64 = 2_147_483_647;
const DECLARED: &str = "A, H, X: n x n\n";

/// a + b*e modulo P, with e*e = 0.
type Dual = [u64; 2];
type Square = [[Dual; 2]; 2];

fn plus(x: Dual, y: Dual) -> Dual {
    from_fn(|k| (x[k] + y[k]) % P)
}

fn times(x: Dual, y: Dual) -> Dual {
    [x[0] * y[0] % P, (x[0] * y[1] + x[1] * y[0]) % P]
}

fn minus(x: Dual) -> Dual {
    times([P - 1, 0], x)
}

fn reciprocal(x: Dual) -> Dual {
    let r = Number::Small(x[0] as i64, 1).reciprocal().and_then(|r| r.residue(P)).unwrap_or(0);
    [r, (P - x[1]) * (r * r % P) % P]
}

fn product(f: Square, g: Square) -> Square {
    from_fn(|i| from_fn(|j| plus(times(f[i][0], g[0][j]), times(f[i][1], g[1][j]))))
}

fn det(f: Square) -> Dual {
    plus(times(f[0][0], f[1][1]), minus(times(f[0][1], f[1][0])))
}

/// Random expressions, each with its value at X + e*H by dual numbers.
struct Maker {
    dice: Dice,
    a: Square,
    x: Square,
}

impl Maker {
    fn matrix(&mut self, depth: usize) -> (String, Square) {
        if depth == 0 {
            return self.dice.pick(&[
                ("A".into(), self.a),
                ("X".into(), self.x),
                ("X".into(), self.x),
            ]);
        }
        let shallower = self.dice.below(depth);
        let ((s, f), (t, g)) = (self.matrix(depth - 1), self.matrix(shallower));
        let scaled = |c: Dual, f: Square| f.map(|row| row.map(|x| times(c, x)));
        let sum = |f: Square, g: Square| from_fn(|i| from_fn(|j| plus(f[i][j], g[i][j])));
        let adjugate = [[f[1][1], minus(f[0][1])], [minus(f[1][0]), f[0][0]]];
        match self.dice.below(8) {
            0 => (format!("({s} - 2*{t})"), sum(f, scaled([P - 2, 0], g))),
            1 => (format!("({s}*{t})"), product(f, g)),
            2 => (format!("{s}'"), from_fn(|i| from_fn(|j| f[j][i]))),
            3 => (format!("inv({s})"), scaled(reciprocal(det(f)), adjugate)),
            4 => (format!("({s}^2)"), product(f, f)),
            5 => {
                (format!("([[A, {s}]]*[[{t}], [X]])"), sum(product(self.a, g), product(f, self.x)))
            }
            kind => {
                let (text, c) = self.scalar(shallower);
                let diagonal = from_fn(|i| from_fn(|j| if i == j { c } else { [0; 2] }));
                if kind == 6 {
                    (format!("({s}*{text})"), scaled(c, f))
                } else {
                    (format!("({s} + {text})"), sum(f, diagonal))
                }
            }
        }
    }

    fn scalar(&mut self, depth: usize) -> (String, Dual) {
        let (text, f) = self.matrix(depth);
        let trace = plus(f[0][0], f[1][1]);
        match self.dice.below(5) {
            0 => (format!("det({text})"), det(f)),
            1 => (format!("inv(tr({text}))"), reciprocal(trace)),
            _ => (format!("tr({text})"), trace),
        }
    }

    /// A scalar, or its logarithm, with its derivative.
    fn objective(&mut self, depth: usize) -> (String, u64) {
        let (text, value) = self.scalar(depth);
        match self.dice.below(3) {
            0 => (format!("log({text})"), value[1] * reciprocal(value)[0] % P),
            _ => (text, value[1]),
        }
    }
}

/// With the matrices A, H and X.
fn maker(seed: u64) -> (Maker, Vec<Vec<Vec<Number>>>) {
    let mut dice = Dice::new(seed);
    let all: [[[u64; 2]; 2]; 3] = from_fn(|_| from_fn(|_| from_fn(|_| dice.below(30) as u64)));
    let (a, x) = (
        all[0].map(|row| row.map(|x| [x, 0])),
        from_fn(|i| from_fn(|j| [all[2][i][j], all[1][i][j]])),
    );
    let exact = all.map(|f| f.map(|row| row.map(|x| Number::Small(x as i64, 1)).to_vec()).to_vec());
    (Maker { dice, a, x }, exact.to_vec())
}

#[test]
fn both_tables_of_derivatives_agree_with_dual_numbers() {
    let mut compared = 0;
    for seed in 0..400 {
        let (mut maker, matrices) = maker(seed);
        let (s, expected) = maker.objective(seed as usize % 5);
        let claim =
            statement(&format!("{DECLARED}diff({s}, X, H) + 0*tr(A) = tr(grad({s}, X)'*H)"), "Q");
        assert_eq!(statement(&claim.to_string(), "Q"), claim);
        let written = Written::new(claim.parts(), &Unlimited).unwrap();
        let Ok(values) = Values::new(&written, &Point { sizes: vec![1, 2], matrices }) else {
            continue;
        };
        for side in written.table.get(written.identity).unwrap().1 {
            assert_eq!(values.plain[side][0][0].residue(P), Some(expected), "{s}");
        }
        compared += 1;
    }
    assert!(compared > 350, "{compared}");
}

fn verdict(text: &str) -> Option<usize> {
    match proved(&statement(text, "Q"), &options(|_| {})) {
        Ok(certificate) => Some(certificate.rank()),
        Err(Error::Undecided(_)) => None,
        Err(error) => panic!("{text}: {error}"),
    }
}

#[test]
fn a_derived_gradient_is_proved_and_one_with_a_slip_is_refuted() {
    for seed in 0..40 {
        let (s, _) = maker(seed).0.objective(1 + seed as usize % 2);
        let found =
            ncrank::internal::derive(&format!("{DECLARED}{s} + tr(X)"), "X", &Default::default())
                .expect(&s);
        assert_eq!(verdict(&found.identity), Some(0), "{}", found.identity);
        assert_eq!(verdict(&format!("{} + X - X'", found.identity)), Some(1), "{}", found.identity);
    }
}

#[test]
fn what_laws_make_is_proved_and_a_slip_is_refuted() {
    let laws = [
        ["tr(F*G*K)", "tr(F'*K'*G')", "tr(A*X*H') - tr(X*A*H')"],
        ["det(F*G)", "det(G')*det(F)", "det(A + H) - det(A) - det(H)"],
        ["tr(F + 2*G)", "tr(F') + 2*tr(G)", "tr(A*H) - tr(A)*tr(H)"],
        ["det(I + A*F)", "det(I + F*A)", "det(2*A) - 2*det(A)"],
        ["det([[F, K], [0, G]])", "det(F*G)", "det(-A) + det(A)"],
        ["F*pinv(F)*F*G", "F*G", "A*pinv(A) - I"],
    ];
    let mut dice = Dice::new(8);
    for round in 0..48 {
        let [left, right, slip] = laws[round % laws.len()];
        let mut text = format!("{left} = {right}");
        for letter in ["F", "G", "K"] {
            let [f, g] = [(); 2].map(|()| dice.pick(&["A", "X", "H'", "inv(X)"]));
            text = text.replace(
                letter,
                &dice.pick(&[
                    f.into(),
                    format!("({f} + {g})"),
                    format!("({f}*{g})"),
                    format!("(2*{f})"),
                ]),
            );
        }
        assert_eq!(verdict(&format!("{DECLARED}{text}")), Some(0), "{text}");
        assert_eq!(verdict(&format!("{DECLARED}{text} + {slip}")), Some(1), "{text} + {slip}");
    }
}

fn json(text: &str, code: i32) -> serde_json::Value {
    let folder = Folder::with(&[("a.txt", text)]);
    folder.expect("ncrank identity a.txt --json --time-limit 20", code, "").objects().remove(0)
}

#[test]
fn the_verdict_says_what_it_rests_on() {
    let said = json("A, B: n x n; assume B' = -B; assume A^2 = A; (I - A)^2 = I - A + 0*B", 0);
    assert_eq!(said["unused_assumptions"], serde_json::json!(["B' = -B"]));
    let said = json("X: n x n; b: n x 1; assume grad(det(X), X)*b = 0; b = 0", 0);
    assert!(said["domain"].as_str().unwrap().contains("invertible"));
    assert_eq!(json("A, X: n x n; grad(tr(A*X), X) = A", 1)["holds_if_transposed"], true);
    assert_eq!(json("x: scalar; log(x^2*4) = log(x^2) + log(3)", 1)["verdict"], "fails");
}

#[test]
fn an_empty_truth_gets_no_verdict() {
    let said = json("x: scalar; assume x^2 = -1; x^4 = 1", 3);
    assert!(said["reason"].as_str().unwrap().contains("may be empty"));
}

#[test]
fn derive_prints_what_it_has_proved_and_explain_names_the_assumptions() {
    let folder =
        Folder::with(&[("loss.txt", "X: m x n; y: m x 1; b: n x 1; (y - X*b)'*(y - X*b)")]);
    folder.expect(
        "ncrank derive loss.txt --by b -o g.cbor && ncrank-check g.cbor",
        0,
        "gradient: -2*X'*(y - X*b)",
    );
    folder.expect("ncrank derive loss.txt --by b --numpy", 0, "-2 * X.T @ (y - X @ b)");
    folder.expect("ncrank derive loss.txt --by z", 2, "no variable z");
    folder.expect("ncrank derive 'X: n x n; tr(pinv(X))' --by X", 2, "pseudoinverse");
    folder.expect(
        "ncrank identity \"Q: n x n orthogonal; inv(Q) = Q'\" -o q.cbor && ncrank explain q.cbor",
        0,
        "This is assumption 1",
    );
}
