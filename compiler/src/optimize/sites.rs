//! Sites in inlined code. Each remembers the call that would have been pending, so that inlining
//! changes neither where an error is reported nor the calls that it shows.

use htdpc_front::core::{Call, CallMode};
use htdpc_runtime::data::tables::{Id, SiteId, Tables};
use htdpc_runtime::execution::native::InlinedSite;
use rustc_hash::FxHashMap;

pub struct Sites {
    first: usize,
    inlined: Vec<InlinedSite>,
    ids: FxHashMap<InlinedSite, SiteId>,
}

impl Sites {
    /// The ids of inlined sites follow those of `tables`, which must gain no more.
    pub fn after(tables: &Tables) -> Sites {
        Sites { first: tables.sites.len(), inlined: Vec::new(), ids: FxHashMap::default() }
    }

    fn get(&self, site: SiteId) -> Option<InlinedSite> {
        self.inlined.get(site.index().checked_sub(self.first)?).copied()
    }

    pub(super) fn contains(&self, site: SiteId) -> bool {
        site.index() < self.first + self.inlined.len()
    }

    /// The site in the program's own table that this one is a copy of.
    pub fn original(&self, site: SiteId) -> SiteId {
        self.get(site).map_or(site, |inlined| inlined.original)
    }

    /// The inlined call that is pending at `site`.
    pub fn caller(&self, site: SiteId) -> Option<SiteId> {
        Some(self.get(site)?.caller)
    }

    /// What is pending in the current frame while `call` runs.
    pub fn pending_during(&self, call: &Call) -> Option<SiteId> {
        if call.mode == CallMode::Pending { Some(call.site) } else { self.caller(call.site) }
    }

    /// `site`, in a body that has been inlined under `caller`.
    pub fn under(&mut self, site: SiteId, caller: SiteId) -> SiteId {
        let inlined = match self.get(site) {
            Some(inner) => InlinedSite { caller: self.under(inner.caller, caller), ..inner },
            None => InlinedSite { original: site, caller },
        };
        *self.ids.entry(inlined).or_insert_with(|| {
            self.inlined.push(inlined);
            SiteId::new(self.first + self.inlined.len() - 1)
        })
    }

    pub fn into_table(self) -> Vec<InlinedSite> {
        self.inlined
    }
}
