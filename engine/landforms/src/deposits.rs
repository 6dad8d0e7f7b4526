//! The highest that erosion may bring each sample of a user's map. Furrows add ridges as high as their gullies are deep, which
//! suits made-up land, but water only ever lays ground down in hollows and at the feet of slopes.

/// A deposit may reach the map as blurred over each of these radii, in cells. That lies above the map only where it is concave.
const FAN_RADII: [usize; 3] = [1, 4, 16];
/// Ground that stands too high sinks together with all that lies within this many cells, and so keeps its small gullies.
const SINKING_RADIUS: usize = 2;
/// Sweeps over the map, each way, that trace deposits back to their slopes. More would only let a few winding ones grow.
const SWEEPS: usize = 2;

/// Lowers the samples of `after` that have risen where no deposit could lie. Both are rows of `columns` samples.
pub fn limit(before: &[f32], after: &mut [f32], columns: usize) {
    let mut ceiling = before.to_vec();
    let mut blurred = before.to_vec();
    for radius in FAN_RADII {
        box_blur(&mut blurred, columns, radius);
        ceiling.iter_mut().zip(&blurred).for_each(|(ceiling, blurred)| *ceiling = ceiling.max(*blurred));
    }
    let mut sinking = blurred;
    for ((sinking, after), ceiling) in sinking.iter_mut().zip(&*after).zip(&ceiling) {
        *sinking = (after - ceiling).max(0.0);
    }
    dilate(&mut sinking, columns, SINKING_RADIUS);
    box_blur(&mut sinking, columns, SINKING_RADIUS);
    after.iter_mut().zip(sinking).for_each(|(after, sinking)| *after -= sinking);

    for ((ceiling, after), before) in ceiling.iter_mut().zip(&mut *after).zip(before) {
        *ceiling = ceiling.min(*after);
        *after = after.min(*before);
    }
    // Morphological reconstruction: a sample rises only as high as a neighbour, so every deposit falls away from a slope.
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

/// Changes each row, and then each column, through `change`.
fn along_both_axes(values: &mut [f32], columns: usize, mut change: impl FnMut(&mut [f32])) {
    values.chunks_exact_mut(columns).for_each(&mut change);
    let mut line = Vec::new();
    for column in 0..columns {
        line.clear();
        line.extend(values[column..].iter().step_by(columns));
        change(&mut line);
        values[column..].iter_mut().step_by(columns).zip(&line).for_each(|(value, changed)| *value = *changed);
    }
}

/// Each value becomes the greatest within `radius` along both axes.
fn dilate(values: &mut [f32], columns: usize, radius: usize) {
    along_both_axes(values, columns, |line| {
        for _ in 0..radius {
            (1..line.len()).for_each(|index| line[index - 1] = line[index - 1].max(line[index]));
            (1..line.len()).rev().for_each(|index| line[index] = line[index].max(line[index - 1]));
        }
    });
}

/// The window shrinks towards either end, and so stays centred: an even slope keeps its heights.
fn box_blur(values: &mut [f32], columns: usize, radius: usize) {
    let mut sums = Vec::new();
    along_both_axes(values, columns, |line| {
        sums.clear();
        sums.push(0.0);
        line.iter().for_each(|value| sums.push(sums[sums.len() - 1] + f64::from(*value)));
        let last = line.len() - 1;
        for (index, value) in line.iter_mut().enumerate() {
            let reach = radius.min(index).min(last - index);
            *value = ((sums[index + reach + 1] - sums[index - reach]) / (2 * reach + 1) as f64) as f32;
        }
    });
}
