//! Brings each kind of evidence to the one that the kernel knows, and asks for its verdict.

use crate::exact::Exact;
use crate::host::Machine;
use crate::{rational, transcript};
use ncrank_certs::internal::{
    Factorization, Limit, Meter, Numbers, Sparse, Steps, Upper, linearize,
};
use ncrank_certs::{Certificate, require};
use ncrank_kernel::bounds::lower::{Factors, Minor};
use ncrank_kernel::bounds::point::{Point, Witness};
use ncrank_kernel::bounds::upper::Subspace;
use ncrank_kernel::calculus::Argument;
use ncrank_kernel::{Bounds, Evidence, Result, Verified};

pub fn verify(certificate: &Certificate, meter: &Meter) -> Result<Verified> {
    let host = Machine::new(meter);
    let verdict = ask_kernel(certificate, meter, &host);
    host.settle().and(verdict)
}

fn ask_kernel(certificate: &Certificate, meter: &Meter, host: &Machine) -> Result<Verified> {
    let Certificate { statement, rank, lower, upper } = certificate;
    let parts = statement.parts();
    meter.allow(Limit::Dimension, certificate.sizes().into_iter().max().unwrap_or(1) as u64)?;
    let matrix = |sparse: &Sparse<Numbers>| sparse.matrix(sparse.values.iter());
    let (dimension, sizes) = (lower.dimension, lower.sizes.clone());
    let witness = Witness { dimension, sizes, matrices: matrix(&lower.witness)? };
    let subspace = |left, right, monomials| {
        Ok(Subspace { left: matrix(left)?, right: matrix(right)?, monomials })
    };
    if certificate.is_by_steps() {
        let is_bare = lower.rows.count() + lower.cols.count() == 0;
        require!("12.1", is_bare, "an evaluation has no pivots");
        require!(
            "12.3",
            matches!(upper, Upper::Steps(_) | Upper::None),
            "an evaluation goes with steps or with nothing"
        );
        let mut argument = None;
        if let Upper::Steps(Steps { steps, formulas, subspaces }) = upper {
            let subspaces =
                subspaces.iter().map(|x| subspace(&x.left, &x.right, x.monomials.clone()));
            let subspaces = subspaces.collect::<Result<_>>()?;
            argument =
                Some(Argument { steps: steps.clone(), formulas: formulas.clone(), subspaces });
        }
        return ncrank_kernel::verify(statement, *rank, &Evidence::Steps(witness, argument), host);
    }
    let pivots = [lower.rows.iter().collect(), lower.cols.iter().collect()];

    // Rational factors and transcripts have rules of their own, which speak of the minor.
    let is_transcript = matches!(upper, Upper::Pit(_));
    let is_rational = matches!(lower.factorization, Factorization::Rational { .. });
    let suits = !is_transcript || parts.shapes.is_none();
    require!("5.4", suits, "this kind of evidence does not suit the claim");
    let is_modular = parts.scalars.is_none() || !is_transcript && !is_rational;
    require!("14.4", is_modular, "a matrix with scalars has no rational factors and no transcript");
    let t = (is_transcript || is_rational).then(|| linearize(parts, host)).transpose()?;
    let point = t.as_ref().map(|t| Point::new(t, &witness, host)).transpose()?;
    let minor = point.as_ref().map(|point| Minor::new(point, *rank, &pivots)).transpose()?;
    let minor = || minor.as_ref().expect("this evidence has one");
    let exact = Exact { field: parts.field, meter };

    let factors = match &lower.factorization {
        Factorization::Modular { l, u, prime } => {
            let [l, r] =
                [l, u].map(|m| Ok((m.matrix(m.values.iter().map(drop))?, m.values.clone())));
            Factors { l: l?, r: r?, prime: *prime }
        }
        Factorization::Rational { l, u, denominators } => {
            rational::factors(minor(), [l, u], denominators, exact, host)?
        }
        Factorization::Evaluation => unreachable!("it has had its verdict"),
    };
    let subspace = match upper {
        Upper::None | Upper::Steps(_) => None,
        Upper::Subspace { left, right } => Some(subspace(left, right, None)),
        Upper::Polynomials { left, right, monomials } => {
            Some(subspace(left, right, Some(monomials.clone())))
        }
        // A transcript makes sense only after the lower bound, so a fault there is named first.
        Upper::Pit(steps) => {
            let found = transcript::subspace(minor(), steps, exact);
            Some(found.or_else(|fault| minor().is_not_zero(&factors, host).and(Err(fault))))
        }
    };
    let evidence = Evidence::Bounds(Bounds {
        witness,
        values: lower.values.clone(),
        pivots,
        factors,
        subspace: subspace.transpose()?,
    });
    ncrank_kernel::verify(statement, *rank, &evidence, host)
}
