//! Modules, scopes and fixities: gives every name its one meaning.
