//! Machine code in executable memory, and calling it.

use crate::Unavailable;
use janus_analysis::EdgeId;
use janus_guarded::{Frame, StackHeader};
use memmap2::{Mmap, MmapMut};

/// Its memory is freed when it is dropped.
#[derive(Debug)]
pub struct Code {
    memory: Mmap,
    entries: Vec<Entry>,
    exits: Vec<Exit>,
    edges: Vec<EdgeId>,
}

/// An edge at which the code can be started.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub edge: EdgeId,
    /// The code counts its steps only now and then, so it must be allowed at least this many.
    pub fewest_steps: u64,
    pub(crate) number: u32,
}

/// A place where the code ends, with what it has not yet added to its own counts there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit {
    pub edge: EdgeId,
    pub steps: u32,
    pub calls: u32,
    pub words: u32,
}

/// What the code runs on.
pub struct Configuration<'a> {
    pub words: &'a mut [i64],
    /// The first word that is free.
    pub top: usize,
    pub frames: &'a mut [Frame],
    pub depth: usize,
    /// The depth of the frame that the run may not leave.
    pub floor: usize,
    /// Frames hold the mirrors of the calls that the code makes.
    pub is_backward: bool,
    pub stack_headers: &'a mut [StackHeader],
    pub stack_entries: &'a mut [i64],
    pub stack_count: usize,
    pub total_height: usize,
    pub height_limit: usize,
    /// A bit for each watched word.
    pub watched: &'a [usize],
}

#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub edge: EdgeId,
    pub steps: u64,
}

/// The configuration as the code reads and writes it. Each field is a word.
#[repr(C)]
pub(crate) struct Fields {
    pub words: *mut i64,
    pub word_count: usize,
    pub frames: *mut Frame,
    pub frame_count: usize,
    pub stack_headers: *mut StackHeader,
    pub header_count: usize,
    pub stack_entries: *mut i64,
    pub entry_count: usize,
    pub watched: *const usize,
    pub watched_count: usize,
    /// Stands for the bits of `watched` past its end.
    pub zero: usize,
    pub base: usize,
    pub top: usize,
    pub depth: usize,
    pub floor: usize,
    /// 1 where sites are mirrored.
    pub site_flip: usize,
    pub stack_count: usize,
    pub total_height: usize,
    pub height_limit: usize,
    /// The steps that are left.
    pub fuel: i64,
}

/// Takes the number of an entry, and returns that of an exit.
type Function = unsafe extern "C" fn(*mut Fields, u32) -> u32;

impl Code {
    pub(crate) fn new(
        bytes: &[u8],
        entries: Vec<Entry>,
        exits: Vec<Exit>,
        edges: Vec<EdgeId>,
    ) -> Result<Code, Unavailable> {
        let refused = |error| Unavailable(format!("executable memory was refused: {error}"));
        let mut memory = MmapMut::map_anon(bytes.len()).map_err(refused)?;
        memory.copy_from_slice(bytes);
        Ok(Code { memory: memory.make_exec().map_err(refused)?, entries, exits, edges })
    }

    pub fn size_in_bytes(&self) -> usize {
        self.memory.len()
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Those whose steps it has.
    pub fn edges(&self) -> &[EdgeId] {
        &self.edges
    }

    /// Takes at most `steps` steps from one of this code's entries, and perhaps none.
    pub fn run(&self, entry: Entry, configuration: &mut Configuration, steps: u64) -> Stop {
        let Configuration { depth, floor, .. } = *configuration;
        let fuel = i64::try_from(steps).unwrap_or(i64::MAX);
        // The code relies on the first of these: it checks the depth only where that grows.
        if depth >= configuration.frames.len() || depth < floor || steps < entry.fewest_steps {
            return Stop { edge: entry.edge, steps: 0 };
        }
        let mut fields = Fields {
            base: configuration.frames[depth].base as usize,
            words: configuration.words.as_mut_ptr(),
            word_count: configuration.words.len(),
            frames: configuration.frames.as_mut_ptr(),
            frame_count: configuration.frames.len(),
            stack_headers: configuration.stack_headers.as_mut_ptr(),
            header_count: configuration.stack_headers.len(),
            stack_entries: configuration.stack_entries.as_mut_ptr(),
            entry_count: configuration.stack_entries.len(),
            watched: configuration.watched.as_ptr(),
            watched_count: configuration.watched.len(),
            zero: 0,
            top: configuration.top,
            depth,
            floor,
            site_flip: configuration.is_backward.into(),
            stack_count: configuration.stack_count,
            total_height: configuration.total_height,
            height_limit: configuration.height_limit,
            fuel,
        };
        #[expect(unsafe_code, reason = "this is the one call into generated code")]
        // SAFETY: `memory` is executable, and starts with a function of this signature in the platform's
        // calling convention, which `emit` has made for this processor and which needs no relocation. It touches
        // only `fields` and the slices named there, within the lengths named there (see the crate's comment),
        // and those are borrowed until this method returns. Any word is a valid value in each of them.
        let exit = unsafe {
            std::mem::transmute::<*const u8, Function>(self.memory.as_ptr())(&raw mut fields, entry.number)
        };
        let exit = self.exits[exit as usize];
        configuration.top = fields.top + exit.words as usize;
        configuration.depth = fields.depth + exit.calls as usize;
        configuration.stack_count = fields.stack_count;
        configuration.total_height = fields.total_height;
        Stop { edge: exit.edge, steps: fuel.abs_diff(fields.fuel) + u64::from(exit.steps) }
    }
}
