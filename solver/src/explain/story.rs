//! The proof in words.

use super::Explanation;
use super::document::Block::{self, Heading, Paragraph};
use super::forms::Forms;
use ncrank_certs::internal::{Factorization, Upper};
use ncrank_check::internal::Claim;

/// A larger matrix, a longer row of one or a longer list is summarized.
const LARGEST_SHOWN: usize = 12;
const LONGEST_ROW: usize = 160;
const LONGEST_LIST: usize = 40;

impl Explanation<'_> {
    pub(super) fn story(&self) -> Vec<Block> {
        if let Some(shapes) = self.pencil.shapes {
            return self.shaped_story(shapes);
        }
        let mut blocks = self.claim();
        blocks.extend(self.lower_bound());
        blocks.extend(self.upper_bound());
        blocks.extend(self.graph());
        blocks.extend(self.factorization());
        blocks
    }

    pub(super) fn show(&self, name: &str, matrix: &Forms) -> Block {
        let (rows, cols) = (matrix.rows, matrix.cols);
        if (1..=LARGEST_SHOWN).contains(&rows) && (1..=LARGEST_SHOWN).contains(&cols) {
            let mut cells = vec![vec![String::from("0"); cols]; rows];
            matrix
                .entries(&self.names, self.pencil.field)
                .for_each(|(i, j, text)| cells[i][j] = text);
            if cells.iter().all(|row| row.iter().map(String::len).sum::<usize>() <= LONGEST_ROW) {
                return Block::Matrix { name: name.into(), cells };
            }
        }
        let entries = matrix.terms.chunk_by(|a, b| (a.row, a.col) == (b.row, b.col)).count();
        Paragraph(format!(
            "${name}$ is ${rows} × {cols}$, with {entries} nonzero entries; --json lists them."
        ))
    }

    fn claim(&self) -> Vec<Block> {
        let Claim { ncrank, rows, cols, field, digest, verdict, identity, .. } =
            Claim::of(self.certificate);
        let (statement, s) = (self.certificate.statement(), self.pencil.auxiliary);
        let subject = if statement.parts().formulas.is_empty() { "T" } else { "M" };
        let mut blocks = vec![Heading("Claim".into())];
        blocks.push(Paragraph(match identity.zip(verdict) {
            Some((identity, verdict)) => {
                let identity = if identity.len() <= 4 * LONGEST_ROW { format!(" ${identity}$") } else { String::new() };
                format!("Over {field}, the identity{identity} {verdict} for square matrices of one size: the difference $M$ of its sides has rank {ncrank}.")
            }
            None => format!("Over {field}, the ${rows} × {cols}$ matrix ${subject}$ has noncommutative rank {ncrank}."),
        }));
        if subject == "M" {
            if verdict.is_none() && rows.max(cols) <= LARGEST_SHOWN {
                let text = statement.to_string();
                let lines = text.lines().filter(|line| !line.starts_with("field:"));
                if !text.contains("size:") && lines.clone().all(|line| line.len() <= LONGEST_ROW) {
                    let cells =
                        lines.map(|line| line.split(", ").map(String::from).collect()).collect();
                    blocks.push(Block::Matrix { name: "M".into(), cells });
                }
            }
            blocks.push(Paragraph(format!(
                "Giving each product and each inverse a row and a column of its own, {s} in all, turns $M$ into a linear \
                 matrix $T$ that has $M$ as a Schur complement. Every inverse exists at the witness below, so it is \
                 enough to show that $T$ has rank ${s} + {ncrank} = {}$.",
                self.rank
            )));
        }
        blocks.push(self.show("T", &Forms::of_pencil(&self.pencil)));
        blocks.push(Paragraph(format!(
            "The certificate was verified. The digest of its statement is {digest}"
        )));
        blocks
    }

    fn bound_heading(&self, side: &str) -> Block {
        let subject = if self.pencil.auxiliary == 0 { "The rank" } else { "The rank of T" };
        Heading(format!("{subject} is at {side} {}", self.rank))
    }

    fn lower_bound(&self) -> Vec<Block> {
        let (d, r, used) = (self.certificate.dimension(), self.rank, self.witness.len());
        let mut blocks = vec![self.bound_heading("least")];
        if r == 0 {
            blocks.push(Paragraph("No rank is negative.".into()));
            return blocks;
        }
        let values = if d == 1 { "numbers".into() } else { format!("${d} × {d}$ matrices") };
        blocks.push(Paragraph(match self.pencil.variables - used {
            _ if used == 0 => "Set every variable to zero.".into(),
            0 => format!("Substitute these {values} for the variables."),
            others => {
                format!("Substitute these {values}, and zero for the other variables ({others}).")
            }
        }));
        blocks.extend(self.values());
        let sense = self.sense_of_nonsingular();
        let (height, width, order) = (self.pencil.rows * d, self.pencil.cols * d, r * d);
        blocks.push(Paragraph(format!(
            "This turns $T$ into a matrix of numbers, of size ${height} × {width}$. The certificate writes a submatrix of order \
             ${order} = {r} × {d}$ as a product of invertible triangular matrices, so it is nonsingular {sense}. A \
             matrix of noncommutative rank $k$ has rank at most $k*d$ at matrices of size $d$. So $k ≥ {r}$."
        )));
        blocks
    }

    pub(super) fn values(&self) -> impl Iterator<Item = Block> {
        let shown =
            self.witness.iter().take(LARGEST_SHOWN).map(|(name, matrix)| self.show(name, matrix));
        let more = self.witness.len().checked_sub(LARGEST_SHOWN).filter(|more| *more > 0);
        shown
            .chain(more.map(|more| Paragraph(format!("There are {more} more; --json lists them."))))
    }

    pub(super) fn sense_of_nonsingular(&self) -> String {
        match self.certificate.lower.factorization {
            Factorization::Modular { prime, .. } if self.pencil.field.prime().is_none() => {
                format!("modulo the prime {prime}, and hence over Q")
            }
            _ => format!("over {}", self.pencil.field),
        }
    }

    fn upper_bound(&self) -> Vec<Block> {
        let (m, n, r) = (self.pencil.rows, self.pencil.cols, self.rank);
        let (a, b) = (self.subspace.left.len(), self.subspace.right.len());
        let mut blocks = vec![self.bound_heading("most")];
        if r == m.min(n) {
            let lines = if r == m { "rows" } else { "columns" };
            blocks.push(Paragraph(format!("The number of {lines} of $T$ is {r}, so its rank is full, and there is nothing to prove.")));
            return blocks;
        }
        let shrinks = n - r;
        if let Upper::Pit(steps) = &self.certificate.upper {
            blocks.push(Paragraph(format!(
                "The certificate shows this by the identity test of Raz and Shpilka, in {} steps: the Schur complement \
                 at the witness is zero. The subspace below was computed and verified separately, and shows the same.",
                steps.len()
            )));
        }
        blocks.push(Paragraph(format!(
            "The rows of $Y$ below are independent, so are the columns of $U$, and $Y*T*U = 0$. So every coefficient \
             matrix of $T$ maps the span of $U$, of dimension {b}, into the kernel of $Y$, of dimension {}. The subspace \
             shrinks by {shrinks}, and the rank is at most ${n} - {shrinks} = {r}$.", m - a )));
        blocks.push(self.show("Y", &self.vectors[0]));
        blocks.push(self.show("U", &self.vectors[1].clone().transposed()));
        blocks.push(Paragraph(format!(
            "Put unit rows above $Y$ to get an invertible matrix $R$, and unit columns after $U$ to get an invertible \
             matrix $C$. Then $R*T*C$ has a block of zeros in its lower left corner, of size ${a} × {b}$."
        )));
        if m.max(n) <= LARGEST_SHOWN {
            let ((rows, columns), field) = (self.bases(), self.pencil.field);
            let (rows, columns) =
                (Forms::of_integers(&rows, m), Forms::of_integers(&columns, n).transposed());
            let changed = rows
                .times(&Forms::of_pencil(&self.pencil), field)
                .and_then(|rt| rt.times(&columns, field));
            blocks.extend([self.show("R", &rows), self.show("C", &columns)]);
            blocks.extend(changed.map(|changed| self.show("R*T*C", &changed)));
        }
        blocks
    }

    fn graph(&self) -> Vec<Block> {
        let (Some(matching), Some((rows, columns))) = (&self.matching, self.cover()) else {
            return Vec::new();
        };
        let numbers =
            |lines: Vec<u32>| list(lines.into_iter().map(|line| line.to_string()).collect());
        let pairs =
            list(matching.pairs.iter().map(|(i, j)| format!("$({}, {})$", i + 1, j + 1)).collect());
        vec![
            Heading("The graph".into()),
            Paragraph(format!(
                "Each variable stands for an edge. No two of these {} nonzero entries share a row or a column, so they are a matching: {pairs}.",
                self.rank
            )),
            Paragraph(format!(
                "None is larger, because as many lines cover all nonzero entries. Rows of the cover: {}. Columns of the cover: {}.",
                numbers(rows),
                numbers(columns)
            )),
        ]
    }

    /// The rows and the columns of the cover, counted from 1.
    pub(super) fn cover(&self) -> Option<(Vec<u32>, Vec<u32>)> {
        let others = |lines: &[u32], count| {
            (1..=count as u32).filter(|line| lines.binary_search(&(line - 1)).is_err()).collect()
        };
        let matching = self.matching.as_ref()?;
        Some((
            others(&matching.uncovered_rows, self.pencil.rows),
            others(&matching.uncovered_columns, self.pencil.cols),
        ))
    }

    fn factorization(&self) -> Vec<Block> {
        let Some((p, q)) = &self.factors else { return Vec::new() };
        let text = format!(
            "$T = P*Q$, with linear entries and inner size {}. The product was multiplied out and compared with $T$.",
            self.rank
        );
        vec![
            Heading("A factorization through the rank".into()),
            Paragraph(text),
            self.show("P", p),
            self.show("Q", q),
        ]
    }
}

pub(super) fn list(items: Vec<String>) -> String {
    match items.len() {
        0 => "none".into(),
        1..=LONGEST_LIST => items.join(", "),
        count => format!("{} and {} more", items[..LONGEST_LIST].join(", "), count - LONGEST_LIST),
    }
}
