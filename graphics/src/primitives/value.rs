//! An image as a value of a running program.

use std::any::Any;
use std::rc::Rc;

use htdpc_runtime::data::primitive::Returns;
use htdpc_runtime::library::declare::Outcome;
use htdpc_runtime::memory::value::{Foreign, Gallery};
use htdpc_runtime::{Result, Runtime, Value, outcome};

use super::pinned::Pinned;
use crate::geometry::Scalar;
use crate::image::Image;
use crate::{ledger, show};

impl Image {
    pub fn from_value(value: Value) -> Option<Image> {
        let pinned = || Some(value.as_foreign::<Pinned>()?.image.clone());
        value.as_foreign::<Image>().map(Rc::unwrap_or_clone).or_else(pinned)
    }

    fn within_foreign(object: &dyn Foreign) -> Option<&Image> {
        let object = object as &dyn Any;
        object.downcast_ref().or_else(|| Some(&object.downcast_ref::<Pinned>()?.image))
    }
}

impl Foreign for Image {
    fn printed(&self) -> String {
        "#<image>".to_owned()
    }

    fn present(&self, gallery: &Gallery, on_terminal: bool) -> Option<String> {
        show::present(self, gallery, on_terminal)
    }

    fn contrast(&self, expected: &dyn Foreign, gallery: &Gallery, label: &str) -> Vec<String> {
        let expected = Image::within_foreign(expected);
        expected.map_or(Vec::new(), |expected| show::contrast(self, expected, gallery, label))
    }

    fn bytes(&self) -> usize {
        size_of::<Image>() + self.shape.own_bytes()
    }

    fn is_image(&self) -> bool {
        true
    }

    fn equals(&self, other: &dyn Foreign) -> Result<bool> {
        Image::within_foreign(other).map_or(Ok(false), |other| self.equals(other))
    }

    fn hash_code(&self) -> u64 {
        let size = self.rounded_size();
        (size.x.to_f64() as u64).rotate_left(32) ^ size.y.to_f64() as u64
    }
}

impl Outcome for Image {
    const RETURNS: Returns = Returns::Anything;

    fn into_value(self, runtime: &mut Runtime) -> Result<Value> {
        runtime.heap.ensure_room(1, ledger::live_bytes())?;
        Ok(runtime.heap.foreign(Rc::new(self)))
    }
}

outcome!(Scalar, Number, |scalar, runtime| scalar.to_number().to_value(&mut runtime.heap));
