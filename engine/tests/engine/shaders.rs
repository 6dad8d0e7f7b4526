//! Tests that the shaders are valid GLSL 3.30, and follow the rules at the head of `frame.glsl`, which no compiler
//! checks.

use crate::settings;
use std::collections::BTreeSet;
use thalweg_engine::Style;
use thalweg_render::programs::{Effects, Look, ProgramKind, Specialisation};

/// Every function that takes a derivative, either explicitly or to pick a mipmap level.
const DERIVATIVE_FUNCTIONS: [&str; 7] =
    ["dFdx", "dFdy", "fwidth", "texture", "textureProj", "textureOffset", "textureProjOffset"];
/// Control flow may diverge between neighbouring pixels within a statement that has one of `BRANCHES`, and after any of
/// `EXITS`.
const BRANCHES: [&str; 7] = ["if", "else", "for", "while", "?", "&&", "||"];
const EXITS: [&str; 2] = ["return", "discard"];

/// The sources of every program that a GPU or a software renderer uses, under a light and a heavy profile.
fn all_sources() -> BTreeSet<[String; 2]> {
    let mut sources = BTreeSet::new();
    for (profile, style) in [("software", Style::Smooth), ("software", Style::Blocky), ("default", Style::Smooth)] {
        for specialisation in [Specialisation::None, Specialisation::Constants, Specialisation::Relayed] {
            let look = Look { effects: Effects::of(&settings(profile, &[]), style, false), specialisation };
            let used = ProgramKind::ALL.into_iter().filter(|kind| kind.is_used_by(look));
            sources.extend(used.map(|kind| kind.sources(look)));
        }
    }
    for kind in ProgramKind::ALL {
        assert!(sources.iter().any(|[vertex, _]| vertex.contains(&format!("// program {kind:?}\n"))), "{kind:?}");
    }
    sources
}

#[test]
fn every_shader_variant_is_glsl_330() {
    let folder = tempfile::tempdir().unwrap();
    for sources in all_sources() {
        let files = ["shader.vert", "shader.frag"].map(|file| folder.path().join(file));
        files.iter().zip(sources).for_each(|(file, source)| std::fs::write(file, source).unwrap());
        let output = std::process::Command::new("glslangValidator")
            .arg("-l")
            .args(files)
            .output()
            .expect("tools/test.sh installs glslangValidator");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }
}

/// Splits a shader into names, numbers and operators. Every branch of every `#ifdef` is included.
fn tokens(source: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let is_word = |letter: char| letter.is_alphanumeric() || "_.".contains(letter);
    for line in source.lines().filter(|line| !line.starts_with('#')) {
        let mut last = ' ';
        for letter in line.split("//").next().unwrap().chars() {
            let continues = (is_word(last) && is_word(letter)) || (last == letter && "&|".contains(letter));
            match tokens.last_mut() {
                Some(token) if continues => token.push(letter),
                _ if letter != ' ' => tokens.push(letter.into()),
                _ => {}
            }
            last = letter;
        }
    }
    tokens
}

/// Extracts the arguments of a call from the tokens that follow its opening bracket.
fn arguments(tokens: &[String]) -> Vec<String> {
    let mut arguments = vec![String::new()];
    let mut depth = 0;
    for token in tokens {
        match token.as_str() {
            ")" if depth == 0 => break,
            "," if depth == 0 => arguments.push(String::new()),
            _ => {
                depth += i32::from(token == "(") - i32::from(token == ")");
                *arguments.last_mut().unwrap() += token;
            }
        }
    }
    arguments
}

/// Lists the calls in a shader that break one of the rules.
fn undefined_calls(source: &str) -> Vec<String> {
    let tokens = tokens(source);
    let mut violations = Vec::new();
    let mut depth = 0;
    let mut is_in_main = false;
    let mut statement_branches = false;
    for (index, token) in tokens.iter().map(String::as_str).enumerate() {
        depth += i32::from(token == "{") - i32::from(token == "}");
        is_in_main = token == "main" || (is_in_main && !EXITS.contains(&token) && !(token == "}" && depth == 0));
        statement_branches = BRANCHES.contains(&token) || (statement_branches && ![";", "}"].contains(&token));
        if tokens.get(index + 1).is_none_or(|next| next != "(") {
            continue;
        }
        let arguments = arguments(&tokens[index + 2..]);
        let number = |index: usize| arguments[index].parse::<f32>().ok();
        let is_defined = match token {
            "smoothstep" => number(0).zip(number(1)).is_some_and(|(low, high)| low < high),
            "pow" | "sqrt" | "inversesqrt" => ["max(", "clamp("].iter().any(|guard| arguments[0].starts_with(guard)),
            "normalize" | "textureGrad" => false,
            "texture" if arguments[0] == "u_shadows" => true,
            _ if DERIVATIVE_FUNCTIONS.contains(&token) => is_in_main && depth == 1 && !statement_branches,
            _ => true,
        };
        if !is_defined {
            violations.push(format!("{token}({})", arguments.join(",")));
        }
    }
    violations
}

#[test]
fn no_shader_relies_on_what_glsl_leaves_undefined() {
    for source in all_sources().iter().flatten() {
        let name = source.lines().nth(1).unwrap();
        assert!(source.is_ascii(), "{name}");
        assert_eq!(undefined_calls(source), [""; 0], "{name}");
    }
}

#[test]
fn each_kind_of_undefined_call_is_found() {
    let faulty = [
        "void main() { x = smoothstep(0.9, 0.5, y); }",
        "void main() { x = smoothstep(f(a, b), 1.0, y); }",
        "void main() { x = pow(y, 2.0); }",
        "void main() { x = normalize(y); }",
        "void main() { x = textureGrad(s, y, a, b); }",
        "void main() { if (y > 0.0) x = dFdx(y); }",
        "void main() { if (y > 0.0) { z = 1.0; x = texture(s, y); } }",
        "void main() { x = y > 0.0 ? fwidth(y) : 0.0; }",
        "void main() { if (y > 0.0) discard; x = dFdy(y); }",
        "float slope(float y) { float x = dFdx(y); return x; }",
    ];
    for source in faulty {
        assert_eq!(undefined_calls(source).len(), 1, "{source}");
    }
}
