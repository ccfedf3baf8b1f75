//! The library and the runtime are embedded in the binary, so editing them must rebuild it.

fn main() {
    println!("cargo::rerun-if-changed=library");
    println!("cargo::rerun-if-changed=runtime");
}
