//! What a `fi` or a `delocal` should say, on the inputs of the search.

use super::Host;
use crate::replay::probe::{Probe, Sighting};
use crate::search::{Inputs, SHORT_RUN};
use crate::{Contracts, Input, Outcome, Replayer, Store, Value};
use janus_analysis::{Int, Label, Program, VariableId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MOST_SIGHTINGS: usize = 4_000;
const ALL_EFFORT: u64 = 20_000_000;
/// Each costs a copy of the machine.
const RUNS_WITH_RIVALS: usize = 600;

pub(super) enum Observed {
    /// No two of them have the same store.
    Sightings(Vec<Sighting>),
    /// Two inputs that get to one store, each with what the expression would have to be there.
    Collision(Store, [(Input, Int); 2]),
}

/// Nothing if the host stopped it.
pub(super) fn observe(
    program: &Arc<Program>,
    contracts: &Arc<Contracts>,
    label: Label,
    variables: &[VariableId],
    host: &mut dyn Host,
) -> Option<Observed> {
    let procedure = program[label].procedure;
    let mut inputs = Inputs::new(program, contracts, procedure);
    let mut replayer = Replayer::new(program, contracts, procedure);
    replayer.probe = Some(Probe::new(label, variables.to_vec()));
    let (mut tried, mut sightings): (Vec<Input>, Vec<Sighting>) = (Vec::new(), Vec::new());
    // The first input to get to each store, by its position in `tried`.
    let mut reached: FxHashMap<Store, (usize, Int)> = FxHashMap::default();
    let (mut effort, mut rival) = (0, None);
    while effort < ALL_EFFORT
        && sightings.len() < MOST_SIGHTINGS
        && (rival.is_some() || !inputs.is_exhausted())
    {
        if !host.proceed() {
            return None;
        }
        replayer.probe.as_mut()?.wants_rivals = rival.is_none() && tried.len() < 2 * RUNS_WITH_RIVALS;
        let Some(input) = rival.take().or_else(|| inputs.attempt()) else { continue };
        // A `main` has only one input, which may then take long.
        let outcome = replayer.run(&input, if input.store.is_empty() { ALL_EFFORT } else { SHORT_RUN });
        effort += replayer.effort();

        let probe = replayer.probe.as_mut()?;
        if let Some(machine) = probe.rivals.pop()
            && !input.store.is_empty()
        {
            let store = input.store.keys().map(|&id| (id, Value::of_variable(&machine, 0, id))).collect();
            rival = Some(Input { store, tape: input.tape.clone() });
        }
        for sighting in probe.sightings.drain(..) {
            match reached.get(&sighting.store) {
                Some((_, wanted)) if *wanted == sighting.wanted => {}
                Some((first, wanted)) => {
                    let first = (tried.get(*first).unwrap_or(&input).clone(), wanted.clone());
                    return Some(Observed::Collision(sighting.store, [first, (input, sighting.wanted)]));
                }
                None => {
                    reached.insert(sighting.store.clone(), (tried.len(), sighting.wanted.clone()));
                    sightings.push(sighting);
                }
            }
        }
        if let Outcome::Held = outcome {
            inputs.remember(input.clone());
        }
        tried.push(input);
    }
    Some(Observed::Sightings(sightings))
}
