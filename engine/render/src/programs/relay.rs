//! Rewrites a shader so that the `Frame` block reaches the fragment shader as flat varyings.
//!
//! llvmpipe fetches a uniform again for each pixel, which takes a third of a simple shader's time. Flat varyings cost
//! it next to nothing, and the linker drops those that a shader does not read.

/// The number of varying floats that a driver must offer for the relay and a shader's own varyings to fit.
pub const VARYING_FLOATS: usize = 128;

const BLOCK_START: &str = "layout(std140) uniform Frame {";
const EMPTY_RELAY: &str = "void relay() {}";

/// Returns `source` with the relay's sending half if it is a vertex shader, or else with its receiving half.
pub fn with_relay(source: &str, is_vertex: bool) -> String {
    let Some((before, rest)) = source.split_once(BLOCK_START) else { return source.into() };
    let (block, after) = rest.split_once("};").expect("the block has an end");
    let code = block.lines().filter(|line| !line.trim_start().starts_with("//"));
    let members: Vec<&str> =
        code.flat_map(|line| line.split(';')).map(str::trim).filter(|member| !member.is_empty()).collect();
    let declarations: String = members.iter().map(|member| format!("flat {member}; ")).collect();
    if !is_vertex {
        return format!("{before}in Relay {{ {declarations}}};{after}");
    }
    let names = members.iter().filter_map(|member| member.split(' ').next_back());
    let copies: String = names.map(|name| format!("relayed.{name} = {name}; ")).collect();
    source.replace(EMPTY_RELAY, &format!("out Relay {{ {declarations}}} relayed;\nvoid relay() {{ {copies}}}"))
}
