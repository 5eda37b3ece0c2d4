//! Rule 13.3: the table of laws. Making each side tests its type.

use super::table::{Id, Table};
use crate::numbers::Number;
use crate::statement::UNIT;
use crate::{Rejection, Result};

impl Table<'_> {
    pub fn law(&self, name: &str, letters: &[Id]) -> Result<Id> {
        let t = self;
        let is_entry = |f| t.lists(f) == Some(([UNIT].into(), [UNIT].into()));
        let symmetry = |f| Ok::<_, Rejection>((t.transpose(f)?, f));
        let (left, right) = match (name, letters) {
            ("trace of sum", f @ [_, _, ..]) => {
                let traces = f.iter().map(|ft| t.tr(*ft)).collect::<Result<Vec<_>>>()?;
                (t.tr(t.sum(f)?)?, t.sum(&traces)?)
            }
            ("trace of multiple", &[s, f]) if t.lists(s).is_none() => {
                (t.tr(t.product(&[s, f])?)?, t.product(&[s, t.tr(f)?])?)
            }
            ("trace of product", &[f, g]) => {
                (t.tr(t.product(&[f, g])?)?, t.tr(t.product(&[g, f])?)?)
            }
            ("trace of transpose", &[f]) => (t.tr(t.transpose(f)?)?, t.tr(f)?),
            ("trace of entry", &[f]) if is_entry(f) => (t.tr(f)?, f),
            ("determinant of product", &[f, g]) => {
                (t.det(t.product(&[f, g])?)?, t.product(&[t.det(f)?, t.det(g)?])?)
            }
            ("determinant of transpose", &[f]) => (t.det(t.transpose(f)?)?, t.det(f)?),
            ("determinant of identity", &[f]) => (t.det(t.eye_for(f)?)?, t.number(Number::ONE)?),
            ("determinant of triangle", &[f, g, h]) => {
                let triangle = t.four([f, g, t.number(Number::ZERO)?, h])?;
                (t.det(triangle)?, t.product(&[t.det(f)?, t.det(h)?])?)
            }
            ("determinant of entry", &[f]) if is_entry(f) => (t.det(f)?, f),
            ("penrose 1", &[f]) => (t.product(&[f, t.pinv(f)?, f])?, f),
            ("penrose 2", &[f]) => (t.product(&[t.pinv(f)?, f, t.pinv(f)?])?, t.pinv(f)?),
            ("penrose 3", &[f]) => symmetry(t.product(&[f, t.pinv(f)?])?)?,
            ("penrose 4", &[f]) => symmetry(t.product(&[t.pinv(f)?, f])?)?,
            ("regular", &[f]) => (t.product(&[t.det(f)?, f, t.pinv(f)?])?, t.det(f)?),
            _ => return Err(Rejection::rejected("13.3", "no such law has these formulas".into())),
        };
        t.equals(left, right)
    }
}
