//! What a model has solved for, kept so that the next seed need not solve it again.

use std::any::Any;
use std::sync::{Arc, Mutex};

use crate::base::error::Result;
use crate::base::parallel::lock;
use crate::geometry::Window;

/// Values of the latest window and count, one of each type.
///
/// A value must depend on the model, the window and the count alone. Layouts are then the same
/// whether it is found here or worked out anew.
#[derive(Default)]
pub(super) struct Memo(Mutex<Vec<Entry>>);

struct Entry {
    window: Window,
    count: Option<usize>,
    value: Arc<dyn Any + Send + Sync>,
}

impl Memo {
    pub(super) fn get_or_solve<T: Any + Send + Sync>(
        &self,
        window: &Window,
        count: Option<usize>,
        solve: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let applies = |entry: &Entry| entry.count == count && entry.window == *window;
        let known = lock(&self.0)
            .iter()
            .filter(|entry| applies(entry))
            .find_map(|entry| entry.value.clone().downcast().ok());
        if let Some(value) = known {
            return Ok(value);
        }
        // The lock is not held meanwhile: a thread that waited for it could not be cancelled.
        let value = Arc::new(solve()?);
        let mut entries = lock(&self.0);
        entries.retain(|entry| applies(entry) && !entry.value.is::<T>());
        entries.push(Entry {
            window: window.clone(),
            count,
            value: value.clone(),
        });
        Ok(value)
    }
}
