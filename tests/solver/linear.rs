//! The linear solvers, against an independent evaluation of the operator and analytic solutions.

use sharpfront::Vector;
use sharpfront::grid::{Block, Boundary, Field, Grid, Side};
use sharpfront::linear::{Operator, Pinned, Solver, Transform};
use std::f64::consts::TAU;

fn block(cells: [usize; 3], boundaries: [Boundary; 3]) -> Block {
    Block::new(cells, 1.0 / cells[0] as f64, boundaries.map(|kind| [kind; 2]))
}

fn sample(grid: &Grid, value: impl Fn(usize, Vector) -> f64) -> Field {
    let mut field = grid.field();
    for (level, block) in grid.blocks.iter().enumerate() {
        for cell in block.interior() {
            field[level][block.index(cell)] = value(level, block.center(cell));
        }
    }
    field
}

/// Σ conductance (x − neighbour) on one block, written out cell by cell.
fn apply(block: &Block, pinned: &Pinned, conductance: impl Fn(Vector) -> f64, x: &[f64]) -> Field {
    let mut out = block.field();
    for cell in block.interior() {
        let own = x[block.index(cell)];
        for (axis, side) in (0..6).map(|n| (n / 2, n % 2)) {
            let mut next = cell;
            next[axis] += 2 * side as isize - 1;
            let face = 0.5 * (block.center(cell) + block.center(next));
            let ghost = if pinned[axis][side] { -own } else { own };
            let other = block.wrap(next).map_or(ghost, |next| x[block.index(next)]);
            out[block.index(cell)] += conductance(face) * (own - other);
        }
    }
    vec![out]
}

fn distance(block: &Block, a: &Field, b: &Field) -> f64 {
    let squares = block.interior().map(|cell| block.index(cell)).map(|i| a[0][i] - b[0][i]);
    squares.map(|d| d * d).sum::<f64>().sqrt()
}

fn operator(grid: &Grid, conductance: impl Fn(Vector) -> f64) -> Operator {
    let mut operator = Operator::new(grid);
    operator.update(|level, stencil| {
        let block = &grid.blocks[level];
        for (axis, faces) in stencil.conductance.iter_mut().enumerate() {
            for (index, face) in faces.iter_mut().enumerate() {
                let shift = Vector::ith(axis, 0.5 * block.spacing);
                *face = conductance(block.center(block.cell(index)) - shift) as f32;
            }
        }
    });
    operator
}

fn rough(_: usize, point: Vector) -> f64 {
    (9.0 * point.x + 4.0 * point.y).sin() + (1e3 * point.x * point.y + 77.0 * point.z).sin()
}

#[test]
fn both_solvers_take_any_counts_and_sides() {
    use Boundary::{Periodic, Slip};
    let open = [[false; 2]; 3];
    let cases = [
        ([16, 16, 16], [Slip; 3], open),
        ([13, 9, 21], [Periodic; 3], open),
        ([11, 8, 50], [Periodic, Slip, Slip], [[false; 2], [true, false], [false, true]]),
        ([37, 10, 9], [Slip, Slip, Periodic], [[true; 2], [false, true], [false; 2]]),
    ];
    for (cells, boundaries, pinned) in cases {
        let grid = Grid::new(vec![block(cells, boundaries)]);
        let block = grid.finest();
        let source = apply(block, &pinned, |_| 1.0, &sample(&grid, rough)[0]);
        let (mut direct, mut iterated) = (source.clone(), source.clone());
        Transform::new(block, &pinned).solve(&grid, &mut direct);
        let operator = operator(&grid, |_| 1.0);
        let count = Solver::new(&grid).solve(&grid, &operator, &pinned, 1e-6, &mut iterated);
        assert!(count.clone().unwrap() <= 12, "{cells:?} took {count:?}");
        for solution in [direct, iterated] {
            let residual = distance(block, &apply(block, &pinned, |_| 1.0, &solution[0]), &source);
            let size = distance(block, &source, &grid.field());
            assert!(residual < 1e-5 * size, "{cells:?}: {residual} of {size}");
        }
    }
}

#[test]
fn iterations_do_not_grow_with_the_grid_at_density_ratio_1000() {
    for inside in [1e3, 1e-3] {
        let conductance =
            |point: Vector| if (point - Vector::repeat(0.47)).norm() < 0.2 { inside } else { 1.0 };
        let counts = [16, 32, 64].map(|n| {
            let grid = Grid::new(vec![block([n; 3], [Boundary::Slip; 3])]);
            let (block, pinned) = (grid.finest(), Pinned::default());
            let source = apply(block, &pinned, conductance, &sample(&grid, rough)[0]);
            let (operator, mut x) = (operator(&grid, conductance), source.clone());
            let count = Solver::new(&grid).solve(&grid, &operator, &pinned, 1e-5, &mut x).unwrap();
            let residual = distance(block, &apply(block, &pinned, conductance, &x[0]), &source);
            assert!(residual < 2e-5 * distance(block, &source, &grid.field()));
            count
        });
        assert!(counts[2] <= counts[0] + 2 && counts[2] <= 12, "{inside}: {counts:?}");
    }
}

#[test]
fn poisson_converges_at_second_order_over_three_levels() {
    let exact = |p: Vector| (TAU * p.x).sin() * (TAU * p.y).cos() * (TAU * p.z).sin();
    let error = |n: usize| {
        let base = block([n; 3], [Boundary::Periodic, Boundary::Slip, Boundary::Outlet]);
        let (m, spacing) = (n as isize, base.spacing);
        // The first straddles the periodic side and rests on a wall; the second floats in it.
        let mut sides = [[Side::Coarser; 2]; 3];
        sides[1][0] = base.sides[1][0];
        let middle = Block { offset: [-m / 2, 0, m / 2], spacing: spacing / 2.0, sides, ..base };
        let sides = [[Side::Coarser; 2]; 3];
        let offset = [-m / 2, m / 2, 3 * m / 2];
        let grid =
            Grid::new(vec![base, middle, Block { offset, spacing: spacing / 4.0, sides, ..base }]);
        let source = |level: usize, p| 3.0 * (TAU * grid.blocks[level].spacing).powi(2) * exact(p);
        let mut x = sample(&grid, source);
        let pinned = [[false; 2], [false; 2], [true; 2]];
        let operator = operator(&grid, |_| 1.0);
        let count = Solver::new(&grid).solve(&grid, &operator, &pinned, 1e-6, &mut x).unwrap();
        assert!(count <= 12, "{count} iterations");
        let truth = sample(&grid, |_, p| exact(p));
        let worst = |level: usize, run: sharpfront::grid::Run| {
            let pairs = run.of(&x[level]).iter().zip(run.of(&truth[level]));
            pairs.map(|(x, truth)| (x - truth).abs()).fold(0.0, f64::max)
        };
        grid.fold_uncovered(worst, f64::max)
    };
    let (coarse, fine) = (error(16), error(32));
    assert!(fine < 0.01 && coarse / fine > 3.4, "{coarse} then {fine}");
}
