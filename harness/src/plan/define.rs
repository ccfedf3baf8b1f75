//! From a variant's settings to its compiler and arguments.

use std::path::Path;

use thunkc::{Pipeline, Preset};

use super::{Compiler, Definition, Variant};
use crate::anonymous;
use crate::config::{Problem, Settings};
use crate::named::unknown;

const CFLAGS_PRESETS: [&str; 2] = ["default", "no-c-opt"];

/// Paths are relative to `dir`, and a problem's path is relative to the settings.
pub fn variant(name: &str, settings: &Settings, dir: &Path) -> Result<Variant, Problem> {
    let executable = settings.compiler.as_deref().filter(|&compiler| compiler != "thunkc");
    let (compiler, passes) = match executable {
        Some(path) if is_ghc(path) => (Compiler::Ghc, ghc_args(settings)?),
        _ => (Compiler::Thunkc, peer_args(settings)?),
    };
    let expanded =
        if executable.is_none() { pipeline(settings)?.to_args() } else { passes.clone() };
    let mut rest = Vec::new();
    if compiler == Compiler::Thunkc {
        check_flags(&settings.flags)?;
        rest.extend(c_args(settings, dir)?);
    }
    rest.extend(settings.flags.iter().cloned());
    let [flags, args] = [passes, expanded].map(|first| [first, rest.clone()].concat());
    if let Some(marker) = settings.rts.iter().find(|flag| flag.ends_with("RTS")) {
        return Err(Problem::at(&["rts"], format!("leave out `{marker}`: it is added for you")));
    }
    let executable = executable.map(|path| resolve(path, dir));
    Ok(Variant {
        name: name.to_owned(),
        description: describe(settings, compiler)?,
        flags,
        definition: Definition { compiler, executable, args, rts: settings.rts.clone() },
        ..Variant::default()
    })
}

/// `own` on top of `inherited`: single values replace, lists add, and `enable` and `disable` cancel.
pub fn inherit(own: &Settings, inherited: &Settings) -> Settings {
    let (mut all, base) = (own.clone(), inherited.clone());
    if own.preset.is_none() && own.passes.is_none() {
        (all.preset, all.passes) = (base.preset, base.passes);
    }
    all.compiler = all.compiler.or(base.compiler);
    all.cc = all.cc.or(base.cc);
    all.cflags_preset = all.cflags_preset.or(base.cflags_preset);
    let is_untouched = |pass: &String| !own.enable.contains(pass) && !own.disable.contains(pass);
    all.enable.extend(base.enable.into_iter().filter(is_untouched));
    all.disable.extend(base.disable.into_iter().filter(is_untouched));
    all.options = base.options.into_iter().chain(all.options).collect();
    all.flags.splice(0..0, base.flags);
    all.cflags.splice(0..0, base.cflags);
    all.rts.splice(0..0, base.rts);
    all
}

pub fn pipeline(settings: &Settings) -> Result<Pipeline, Problem> {
    let preset = preset(settings)?;
    let mut pipeline = Pipeline::preset(preset);
    each("passes", settings.passes.as_deref().unwrap_or_default(), |name| pipeline.disable(name))?;
    if let Some(passes) = &settings.passes {
        pipeline = Pipeline::from_names(passes).map_err(|error| Problem::at(&["passes"], error))?;
    }
    each("enable", &settings.enable, |name| pipeline.enable(name))?;
    each("disable", &settings.disable, |name| pipeline.disable(name))?;
    for (key, value) in &settings.options {
        let set = pipeline.set_option(key, &value.to_string());
        set.map_err(|error| Problem::at(&["options", key], error))?;
    }
    Ok(pipeline)
}

fn each<E: ToString>(
    key: &str,
    items: &[String],
    mut apply: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), Problem> {
    items.iter().enumerate().try_for_each(|(index, item)| {
        apply(item).map_err(|error| Problem::at(&[key, &index.to_string()], error))
    })
}

/// Also refuses choices of passes that contradict each other.
fn preset(settings: &Settings) -> Result<Preset, Problem> {
    each("disable", &settings.disable, |name| match settings.enable.iter().any(|on| on == name) {
        true => Err(format!("`{name}` is both enabled and disabled")),
        false => Ok(()),
    })?;
    match &settings.preset {
        Some(_) if settings.passes.is_some() => {
            Err(Problem::at(&["passes"], "give either `preset` or `passes`"))
        }
        Some(text) => text.parse().map_err(|error| Problem::at(&["preset"], error)),
        None => Ok(Preset::default()),
    }
}

/// Another `thunkc` has its own table of passes, so its presets and names are left to it.
fn peer_args(settings: &Settings) -> Result<Vec<String>, Problem> {
    let preset = preset(settings)?;
    let mut args = vec![match &settings.passes {
        Some(passes) => format!("--passes={}", passes.join(",")),
        None => format!("-{preset:?}"),
    }];
    args.extend(settings.enable.iter().map(|pass| format!("-f{pass}")));
    args.extend(settings.disable.iter().map(|pass| format!("-fno-{pass}")));
    args.extend(settings.options.iter().map(|(key, value)| format!("-f{key}={value}")));
    Ok(args)
}

fn ghc_args(settings: &Settings) -> Result<Vec<String>, Problem> {
    let only_for_thunkc = [
        ("passes", settings.passes.is_some()),
        ("enable", !settings.enable.is_empty()),
        ("disable", !settings.disable.is_empty()),
        ("options", !settings.options.is_empty()),
        ("cc", settings.cc.is_some()),
        ("cflags", !settings.cflags.is_empty()),
        ("cflags-preset", settings.cflags_preset.is_some()),
    ];
    if let Some((key, _)) = only_for_thunkc.into_iter().find(|&(_, given)| given) {
        return Err(Problem::at(&[key], format!("`{key}` means nothing to GHC; use `flags`")));
    }
    match (settings.flags.iter().any(|flag| flag.starts_with("-O")), &settings.preset) {
        (true, Some(_)) => Err(Problem::at(&["flags"], "give either `preset` or an -O flag")),
        (true, None) => Ok(Vec::new()),
        (false, _) => Ok(vec![format!("-{:?}", preset(settings)?)]),
    }
}

fn check_flags(flags: &[String]) -> Result<(), Problem> {
    let keys = [
        ("-O", "`preset`"),
        ("--passes", "`passes`"),
        ("-f", "`enable`, `disable` or `options`"),
        ("--cc", "`cc`"),
        ("--cflag", "`cflags` or `cflags-preset`"),
    ];
    each("flags", flags, |flag| match keys.iter().find(|(start, _)| flag.starts_with(start)) {
        Some((_, key)) if flag != "-fglasgow-exts" => Err(format!("set `{flag}` with {key}")),
        _ => Ok(()),
    })
}

fn c_args(settings: &Settings, dir: &Path) -> Result<Vec<String>, Problem> {
    let mut args =
        Vec::from_iter(settings.cc.iter().map(|cc| format!("--cc={}", resolve(cc, dir))));
    if let Some(name) = &settings.cflags_preset {
        if !CFLAGS_PRESETS.contains(&name.as_str()) {
            return Err(Problem::at(&["cflags-preset"], unknown("preset", name, CFLAGS_PRESETS)));
        }
        args.push(format!("--cflags-preset={name}"));
    }
    args.extend(settings.cflags.iter().map(|flag| format!("--cflag={flag}")));
    Ok(args)
}

/// `ghc`, `ghc-9.4` and `x86_64-linux-ghc` are GHC; any other name is a `thunkc`.
fn is_ghc(path: &str) -> bool {
    path.rsplit('/').next().is_some_and(|name| name.split('-').any(|part| part == "ghc"))
}

/// A bare name is left for `PATH`.
fn resolve(tool: &str, dir: &Path) -> String {
    if tool.contains('/') { dir.join(tool).display().to_string() } else { tool.to_owned() }
}

fn describe(settings: &Settings, compiler: Compiler) -> Result<String, Problem> {
    if !settings.description.is_empty() {
        return Ok(settings.description.clone());
    }
    let mut words = Vec::from_iter(settings.compiler.clone());
    match compiler {
        Compiler::Ghc => words.extend(ghc_args(settings)?),
        Compiler::Thunkc => words.extend(peer_args(settings)?),
    }
    words.extend(settings.flags.iter().cloned());
    words.extend(c_args(settings, Path::new(""))?);
    if !settings.rts.is_empty() {
        words.push(format!("+RTS {} -RTS", settings.rts.join(" ")));
    }
    Ok(words.iter().map(|word| anonymous::value(word)).collect::<Vec<_>>().join(" "))
}
