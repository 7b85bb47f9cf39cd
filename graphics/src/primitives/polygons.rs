//! Polygons and stars, and the pulled points that round a polygon's corners.

use htdpc_runtime::data::tables::StructureId;
use htdpc_runtime::library::declare::Outcome;
use htdpc_runtime::{Result, Runtime, Value, primitives};
use num_integer::Integer;

use super::arguments::{
    Angle, Given, Length, Parse, REAL_POSNS, items, parameter, real_posn, refined, whole_number,
};
use super::colors::Mode;
use crate::geometry::{Point, Scalar};
use crate::image::{Image, Ink, Pull, Vertex, polygons};

pub struct SideCount(usize);
pub struct StepCount(usize);
pub struct PointCount(usize);

parameter!(SideCount, "a side-count", |_, value| whole_number(value, 3).map(SideCount));
parameter!(StepCount, "a step-count", |_, value| whole_number(value, 1).map(StepCount));
parameter!(PointCount, "an integer greater than or equal to 2", |_, value| {
    whole_number(value, 2).map(PointCount)
});

/// Posns and pulled points, whose coordinates may yet be anything.
struct Corners(Vec<Option<Vertex>>);

parameter!(Corners, "a list-of-posns-or-pulled-points", |_, value| {
    let corners = items(value, |item| match item.as_structure(StructureId::PULLED_POINT) {
        Some(point) => Some(pulled_vertex(point.fields())),
        None => item.as_structure(StructureId::POSN).map(|_| real_posn(item).map(Vertex::from)),
    });
    corners.map(Corners)
});

fn pulled_vertex(mut fields: impl Iterator<Item = Value>) -> Option<Vertex> {
    let mut next = || Scalar::from_value(fields.next()?);
    let (arriving, point) = (Pull::new(next()?, next()?), Point::new(next()?, next()?));
    Some(Vertex { point, arriving, leaving: Pull::new(next()?, next()?) })
}

pub struct Vertices(pub Vec<Vertex>);

refined!(Vertices, Corners::EXPECTED, |runtime, arguments| {
    let corners = Given::<Corners>::take(runtime, arguments)?;
    let given = &corners.parsed.0;
    corners.require(runtime, given.iter().all(Option::is_some), REAL_POSNS)?;
    corners.require(
        runtime,
        given.len() >= 3,
        "a list-of-at-least-three-posns-or-pulled-points",
    )?;
    Ok(Vertices(corners.parsed.0.into_iter().flatten().collect()))
});

/// `count`, if a polygon with so many corners fits in memory along with the copies that drawing it
/// makes.
fn affordable(runtime: &Runtime, count: usize) -> Result<usize> {
    runtime.heap.ensure_room(count, 8 * size_of::<Vertex>()).map(|()| count)
}

primitives!(
    /// The polygon with the given corners, each a posn or a pulled point.
    #[primitive("polygon", IMAGE, Impure)]
    #[example(r#"(image-width (polygon (list (make-posn 0 0) (make-posn 130 0) (make-posn 9 9)) "solid" "red"))"#, "130")]
    fn polygon(
        runtime: &mut Runtime,
        corners: Vertices,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        Ok(Image::polygon(corners.0, mode.with(runtime, color)?))
    }

    /// A diamond whose top and bottom corners have the given angle.
    #[primitive("rhombus", IMAGE, Impure)]
    #[example(r#"(image-width (rhombus 40 60 "solid" "purple"))"#, "40")]
    fn rhombus(
        runtime: &mut Runtime,
        side: Length,
        angle: Angle,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let style = mode.with(runtime, color.blamed_on("rhombus", 3))?;
        Ok(Image::polygon(polygons::rhombus(side.0, angle.0), style))
    }

    /// A polygon with equal sides and equal angles.
    #[primitive("regular-polygon", IMAGE, Impure)]
    #[example(r#"(image-width (regular-polygon 20 6 "outline" "black"))"#, "40")]
    fn regular_polygon(
        runtime: &mut Runtime,
        side: Length,
        sides: SideCount,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let style = mode.with(runtime, color)?;
        Ok(Image::polygon(polygons::regular(side.0, affordable(runtime, sides.0)?), style))
    }

    /// A regular polygon whose sides leave each corner at `angle` and curve as hard as `pull` says.
    #[primitive("pulled-regular-polygon", IMAGE, Impure)]
    #[example(r#"(image-width (pulled-regular-polygon 50 4 1/3 30 "solid" "blue"))"#, "50")]
    fn pulled_regular_polygon(
        runtime: &mut Runtime,
        side: Length,
        sides: SideCount,
        pull: Scalar,
        angle: Angle,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let style = mode.with(runtime, color.blamed_on("regular-polygon", 4))?;
        let (arriving, leaving) = (Pull::new(pull, angle.0), Pull::new(pull, -angle.0));
        let corners = polygons::regular(side.0, affordable(runtime, sides.0)?).into_iter();
        Ok(Image::polygon(corners.map(|point| Vertex { point, arriving, leaving }), style))
    }

    /// A star with five points, which are `side` apart.
    #[primitive("star", IMAGE, Impure)]
    #[example(r#"(image-width (star 40 "solid" "gold"))"#, "65")]
    fn star(runtime: &mut Runtime, side: Length, mode: Mode, color: Given<Ink>) -> Result<Image> {
        Ok(Image::polygon(polygons::star(side.0, 5, 2), mode.with(runtime, color)?))
    }

    /// The star made by joining the corners of a regular polygon that are `step` apart.
    #[primitive("star-polygon", IMAGE, Impure)]
    #[example(r#"(image-width (star-polygon 20 7 3 "outline" "red"))"#, "45")]
    fn star_polygon(
        runtime: &mut Runtime,
        side: Length,
        sides: SideCount,
        step: Given<StepCount>,
        mode: Mode,
        color: Given<Ink>,
    ) -> Result<Image> {
        let style = mode.with(runtime, color)?;
        let (count, stride) = (affordable(runtime, sides.0)?, step.parsed.0);
        let that_is = |relation| format!("a number that is {relation} the side-count ({count})");
        step.require(runtime, stride < count, &that_is("smaller than"))?;
        step.require(runtime, count.gcd(&stride) == 1, &that_is("relatively prime to"))?;
        Ok(Image::polygon(polygons::star(side.0, count, stride), style))
    }

    /// A star whose corners lie at the two distances from its centre in turn.
    #[primitive("radial-star", IMAGE, Impure)]
    #[example(r#"(image-width (radial-star 8 10 40 "solid" "orange"))"#, "72")]
    fn radial_star(
        runtime: &mut Runtime,
        points: PointCount,
        inner: Length,
        outer: Length,
        mode: Mode,
        color: Ink,
    ) -> Result<Image> {
        let corners = polygons::radial_star(affordable(runtime, points.0)?, inner.0, outer.0);
        Ok(Image::polygon(corners, mode.style(color)))
    }

    /// Makes a corner for `polygon`, with the pull and the angle of the side that arrives at it and
    /// of the side that leaves it.
    #[primitive("make-pulled-point", IMAGE, Impure)]
    #[example("(pulled-point-x (make-pulled-point 1/2 20 3 4 1/2 -20))", "3")]
    fn make_pulled_point(
        runtime: &mut Runtime,
        lpull: Given<Scalar>,
        langle: Angle,
        x: Given<Scalar>,
        y: Given<Scalar>,
        rpull: Given<Scalar>,
        rangle: Angle,
    ) -> Result<Value> {
        let mut angle = |pull: Scalar, Angle(degrees)| {
            (if pull == Scalar::ZERO { Scalar::ZERO } else { degrees }).into_value(runtime)
        };
        let (langle, rangle) = (angle(lpull.parsed, langle)?, angle(rpull.parsed, rangle)?);
        let fields = [lpull.value, langle, x.value, y.value, rpull.value, rangle];
        Ok(runtime.heap.structure(StructureId::PULLED_POINT, &fields))
    }

    /// Another name for `make-pulled-point`.
    #[primitive("pulled-point", IMAGE, Impure)]
    #[example("(pulled-point-rangle (pulled-point 1/2 20 3 4 1/2 -20))", "340")]
    fn pulled_point(
        runtime: &mut Runtime,
        lpull: Given<Scalar>,
        langle: Angle,
        x: Given<Scalar>,
        y: Given<Scalar>,
        rpull: Given<Scalar>,
        rangle: Angle,
    ) -> Result<Value> {
        make_pulled_point(runtime, lpull, langle, x, y, rpull, rangle)
    }

    /// Whether the value is an integer of 3 or more.
    #[primitive("side-count?", IMAGE, Pure)]
    #[example("(side-count? 2)", "#false")]
    fn is_side_count(runtime: &mut Runtime, value: Value) -> bool {
        SideCount::parse(runtime, value).is_some()
    }

    /// Whether the value is an integer of 1 or more.
    #[primitive("step-count?", IMAGE, Pure)]
    #[example("(step-count? 2)", "#true")]
    fn is_step_count(runtime: &mut Runtime, value: Value) -> bool {
        StepCount::parse(runtime, value).is_some()
    }

    /// Whether the value is a posn of two real numbers.
    #[primitive("real-valued-posn?", IMAGE, Impure)]
    #[example(r#"(real-valued-posn? (make-posn 1 "two"))"#, "#false")]
    fn is_real_valued_posn(_: &mut Runtime, value: Value) -> bool {
        real_posn(value).is_some()
    }
);
