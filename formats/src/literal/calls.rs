//! Reads the constructors around a literal: their rings, sizes and options.

use super::brackets::{self, Context};
use super::fields;
use super::grid::{Grid, whole_number};
use super::rings::Declarations;
use super::wrappers::unwrap;
use crate::draft::Draft;
use crate::entry::refusals::ELLIPSIS;
use crate::error::{Outcome, fail};
use crate::lexer::dialect::{Dialect, System};
use crate::lexer::token::{Kind, Run};

const CONSTRUCTORS: [&str; 20] = [
    "intmat",
    "str2sym",
    "matrix",
    "Matrix",
    "ImmutableMatrix",
    "MutableDenseMatrix",
    "ImmutableDenseMatrix",
    "SparseMatrix",
    "mutableMatrix",
    "array",
    "asarray",
    "asmatrix",
    "mat",
    "Mat",
    "tensor",
    "sym",
    "sparse",
    "full",
    "SparseArray",
    "map",
];

/// The values of options that leave the entries as they are written.
const HARMLESS_VALUES: [&str; 13] = [
    "object",
    "O",
    "float",
    "float32",
    "float64",
    "double",
    "anything",
    "rational",
    "rectangular",
    "sparse",
    "Fortran_order",
    "C_order",
    "algebraic",
];
const INTEGER_TYPES: [&str; 4] = ["int", "int32", "int64", "integer"];

/// Each wrapper costs a pass over the tokens.
const MOST_WRAPPERS: usize = 32;

pub fn read<'a>(
    mut run: Run<'a>,
    dialect: &Dialect,
    declarations: &Declarations,
    draft: &mut Draft,
) -> Outcome<Grid<'a>> {
    let (mut context, mut is_transposed) = (Context::default(), false);
    let mut wrappers = 0;
    let grid = loop {
        wrappers += 1;
        if wrappers > MOST_WRAPPERS {
            return fail(run.at, "too many calls and parentheses stand around the matrix");
        }
        if let Some((inner, transposes)) = unwrap(run).filter(|_| context.size.is_none()) {
            (run, is_transposed) = (inner, is_transposed ^ transposes);
            continue;
        }
        if run.starts_with("SMatrix") || run.starts_with("MMatrix") {
            break static_array(run, dialect, draft)?;
        }
        let is_constructor = run.tokens.len() > 1 && run.tokens[0].is_any(&CONSTRUCTORS);
        if !is_constructor || context.size.is_some() {
            break brackets::read(run, context, dialect, draft)?;
        }
        let opener = if dialect.system == System::Mathematica { "[" } else { "(" };
        let arguments = run.after(1).inside(&[opener]).map_or(vec![run.after(1)], Run::items);
        let call = Call::new(run, arguments, declarations, draft)?;
        context = Context { size: call.size(draft)?, is_argument: true };
        match call.data[..] {
            // Singular writes the list of entries as an ideal or as a vector.
            [data] if data.starts_with("ideal") || data.starts_with("intvec") => {
                let (Some(list), Some(size)) = (data.after(1).inside(&["("]), context.size) else {
                    return fail(data.at, "expected a list of entries, and the size of the matrix");
                };
                break Grid::from_full_list(list, size)?;
            }
            [_] if dialect.system == System::Maxima => {
                break brackets::read(run.after(1), context, dialect, draft)?;
            }
            [data] => run = data,
            // Maxima gives each row as an argument.
            [_, _, ..] if run.starts_with("matrix") && call.sizes.is_empty() => {
                break brackets::read(run.after(1), context, dialect, draft)?;
            }
            _ => return fail(run.at, "expected one list of entries among the arguments"),
        }
    };
    Ok(if is_transposed { grid.transposed() } else { grid })
}

/// Julia's `SMatrix{2, 2}(...)`, which fills a list of entries in column by column.
fn static_array<'a>(run: Run<'a>, dialect: &Dialect, draft: &mut Draft) -> Outcome<Grid<'a>> {
    let call = run.after(1);
    let parts = call.tokens.first().map(|open| (call.group(0), call.after(open.length)));
    let parts = parts.and_then(|(kind, data)| Some((kind.inside(&["{"])?, data.inside(&["("])?)));
    let sizes = parts
        .map_or(Vec::new(), |(kind, _)| kind.items().into_iter().map_while(whole_number).collect());
    let (Some((_, data)), &[rows, cols]) = (parts, &sizes[..]) else {
        return fail(run.at, "expected the sizes in braces, and then the entries in parentheses");
    };
    let size = (draft.extent(rows.into(), run.at)?, draft.extent(cols.into(), run.at)?);
    let list = data.inside(&["[", "("]).unwrap_or(data);
    if !list.has(",") {
        let grid = brackets::read(data, Context::default(), dialect, draft)?;
        return grid.require_size(size, run.at).map(|()| grid);
    }
    Grid::from_full_list(list, (cols, rows)).map(Grid::transposed)
}

/// The arguments of a constructor, sorted by their roles.
struct Call<'a> {
    sizes: Vec<(u32, usize)>,
    data: Vec<Run<'a>>,
}

impl<'a> Call<'a> {
    fn new(
        whole: Run<'a>,
        mut arguments: Vec<Run<'a>>,
        declarations: &Declarations,
        draft: &mut Draft,
    ) -> Outcome<Self> {
        if whole.starts_with("map") && arguments.len() == 3 {
            // The target and the source are free modules, whose ring may state the field.
            fields::state_field(arguments[0], draft)?;
            arguments.drain(..2);
        } else if whole.starts_with("SparseArray") && matches!(arguments.len(), 2 | 3) {
            if let Some(default) = arguments.get(2).filter(|value| whole_number(**value) != Some(0))
            {
                return fail(
                    default.at,
                    "only 0 can stand for the other entries: apply Normal first",
                );
            }
            let sizes = arguments[1].inside(&["{"]).map_or(vec![arguments[1]], Run::items);
            arguments.splice(1.., sizes);
        }
        let mut call = Self { sizes: Vec::new(), data: Vec::new() };
        let is_last = |index| index + 1 == arguments.len();
        for (index, &argument) in arguments.iter().enumerate() {
            let is_name = matches!(argument.tokens, [name] if name.kind == Kind::Name);
            if let Some(size) = whole_number(argument) {
                call.sizes.push((size, argument.at));
            } else if let Some(sign) = argument.find(&["="]) {
                check_option(argument.before(sign), argument.after(sign + 1), whole, draft)?;
            } else if index > 0 && is_name {
                check_type(argument, whole)?;
            } else if index == 0 && !is_last(index) && declarations.is_ring(argument) {
                fields::state_field(argument, draft)?;
            } else if index == 0 && !is_last(index) && is_name {
                if !draft.has_asked_field() {
                    let (ring, field) = (argument.tokens[0].text, draft.builder.field);
                    draft.warn(format!("the ring {ring} is not declared, so the field is {field}"));
                }
            } else {
                call.data.push(argument);
            }
        }
        Ok(call)
    }

    /// Sage takes a lone size as the number of rows, and finds the other from the entries.
    fn size(&self, draft: &Draft) -> Outcome<Option<(u32, u32)>> {
        let extent = |(size, at): (u32, usize)| draft.extent(size.into(), at);
        match self.sizes[..] {
            [] => Ok(None),
            [rows, cols] => Ok(Some((extent(rows)?, extent(cols)?))),
            [rows] => {
                let list = self.data.first().and_then(|data| data.inside(&["["]));
                let items = list.map(Run::items).unwrap_or_default();
                let rows = extent(rows)?;
                let cols = match items.first().and_then(|first| first.inside(&["["])) {
                    Some(row) if row.items().len() == rows as usize => rows,
                    None if !items.is_empty() => (items.len() as u32).div_ceil(rows),
                    _ => return fail(self.sizes[0].1, "give the numbers of both rows and columns"),
                };
                Ok(Some((rows, cols)))
            }
            [_, _, (_, at), ..] => fail(at, "expected at most two sizes, and a list of entries"),
        }
    }
}

fn check_option(key: Run, value: Run, whole: Run, draft: &mut Draft) -> Outcome<()> {
    match key.tokens.first().map_or("", |key| key.text) {
        "dtype" | "datatype" | "storage" | "order" => check_type(value, whole),
        "ring" | "base_ring" => fields::state_field(value, draft),
        "sparse" | "immutable" | "copy" | "readonly" => Ok(()),
        "shape" if value.inside(&["["]).is_some_and(Run::is_empty) => Ok(()),
        _ => match whole.tokens.iter().find(|token| token.is("...")) {
            // NumPy prints the shape of an array that it has cut short.
            Some(dots) => fail(dots.at, ELLIPSIS),
            None => fail(key.at, "this option may change the entries: write them out without it"),
        },
    }
}

/// An integer type would cut off fractions, and a small or a Boolean one would change more.
fn check_type(value: Run, whole: Run) -> Outcome<()> {
    let name = if let [name] = value.tokens { name.text } else { "" };
    let has_fraction = || {
        let is_decimal =
            |text: &str| !text.trim_end_matches('.').bytes().all(|b| b.is_ascii_digit());
        whole.tokens.iter().any(|t| t.is("/") || t.kind == Kind::Number && is_decimal(t.text))
    };
    if HARMLESS_VALUES.contains(&name) || INTEGER_TYPES.contains(&name) && !has_fraction() {
        return Ok(());
    }
    fail(value.at, "this type may change the entries: write them out without it")
}
