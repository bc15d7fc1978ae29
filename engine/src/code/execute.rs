//! The inner loop. Whatever `get!` or `require!` finds amiss gives the current step up to the rules.

use super::*;
use crate::machine::Frame;
use crate::memory::{BIG, Memory, address, pop_and_shrink};
use crate::{Bounds, Direction, Machine};
use janus_analysis::Int;
use std::hint::black_box;

const NO_AIM: usize = usize::MAX;

impl Machine {
    /// Takes as many steps as the code can, within `bounds`.
    pub(crate) fn run_code(&mut self, direction: Direction, bounds: Bounds) {
        let start = self.code.starts[self.oriented(self.edge, direction).index()] as usize;
        if matches!(self.code.ops[start], Op::GiveUp) {
            return;
        }
        self.memory.expose_sparse_cells();
        let (end, steps_left) = match self.memory.watches.is_empty() {
            true => execute::<false>(self, start, direction as u32, bounds),
            false => execute::<true>(self, start, direction as u32, bounds),
        };
        self.edge = self.oriented(self.code.edges[end], direction);
        self.step += direction.sign() * (bounds.steps - steps_left) as i64;
    }
}

/// Returns the instruction at which it stopped, and the steps that it did not use.
#[inline(never)]
fn execute<const WATCHING: bool>(
    machine: &mut Machine,
    mut pc: usize,
    backward: u32,
    bounds: Bounds,
) -> (usize, u64) {
    let Machine { code, memory, frames, limits, .. } = machine;
    let Memory { words, stacks, usage, watches, .. } = memory;
    let (ops, words, frames) = (&code.ops[..], &mut words[..], &mut frames[..]);
    let (mut depth, mut top, mut steps) = (machine.depth, memory.top, bounds.steps);
    let mut base = frames[depth].base as usize;
    let (mut acc, mut aim, mut registers) = (0_i64, NO_AIM, [0_i64; REGISTERS]);
    let hull = watches.hull();

    'run: loop {
        macro_rules! get {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => break 'run,
                }
            };
        }
        macro_rules! require {
            ($condition:expr) => {
                get!(($condition).then_some(()))
            };
        }
        macro_rules! word {
            ($address:expr) => {
                *get!(words.get($address))
            };
        }
        macro_rules! slot {
            ($slot:expr) => {
                word!(base + $slot as usize)
            };
        }
        // The address to read from, and the one to write to, which is out of bounds for a constant.
        macro_rules! source {
            ($var:expr) => {
                if $var.indirect { address(slot!($var.slot)) } else { base + $var.slot as usize }
            };
        }
        macro_rules! destination {
            ($var:expr) => {
                if $var.indirect { slot!($var.slot) as usize } else { base + $var.slot as usize }
            };
        }
        macro_rules! small {
            ($address:expr) => {{
                let value = word!($address);
                require!(value != BIG);
                value
            }};
        }
        macro_rules! read {
            ($address:expr) => {{
                let address = $address;
                require!(address != aim);
                small!(address)
            }};
        }
        macro_rules! unwatched {
            ($address:expr) => {
                require!(!(WATCHING && hull.contains(&$address) && watches.covers($address)))
            };
        }
        macro_rules! write {
            ($address:expr, $value:expr) => {{
                let (address, value) = ($address, $value);
                require!(value != BIG);
                unwatched!(address);
                *get!(words.get_mut(address)) = value;
            }};
        }
        macro_rules! in_range {
            ($array:expr, $index:expr) => {{
                let index = $index as u64;
                require!(index < slot!($array + 1) as u64);
                index as usize
            }};
        }
        macro_rules! register {
            ($number:expr) => {
                registers[usize::from($number) % REGISTERS]
            };
        }
        macro_rules! finish {
            () => {
                finish!(pc + 1)
            };
            ($next:expr) => {{
                pc = $next as usize;
                steps -= 1;
                if steps == 0 {
                    break 'run;
                }
                continue 'run;
            }};
        }
        macro_rules! branch {
            ($condition:expr, $yes:expr, $no:expr) => {{
                if $condition {
                    // Keeps this a jump, which is predicted; a conditional move would make each test wait.
                    black_box(());
                    finish!($yes)
                }
                finish!($no)
            }};
        }
        macro_rules! leave {
            ($frame_size:expr, $next:expr) => {{
                top -= $frame_size as usize;
                depth -= 1;
                finish!($next)
            }};
        }

        match *get!(ops.get(pc)) {
            Op::GiveUp => break,
            Op::Constant(value) => acc = value,
            Op::Load(var) => acc = read!(source!(var)),
            Op::LoadPlus { var, constant, unused } => {
                acc = narrow(get!(read!(source!(var)).checked_add(constant)), unused)
            }
            Op::Element { array } => acc = read!(address(slot!(array)) + in_range!(array, acc)),
            Op::ElementAt { array, var, constant, mask } => {
                let index = get!(read!(source!(var)).checked_add(constant.into())) & i64::from(mask);
                acc = read!(address(slot!(array)) + in_range!(array, index));
            }
            Op::ElementOfRank { array, first, rank } => {
                acc = read!(
                    address(slot!(array)) + get!(offset(words, slot!(array + 2), &registers, first, rank))
                );
            }
            Op::Length { array } => acc = word!(slot!(array + 2) as usize),
            Op::Top(stack) => {
                acc = get!(stacks.get(word!(source!(stack)) as usize).and_then(|stack| stack.last()?.small()))
            }
            Op::Height(stack) => acc = get!(stacks.get(word!(source!(stack)) as usize)).len() as i64,
            Op::Save(number) => register!(number) = acc,
            Op::Plus { constant, unused } => acc = narrow(get!(acc.checked_add(constant)), unused),
            Op::Times { constant, unused } => acc = narrow(get!(acc.checked_mul(constant)), unused),
            Op::Mask(mask) => acc &= mask,
            Op::Modulo { divisor, reciprocal } => {
                acc = match u32::try_from(acc) {
                    Ok(small) => {
                        ((u128::from(reciprocal.wrapping_mul(small.into())) * u128::from(divisor)) >> 64)
                            as i64
                    }
                    Err(_) => get!(acc.checked_rem_euclid(divisor.into())),
                };
            }
            Op::PlusSaved { register, unused } => {
                acc = narrow(get!(acc.checked_add(register!(register))), unused)
            }
            Op::WithConstant(operator, width, constant) => acc = get!(binary(operator, width, acc, constant)),
            Op::WithVar(operator, width, var) => {
                acc = get!(binary(operator, width, acc, read!(source!(var))))
            }
            Op::WithSaved(operator, width, number) => {
                acc = get!(binary(operator, width, register!(number), acc))
            }
            Op::SkipIf { truth, count } => {
                acc = i64::from(acc != 0);
                if (acc != 0) == truth {
                    black_box(());
                    pc += count as usize;
                }
            }

            Op::Aim(var) => aim = destination!(var),
            Op::AimElement { array } => aim = slot!(array) as usize + in_range!(array, acc),
            Op::AimElementAt { array, var } => {
                let index = source!(var);
                aim = slot!(array) as usize + in_range!(array, small!(index));
                require!(aim != index);
            }
            Op::AimElementOfRank { array, first, rank } => {
                aim = slot!(array) as usize + get!(offset(words, slot!(array + 2), &registers, first, rank));
            }
            Op::SaveAim(number) => register!(number) = std::mem::replace(&mut aim, NO_AIM) as i64,
            Op::RestoreAim(number) => aim = register!(number) as usize,
            Op::PassAim(slot) => {
                *get!(words.get_mut(top + slot as usize)) = std::mem::replace(&mut aim, NO_AIM) as i64
            }
            Op::CheckAim(slot) => {
                require!(
                    word!(frames[depth].base as usize + slot as usize)
                        == std::mem::replace(&mut aim, NO_AIM) as i64
                );
            }
            Op::SetTemporary(slot) => write!(base + slot as usize, acc),
            Op::CheckTemporary(slot) => {
                unwatched!(base + slot as usize);
                require!(small!(base + slot as usize) == acc);
            }

            Op::Skip => finish!(),
            Op::AddConstant { var, constant, unused } => {
                let target = destination!(var);
                write!(target, narrow(get!(small!(target).checked_add(constant)), unused));
                finish!()
            }
            Op::AddVar { var, other, subtract, unused } => {
                let (target, source) = (destination!(var), source!(other));
                require!(target != source);
                let operand = if subtract { -small!(source) } else { small!(source) };
                write!(target, narrow(get!(small!(target).checked_add(operand)), unused));
                finish!()
            }
            Op::Add { unused } => {
                write!(aim, narrow(get!(small!(aim).checked_add(acc)), unused));
                aim = NO_AIM;
                finish!()
            }
            Op::Subtract { unused } => {
                write!(aim, narrow(get!(small!(aim).checked_sub(acc)), unused));
                aim = NO_AIM;
                finish!()
            }
            Op::Update(operator, width) => {
                write!(aim, get!(update(operator, width, small!(aim), acc)));
                aim = NO_AIM;
                finish!()
            }
            Op::Swap(number) => {
                let other = register!(number) as usize;
                require!(other != aim && word!(other) != BIG && word!(aim) != BIG);
                unwatched!(other);
                unwatched!(aim);
                words.swap(other, aim);
                aim = NO_AIM;
                finish!()
            }
            Op::Open(slot) => {
                write!(base + slot as usize, acc);
                finish!()
            }
            Op::Close(slot) => {
                unwatched!(base + slot as usize);
                require!(small!(base + slot as usize) == acc);
                finish!()
            }
            Op::Push { stack, cell } => {
                let stack = destination!(stack);
                unwatched!(stack);
                require!(usage.stack_entries < limits.stack_entries);
                let entries = get!(stacks.get_mut(word!(stack) as usize));
                if cell {
                    acc = small!(aim);
                    write!(aim, 0);
                    aim = NO_AIM;
                }
                entries.push(acc.into());
                usage.stack_entries += 1;
                finish!()
            }
            Op::Pop { stack, cell, width } => {
                let stack = destination!(stack);
                unwatched!(stack);
                let entries = get!(stacks.get_mut(word!(stack) as usize));
                let value = get!(entries.last().and_then(Int::small));
                if cell {
                    require!(word!(aim) == 0 && wrap(value, width) == Some(value));
                    write!(aim, value);
                    aim = NO_AIM;
                } else {
                    require!(value == acc);
                }
                pop_and_shrink(entries);
                usage.stack_entries -= 1;
                finish!()
            }
            Op::Test { interval, yes, no } => branch!(interval.holds(acc), yes, no),
            Op::TestVar { var, interval, yes, no } => branch!(interval.holds(small!(source!(var))), yes, no),
            Op::TestVars { left, right, outcomes, yes, no } => {
                branch!(outcomes.hold(small!(source!(left)), small!(source!(right))), yes, no)
            }
            Op::Assert { interval, next } => {
                require!(interval.holds(acc));
                finish!(next)
            }
            Op::AssertVar { var, interval, next } => {
                require!(interval.holds(small!(source!(var))));
                finish!(next)
            }
            Op::AssertVars { left, right, outcomes, next } => {
                require!(outcomes.hold(small!(source!(left)), small!(source!(right))));
                finish!(next)
            }
            Op::Call { site, entry, frame_size, moves } => {
                require!(top + frame_size as usize <= words.len());
                for Move { from, to } in get!(code.moves.get(moves.0 as usize..moves.1 as usize)) {
                    *get!(words.get_mut(top + *to as usize)) = destination!(from) as i64;
                }
                *get!(frames.get_mut(depth + 1)) = Frame { site: site ^ backward, base: top as u32 };
                (depth, base, top) = (depth + 1, top, top + frame_size as usize);
                finish!(entry)
            }
            Op::CallBare { site, entry } => {
                *get!(frames.get_mut(depth + 1)) = Frame { site: site ^ backward, base: 0 };
                depth += 1;
                finish!(entry)
            }
            Op::Return { frame_size } => {
                require!(depth > bounds.depth);
                let way_back = *get!(code.returns.get((get!(frames.get(depth)).site ^ backward) as usize));
                base = get!(frames.get(depth - 1)).base as usize;
                if !way_back.checks {
                    leave!(frame_size, way_back.to)
                }
                pc = way_back.to as usize;
                continue;
            }
            Op::Leave { frame_size, next } => leave!(frame_size, next),
        }
        pc += 1;
    }
    (machine.depth, memory.top) = (depth, top);
    (pc, steps)
}

impl Interval {
    #[inline]
    fn holds(self, value: i64) -> bool {
        value.wrapping_sub(self.low) as u64 <= self.span
    }
}

impl Outcomes {
    #[inline]
    fn hold(self, left: i64, right: i64) -> bool {
        self.0 >> (left.cmp(&right) as i8 + 1) & 1 == 1
    }
}

#[inline]
fn narrow(value: i64, unused: u8) -> i64 {
    value.wrapping_shl(unused.into()).wrapping_shr(unused.into())
}

/// Nothing if the result is a `u64` that no word holds.
#[inline]
fn wrap(value: i64, width: Width) -> Option<i64> {
    match width {
        Width::Unbounded => Some(value),
        Width::Signed(bits) => Some(narrow(value, 64 - bits)),
        Width::Unsigned(bits) => i64::try_from(value as u64 & u64::MAX >> (64 - bits)).ok(),
    }
}

/// The offset of a cell in an array of exactly `rank` dimensions.
#[inline]
fn offset(words: &[i64], shape: i64, registers: &[i64], first: u8, rank: u8) -> Option<usize> {
    let dimensions = words.get(shape as usize..)?.chunks_exact(2);
    let (mut offset, mut stride) = (0, 1);
    for (&index, dimension) in registers.get(first.into()..usize::from(first + rank))?.iter().zip(dimensions)
    {
        (stride != 0 && (index as u64) < dimension[0] as u64).then_some(())?;
        stride = dimension[1];
        offset += index * stride.max(1);
    }
    (stride == 0).then_some(offset as usize)
}

/// `*=` and `/=` must lose nothing; the other updates are plain operations.
#[inline]
fn update(operator: Binary, width: Width, old: i64, operand: i64) -> Option<i64> {
    let exact = match operator {
        Binary::Multiply => old.checked_mul(operand).filter(|_| operand != 0)?,
        Binary::Divide => (old.checked_rem(operand)? == 0).then(|| old / operand)?,
        _ => return binary(operator, width, old, operand),
    };
    wrap(exact, width).filter(|&wrapped| wrapped == exact)
}

#[inline(always)]
fn binary(operator: Binary, width: Width, a: i64, b: i64) -> Option<i64> {
    let modular =
        |(result, overflowed): (i64, bool)| (!overflowed || width != Width::Unbounded).then_some(result);
    let count = || u32::try_from(b).ok().filter(|&count| count < 64);
    let rounds_down = |remainder: i64| remainder != 0 && (remainder < 0) != (b < 0);
    let result = match operator {
        Binary::Add => modular(a.overflowing_add(b))?,
        Binary::Subtract => modular(a.overflowing_sub(b))?,
        Binary::Multiply => modular(a.overflowing_mul(b))?,
        Binary::Divide => a.checked_div(b)? - i64::from(rounds_down(a % b)),
        Binary::Remainder => a.checked_rem(b).map(|rest| if rounds_down(rest) { rest + b } else { rest })?,
        Binary::ShiftLeft => count().and_then(|count| modular((a << count, a << count >> count != a)))?,
        Binary::ShiftRight => a >> count()?,
        Binary::ShiftRightLogical => match width {
            Width::Signed(bits) => ((a as u64 & u64::MAX >> (64 - bits)) >> count()?) as i64,
            _ => a >> count()?,
        },
        Binary::Power => a.checked_pow(u32::try_from(b).ok()?)?,
        Binary::FixedMultiply => janus_analysis::fixed_multiply_words(a, b),
        Binary::BitAnd => a & b,
        Binary::BitOr => a | b,
        Binary::Xor => a ^ b,
        Binary::And => return Some(i64::from(a != 0 && b != 0)),
        Binary::Or => return Some(i64::from(a != 0 || b != 0)),
        Binary::Equal => return Some(i64::from(a == b)),
        Binary::NotEqual => return Some(i64::from(a != b)),
        Binary::Less => return Some(i64::from(a < b)),
        Binary::LessOrEqual => return Some(i64::from(a <= b)),
        Binary::Greater => return Some(i64::from(a > b)),
        Binary::GreaterOrEqual => return Some(i64::from(a >= b)),
    };
    wrap(result, width)
}
