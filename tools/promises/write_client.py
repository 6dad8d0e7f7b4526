"""Writes a Rust program that uses every item in a release's reference, to standard output.

    cargo doc -p thalweg-engine --no-deps --all-features
    python3 tools/promises/write_client.py target/doc/thalweg_engine | rustfmt --edition 2024 \\
        > tools/promises/tests/promises/client.rs

It reads rustdoc's pages, since only they show what is re-exported from other crates.
"""

import html
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

HEAD = """\
//! Every documented item of a release, with its type. `write_client.py` wrote it, and it only has to compile.

#![allow(unused, irrefutable_let_patterns, clippy::all, clippy::undocumented_unsafe_blocks)]

use std::borrow::Cow;
use std::ffi::{CStr, c_void};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{Read, Write};
use std::ops::{Deref, RangeInclusive};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};
use thalweg_engine as api;
"""
# Those of other crates are left out, as a client would have to name the very version.
TRAITS = {"Clone", "Copy", "Debug", "Default", "Deref", "Display", "Eq", "From", "Hash", "Ord", "PartialEq"}
TRAITS |= {"PartialOrd", "Send", "Sync", "Unpin", "std::error::Error", "api::Gpu"}
PAGE = re.compile(r"(?:struct|enum|trait|fn|constant|type)\.(\w+)\.html")
LINK = re.compile(r'<a class="(?:struct|enum|trait|type|constant)" href="([^"]*)"[^>]*?title="\w+ ([\w:]+)">(\w+)</a>')
SECTION = re.compile(
    r'<section id="(?!main-content|rustdoc-toc)([^"]+)"[^>]*>.*?<h[34] class="code-header">(.*?)</h[34]>', re.DOTALL
)
FIELD = re.compile(r'<span id="(structfield|variant\.\w+\.field)\.(\w+)"[^>]*>.*?<code>\w+: (.*?)</code>', re.DOTALL)
# Names that would otherwise mean the prelude's, or the engine's.
FOREIGN = {"core::error::Error": "std::error::Error", "std::io::error::Result": "std::io::Result"}
FOREIGN["std::io::error::Error"] = "std::io::Error"


def split_at_commas(text: str) -> list[str]:
    """Leaves alone the commas inside brackets."""
    parts = [""]
    depth = 0
    for index, letter in enumerate(text):
        is_arrow = text[index - 1 : index + 1] == "->"
        depth += (letter in "([<") - (letter in ")]>" and not is_arrow)
        if letter == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += letter
    return [part.strip() for part in parts if part.strip()]


def closing_bracket(text: str, opening: int) -> int:
    pair = {"(": "()", "<": "<>"}[text[opening]]
    balanced = (end for end in range(opening, len(text)) if len({text.count(x, opening, end + 1) for x in pair}) == 1)
    return next(balanced)


@dataclass
class Signature:
    name: str
    generics: list[str]
    parameters: list[str]
    # What it returns, and its bounds.
    rest: str
    is_unsafe: bool

    @staticmethod
    def parse(text: str) -> "Signature":
        found = re.search(r"fn (\w+)(?:<(.*?)>)?(?=\()", text)
        assert found, text
        end = closing_bracket(text, found.end())
        parameters = split_at_commas(text[found.end() + 1 : end])
        return Signature(found[1], split_at_commas(found[2] or ""), parameters, text[end + 1 :], "unsafe fn" in text)

    def caller(self, path: str, owner: str = "", owner_generics: str = "") -> str:
        """A function that takes and gives the same, by calling it."""
        generics = split_at_commas(owner_generics) + self.generics
        types = [parameter.partition(": ")[2] or parameter.replace("self", "Self") for parameter in self.parameters]
        rest = self.rest
        if self.parameters[:1] in (["&self"], ["&mut self"]):
            types[0] = types[0].replace("&", "&'this ")
            rest = re.sub(r"&(?!')|'_\b", lambda found: "&'this " if found[0] == "&" else "'this", rest)
            generics.append("'this")
        generics.sort(key=lambda generic: not generic.startswith("'"))
        taken = ", ".join(f"a{index}: {kind}" for index, kind in enumerate(types))
        call = f"{path}({', '.join(f'a{index}' for index in range(len(types)))})"
        body = f"unsafe {{ {call} }}" if self.is_unsafe else call
        return re.sub(r"\bSelf\b", owner, f"fn {self.name}<{', '.join(generics)}>({taken}){rest} {{ {body} }}")


class Page:
    def __init__(self, file: Path, root: Path) -> None:
        self.file = file
        self.root = root
        self.html = file.read_text(encoding="utf-8").partition('id="blanket-implementations"')[0]
        self.path = self.path_of(file)

    def path_of(self, file: Path) -> str:
        modules = file.resolve().parent.relative_to(self.root).parts
        return "::".join(["api", *modules, file.name.split(".")[1]])

    def code(self, markup: str) -> str:
        def qualified(link: re.Match[str]) -> str:
            is_ours = not link[1].startswith("http") and (self.file.parent / link[1]).resolve().is_relative_to(
                self.root
            )
            return self.path_of(self.file.parent / link[1]) if is_ours else FOREIGN.get(link[2], link[3])

        markup = re.sub(r'<div class="code-attribute">.*?</div>|<a href="#" class="tooltip".*?</a>', "", markup)
        return " ".join(
            html.unescape(re.sub(r"<[^>]*>", "", LINK.sub(qualified, markup.replace("<div", " <div")))).split()
        )

    def declaration(self) -> str:
        return self.code(self.html.partition('class="rust item-decl"><code>')[2].partition("</code></pre>")[0])

    def uses(self) -> Iterator[str]:
        yield f"use {self.path} as item;"
        kind = self.file.name.split(".")[0]
        if kind == "fn":
            yield Signature.parse(self.declaration()).caller(self.path)
        elif kind == "constant":
            yield f"const _: {self.declaration().partition(': ')[2].partition(' = ')[0].rstrip(';')} = item;"
        elif kind == "trait":
            yield from self.implementation()
        elif kind != "type":
            yield from self.fields()
            yield from self.members()

    def implementation(self) -> Iterator[str]:
        """A client's own, which has only what is required."""
        yield "struct Own;\nimpl item for Own {"
        for _, markup in SECTION.findall(
            self.html.partition('id="implementors"')[0].partition('id="foreign-impls"')[0]
        ):
            member = self.code(markup)
            yield f"{member} = ();" if member.startswith("type ") else f"{member} {{ unreachable!() }}"
        yield "}"

    def fields(self) -> Iterator[str]:
        for index, (owner, name, markup) in enumerate(FIELD.findall(self.html)):
            pattern = "item" if owner == "structfield" else f"item::{owner.split('.')[1]}"
            check = f"let {pattern} {{ {name}, .. }} = this else {{ return }}; let _: &{self.code(markup)} = {name};"
            lifetime = "<'a>" if "<'a>" in self.declaration().partition("{")[0] else ""
            yield f"fn field_{index}{lifetime}(this: &item{lifetime}) {{ {check} }}"

    def members(self) -> Iterator[str]:
        generics = owner = ""
        is_inherent = False
        own = re.sub(r'<h2 id="deref-methods.*?(?=<h2 id="trait-implementations")', "", self.html, flags=re.DOTALL)
        for index, (anchor, markup) in enumerate(SECTION.findall(own)):
            code = self.code(markup)
            if anchor.startswith("variant."):
                yield variant(index, code)
            elif anchor.startswith("impl-"):
                end = closing_bracket(code, len("impl")) if code.startswith("impl<") else len("imp")
                generics = code[len("impl<") : end]
                subject, _, bounds = code[end + 1 :].strip().partition(" where ")
                bound, _, owner = subject.rpartition(" for ")
                is_inherent = not bound
                if is_inherent and bounds:
                    generics = bounds
                if bound.partition("<")[0] in TRAITS and not bounds:
                    bound = bound.replace("&", "&'static ")
                    yield f"fn bound_{index}<{generics}>() {{ fn has<T: {bound}>() {{}} has::<{owner}>() }}"
            elif is_inherent and anchor.startswith("method."):
                method = Signature.parse(code)
                yield method.caller(f"<{owner}>::{method.name}", owner, generics)
            elif is_inherent and anchor.startswith("associatedconstant."):
                name, _, kind = code.removeprefix("pub const ").partition(" = ")[0].partition(": ")
                yield f"const _: {kind.replace('Self', owner)} = item::{name};"


def variant(index: int, code: str) -> str:
    name, has_fields, fields = code.partition(" = ")[0].partition("(")
    if has_fields:
        return f"const _: fn({fields} -> item = item::{name};"
    return f"fn variant_{index}(this: &item) -> bool {{ matches!(this, item::{name} {{ .. }}) }}"


def main() -> None:
    root = Path(sys.argv[1]).resolve()
    listed = re.findall(r'<li><a href="([^"]+)"', (root / "all.html").read_text(encoding="utf-8"))
    print(HEAD)
    for page in (Page(root / link, root) for link in listed if PAGE.search(link)):
        module = re.sub(r"(?<=[a-z])(?=[A-Z])|::", "_", page.path.removeprefix("api::")).lower()
        kind = page.file.name.split(".")[0]
        print(f"mod {kind}_{module} {{\nuse super::*;", *page.uses(), "}\n", sep="\n")


if __name__ == "__main__":
    main()
