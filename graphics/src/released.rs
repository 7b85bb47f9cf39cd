//! The names of version 0.1.0 that have since been replaced. Nothing in htdpc uses them. The module
//! that had a name exports it from here.

pub mod image {
    pub use crate::image::Alignment as Place;
}

pub mod colors {
    use htdpc_runtime::{Runtime, Value};

    use crate::image::{Cap, Dashes, Ink, Join};
    use crate::primitives::arguments::Given;
    use crate::primitives::colors::{Byte, new_pen};

    macro_rules! with_whole_width {
        ($($name:ident: $replacement:ident),*) => {$(
            pub fn $name(
                runtime: &mut Runtime,
                color: Given<Ink>,
                width: Byte,
                style: Given<Dashes>,
                cap: Given<Cap>,
                join: Given<Join>,
            ) -> Value {
                new_pen(runtime, color, width.into(), style, cap, join)
            }

            pub mod $name {
                pub use crate::primitives::colors::$replacement::PRIMITIVE;
            }
        )*};
    }

    with_whole_width!(make_pen: new_pen, pen: new_pen_by_type_name);
}
