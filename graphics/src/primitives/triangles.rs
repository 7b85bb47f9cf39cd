//! Triangles. Angle A lies opposite side a, and so on. Side c is drawn along the top.

use std::f64::consts::PI;

use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::library::declare::{Arguments, Parameter};
use htdpc_runtime::{Error, Result, Runtime, primitives};

use super::arguments::{Angle, Given, Length};
use super::colors::Mode;
use crate::geometry::{Point, Scalar};
use crate::image::{Image, Ink, polygons};

/// An argument that `triangle/sss` leaves for `polygon` to check, where it comes two places sooner.
pub struct ForPolygon<T>(T);

impl<'a, T: Parameter<'a>> Parameter<'a> for ForPolygon<T> {
    const ARITY: Arity = T::ARITY;
    const ACCEPTS: &'static str = T::ACCEPTS;

    fn take(runtime: &Runtime, arguments: &mut Arguments<'a>) -> Result<Self> {
        (arguments.name, arguments.count) = ("polygon", 3);
        T::take(runtime, arguments).map(ForPolygon)
    }
}

primitives!(
    /// An equilateral triangle that points up.
    #[primitive("triangle", IMAGE, Impure)]
    #[example(r#"(image-height (triangle 40 "solid" "green"))"#, "35")]
    fn triangle(
        runtime: &mut Runtime,
        side: Length,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        Ok(Image::polygon(polygons::regular(side.0, 3), mode.with(runtime, color)?))
    }

    /// A triangle with a right angle at its bottom left.
    #[primitive("right-triangle", IMAGE, Impure)]
    #[example(r#"(image-height (right-triangle 30 40 "solid" "black"))"#, "40")]
    fn right_triangle(
        runtime: &mut Runtime,
        width: Length,
        height: Length,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let corners = [Point::new(0, -height.0), Point::ORIGIN, Point::new(width.0, 0)];
        Ok(Image::polygon(corners, mode.with(runtime, color)?))
    }

    /// A triangle with two equal sides that meet at the top at `angle` degrees.
    #[primitive("isosceles-triangle", IMAGE, Impure)]
    #[example(r#"(image-width (isosceles-triangle 40 60 "solid" "blue"))"#, "40")]
    fn isosceles_triangle(
        runtime: &mut Runtime,
        side: Length,
        angle: Angle,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        Ok(Image::polygon(polygons::isosceles(side.0, angle.0), mode.with(runtime, color)?))
    }

    /// The triangle with sides a, b and c.
    #[primitive("triangle/sss", IMAGE, Impure)]
    #[example(r#"(image-width (triangle/sss 30 40 50 "solid" "red"))"#, "50")]
    fn triangle_sss(
        runtime: &mut Runtime,
        a: Length,
        b: Length,
        c: Length,
        mode: ForPolygon<Mode>,
        color: ForPolygon<Given<Ink>>,
    ) -> Result<Image> {
        let (a, b, c) = (a.0, b.0, c.0);
        if a + b < c || a + c < b || b + c < a {
            return Err(no_triangle("triangle/sss", "side lengths", [a, b, c]));
        }
        draw(runtime, corners_from_sides(a, b, c)?, mode.0, color.0)
    }

    /// The triangle with angle A and sides b and c.
    #[primitive("triangle/ass", IMAGE, Impure)]
    #[example(r#"(image-width (triangle/ass 90 30 40 "solid" "red"))"#, "40")]
    fn triangle_ass(
        runtime: &mut Runtime,
        a: Angle,
        b: Length,
        c: Length,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        draw(runtime, corners(a.radians(), b.0, c.0), mode, color)
    }

    /// The triangle with side a, angle B and side c.
    #[primitive("triangle/sas", IMAGE, Impure)]
    #[example(r#"(image-width (triangle/sas 30 90 40 "solid" "red"))"#, "40")]
    fn triangle_sas(
        runtime: &mut Runtime,
        a: Length,
        b: Angle,
        c: Length,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let side_b = opposite_side(a.0, c.0, &b);
        draw(runtime, corners_from_sides(a.0, side_b, c.0)?, mode, color)
    }

    /// The triangle with sides a and b and angle C.
    #[primitive("triangle/ssa", IMAGE, Impure)]
    #[example(r#"(image-width (triangle/ssa 30 40 90 "solid" "red"))"#, "50")]
    fn triangle_ssa(
        runtime: &mut Runtime,
        a: Length,
        b: Length,
        c: Angle,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let side_c = opposite_side(a.0, b.0, &c);
        if side_c > Scalar::ZERO {
            draw(runtime, corners_from_sides(a.0, b.0, side_c)?, mode, color)
        } else {
            Err(no_triangle("triangle/ssa", "side, side, and, angle", [a.0, b.0, c.0]))
        }
    }

    /// The triangle with angles A and B and side c.
    #[primitive("triangle/aas", IMAGE, Impure)]
    #[example(r#"(image-width (triangle/aas 45 45 60 "solid" "red"))"#, "60")]
    fn triangle_aas(
        runtime: &mut Runtime,
        a: Angle,
        b: Angle,
        c: Length,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let side_b = by_sines(c.0, third_angle(&a, &b), b.radians())?;
        draw(runtime, corners(a.radians(), side_b, c.0), mode, color)
    }

    /// The triangle with angle A, side b and angle C.
    #[primitive("triangle/asa", IMAGE, Impure)]
    #[example(r#"(image-width (triangle/asa 60 40 60 "solid" "red"))"#, "40")]
    fn triangle_asa(
        runtime: &mut Runtime,
        a: Angle,
        b: Length,
        c: Angle,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let side_c = by_sines(b.0, third_angle(&a, &c), c.radians())?;
        draw(runtime, corners(a.radians(), b.0, side_c), mode, color)
    }

    /// The triangle with side a and angles B and C.
    #[primitive("triangle/saa", IMAGE, Impure)]
    #[example(r#"(image-width (triangle/saa 40 60 60 "solid" "red"))"#, "40")]
    fn triangle_saa(
        runtime: &mut Runtime,
        a: Length,
        b: Angle,
        c: Angle,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let angle_a = third_angle(&b, &c);
        let side = |angle: &Angle| by_sines(a.0, angle_a, angle.radians());
        draw(runtime, corners(angle_a, side(&b)?, side(&c)?), mode, color)
    }
);

impl Angle {
    fn radians(&self) -> Scalar {
        self.0 / 180.0 * PI
    }
}

fn third_angle(first: &Angle, second: &Angle) -> Scalar {
    -first.radians() + PI - second.radians()
}

/// The law of cosines.
fn opposite_side(first: Scalar, second: Scalar, between: &Angle) -> Scalar {
    let square = first * first + second * second - first * 2 * second * between.radians().cos();
    square.to_f64().sqrt().into()
}

/// The side opposite `angle`, by the law of sines.
fn by_sines(known_side: Scalar, known_angle: Scalar, angle: Scalar) -> Result<Scalar> {
    divide(known_side * angle.sin(), known_angle.sin())
}

fn divide(dividend: Scalar, divisor: Scalar) -> Result<Scalar> {
    if divisor.as_integer() == Some(0) {
        let error = Error::new("/: division by zero");
        return Err(error.with_hint("a triangle needs sides longer than 0"));
    }
    Ok(dividend / divisor)
}

fn corners(angle_a: Scalar, b: Scalar, c: Scalar) -> [Point; 3] {
    [Point::ORIGIN, Point::new(c, 0), Point::polar(b, angle_a)]
}

fn corners_from_sides(a: Scalar, b: Scalar, c: Scalar) -> Result<[Point; 3]> {
    let cosine = divide(b * b + c * c - a * a, b * 2 * c)?;
    // Rounding can push the cosine of a flat triangle past 1.
    Ok(corners(cosine.to_f64().clamp(-1.0, 1.0).acos().into(), b, c))
}

fn draw(runtime: &Runtime, corners: [Point; 3], mode: Mode, color: Given<Ink>) -> Result<Image> {
    Ok(Image::polygon(corners, mode.with(runtime, color.blamed_on("polygon", 3))?))
}

fn no_triangle(name: &str, parts: &str, [a, b, c]: [Scalar; 3]) -> Error {
    Error::new(format!("{name}: the given {parts} will not form a triangle {a}, {b}, and, {c}."))
}
