//! The programs as plain compiled code on 64-bit words, with their assertions: the floor for any interpreter.

pub(crate) fn branches(n: i64) -> i64 {
    let (mut i, mut total) = (1, 0);
    loop {
        if i % 3 == 0 {
            total ^= i;
        }
        if i >= n {
            return total;
        }
        i += 1;
        assert!(i != 1);
    }
}

pub(crate) fn arrays(rounds: i64) -> i64 {
    fn stir(ring: &mut [i64; 256], spoon: &[i64; 256]) {
        for (k, cell) in ring.iter_mut().enumerate() {
            *cell += (spoon[(k + 1) % 256] + 5 * spoon[k] + spoon[(k + 253) % 256]) & 63;
        }
    }
    let (mut left, mut right) = ([0; 256], [0; 256]);
    left[5] = 77;
    for _ in 0..rounds {
        stir(&mut right, &left);
        stir(&mut left, &right);
    }
    left[5]
}

pub(crate) fn recursion(mut stairs: i64) -> i64 {
    fn climb(stairs: &mut i64, total: &mut i64) {
        if *stairs < 3 {
            *total += 1;
            return;
        }
        *stairs -= 1;
        climb(stairs, total);
        *stairs -= 2;
        climb(stairs, total);
        *stairs += 3;
        assert!(*stairs >= 3);
    }
    let mut total = 0;
    climb(&mut stairs, &mut total);
    total
}

pub(crate) fn stacks(rounds: i64) -> i64 {
    fn pour(from: &mut Vec<i64>, onto: &mut Vec<i64>, total: &mut i64) {
        assert!(onto.is_empty());
        while let Some(card) = from.pop() {
            *total += card;
            onto.push(card);
        }
    }
    let (mut left, mut right, mut total) = ((1..=500).map(|card| card * 7 % 11).collect(), Vec::new(), 0);
    for _ in 0..rounds {
        pour(&mut left, &mut right, &mut total);
        pour(&mut right, &mut left, &mut total);
    }
    total
}

pub(crate) fn widths(rounds: i64) -> i64 {
    fn stir(sum: &mut u64, mixed: &mut u64, source: u64) {
        *sum = sum.wrapping_add(source);
        *mixed ^= sum.rotate_left(13);
    }
    let (mut a, mut b, mut c, mut d, mut total) = (1, 11_400_714_819_323_198_485, 3, 4, 0_u32);
    for _ in 0..rounds {
        stir(&mut a, &mut d, b);
        stir(&mut c, &mut b, d);
        total = total.wrapping_add((a ^ c) as u32);
    }
    total.into()
}

pub(crate) fn matrices(rounds: i64) -> i64 {
    type Grid = [[i64; 48]; 48];
    fn spread(onto: &mut Grid, grid: &Grid) {
        for row in 1..47 {
            for column in 1..47 {
                let flow = grid[row - 1][column] + grid[row][column + 1] * grid[row][column] + row as i64;
                onto[row][column] += flow.rem_euclid(10);
            }
        }
    }
    let (mut even, mut odd) = ([[0; 48]; 48], [[0; 48]; 48]);
    even[3][40] = 7;
    for _ in 0..rounds {
        spread(&mut odd, &even);
        spread(&mut even, &odd);
    }
    even[30][40]
}
