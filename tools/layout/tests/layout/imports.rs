//! Which files of a crate use which others.
//!
//! A file uses another if it names an item that the other defines, by any path and through any re-export. Declaring a
//! module or re-exporting from it is no use. Calling a method is not seen, as that takes the compiler's types.

use crate::source::{self, File};
use petgraph::graphmap::DiGraphMap;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use syn::visit::{self, Visit};

type Names = Vec<String>;

/// The paths in one file, as written.
#[derive(Default)]
struct Paths {
    /// What each name that a `use` brings in stands for.
    aliases: HashMap<String, Names>,
    /// Each with how many inline modules it is inside.
    used: Vec<(usize, Names)>,
    depth: usize,
}

/// Each path of a `use`, with the name that it gets.
fn flatten(tree: &syn::UseTree, mut path: Names) -> Vec<(Option<String>, Names)> {
    match tree {
        syn::UseTree::Path(step) => {
            path.push(step.ident.to_string());
            flatten(&step.tree, path)
        }
        syn::UseTree::Group(group) => group.items.iter().flat_map(|item| flatten(item, path.clone())).collect(),
        syn::UseTree::Glob(_) => vec![(None, [path, vec!["*".into()]].concat())],
        syn::UseTree::Name(syn::UseName { ident }) | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
            path.extend((ident != "self").then(|| ident.to_string()));
            let renamed = if let syn::UseTree::Rename(rename) = tree { Some(rename.rename.to_string()) } else { None };
            vec![(renamed.or(path.last().cloned()), path)]
        }
    }
}

impl Paths {
    /// A macro's arguments are only tokens, so any run of names with `::` between them counts.
    fn scan(&mut self, tokens: TokenStream) {
        let mut path = Names::new();
        let mut colons = 0;
        for token in tokens {
            match token {
                TokenTree::Punct(sign) if sign.as_char() == ':' => colons += 1,
                TokenTree::Ident(name) if std::mem::take(&mut colons) == 2 => path.push(name.to_string()),
                other => {
                    self.used.push((self.depth, std::mem::take(&mut path)));
                    match other {
                        TokenTree::Ident(name) => path.push(name.to_string()),
                        TokenTree::Group(group) => self.scan(group.stream()),
                        _ => {}
                    }
                }
            }
        }
        self.used.push((self.depth, path));
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        for (name, path) in flatten(&item.tree, Names::new()) {
            if matches!(item.vis, syn::Visibility::Inherited) {
                self.used.push((self.depth, path.clone()));
            }
            self.aliases.extend(name.filter(|_| self.depth == 0).zip(Some(path)));
        }
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.depth += 1;
        visit::visit_item_mod(self, item);
        self.depth -= 1;
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.used.push((self.depth, path.segments.iter().map(|segment| segment.ident.to_string()).collect()));
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.scan(call.tokens.clone());
        visit::visit_macro(self, call);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

struct Modules<'a>(HashMap<&'a [String], (&'a File, Paths)>);

impl<'a> Modules<'a> {
    /// The file that defines what `path` names from inside `module`. `None` for a module itself, and for what is
    /// outside the crate.
    fn resolve(&self, module: &[String], path: &[String], is_first: bool) -> Option<&'a File> {
        let (name, rest) = path.split_first()?;
        let (file, paths) = self.0.get(module)?;
        let child = [module, std::slice::from_ref(name)].concat();
        let is_module_path = !is_first || !rest.is_empty();
        match (name.as_str(), paths.aliases.get(name)) {
            ("crate", _) => self.resolve(&[], rest, false),
            ("self", _) => self.resolve(module, rest, false),
            ("super", _) => self.resolve(module.split_last()?.1, rest, false),
            _ if is_module_path && self.0.contains_key(&child[..]) => self.resolve(&child, rest, false),
            (_, Some(alias)) if alias[0] != *name => self.resolve(module, &[alias, rest].concat(), true),
            _ => (!is_first).then_some(file),
        }
    }
}

/// Each group of files that use each other in a circle, in the crate that starts at `root`.
pub fn circles(root: &Path) -> Vec<Vec<PathBuf>> {
    let files = source::files(root);
    let read = |file: &File| {
        let mut paths = Paths::default();
        paths.visit_file(&file.syntax);
        paths
    };
    let modules = Modules(files.iter().map(|file| (&file.module[..], (file, read(file)))).collect());
    let mut uses = DiGraphMap::<&Path, ()>::new();
    for (user, paths) in modules.0.values() {
        for (depth, path) in &paths.used {
            // From an inline module, the first steps up stay in the file.
            let within = path.iter().take(*depth).take_while(|name| *name == "super").count();
            if let Some(used) = modules.resolve(&user.module, &path[within..], true) {
                uses.add_edge(&user.path, &used.path, ());
            }
        }
    }
    let groups = petgraph::algo::tarjan_scc(&uses).into_iter().filter(|group| group.len() > 1);
    groups.map(|group| group.into_iter().map(Path::to_owned).collect()).collect()
}
