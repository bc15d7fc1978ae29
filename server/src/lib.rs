//! Language server for the reversible language Janus.
pub fn serve(_: impl std::io::Read, _: impl std::io::Write) -> Result<(), String> {
    Ok(())
}
