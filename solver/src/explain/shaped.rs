//! The proof in words, for an identity with shapes and for a weighted matrix.

use super::Explanation;
use super::document::Block::{self, Heading, Paragraph};
use super::forms::Forms;
use super::story::list;
use ncrank_certs::internal::{Shapes, Upper};
use ncrank_check::internal::Claim;

impl Explanation<'_> {
    pub(super) fn shaped_story(&self, shapes: &Shapes) -> Vec<Block> {
        let mut blocks = self.shaped_claim(shapes);
        blocks.extend(self.point(shapes));
        match self.certificate.upper {
            Upper::None => blocks.extend(self.small_counterexample()),
            _ => blocks.extend(self.shaped_bound(shapes)),
        }
        blocks
    }

    /// The dimension of each row and of each column of T.
    pub(super) fn dimensions<'s>(&self, shapes: &'s Shapes) -> [Vec<&'s str>; 2] {
        let indices = &self.pencil.indices;
        [&indices.row_sorts, &indices.col_sorts]
            .map(|sorts| sorts.iter().map(|sort| shapes.name(*sort)).collect())
    }

    fn shaped_claim(&self, shapes: &Shapes) -> Vec<Block> {
        let Claim { ncrank, field, digest, verdict, identity, given, .. } =
            Claim::of(self.certificate);
        let mut blocks = vec![Heading("Claim".into())];
        if let Some((identity, verdict)) = identity.zip(verdict) {
            let sense =
                if ncrank == 0 { " at all sizes, wherever both sides are defined" } else { "" };
            blocks.push(Paragraph(format!(
                "Over {field}, the identity ${identity}$ {verdict}{sense}. Its names mean:"
            )));
            blocks.extend(given.iter().map(|line| Paragraph(meaning(line))));
            blocks.push(Paragraph(format!(
                "Giving each product and each inverse block rows and block columns of their own, {} in all, turns the \
                 difference of the sides into a block matrix $T$ that is linear in the variables. The difference is the \
                 Schur complement of those auxiliary blocks. A number or a scalar in $T$ stands for that multiple of $I$.",
                self.pencil.auxiliary
            )));
        } else {
            let weights = shapes
                .sorts
                .iter()
                .zip(&shapes.weights)
                .map(|(sort, weight)| format!("${sort} = {weight}$"));
            blocks.push(Paragraph(format!(
                "Over {field}, the block matrix $T$ has noncommutative rank {ncrank} for the weights {}. That is the largest \
                 rank of $T$ divided by $d$, when each dimension is $d$ times its weight.",
                list(weights.collect())
            )));
        }
        blocks.push(self.show("T", &Forms::of_pencil(&self.pencil)));
        let [rows, cols] = self
            .dimensions(shapes)
            .map(|names| list(names.iter().map(|name| format!("${name}$")).collect()));
        blocks.push(Paragraph(format!(
            "The heights of its block rows are {rows}. The widths of its block columns are {cols}."
        )));
        blocks.push(Paragraph(format!(
            "The certificate was verified. The digest of its statement is {digest}"
        )));
        blocks
    }

    fn point(&self, shapes: &Shapes) -> Vec<Block> {
        let (rank, order) = (self.certificate.rank(), self.certificate.lower.rows.count());
        let (heading, conclusion) = match (self.certificate.statement().is_identity(), rank) {
            (true, 0) => ("Both sides are defined somewhere".into(), "It consists of the auxiliary blocks, taken in order, so every inverse exists here.".into()),
            (true, _) => ("The sides differ somewhere".into(), "It starts with the auxiliary blocks, so every inverse exists here. It has one more row and column, so the difference is not zero.".into()),
            _ => (format!("The rank is at least {rank}"), format!("Here $d = {}$, so the rank is at least {rank}.", self.certificate.dimension())),
        };
        let sizes = shapes
            .sorts
            .iter()
            .zip(self.certificate.sizes().into_iter().skip(1))
            .map(|(sort, size)| format!("${sort} = {size}$"));
        let zeros = if self.witness.len() < self.pencil.variables {
            ", and zero for the other variables"
        } else {
            ""
        };
        let sizes = if shapes.sorts.is_empty() {
            String::new()
        } else {
            format!("the sizes {} and ", list(sizes.collect()))
        };
        let mut blocks =
            vec![Heading(heading), Paragraph(format!("Take {sizes}these values{zeros}."))];
        blocks.extend(self.values());
        blocks.push(Paragraph(format!(
            "This turns $T$ into a matrix of numbers. The certificate writes a submatrix of order {order} as a product of \
             invertible triangular matrices, so it is nonsingular {}. {conclusion}",
            self.sense_of_nonsingular()
        )));
        blocks
    }

    fn small_counterexample(&self) -> Vec<Block> {
        let Some(example) = crate::counterexample(self.certificate) else { return Vec::new() };
        let sizes = example.sizes.iter().map(|(sort, size)| format!(" ${sort} = {size}$,"));
        let mut blocks = vec![
            Heading("A counterexample to check by hand".into()),
            Paragraph(format!(
                "With{} the following values the sides differ too.",
                if example.sizes.is_empty() {
                    String::new()
                } else {
                    sizes.collect::<String>() + " and"
                }
            )),
        ];
        let sides = [("LHS".into(), example.lhs), ("RHS".into(), example.rhs)];
        blocks.extend(
            example
                .variables
                .into_iter()
                .chain(sides)
                .map(|(name, cells)| Block::Matrix { name, cells }),
        );
        blocks
    }

    fn shaped_bound(&self, shapes: &Shapes) -> Vec<Block> {
        let (pencil, is_identity) = (&self.pencil, self.certificate.statement().is_identity());
        let mut counts = vec![0; shapes.sorts.len() + 1];
        pencil
            .indices
            .row_sorts
            .iter()
            .chain(&pencil.indices.col_sorts)
            .for_each(|sort| counts[*sort as usize] += 1);
        let total = |counts: &[usize]| {
            let terms =
                counts.iter().zip(0..).filter(|term| *term.0 > 0).map(|(count, sort)| {
                    match (count, shapes.name(sort)) {
                        (_, "1") => count.to_string(),
                        (1, name) => name.to_owned(),
                        (_, name) => format!("{count}*{name}"),
                    }
                });
            Some(terms.collect::<Vec<_>>().join(" + "))
                .filter(|sum| !sum.is_empty())
                .unwrap_or("0".into())
        };
        let (lines, [y, u]) = (total(&counts), &self.vectors);
        let mut vectors = vec![0; counts.len()];
        for (side, sorts) in [(y, &pencil.indices.row_sorts), (u, &pencil.indices.col_sorts)] {
            side.terms
                .chunk_by(|a, b| a.row == b.row)
                .for_each(|vector| vectors[sorts[vector[0].col as usize] as usize] += 1);
        }
        counts.iter_mut().zip(&vectors).for_each(|(count, vectors)| *count -= vectors);
        let (heading, conclusion) = match is_identity {
            true => (
                "The sides are equal wherever they are defined".into(),
                "The auxiliary blocks alone have that rank, so their Schur complement is zero."
                    .into(),
            ),
            false => (
                format!("The rank is at most {}", self.certificate.rank()),
                format!("At the weights, that is {}.", self.certificate.rank()),
            ),
        };
        let for_scalars = match self.certificate.upper {
            Upper::Polynomials { .. } => {
                " They are independent for all but special values of the scalars, and a bound on the rank extends to those."
            }
            _ => "",
        };
        vec![
            Heading(heading),
            Paragraph(format!(
                "Each row of $Y$ below combines block rows of one height, and each column of $U$ block columns of one \
                 width. So at any sizes they stand for matrices with independent rows and independent columns.{for_scalars} \
                 Multiplying out gives $Y*T*U = 0$, whatever the variables are."
            )),
            self.show("Y", y),
            self.show("U", &u.clone().transposed()),
            Paragraph(format!(
                "The rows and the columns of $T$ number ${lines}$ together, and the rows of $Y$ and the columns of $U$ number \
                 ${}$. The rank of $T$ is at most the difference, ${}$. {conclusion}",
                total(&vectors),
                total(&counts)
            )),
        ]
    }
}

/// A declaration or a definition, with its formulas marked.
fn meaning(line: &str) -> String {
    match line.split_once(": ").filter(|_| !line.contains(":=")) {
        None => format!("${line}$"),
        Some((names, "scalar")) => format!("${names}$: scalar"),
        Some((names, shape)) => match shape.split(' ').collect::<Vec<_>>()[..] {
            [rows, _, cols, ref rest @ ..] => {
                format!("${names}$: ${rows} × {cols}$ {}", rest.concat()).trim_end().into()
            }
            _ => line.into(),
        },
    }
}
