//! An argument that `strictness` claims to be strict makes the call diverge when it is bottom.

use fastrand::Rng;

use crate::program::{Program, module};
use crate::tools::Folder;
use crate::trial::Trial;
use crate::{batches, generate, setting};

/// Calls for each place that a bottom can go.
const CALLS: u64 = 2;

/// Where a bottom goes in a call of a function whose second parameter is a pair.
#[derive(Clone, Copy, Debug)]
enum Place {
    Argument(usize),
    Component(usize),
}

const PLACES: [Place; 5] = [
    Place::Argument(0),
    Place::Argument(1),
    Place::Argument(2),
    Place::Component(0),
    Place::Component(1),
];

impl Place {
    /// Whether a signature such as `L S(S(L),A) S -> ?` says that this place is evaluated.
    fn is_claimed(self, signature: &str) -> bool {
        let demands: Vec<&str> = signature.split(' ').collect();
        match self {
            Place::Argument(nth) => demands[nth].starts_with('S'),
            Place::Component(nth) => {
                let mut depth = 0;
                let mut components = demands[1].chars().filter(|&letter| {
                    depth += i32::from(letter == '(') - i32::from(letter == ')');
                    depth == 1 && letter.is_alphabetic()
                });
                components.nth(nth) == Some('S')
            }
        }
    }

    fn call(self, function: &Function, seed: u64) -> String {
        let mut rng = Rng::with_seed(seed);
        let mut constant = |ty| generate::constant(&function.0, ty, rng.u64(..)).text();
        let parameters: Vec<_> =
            function.0.entry.ty.results().take(3).map(|ty| &ty.args[0]).collect();
        let mut arguments: Vec<String> = parameters.iter().map(|ty| constant(ty)).collect();
        match self {
            Place::Argument(nth) => arguments[nth] = "undefined".to_owned(),
            Place::Component(nth) => {
                let mut pair: Vec<String> = parameters[1].args.iter().map(constant).collect();
                pair[nth] = "undefined".to_owned();
                arguments[1] = format!("({})", pair.join(", "));
            }
        }
        function.0.own(&format!("probe (function^ {})", arguments.join(" ")))
    }
}

struct Function(Program);

impl Function {
    fn declarations(&self) -> String {
        let entry = &self.0.entry;
        let function = format!("function^ :: {}\nfunction^ = {}\n", entry.ty, entry.text());
        self.0.declarations() + &self.0.own(&function)
    }

    fn signature<'a>(&self, dump: &'a str) -> &'a str {
        let (before, _) =
            dump.split_once(&self.0.own("\ndef Main.function^:")).expect("it is reachable");
        before.lines().last().unwrap().strip_prefix("-- ").expect("it has a signature")
    }
}

const PROBE: &str = "probe :: a -> IO ()\nprobe x = attempt (evaluate x >> say 1) >> putStr \"\\n\"\n{-# NOINLINE probe #-}\n";

#[test]
fn a_strict_argument_that_is_bottom_makes_the_call_diverge() {
    let (mut claims, mut returns) = (0, 0);
    for seeds in batches(setting("THUNKC_PROGRAMS", 10)) {
        let functions: Vec<Function> =
            seeds.map(|seed| Function(generate::function(seed))).collect();
        let probes: Vec<(&Function, Place, String)> = functions
            .iter()
            .flat_map(|function| PLACES.map(|place| (function, place)))
            .flat_map(|(f, place)| (0..CALLS).map(move |seed| (f, place, place.call(f, seed))))
            .collect();
        let declarations: String = functions.iter().map(Function::declarations).collect();
        let calls: Vec<String> = probes.iter().map(|(.., call)| call.clone()).collect();
        let folder = Folder::new(&module(&(declarations + PROBE), &calls));
        let outcomes = folder.run(&Trial::default()).unwrap();
        assert_eq!(outcomes.lines().count(), probes.len());
        returns += outcomes.matches('1').count();

        for domain in ["elementary", "joint", "projections"] {
            let flags = vec![format!("-fstrictness.domain={domain}")];
            let trial = Trial {
                passes: vec!["specialise", "simplify", "strictness"],
                flags,
                ..Trial::default()
            };
            let dump = folder
                .compile(&trial, &["--dump=strictness", "--emit=core", "-o", "core"])
                .unwrap();
            for ((function, place, call), outcome) in probes.iter().zip(outcomes.lines()) {
                let signature = function.signature(&dump);
                if place.is_claimed(signature) {
                    claims += 1;
                    let source = function.declarations();
                    assert_eq!(
                        outcome, "! ",
                        "{trial}\nclaims {signature}, but {call}\nreturns, given\n{source}"
                    );
                }
            }
        }
    }
    println!("{claims} claims held; {returns} other calls returned");
    assert!(claims > 0 && returns > 0);
}
