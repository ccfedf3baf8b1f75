//! Enumerations whose values have one spelling in configs, tables and stored files.

/// Declares an enum that is [`Named`], and is displayed and serialised as that name.
macro_rules! named_enum {
    ($(#[$outer:meta])* pub enum $name:ident {
        $($(#[$inner:meta])* $value:ident = $text:literal,)+
    }) => {
        $(#[$outer])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        pub enum $name {
            $($(#[$inner])* #[serde(rename = $text)] $value,)+
        }

        impl $crate::named::Named for $name {
            const ALL: &[$name] = &[$($name::$value,)+];

            fn name(self) -> &'static str {
                match self {
                    $($name::$value => $text,)+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad($crate::named::Named::name(*self))
            }
        }
    };
}

pub trait Named: Copy + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;

    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.name() == name)
    }
}

/// A message that `name` is no `kind`, with the nearest of the `valid` names.
pub fn unknown<S: AsRef<str>>(
    kind: &str,
    name: &str,
    valid: impl IntoIterator<Item = S>,
) -> String {
    let name: String = name.chars().take(200).collect();
    let lower = name.to_lowercase();
    let distance = |own: &S| strsim::damerau_levenshtein(&own.as_ref().to_lowercase(), &lower);
    match valid.into_iter().min_by_key(distance) {
        Some(nearest) => format!("unknown {kind} `{name}`; the nearest is `{}`", nearest.as_ref()),
        None => format!("unknown {kind} `{name}`"),
    }
}
