//! The imports of the crate run one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

type Module = Vec<String>;

fn sources(folder: &Path, parent: &Module, found: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let module = [&parent[..], &[name][..usize::from(!path.ends_with("mod.rs"))]].concat();
        if path.is_dir() {
            sources(&path, &module, found);
        } else if !path.ends_with("lib.rs") {
            found.insert(module, std::fs::read_to_string(path).unwrap());
        }
    }
}

/// The paths in `a::{b, c::{d, e}}`.
fn paths(tree: &str) -> Vec<Module> {
    let (mut paths, mut prefixes, mut path) = (Vec::new(), Vec::<Module>::new(), Module::new());
    for part in tree.split_inclusive(['{', '}', ',']) {
        let words = part.split(|sign: char| !sign.is_alphanumeric() && sign != '_');
        let start = path.len();
        path.extend(words.filter(|word| !word.is_empty()).map(String::from));
        if part.ends_with('{') {
            prefixes.push(path.clone());
            continue;
        }
        paths.extend((path.len() > start).then(|| path.clone()));
        prefixes.pop_if(|_| part.ends_with('}'));
        path = prefixes.last().cloned().unwrap_or_default();
    }
    paths
}

#[test]
fn no_file_imports_itself_by_way_of_others() {
    let mut files = BTreeMap::new();
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut files);
    let imports = |(module, text): (&Module, &String)| {
        let trees = text
            .split("\nuse ")
            .flat_map(|part| part.split("\npub use "))
            .skip(1)
            .map(|rest| rest.split(';').next().unwrap());
        let absolute = trees.flat_map(paths).filter_map(|path| match &*path[0] {
            "crate" => Some(path[1..].to_vec()),
            "super" => Some([&module[..module.len() - 1], &path[1..]].concat()),
            _ => Some([&module[..], &path].concat())
                .filter(|own| files.contains_key(&own[..=module.len()])),
        });
        let file = |path: Module| {
            (1..=path.len()).rev().map(|end| path[..end].to_vec()).find(|m| files.contains_key(m))
        };
        (module.clone(), absolute.filter_map(file).filter(|other| other != module).collect())
    };
    let mut left: BTreeMap<Module, BTreeSet<Module>> = files.iter().map(imports).collect();
    assert!(left.values().map(BTreeSet::len).sum::<usize>() > left.len());
    while let Some(leaf) =
        left.keys().find(|module| left[*module].iter().all(|other| !left.contains_key(other)))
    {
        left.remove(&leaf.clone());
    }
    assert!(left.is_empty(), "a circle is among {:?}", left.keys());
}
