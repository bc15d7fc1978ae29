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
