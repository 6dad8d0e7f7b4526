//! Counts `let`s.

use syn::visit::{self, Visit};

#[derive(Default)]
pub struct Lets {
    pub all: usize,
    /// Those that bind a tuple of names, whether it is packed on the spot or comes from a call.
    pub tuples: usize,
}

impl Visit<'_> for Lets {
    fn visit_local(&mut self, local: &syn::Local) {
        let pattern = if let syn::Pat::Type(typed) = &local.pat { &typed.pat } else { &local.pat };
        self.all += 1;
        self.tuples += usize::from(matches!(pattern, syn::Pat::Tuple(_)));
        visit::visit_local(self, local);
    }
}

pub fn count_lets<'a>(files: impl IntoIterator<Item = &'a syn::File>) -> Lets {
    let mut lets = Lets::default();
    files.into_iter().for_each(|file| lets.visit_file(file));
    lets
}
