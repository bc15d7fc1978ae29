//! The calls in progress: the entries `call(ℓ)` and `uncall(ℓ)` of π.

use super::location::Address;
use janus_guarded::Frame;

#[derive(Clone, Debug)]
pub(crate) struct Calls {
    /// The entry's frame, and then one for each call up to `depth`. The rest is room for the fast code.
    pub frames: Vec<Frame>,
    pub depth: usize,
}

impl Calls {
    pub(crate) fn new() -> Calls {
        Calls { frames: vec![Frame::default()], depth: 0 }
    }

    pub(crate) fn base(&self, depth: usize) -> Address {
        Address(self.frames[depth].base as usize)
    }

    /// The room never goes past `depth_limit`, so that the fast code need not know that limit.
    pub(crate) fn push(&mut self, frame: Frame, depth_limit: usize) {
        self.depth += 1;
        if self.depth == self.frames.len() {
            self.frames.resize((2 * self.depth).min(depth_limit + 1), Frame::default());
        }
        self.frames[self.depth] = frame;
    }

    /// The depth of the call that has its variables at `address`, or had them just below it.
    pub(crate) fn owner_of(&self, address: Address) -> usize {
        let frames = &self.frames[..=self.depth];
        let base = frames[frames.partition_point(|frame| frame.base as usize <= address.0) - 1].base;
        // Callees without variables of their own may share that frame.
        frames.partition_point(|frame| frame.base < base)
    }
}
