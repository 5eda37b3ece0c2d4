//! The commands `solve` and `identity`, on one input or on many.

use crate::ReadOptions;
use crate::cli::arguments::{Derive, Identity, Solve, Solving};
use crate::cli::destination::{Destination, with_ending};
use crate::cli::failure::{BAD_INPUT, Failure, OVER_LIMIT, OWN_FAULT};
use crate::cli::job::{Job, Solved};
use crate::cli::source::{self, Source};
use crate::cli::watch::{Watch, new_bar};
use crate::cli::{console, summary};
use ncrank_certs::internal::decode_text;
use std::collections::{BTreeMap, HashMap};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const IDENTITY_FAILS: u8 = 1;

pub fn solve(Solve { input, output, out_dir, size, solving }: Solve) -> Result<u8, Failure> {
    let solving = Solving { size, ..solving };
    let reading = input.options()?;
    let mut sources: Vec<_> = match input.pencil {
        true => vec![Source::Pencil(input.files)],
        false => input.files.into_iter().map(Source::File).collect(),
    };
    match out_dir {
        Some(folder) => many(&sources, &folder, &reading, &solving),
        None if sources.len() == 1 => one(sources.remove(0), output, &reading, &solving),
        None => Err(String::from(
            "several files need --out-dir DIR, or --pencil if they form one matrix",
        )
        .into()),
    }
}

pub fn identity(
    Identity { identity, dialect, output, reading, solving }: Identity,
) -> Result<u8, Failure> {
    let mut options = reading.options()?;
    options.dialect = dialect;
    one(Source::identity(identity), output, &options, &solving)
}

/// The gradient is printed only once it is proved.
pub fn derive(Derive { by, latex, numpy, common }: Derive) -> Result<u8, Failure> {
    let Identity { identity, dialect, output, reading, solving } = common;
    let (mut options, source) = (reading.options()?, Source::identity(identity));
    let text = match &source {
        Source::IdentityFile(path) => {
            decode_text(&source::read(path, &options.limits)?).to_string()
        }
        _ => source.name(),
    };
    options.dialect = dialect;
    let found = crate::internal::derive(&text, &by, &options)
        .map_err(|error: crate::InputError| Failure::input(&source.label(), &error));
    let takes_stdout = is_stdout(output.as_deref());
    let print = |text: String| report(&text, takes_stdout);
    let (destination, watch) =
        (output.map_or(Destination::ByDigest, Destination::Path), prepare(&solving)?);
    options.dialect = None;
    let outcome = found.and_then(|found| {
        found.warnings.iter().for_each(|warning| console::warning(&source.label(), warning));
        let mut solved =
            job(Source::IdentityText(found.identity.clone()), destination, &options, &solving)
                .run(watch)?;
        solved.warnings.splice(..0, found.warnings.clone());
        match solved.claim.sentence.ncrank {
            0 => Ok((found, solved)),
            _ => Err(Failure::new(
                OWN_FAULT,
                "internal fault, please report it: the gradient that was found is wrong",
            )),
        }
    });
    match outcome {
        Err(failure) if solving.json => {
            failure.print();
            let code = failure.code;
            print(summary::json(source.name(), Err(failure), [])).map(|()| code)
        }
        Err(failure) => Err(failure),
        Ok((found, solved)) => {
            print(match (solving.json, latex, numpy) {
                (true, ..) => summary::json(
                    source.name(),
                    Ok(solved),
                    [("gradient", found.gradient), ("latex", found.latex), ("numpy", found.numpy)],
                ),
                (_, true, _) => found.latex + "\n",
                (.., true) => found.numpy + "\n",
                _ => format!("gradient: {}\n{}", found.gradient, summary::text(&solved)),
            })?;
            Ok(0)
        }
    }
}

fn is_stdout(path: Option<&Path>) -> bool {
    path.is_some_and(|path| path == "-" || path == "/dev/stdout")
}

/// Where the certificate takes the standard output, the summary goes to the other.
fn report(text: &str, takes_stdout: bool) -> Result<(), Failure> {
    if takes_stdout {
        console::error(text)
    } else {
        console::output(text.as_bytes())?
    }
    Ok(())
}

pub fn prepare(solving: &Solving) -> Result<Watch, Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(solving.threads.unwrap_or(0).into());
    pool.build_global()
        .map_err(|error| Failure::new(OVER_LIMIT, format!("cannot start threads: {error}")))?;
    Ok(Watch {
        time_limit: solving.time_limit,
        bar: std::io::stderr().is_terminal(),
        verbose: solving.verbose,
        is_alone: true,
    })
}

fn job(source: Source, destination: Destination, reading: &ReadOptions, solving: &Solving) -> Job {
    let (options, check, force) = (solving.options(), !solving.no_check, solving.force);
    Job { source, destination, reading: reading.clone(), options, check, force }
}

fn one(
    source: Source,
    output: Option<PathBuf>,
    reading: &ReadOptions,
    solving: &Solving,
) -> Result<u8, Failure> {
    let named = output.or_else(|| Some(with_ending(&source.stem()?, ".cbor")));
    let takes_stdout = is_stdout(named.as_deref());
    let (name, is_identity) =
        (source.name(), matches!(source, Source::IdentityFile(_) | Source::IdentityText(_)));
    let destination = named.map_or(Destination::ByDigest, Destination::Path);
    let outcome = job(source, destination, reading, solving).run(prepare(solving)?);
    let code = match &outcome {
        Ok(solved) if is_identity && solved.claim.sentence.ncrank > 0 => IDENTITY_FAILS,
        Ok(_) => 0,
        Err(failure) => {
            failure.print();
            failure.code
        }
    };
    let text = match solving.json {
        true => summary::json(name, outcome, []),
        false => {
            outcome.as_ref().map_or_else(|failure| summary::steps(&failure.steps), summary::text)
        }
    };
    report(&text, takes_stdout).map(|()| code)
}

fn many(
    sources: &[Source],
    folder: &Path,
    reading: &ReadOptions,
    solving: &Solving,
) -> Result<u8, Failure> {
    std::fs::create_dir_all(folder)
        .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
    // Some file systems ignore case.
    let folded = |source: &Source| source.stem().map(|stem| stem.to_string_lossy().to_lowercase());
    let mut uses = HashMap::new();
    sources.iter().for_each(|source| *uses.entry(folded(source)).or_insert(0) += 1);
    let watch = Watch { bar: false, is_alone: false, ..prepare(solving)? };
    let run = |source: &Source| {
        let destination = Destination::Folder {
            folder: folder.into(),
            stem: source.stem(),
            shared: uses[&folded(source)] > 1,
        };
        job(source.clone(), destination, reading, solving).run(watch)
    };

    let bar = new_bar(sources.len(), "{elapsed:>4} [{bar:20}] {pos} of {len} files");
    let (mut solved, mut kept, mut codes) = (0, 0, Vec::new());
    in_order(sources, run, |source, outcome| {
        bar.inc(1);
        match &outcome {
            Ok(done) => *if done.kept { &mut kept } else { &mut solved } += 1,
            Err(failure) => {
                bar.suspend(|| failure.print());
                codes.push(failure.code);
            }
        }
        let text = match solving.json {
            true => summary::json(source.name(), outcome, []),
            false => outcome.map(|done| summary::line(&source.name(), &done)).unwrap_or_default(),
        };
        Ok(bar.suspend(|| console::output(text.as_bytes()))?)
    })?;
    bar.finish_and_clear();
    let over = codes.iter().filter(|code| **code == OVER_LIMIT).count();
    let totals =
        format!("{solved} solved, {kept} kept, {} errors, {over} over-limit\n", codes.len() - over);
    if solving.json {
        console::error(&totals)
    } else {
        console::output(totals.as_bytes())?
    }
    Ok([OWN_FAULT, BAD_INPUT, OVER_LIMIT]
        .into_iter()
        .find(|code| codes.contains(code))
        .unwrap_or(0))
}

/// Runs the jobs on several threads, and reports each as soon as all before it are reported.
fn in_order(
    sources: &[Source],
    run: impl Fn(&Source) -> Result<Solved, Failure> + Sync,
    mut report: impl FnMut(&Source, Result<Solved, Failure>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (next, (sender, receiver)) = (AtomicUsize::new(0), std::sync::mpsc::channel());
    std::thread::scope(|scope| {
        for sender in vec![sender; rayon::current_num_threads().min(sources.len())] {
            let claimed = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let mut outcomes = claimed.map_while(|index| Some((index, run(sources.get(index)?))));
            scope.spawn(move || outcomes.all(|outcome| sender.send(outcome).is_ok()));
        }
        let (mut early, mut reported) = (BTreeMap::new(), 0);
        for (index, outcome) in receiver {
            early.insert(index, outcome);
            while let Some(outcome) = early.remove(&reported) {
                report(&sources[reported], outcome)?;
                reported += 1;
            }
        }
        Ok(())
    })
}
