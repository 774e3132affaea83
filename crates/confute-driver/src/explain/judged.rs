//! A declaration with the verdict of the engine.

use confute_frontend::Item;
use confute_search::Verdict;

pub struct Judged {
    pub item: Item,
    pub verdict: Verdict,
}
