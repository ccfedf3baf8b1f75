//! Checks of the C compiler, made once for each set of flags.

use std::process::Command;

use super::compiler::Part;
use super::{Error, Workshop};

/// The probe programs start with this. They return zero on success.
const MAIN: &str = "#include <stdio.h>\n#include <gmp.h>\n\
    int probe(void);\n\
    int main(void) { mp_limb_t one = 1; return mpn_add_n(&one, &one, &one, 1) || probe(); }\n";

/// Direct and indirect tail calls between functions of different types, as generated code makes
/// them. The stack must be no deeper after many than after a few.
const TAIL_CALLS: &str = r#"
#include "code.h"
#define OPAQUE __attribute__((noinline))
W ping(W n, double x), pong(W n, W a, W b, W c, W d, W e);
Entry5 *volatile unknown = pong;
OPAQUE W depth(void) { return (W)__builtin_frame_address(0); }
OPAQUE W ping(W n, double x) {
  if (n == 0) return rt_results[0] = depth();
  return unknown(n - 1, DoubleToBits(x), MulOverflows(n, n), 2, 3, 4);
}
OPAQUE W pong(W n, W a, W b, W c, W d, W e) { return ping(n, BitsToDouble(a) + (I)(b + c + d + e)); }
W rt_results[1];
int probe(void) {
  W shallow = ping(1, 0), deep = ping(1000, 0);
  return shallow != deep;
}
"#;

pub fn run(workshop: &Workshop) -> Result<(), Error> {
    let key = workshop.key(Part::Generated, [MAIN, TAIL_CALLS].concat().as_bytes());
    if workshop.cache.get(key).is_some() {
        return Ok(());
    }
    let (compiler, headers) = (&workshop.compiler, workshop.runtime.headers()?);
    let [main, calls, program] =
        ["probe-main.o", "probe-calls.o", "probe"].map(|name| workshop.scratch.path().join(name));
    let command = compiler.command_line(Part::Generated).join(" ");
    let explain = |log: String| explain(&command, &log);
    compiler.compile(Part::Generated, TAIL_CALLS.as_bytes(), headers, &calls).map_err(explain)?;
    compiler.compile(Part::Runtime, MAIN.as_bytes(), headers, &main).map_err(explain)?;
    compiler.link(&[main, calls], &program).map_err(explain)?;
    let output = Command::new(&program).output().map_err(|error| {
        Error::Setup(format!("cannot run a test program, {}: {error}", program.display()))
    })?;
    match (output.status.code(), String::from_utf8_lossy(&output.stderr)) {
        (Some(0), _) => workshop.cache.put(key, &[]),
        (Some(1), log) if log.is_empty() => {
            return Err(Error::Setup(format!(
                "these C flags lose tail calls, so programs would overflow their stack: {command}\n\
                 gcc needs at least -O1 -foptimize-sibling-calls, and clang -O2"
            )));
        }
        (_, log) => return Err(explain(format!("{} {log}", output.status))),
    }
    Ok(())
}

fn explain(command: &str, log: &str) -> Error {
    let cause = if ["gmp.h", "-lgmp", "libgmp"].iter().any(|sign| log.contains(sign)) {
        "GMP is missing; install the package libgmp-dev (gmp-devel on Fedora)".to_owned()
    } else if ["stdio.h", "crt1.o"].iter().any(|sign| log.contains(sign)) {
        "the C library is missing; install the package libc6-dev (glibc-devel on Fedora)".to_owned()
    } else {
        format!("the C compiler cannot build a test program with {command}")
    };
    Error::Setup(format!("{cause}\n{log}"))
}
