//! Reading a type from JSON in which some values are unknown or wrong.

use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_path_to_error::Segment;

/// Each costs another pass over the JSON.
const MOST_MISFITS: usize = 500;

/// Reads `json` without the members and items that do not fit `T`; the default if too little is left.
pub(super) fn read<T: DeserializeOwned + Default>(mut json: Value) -> T {
    for _ in 0..MOST_MISFITS {
        let error = match serde_path_to_error::deserialize(&json) {
            Ok(value) => return value,
            Err(error) => error,
        };
        let path: Vec<&Segment> = error.path().iter().collect();
        if !remove(&mut json, &path) {
            break;
        }
    }
    T::default()
}

/// Removes the innermost value that lies on the path, and says whether there was one.
fn remove(json: &mut Value, path: &[&Segment]) -> bool {
    let Some((first, rest)) = path.split_first() else { return false };
    match (first, json) {
        (Segment::Map { key }, Value::Object(members)) => {
            let Some(member) = members.get_mut(key) else { return false };
            if !remove(member, rest) {
                members.remove(key);
            }
            true
        }
        (&&Segment::Seq { index }, Value::Array(items)) if index < items.len() => {
            if !remove(&mut items[index], rest) {
                items.remove(index);
            }
            true
        }
        _ => false,
    }
}
