//! Limits how high erosion may raise each sample of a user's height map.
//!
//! Furrows add ridges as high as their gullies are deep. That suits procedural terrain, but real water deposits
//! sediment only in hollows and at the feet of slopes.

/// A deposit may rise to the height of the map blurred with each of these radii, in cells. The blurred map lies above
/// the original only where the ground is concave.
const FAN_RADII: [usize; 3] = [1, 4, 16];
/// Ground that is too high is lowered together with everything within this many cells, so that it keeps its small
/// gullies.
const LOWERING_RADIUS: usize = 2;
/// The number of forward and backward sweeps over the map that connect deposits to their slopes. More sweeps would only
/// let a few winding deposits grow.
const SWEEPS: usize = 2;

/// Lowers the samples of `after` that have risen above `before` where no deposit could lie. Both slices hold rows of
/// `columns` samples.
pub fn limit(before: &[f32], after: &mut [f32], columns: usize) {
    let mut ceiling = before.to_vec();
    let mut blurred = before.to_vec();
    for radius in FAN_RADII {
        box_blur(&mut blurred, columns, radius);
        ceiling.iter_mut().zip(&blurred).for_each(|(ceiling, blurred)| *ceiling = ceiling.max(*blurred));
    }
    let mut lowering = blurred;
    for ((lowering, after), ceiling) in lowering.iter_mut().zip(&*after).zip(&ceiling) {
        *lowering = (after - ceiling).max(0.0);
    }
    dilate(&mut lowering, columns, LOWERING_RADIUS);
    box_blur(&mut lowering, columns, LOWERING_RADIUS);
    after.iter_mut().zip(lowering).for_each(|(after, lowering)| *after -= lowering);

    for ((ceiling, after), before) in ceiling.iter_mut().zip(&mut *after).zip(before) {
        *ceiling = ceiling.min(*after);
        *after = after.min(*before);
    }
    // Morphological reconstruction: a sample may rise only as high as one of its neighbours, so every deposit descends
    // from a slope.
    for _ in 0..2 * SWEEPS {
        raise_from_north_west(after, &ceiling, columns);
        after.reverse();
        ceiling.reverse();
    }
}

fn raise_from_north_west(heights: &mut [f32], ceiling: &[f32], columns: usize) {
    for sample in 0..heights.len() {
        let column = sample % columns;
        let west = (column > 0).then(|| heights[sample - 1]);
        let north = sample.checked_sub(columns).map_or(&[][..], |above| {
            &heights[above - usize::from(column > 0)..=above + usize::from(column + 1 < columns)]
        });
        let highest = north.iter().copied().chain(west).fold(heights[sample], f32::max);
        heights[sample] = highest.min(ceiling[sample]);
    }
}

/// Calls `apply_to_line` on each row, and then on each column.
fn along_both_axes(values: &mut [f32], columns: usize, mut apply_to_line: impl FnMut(&mut [f32])) {
    values.chunks_exact_mut(columns).for_each(&mut apply_to_line);
    let mut line = Vec::new();
    for column in 0..columns {
        line.clear();
        line.extend(values[column..].iter().step_by(columns));
        apply_to_line(&mut line);
        values[column..].iter_mut().step_by(columns).zip(&line).for_each(|(value, changed)| *value = *changed);
    }
}

/// Replaces each value with the maximum within `radius` cells along both axes.
fn dilate(values: &mut [f32], columns: usize, radius: usize) {
    along_both_axes(values, columns, |line| {
        for _ in 0..radius {
            (1..line.len()).for_each(|index| line[index - 1] = line[index - 1].max(line[index]));
            (1..line.len()).rev().for_each(|index| line[index] = line[index].max(line[index - 1]));
        }
    });
}

/// Blurs along both axes. The window shrinks towards either end of a line so that it stays centred, which keeps the
/// heights of a uniform slope unchanged.
fn box_blur(values: &mut [f32], columns: usize, radius: usize) {
    let mut sums = Vec::new();
    along_both_axes(values, columns, |line| {
        sums.clear();
        sums.push(0.0);
        line.iter().for_each(|value| sums.push(sums[sums.len() - 1] + f64::from(*value)));
        let last = line.len() - 1;
        for (index, value) in line.iter_mut().enumerate() {
            let half_window = radius.min(index).min(last - index);
            *value =
                ((sums[index + half_window + 1] - sums[index - half_window]) / (2 * half_window + 1) as f64) as f32;
        }
    });
}
