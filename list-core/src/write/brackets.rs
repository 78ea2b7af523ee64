//! The brackets that a dialect writes around a vector.

use crate::dialect::Spelling;
use crate::repr::Held;
use crate::{Datum, Mode};

pub(crate) struct BracketSpelling {
    pub opener: &'static str,
    pub closer: &'static str,
    /// How many of the first elements the opener stands for. Emacs's `#s(a)` is a vector of a marker and
    /// `a`, and its opener `#s(` stands for the marker.
    pub elements_in_opener: usize,
}

impl BracketSpelling {
    pub const LIST: Self = Self { opener: "(", closer: ")", elements_in_opener: 0 };

    /// Returns `None` if the datum is no vector, or if the dialect has no brackets for it.
    pub fn of_vector<M: Mode>(vector: &Datum<M>, spelling: &Spelling) -> Option<Self> {
        vector.as_vector()?;
        let vector = Held::new(vector);
        // The reader refuses `#s()`, so a marker's opener is used only if a second element follows.
        if let Some(first) = vector.slot(0)
            && vector.slot(1).is_some()
        {
            for &(marker, opener) in spelling.tagged {
                if *first == Datum::<M>::from(marker) {
                    return Some(Self { opener, closer: ")", elements_in_opener: 1 });
                }
            }
        }
        let [opener, closer] = spelling.vector?;
        Some(Self { opener, closer, elements_in_opener: 0 })
    }
}
