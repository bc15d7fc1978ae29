//! The binary as its users meet it, and properties over generated programs. One target, so that it links once.

mod command_line;
mod docs;
mod files;
mod forms;
mod generated_programs;
mod inverting;
mod language;
mod language_server;
mod limits;
mod paper;
mod properties;
mod released;
mod support;
mod verdicts;
mod verifying;
