//! Sparse Gaussian elimination, row by row, of `shift - J` for four complex shifts at once.
//!
//! The algebraic rows go first, with threshold pivoting. The differential ones keep their diagonal, which the shift
//! makes strong. So no unit matters, and a variable that is zero takes no rounding from the others.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::flow::eval::Jacobian;
use crate::flow::lanes::{Lanes, each, product};
use crate::flow::tolerances::{PIVOT_CHANGE, PIVOT_THRESHOLD};

#[inline(always)]
fn less_product(sum: &Lanes, a: &Lanes, b: &Lanes) -> Lanes {
    let product = product(a, b);
    each(|lane| sum[lane] - product[lane])
}

#[inline(always)]
fn eliminated(mut sum: Lanes, entries: &[(usize, Lanes)], known: &[Lanes], share: f64) -> Lanes {
    for (other, entry) in entries {
        sum = less_product(&sum, &entry.map(|part| share * part), &known[*other]);
    }
    sum
}

fn inverse(a: &Lanes) -> Lanes {
    // Scaled, since the square of a pivot can overflow.
    let scale: [f64; 4] = each(|lane| 1.0 / (a[lane].abs() + a[lane + 4].abs()));
    let unit: Lanes = each(|lane| a[lane] * scale[lane % 4]);
    let factor: [f64; 4] = each(|lane| scale[lane] / (unit[lane] * unit[lane] + unit[lane + 4] * unit[lane + 4]));
    each(|lane| if lane < 4 { unit[lane] * factor[lane] } else { -unit[lane] * factor[lane - 4] })
}

/// One row's elimination.
#[derive(Clone, Debug)]
pub(super) struct Pivot {
    pub row: usize,
    pub column: usize,
    pub inverse: Lanes,
    /// Its parts of `Lu::entries`: multiples of earlier rows by their row, and what is left of it by column.
    lower: Range<usize>,
    upper: Range<usize>,
}

/// What tells one solution of the algebraic equations from another. Two can meet only where a pivot is zero.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    /// The place of each pivot, and its reciprocal.
    pub pivots: Vec<([usize; 2], f64)>,
    /// The values of the switches that follow the unknowns, if any do.
    pub switches: Vec<u64>,
    /// The sign of the determinant.
    pub is_negative: bool,
}

impl Branch {
    /// Whether the pivots have changed too little to have come near zero on the way to `other`, and no switch has.
    pub fn continues_as(&self, other: &Branch) -> bool {
        self.is_negative == other.is_negative
            && self.switches == other.switches
            && self.change_to(other) <= PIVOT_CHANGE
    }

    /// The greatest factor by which a pivot has changed; infinite if its sign has.
    pub fn change_to(&self, other: &Branch) -> f64 {
        let comparable = self.pivots.iter().zip(&other.pivots).take_while(|(old, new)| old.0 == new.0);
        let factor = |ratio: f64| if ratio > 0.0 { ratio.max(1.0 / ratio) } else { f64::INFINITY };
        comparable.map(|(old, new)| factor(new.1 / old.1)).fold(1.0, f64::max)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lu {
    pub pivots: Vec<Pivot>,
    /// Whether the pivots' columns are an odd permutation of their rows.
    is_odd: bool,
    entries: Vec<(usize, Lanes)>,
    /// The order of the rows, and how many entries the matrix had when it was chosen.
    order: Vec<usize>,
    ordered_for: usize,
    work: Vec<Lanes>,
}

impl Lu {
    /// Factors the matrix whose first `differential` rows have the shifts on the diagonal; `false` if it is singular.
    pub fn factor(&mut self, jacobian: &Jacobian, differential: usize, shifts: Lanes) -> bool {
        let size = jacobian.rows.len();
        // Entries that were zero when the order was chosen may not stay so.
        if self.order.len() != size || jacobian.terms.len() > self.ordered_for + self.ordered_for / 4 {
            (self.order, self.ordered_for) = (elimination_order(jacobian, differential), jacobian.terms.len());
        }
        if differential < size {
            put_triangle_first(&mut self.order[..size - differential], jacobian, differential);
        }
        let (mut column_at, mut position) = (self.order.clone(), vec![0; size]);
        column_at.iter().enumerate().for_each(|(at, &column)| position[column] = at);
        // The present row, and a bit for the position of each entry that it has.
        let (Self { pivots, is_odd, entries, order, work, .. }, mut bits) = (self, vec![0u64; size.div_ceil(64)]);
        work.clear();
        work.resize(size, [0.0; 8]);
        pivots.clear();
        entries.clear();
        *is_odd = false;
        for (at, &row) in order.iter().enumerate() {
            let mark = |bits: &mut [u64], column: usize| bits[position[column] / 64] |= 1 << (position[column] % 64);
            work[row] = if row < differential { shifts } else { [0.0; 8] };
            mark(&mut bits, row);
            for &(column, entry) in jacobian.row(row) {
                work[column][..4].iter_mut().for_each(|real| *real -= entry);
                mark(&mut bits, column);
            }
            let (first, mut split) = (entries.len(), entries.len());
            for word in 0..bits.len() {
                while bits[word] != 0 {
                    let other = word * 64 + bits[word].trailing_zeros() as usize;
                    bits[word] &= bits[word] - 1;
                    let own = std::mem::take(&mut work[column_at[other]]);
                    let Some(earlier) = pivots.get(other) else {
                        entries.push((column_at[other], own));
                        continue;
                    };
                    let multiple = product(&own, &earlier.inverse);
                    for (column, entry) in &entries[earlier.upper.clone()] {
                        work[*column] = less_product(&work[*column], &multiple, entry);
                        mark(&mut bits, *column);
                    }
                    entries.push((earlier.row, multiple));
                    split += 1;
                }
            }
            let merit = |&index: &usize| match entries[index] {
                (column, entry) if column == row => entry[0].abs() / PIVOT_THRESHOLD,
                (column, entry) if row >= differential && column >= differential => entry[0].abs(),
                _ => 0.0,
            };
            let best = (split..entries.len()).max_by(|a, b| merit(a).total_cmp(&merit(b)));
            let Some(best) = best.filter(|best| merit(best) > 0.0) else { return false };
            let (column, pivot) = entries.swap_remove(best);
            *is_odd ^= position[column] != at;
            let displaced = column_at[at];
            column_at.swap(at, position[column]);
            position.swap(column, displaced);
            pivots.push(Pivot {
                row,
                column,
                inverse: inverse(&pivot),
                lower: first..split,
                upper: split..entries.len(),
            });
        }
        true
    }

    /// The first `count` pivots, which are those of the algebraic rows.
    pub fn branch(&self, count: usize) -> Branch {
        let pivots: Vec<_> = self.pivots[..count].iter().map(|own| ([own.row, own.column], own.inverse[0])).collect();
        let is_negative = pivots.iter().fold(self.is_odd, |sign, (_, pivot)| sign ^ (*pivot < 0.0));
        Branch { pivots, switches: Vec::new(), is_negative }
    }

    /// Replaces the right-hand side with the solution.
    pub fn solve(&mut self, vector: &mut [Lanes]) {
        self.solve_with_leak(vector, 0.0);
    }

    /// The same, but this share of each term is left, so that none cancels exactly.
    #[inline(always)]
    pub fn solve_with_leak(&mut self, vector: &mut [Lanes], leak: f64) {
        let share = 1.0 - leak;
        for Pivot { row, lower, .. } in &self.pivots {
            self.work[*row] = eliminated(vector[*row], &self.entries[lower.clone()], &self.work, share);
        }
        for Pivot { row, column, inverse, upper, .. } in self.pivots.iter().rev() {
            vector[*column] =
                product(&eliminated(self.work[*row], &self.entries[upper.clone()], vector, share), inverse);
        }
    }
}

/// Moves to the front each algebraic row that has one unknown besides those of the rows before it (a row singleton).
/// So what an equation holds at zero, like the current of an open switch, is exactly zero.
fn put_triangle_first(rows: &mut [usize], jacobian: &Jacobian, differential: usize) {
    let mut is_known: Vec<bool> = (0..jacobian.rows.len()).map(|column| column < differential).collect();
    let mut count = 0;
    loop {
        let first = count;
        for at in first..rows.len() {
            let mut unknowns = jacobian.row(rows[at]).iter().filter(|(column, _)| !is_known[*column]);
            if let (Some(&(column, _)), None) = (unknowns.next(), unknowns.next()) {
                is_known[column] = true;
                rows[count..=at].rotate_right(1);
                count += 1;
            }
        }
        if count == first {
            return;
        }
    }
}

/// The algebraic rows, then the others. Each next row is the one whose elimination can fill in least (Markowitz).
fn elimination_order(jacobian: &Jacobian, differential: usize) -> Vec<usize> {
    let size = jacobian.rows.len();
    let (mut rows, mut columns) = (vec![FxHashSet::default(); size], vec![FxHashSet::default(); size]);
    for (row, read) in rows.iter_mut().enumerate() {
        for &(column, _) in jacobian.row(row).iter().filter(|(column, _)| *column != row) {
            read.insert(column);
            columns[column].insert(row);
        }
    }
    let (mut waiting, mut order): (Vec<usize>, _) = ((0..size).collect(), Vec::new());
    let fill =
        |row: usize, rows: &[FxHashSet<usize>], columns: &[FxHashSet<usize>]| rows[row].len() * columns[row].len();
    while let Some(at) =
        (0..waiting.len()).min_by_key(|&at| (waiting[at] < differential, fill(waiting[at], &rows, &columns)))
    {
        let pivot = waiting.swap_remove(at);
        let (read, readers) = (std::mem::take(&mut rows[pivot]), std::mem::take(&mut columns[pivot]));
        for (sets, ends, others) in [(&mut rows, &readers, &read), (&mut columns, &read, &readers)] {
            for &end in ends {
                sets[end].remove(&pivot);
                sets[end].extend(others.iter().filter(|other| **other != end));
            }
        }
        order.push(pivot);
    }
    order
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::flow::eval::jitter;
    use crate::flow::tableau::EIGENVALUES;

    fn matrix(rows: impl IntoIterator<Item = Vec<(usize, f64)>>) -> Jacobian {
        let mut jacobian = Jacobian::default();
        for row in rows {
            jacobian.rows.push(jacobian.terms.len()..jacobian.terms.len() + row.len());
            jacobian.terms.extend(row);
        }
        jacobian
    }

    #[test]
    fn solves_sparse_systems_whose_algebraic_rows_lack_a_diagonal() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for size in 2..150 {
            let differential = size / 2;
            // One large entry in each row keeps the matrix regular.
            let large = |row| if row < differential { row } else { differential + (row + 1) % (size - differential) };
            let jacobian =
                matrix((0..size).map(|row| vec![(large(row), -500.0), (random.next_u32() as usize % size, 1.0)]));
            let solution: Vec<Lanes> = (0..size).map(|index| jitter(index, 1.0)).collect();
            let image = |row: usize| {
                let shifted = if row < differential { product(&EIGENVALUES, &solution[row]) } else { [0.0; 8] };
                let terms = jacobian.row(row).iter();
                terms.fold(shifted, |sum, &(column, entry)| each(|lane| sum[lane] - entry * solution[column][lane]))
            };
            let (mut vector, mut lu): (Vec<Lanes>, _) = ((0..size).map(image).collect(), Lu::default());
            assert!(lu.factor(&jacobian, differential, EIGENVALUES));
            lu.solve(&mut vector);
            assert_abs_diff_eq!(vector.as_flattened(), solution.as_flattened(), epsilon = 1e-11);
        }
    }

    #[test]
    fn refuses_a_singular_matrix() {
        let ones = vec![(0, 1.0), (1, 1.0)];
        assert!(!Lu::default().factor(&matrix([ones.clone(), ones]), 0, EIGENVALUES));
    }
}
