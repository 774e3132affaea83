//! Internal to Confute: the Elm front end.
