//! One input, from reading it to its certificate on disk.

use crate::cli::destination::{Destination, Plan, save};
use crate::cli::failure::Failure;
use crate::cli::source::Source;
use crate::cli::{store, watch::Watch};
use crate::internal::{Judged, Meant, Remark, remarks};
use crate::{Certificate, Counterexample, Limits, Options, Progress, ReadOptions};
use ncrank_check::internal::Claim;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The summary names so many variables.
const VARIABLES_SHOWN: usize = 12;

#[derive(Clone)]
pub struct Job {
    pub source: Source,
    pub destination: Destination,
    pub reading: ReadOptions,
    pub options: Options,
    pub check: bool,
    pub force: bool,
}

pub struct Solved {
    pub claim: Claim,
    pub variables: String,
    pub commutative_rank: Option<usize>,
    pub counterexample: Option<Counterexample>,
    pub remarks: Vec<Remark>,
    pub steps: Vec<Judged>,
    pub warnings: Vec<String>,
    pub path: PathBuf,
    pub verified: bool,
    /// Whether the certificate was there before.
    pub kept: bool,
}

/// The certificate's bytes, and whether they may replace a file.
type Pending = Option<(Vec<u8>, bool)>;

impl Job {
    pub fn run(mut self, watch: Watch) -> Result<Solved, Failure> {
        self.options.progress = Progress::default();
        let (progress, label) = (self.options.progress.clone(), self.source.label());
        progress.set_phase("reading");
        let deadline = watch.deadline();
        watch.time_limit.into_iter().for_each(|limit| progress.expect_cancel_after(limit));
        let (mut solved, certificate, pending) = watch
            .run(&progress, move || self.compute())
            .map_err(|failure| failure.about(&label))?;
        if let Some((bytes, replace)) = pending {
            save(&solved.path, replace, certificate.statement(), &bytes, deadline)?;
        }
        // The proof is safe now, and no search for an example can lose it.
        solved.counterexample =
            solved.counterexample.or_else(|| crate::counterexample(&certificate));
        let left =
            deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()));
        solved.remarks = remarks(&certificate, left);
        // Freeing a million names takes a while, and nothing needs to wait for it.
        rayon::spawn(move || drop(certificate));
        Ok(solved)
    }

    fn compute(&self) -> Result<(Solved, Certificate, Pending), Failure> {
        let mut meant = self.source.load(&self.reading, &self.options.progress)?;
        let (steps, mut warnings) =
            (std::mem::take(&mut meant.steps), std::mem::take(&mut meant.warnings));
        let counterexample = meant.counterexample.take();
        match self.prove(meant) {
            Ok((mut solved, certificate, pending)) => {
                warnings.append(&mut solved.warnings);
                Ok((Solved { steps, warnings, counterexample, ..solved }, certificate, pending))
            }
            Err(failure) => {
                Err(Failure { steps: steps.into(), warnings: warnings.into(), ..failure })
            }
        }
    }

    fn prove(&self, meant: Meant) -> Result<(Solved, Certificate, Pending), Failure> {
        meant.obstacle().cloned().map_or(Ok(()), Err)?;
        let (path, replace) =
            match self.destination.plan(&meant.statement, self.force, &self.reading.limits)? {
                Plan::Keep(path, certificate) => {
                    return Ok((
                        Solved { kept: true, ..Solved::new(&certificate, path) },
                        *certificate,
                        None,
                    ));
                }
                Plan::Write { path, replace } => (path, replace),
            };
        store::try_folder(&path)?;
        let solution = meant.solve(&self.options)?;
        let certificate = solution.certificate;
        self.options.progress.set_phase("encoding the certificate");
        let (bytes, mut solved) =
            rayon::join(|| certificate.encode(), || Solved::new(&certificate, path));
        if self.check {
            self.options.progress.set_phase("checking the certificate");
            solved.warnings.extend(check(
                &certificate,
                &bytes,
                &solved.path,
                &self.source.label(),
            )?);
        }
        let solved =
            Solved { commutative_rank: solution.commutative_rank, verified: self.check, ..solved };
        Ok((solved, certificate, Some((bytes, replace))))
    }
}

/// Runs the checker, and warns if an auditor will have to raise a limit.
fn check(
    certificate: &Certificate,
    bytes: &[u8],
    path: &Path,
    label: &str,
) -> Result<Option<String>, Failure> {
    let needed = crate::internal::check_own(certificate, bytes, &Limits::default())?;
    let command = (!needed.is_empty()).then(|| check_command(path, &needed));
    let advice = command.map(|command| {
        format!("ncrank-check will stop on this certificate unless it is run as: {command}")
    });
    Ok(advice.inspect(|advice| crate::cli::console::warning(label, advice)))
}

fn check_command(path: &Path, limits: &[(&str, u64)]) -> String {
    let quoted = crate::cli::console::quoted(&path.display().to_string());
    format!("ncrank-check {quoted}{}", crate::internal::limit_flags(limits))
}

impl Solved {
    fn new(certificate: &Certificate, path: PathBuf) -> Self {
        let variables = match certificate.statement().variables() {
            [] => "none".into(),
            names if names.len() <= VARIABLES_SHOWN => names.join(", "),
            names => {
                format!("{}, ... ({} in all)", names[..VARIABLES_SHOWN].join(", "), names.len())
            }
        };
        Self {
            claim: Claim::of(certificate),
            variables,
            commutative_rank: None,
            counterexample: None,
            remarks: Vec::new(),
            steps: Vec::new(),
            warnings: Vec::new(),
            path,
            verified: true,
            kept: false,
        }
    }
}
