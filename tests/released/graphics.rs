//! The released items of `htdpc_graphics`.

use super::*;

released! { in gfx;
    const GROUPS(&[&[&rt::primitive::Primitive]]);
}

released! { in gfx::bitmap;
    impl Bitmap [Debug, Eq, PartialEq];
    const Bitmap::MAX_SIDE(usize);
    fn Bitmap::new(gfx::geometry::Point) -> rt::Result<Bitmap>;
    fn Bitmap::from_colors(gfx::geometry::Point, IntoIter<gfx::color::Color>) -> rt::Result<Bitmap>;
    fn Bitmap::decode_shared(&[u8]) -> rt::Result<Rc<Bitmap>>;
    fn Bitmap::to_png(&Bitmap) -> rt::Result<Vec<u8>>;
    fn Bitmap::width(&Bitmap) -> usize;
    fn Bitmap::height(&Bitmap) -> usize;
    fn Bitmap::pixels(&Bitmap) -> &[gfx::color::pixel::Pixel];
    fn Bitmap::pixels_mut(&mut Bitmap) -> &mut [gfx::color::pixel::Pixel];
    fn Bitmap::colors(&Bitmap) -> _;
}

released! { in gfx::color;
    struct Color { red: u8, green: u8, blue: u8, alpha: u8 };
    impl Color [Clone, Copy, Debug, Eq, PartialEq];
    const Color::BLACK(Color);
    const Color::WHITE(Color);
    fn Color::opaque(u32) -> Color;
    fn Color::from_rgba([u8; 4]) -> Color;
    fn Color::rgba(Color) -> [u8; 4];
    fn Color::named(&str) -> Option<Color>;
}

released! { in gfx::color::pixel;
    fn fade(Pixel, u8) -> Pixel;
    fn from_color(gfx::color::Color) -> Pixel;
    fn is_opaque(Pixel) -> bool;
    fn over(Pixel, Pixel) -> Pixel;
    fn paint(gfx::color::Color, u8) -> Pixel;
    fn to_color(Pixel) -> gfx::color::Color;
}

released! { in gfx::geometry;
    struct Affine { origin: Spot, x_step: Spot, y_step: Spot };
    impl Affine [Clone, Copy, Debug];
    fn Affine::apply(&Affine, Spot) -> Spot;
    fn Affine::inverse(&Affine) -> Affine;
    struct Bounds { min: Point, max: Point };
    impl Bounds [Clone, Copy, Debug];
    fn Bounds::around(IntoIter<Point>) -> Bounds;
    fn Bounds::of_turned_rectangle(Point, Scalar) -> Bounds;
    fn Bounds::size(Bounds) -> Point;
    fn Bounds::shifted(Bounds, Point) -> Bounds;
    fn Bounds::union(Bounds, Bounds) -> Bounds;
    fn Bounds::intersection(Bounds, Bounds) -> Bounds;
    struct Point { x: Scalar, y: Scalar };
    impl Point [Clone, Copy, Debug, PartialEq];
    const Point::ORIGIN(Point);
    fn Point::new(Scalar, Scalar) -> Point;
    fn Point::polar(Scalar, Scalar) -> Point;
    fn Point::scaled(Point, Point) -> Point;
    fn Point::halved(Point) -> Point;
    fn Point::flipped(Point) -> Point;
    fn Point::min(Point, Point) -> Point;
    fn Point::max(Point, Point) -> Point;
    fn Point::corners(Point) -> [Point; 4];
    fields Rotation { degrees: Scalar };
    impl Rotation [Clone, Copy, Debug];
    fn Rotation::new(Scalar) -> Rotation;
    fn Rotation::apply(Rotation, Point) -> Point;
    fn Rotation::apply_to_chain(Rotation, IntoIter<&mut Point>);
    enum Scalar { Exact { 0: rt::number::Fraction }, Inexact { 0: f64 } };
    impl Scalar [Clone, Copy, Debug, Display, PartialEq, PartialOrd];
    const Scalar::ZERO(Scalar);
    fn Scalar::from_value(Value) -> Option<Scalar>;
    fn Scalar::from_real(&rt::number::Real) -> Scalar;
    fn Scalar::to_number(Scalar) -> rt::number::Number;
    fn Scalar::to_f64(Scalar) -> f64;
    fn Scalar::as_integer(Scalar) -> Option<i64>;
    fn Scalar::is_exact(Scalar) -> bool;
    fn Scalar::is_negative(Scalar) -> bool;
    fn Scalar::is_identical(Scalar, Scalar) -> bool;
    fn Scalar::abs(Scalar) -> Scalar;
    fn Scalar::min(Scalar, Scalar) -> Scalar;
    fn Scalar::max(Scalar, Scalar) -> Scalar;
    fn Scalar::round(Scalar) -> Scalar;
    fn Scalar::wrapped(Scalar, i32) -> Scalar;
    fn Scalar::radians(Scalar) -> Scalar;
    fn Scalar::sin(Scalar) -> Scalar;
    fn Scalar::cos(Scalar) -> Scalar;
    fn Scalar::atan(Scalar) -> Scalar;
    struct Spot { x: f64, y: f64 };
    impl Spot [Clone, Copy, Debug, Default, PartialEq, PartialOrd];
    fn Spot::new(f64, f64) -> Spot;
    fn Spot::turned(Spot, f64) -> Spot;
    fn Spot::perpendicular(Spot) -> Spot;
    fn Spot::snapped(Spot) -> Spot;
    fn Spot::dot(Spot, Spot) -> f64;
    fn Spot::length(Spot) -> f64;
    fn Spot::map(Spot, fn(f64) -> f64) -> Spot;
    fn Spot::extent(IntoIter<Spot>) -> (Spot, Spot);
    fn Spot::squared_distance_to_segment(Spot, Spot, Spot) -> f64;
    const UNITS(i32);
    fn to_units(f64) -> i32;
}

released! { in gfx::geometry::path;
    fields Path { steps: Vec<Step> };
    impl Path [Clone, Debug, Default, PartialEq];
    fn Path::line(gfx::geometry::Spot, gfx::geometry::Spot) -> Path;
    fn Path::curve([gfx::geometry::Spot; 4]) -> Path;
    fn Path::rectangle(gfx::geometry::Spot, gfx::geometry::Spot) -> Path;
    fn Path::move_to(&mut Path, gfx::geometry::Spot);
    fn Path::line_to(&mut Path, gfx::geometry::Spot);
    fn Path::curve_to(&mut Path, gfx::geometry::Spot, gfx::geometry::Spot, gfx::geometry::Spot);
    fn Path::quadratic_to(&mut Path, gfx::geometry::Spot, gfx::geometry::Spot);
    fn Path::close(&mut Path);
    fn Path::map(Path, fn(gfx::geometry::Spot) -> gfx::geometry::Spot) -> Path;
    fn Path::extent(&Path) -> (gfx::geometry::Spot, gfx::geometry::Spot);
    fn Path::snapped(&Path) -> Path;
    fn Path::flatten(&Path, &mut fn(Step));
    enum Step { Move { 0: gfx::geometry::Spot }, Line { 0: gfx::geometry::Spot }, Curve {
        0: [gfx::geometry::Spot; 3] }, Close };
    impl Step [Clone, Copy, Debug, PartialEq];
    const TOLERANCE(f64);
    fn divide([gfx::geometry::Spot; 4], &mut fn([gfx::geometry::Spot; 4]));
}

released! { in gfx::image;
    enum Body { Ellipse { 0: Ellipse }, Glyph { 0: gfx::text::Glyph }, Stamp { 0: Stamp } };
    impl Body [Clone, PartialEq];
    enum Cap { Round, Projecting, Butt };
    impl Cap [Clone, Copy, Debug, Eq, PartialEq];
    fn Cap::named(&str) -> Option<Cap>;
    enum Dashes { Solid, Dot, LongDash, ShortDash, DotDash };
    impl Dashes [Clone, Copy, Debug, Eq, PartialEq];
    fn Dashes::named(&str) -> Option<Dashes>;
    struct Ellipse { size: gfx::geometry::Point, wedge: Option<gfx::geometry::Scalar>,
        style: Style };
    impl Ellipse [Clone, PartialEq];
    fn Ellipse::wedge_or_zero(&Ellipse) -> gfx::geometry::Scalar;
    fn Ellipse::turn_to(&mut Ellipse, gfx::geometry::Scalar) -> gfx::geometry::Scalar;
    fn Ellipse::scale(&mut Ellipse, gfx::geometry::Scalar, gfx::geometry::Point)
        -> gfx::geometry::Scalar;
    fn Ellipse::bounds(&Ellipse, gfx::geometry::Scalar) -> gfx::geometry::Bounds;
    struct End { point: gfx::geometry::Point, pull: Pull };
    impl End [Clone, Copy, PartialEq];
    enum Figure { Polygon { 0: Vec<Vertex>, 1: Style }, Segment { 0: [End; 2], 1: Style }, Body {
        0: gfx::geometry::Point, 1: gfx::geometry::Scalar, 2: Body } };
    impl Figure [Clone, PartialEq];
    fn Figure::placed(&Figure, _) -> Figure;
    fn Figure::rotate(&mut Figure, gfx::geometry::Rotation);
    fn Figure::flip(&mut Figure) -> rt::Result<()>;
    fn Figure::bounds(&Figure) -> gfx::geometry::Bounds;
    fn Figure::bytes(&Figure) -> usize;
    fn Figure::fresh_pixel_bytes(&Figure) -> usize;
    struct Image { shape: Shape, size: gfx::geometry::Point, baseline: gfx::geometry::Scalar,
        pinhole: Option<gfx::geometry::Point> };
    impl Image [Clone];
    fn Image::over(Image, gfx::geometry::Point, Image, Side) -> Image;
    fn Image::alignment(&Image, (Place, Place), &Image) -> rt::Result<gfx::geometry::Point>;
    fn Image::beside(Image, Place, Image) -> rt::Result<Image>;
    fn Image::above(Image, Place, Image) -> rt::Result<Image>;
    fn Image::cropped(Image, gfx::geometry::Point, gfx::geometry::Point) -> Image;
    fn Image::placed(Image, gfx::geometry::Point, (Place, Place), Image) -> rt::Result<Image>;
    fn Image::decorated(Image, Shape) -> Image;
    fn Image::framed(Image, gfx::color::Color) -> Image;
    fn Image::scene(gfx::geometry::Point, Style) -> Image;
    fn Image::line(gfx::geometry::Point, Ink) -> Image;
    fn Image::with_line(Image, gfx::geometry::Point, gfx::geometry::Point, Ink) -> Image;
    fn Image::with_curve(Image, [End; 2], Style) -> Image;
    fn Image::with_polygon(Image, Vec<Vertex>, Style) -> Image;
    fn Image::text(&str, &gfx::text::Lettering) -> rt::Result<Image>;
    fn Image::scaled(Image, gfx::geometry::Point) -> Image;
    fn Image::rotated(&Image, gfx::geometry::Scalar) -> rt::Result<Image>;
    fn Image::flipped_vertically(&Image) -> rt::Result<Image>;
    fn Image::flipped_horizontally(&Image) -> rt::Result<Image>;
    fn Image::of_body(Body, gfx::geometry::Point) -> Image;
    fn Image::rectangle(gfx::geometry::Point, Style) -> Image;
    fn Image::blank(gfx::geometry::Point) -> Image;
    fn Image::ellipse(gfx::geometry::Point, Style) -> Image;
    fn Image::wedge(gfx::geometry::Scalar, gfx::geometry::Scalar, Style) -> Image;
    fn Image::bitmap(Rc<gfx::bitmap::Bitmap>, gfx::geometry::Scalar) -> Image;
    fn Image::rounded_size(&Image) -> gfx::geometry::Point;
    fn Image::with_pinhole(Image, Option<gfx::geometry::Point>) -> Image;
    fn Image::with_centered_pinhole(Image) -> Image;
    fn Image::from_value(Value) -> Option<Image>;
    fn Image::equals(&Image, &Image) -> rt::Result<bool>;
    fn Image::has_same_pinhole(&Image, &Image) -> bool;
    fn Image::size_with_outline(&Image) -> gfx::geometry::Point;
    fn Image::draw(&Image, gfx::render::Canvas) -> rt::Result<()>;
    fn Image::render(&Image, gfx::geometry::Point, gfx::geometry::Point)
        -> rt::Result<gfx::bitmap::Bitmap>;
    fn Image::to_svg(&Image, gfx::geometry::Point) -> rt::Result<String>;
    enum Ink { Color { 0: gfx::color::Color }, Pen { 0: Pen } };
    impl Ink [Clone, Copy, Debug, PartialEq];
    fn Ink::color(Ink) -> gfx::color::Color;
    fn Ink::pen(Ink) -> Pen;
    enum Join { Round, Bevel, Miter };
    impl Join [Clone, Copy, Debug, Eq, PartialEq];
    fn Join::named(&str) -> Option<Join>;
    struct Layer { offset: gfx::geometry::Point, shape: Shape };
    impl Layer [Clone];
    struct Pen { color: gfx::color::Color, width: f64, dashes: Dashes, cap: Cap, join: Join };
    impl Pen [Clone, Copy, Debug, PartialEq];
    fn Pen::round(gfx::color::Color, f64) -> Pen;
    fn Pen::drawn_width(&Pen) -> f64;
    fn Pen::dash_pattern(&Pen) -> Option<(Vec<f64>, f64)>;
    enum Piece { Figure { 0: Figure }, BeginCrop { 0: [gfx::geometry::Point; 4] }, EndCrop };
    impl Piece [PartialEq];
    enum Place { Start, Middle, End, Baseline, Pinhole };
    impl Place [Clone, Copy, Debug, Eq, PartialEq];
    struct Pull { strength: f64, degrees: f64 };
    impl Pull [Clone, Copy, PartialEq];
    const Pull::NONE(Pull);
    fn Pull::new(gfx::geometry::Scalar, gfx::geometry::Scalar) -> Pull;
    impl Shape [Clone];
    fn Shape::line(gfx::geometry::Point, gfx::geometry::Point, Ink) -> Shape;
    fn Shape::figure(Figure) -> Shape;
    fn Shape::group(Vec<Layer>) -> Shape;
    fn Shape::crop([gfx::geometry::Point; 4], Vec<Layer>) -> Shape;
    fn Shape::scaled(Shape, gfx::geometry::Point) -> Shape;
    fn Shape::at(Shape, gfx::geometry::Point) -> Layer;
    fn Shape::shifted(Shape, gfx::geometry::Point) -> Shape;
    fn Shape::own_bytes(&Shape) -> usize;
    fn Shape::unshared_bytes(&Shape) -> usize;
    fn Shape::is_same(&Shape, &Shape) -> bool;
    fn Shape::pieces(&Shape) -> _;
    enum Side { Top, Bottom };
    impl Side [Clone, Copy, Debug, Eq, PartialEq];
    struct Stamp { bitmap: Rc<gfx::bitmap::Bitmap>, scale: gfx::geometry::Point, flipped: bool };
    impl Stamp [Clone, PartialEq];
    fn Stamp::size(&Stamp) -> gfx::geometry::Point;
    enum Style { Solid { 0: gfx::color::Color, 1: u8 }, Outline { 0: Ink } };
    impl Style [Clone, Copy, Debug, PartialEq];
    fn Style::solid(gfx::color::Color) -> Style;
    fn Style::scale(&mut Style, gfx::geometry::Point);
    struct Vertex { point: gfx::geometry::Point, arriving: Pull, leaving: Pull };
    impl Vertex [Clone, Copy, PartialEq];
}

released! { in gfx::image::curve;
    fn bounds(&[gfx::image::End; 2], &gfx::image::Pen) -> gfx::geometry::Bounds;
    fn control_points(&[gfx::image::End; 2]) -> [gfx::geometry::Spot; 4];
}

released! { in gfx::image::polygons;
    fn isosceles(gfx::geometry::Scalar, gfx::geometry::Scalar) -> [gfx::geometry::Point; 3];
    fn radial_star(usize, gfx::geometry::Scalar, gfx::geometry::Scalar)
        -> Vec<gfx::geometry::Point>;
    fn regular(gfx::geometry::Scalar, usize) -> Vec<gfx::geometry::Point>;
    fn rhombus(gfx::geometry::Scalar, gfx::geometry::Scalar) -> [gfx::geometry::Point; 4];
    fn star(gfx::geometry::Scalar, usize, usize) -> Vec<gfx::geometry::Point>;
}

released! { in gfx::primitives::bitmaps;
    fn color_list_to_bitmap(&mut Runtime, ColorList, _, _) -> rt::Result<gfx::image::Image>;
    fn freeze(&mut Runtime, Region) -> rt::Result<gfx::image::Image>;
    fn image_to_color_list(&mut Runtime, gfx::image::Image) -> rt::Result<rt::value::List>;
}

released! { in gfx::primitives::colors;
    const Mode::SOLID(Mode);
    fn Mode::with(Mode, &Runtime, _) -> rt::Result<gfx::image::Style>;
    fn Mode::style(Mode, gfx::image::Ink) -> gfx::image::Style;
    fn color(&mut Runtime, Byte, Byte, Byte, _) -> Value;
    fn color_value(&mut Runtime, gfx::color::Color) -> Value;
    fn is_image_color(&mut Runtime, Value) -> bool;
    fn is_mode(&mut Runtime, Value) -> bool;
    fn is_pen_cap(&mut Runtime, Value) -> bool;
    fn is_pen_join(&mut Runtime, Value) -> bool;
    fn is_pen_style(&mut Runtime, Value) -> bool;
    fn make_color(&mut Runtime, Byte, Byte, Byte, _) -> Value;
    fn make_pen(&mut Runtime, _, Byte, _, _, _) -> Value;
    fn pen(&mut Runtime, _, Byte, _, _, _) -> Value;
}

released! { in gfx::primitives::files;
    fn bitmap_file(&mut Runtime, FileName) -> rt::Result<gfx::image::Image>;
    fn bitmap_url(&mut Runtime, _) -> rt::Result<gfx::image::Image>;
    fn embedded_bitmap(&mut Runtime, _, Option<rt::value::Text>) -> rt::Result<gfx::image::Image>;
    fn pasted_bitmap(&mut Runtime, rt::value::Text, _) -> rt::Result<gfx::image::Image>;
    fn pasted_drawing(&mut Runtime, rt::value::Text) -> rt::Result<gfx::image::Image>;
    fn save_image(&mut Runtime, gfx::image::Image, FileName, _, _) -> rt::Result<bool>;
    fn save_svg_image(&mut Runtime, gfx::image::Image, FileName, _, _) -> rt::Result<()>;
}

released! { in gfx::primitives::lines;
    fn add_curve(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar, gfx::geometry::Scalar, _,
        gfx::geometry::Scalar, gfx::geometry::Scalar, gfx::geometry::Scalar, _,
        gfx::geometry::Scalar, gfx::image::Ink) -> gfx::image::Image;
    fn add_line(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar, gfx::geometry::Scalar,
        gfx::geometry::Scalar, gfx::geometry::Scalar, gfx::image::Ink) -> gfx::image::Image;
    fn add_polygon(&mut Runtime, gfx::image::Image, gfx::primitives::polygons::Vertices,
        gfx::primitives::colors::Mode, _) -> rt::Result<gfx::image::Image>;
    fn add_solid_curve(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar,
        gfx::geometry::Scalar, _, gfx::geometry::Scalar, gfx::geometry::Scalar,
        gfx::geometry::Scalar, _, gfx::geometry::Scalar, gfx::color::Color) -> gfx::image::Image;
    fn line(&mut Runtime, gfx::geometry::Scalar, gfx::geometry::Scalar, gfx::image::Ink)
        -> gfx::image::Image;
    fn scene_with_curve(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar,
        gfx::geometry::Scalar, _, gfx::geometry::Scalar, gfx::geometry::Scalar,
        gfx::geometry::Scalar, _, gfx::geometry::Scalar, gfx::image::Ink) -> gfx::image::Image;
    fn scene_with_line(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar,
        gfx::geometry::Scalar, gfx::geometry::Scalar, gfx::geometry::Scalar, gfx::image::Ink)
        -> gfx::image::Image;
    fn scene_with_polygon(&mut Runtime, gfx::image::Image, gfx::primitives::polygons::Vertices,
        gfx::primitives::colors::Mode, _) -> rt::Result<gfx::image::Image>;
}

released! { in gfx::primitives::overlays;
    fn above(&mut Runtime, _) -> rt::Result<gfx::image::Image>;
    fn above_align(&mut Runtime, _, _) -> rt::Result<gfx::image::Image>;
    fn beside(&mut Runtime, _) -> rt::Result<gfx::image::Image>;
    fn beside_align(&mut Runtime, _, _) -> rt::Result<gfx::image::Image>;
    fn is_x_place(&mut Runtime, Value) -> bool;
    fn is_y_place(&mut Runtime, Value) -> bool;
    fn overlay(&mut Runtime, _) -> rt::Result<gfx::image::Image>;
    fn overlay_align(&mut Runtime, _, _, _) -> rt::Result<gfx::image::Image>;
    fn overlay_align_offset(&mut Runtime, _, _, gfx::image::Image, gfx::geometry::Scalar,
        gfx::geometry::Scalar, gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn overlay_offset(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar, gfx::geometry::Scalar,
        gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn overlay_pinhole(&mut Runtime, _) -> rt::Result<gfx::image::Image>;
    fn overlay_xy(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar, gfx::geometry::Scalar,
        gfx::image::Image) -> gfx::image::Image;
    fn underlay(&mut Runtime, _) -> rt::Result<gfx::image::Image>;
    fn underlay_align(&mut Runtime, _, _, _) -> rt::Result<gfx::image::Image>;
    fn underlay_align_offset(&mut Runtime, _, _, gfx::image::Image, gfx::geometry::Scalar,
        gfx::geometry::Scalar, gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn underlay_offset(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar,
        gfx::geometry::Scalar, gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn underlay_pinhole(&mut Runtime, _) -> rt::Result<gfx::image::Image>;
    fn underlay_xy(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar, gfx::geometry::Scalar,
        gfx::image::Image) -> gfx::image::Image;
}

released! { in gfx::primitives::polygons;
    struct Vertices { 0: Vec<gfx::image::Vertex> };
    fn is_real_valued_posn(&mut Runtime, Value) -> bool;
    fn is_side_count(&mut Runtime, Value) -> bool;
    fn is_step_count(&mut Runtime, Value) -> bool;
    fn make_pulled_point(&mut Runtime, _, _, _, _, _, _) -> rt::Result<Value>;
    fn polygon(&mut Runtime, Vertices, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn pulled_point(&mut Runtime, _, _, _, _, _, _) -> rt::Result<Value>;
    fn pulled_regular_polygon(&mut Runtime, _, SideCount, gfx::geometry::Scalar, _,
        gfx::primitives::colors::Mode, _) -> rt::Result<gfx::image::Image>;
    fn radial_star(&mut Runtime, PointCount, _, _, gfx::primitives::colors::Mode, gfx::image::Ink)
        -> rt::Result<gfx::image::Image>;
    fn regular_polygon(&mut Runtime, _, SideCount, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn rhombus(&mut Runtime, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn star(&mut Runtime, _, gfx::primitives::colors::Mode, _) -> rt::Result<gfx::image::Image>;
    fn star_polygon(&mut Runtime, _, SideCount, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
}

released! { in gfx::primitives::properties;
    fn center_pinhole(&mut Runtime, gfx::image::Image) -> gfx::image::Image;
    fn clear_pinhole(&mut Runtime, gfx::image::Image) -> gfx::image::Image;
    fn image_baseline(&mut Runtime, gfx::image::Image) -> rt::Result<Value>;
    fn image_height(&mut Runtime, gfx::image::Image) -> rt::Result<Value>;
    fn image_width(&mut Runtime, gfx::image::Image) -> rt::Result<Value>;
    fn is_image(&mut Runtime, Value) -> bool;
    fn pinhole_x(&mut Runtime, gfx::image::Image) -> Option<gfx::geometry::Scalar>;
    fn pinhole_y(&mut Runtime, gfx::image::Image) -> Option<gfx::geometry::Scalar>;
    fn put_pinhole(&mut Runtime, gfx::geometry::Scalar, gfx::geometry::Scalar, gfx::image::Image)
        -> gfx::image::Image;
}

released! { in gfx::primitives::scenes;
    fn empty_scene(&mut Runtime, _, _, _) -> rt::Result<gfx::image::Image>;
    fn place_image(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar, gfx::geometry::Scalar,
        gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn place_image_align(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar,
        gfx::geometry::Scalar, _, _, gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn place_images(&mut Runtime, ImageList, Spots, gfx::image::Image)
        -> rt::Result<gfx::image::Image>;
    fn place_images_align(&mut Runtime, ImageList, Spots, _, _, gfx::image::Image)
        -> rt::Result<gfx::image::Image>;
    fn put_image(&mut Runtime, gfx::image::Image, gfx::geometry::Scalar, gfx::geometry::Scalar,
        gfx::image::Image) -> rt::Result<gfx::image::Image>;
}

released! { in gfx::primitives::shapes;
    fn circle(&mut Runtime, _, gfx::primitives::colors::Mode, _) -> rt::Result<gfx::image::Image>;
    fn ellipse(&mut Runtime, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn rectangle(&mut Runtime, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn square(&mut Runtime, _, gfx::primitives::colors::Mode, _) -> rt::Result<gfx::image::Image>;
    fn wedge(&mut Runtime, _, Sweep, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
}

released! { in gfx::primitives::text;
    fn text(&mut Runtime, _, FontSize, gfx::image::Ink) -> rt::Result<gfx::image::Image>;
    fn text_font(&mut Runtime, _, FontSize, gfx::image::Ink, Face, gfx::text::Family, Italic,
        gfx::text::Weight, Value) -> rt::Result<gfx::image::Image>;
}

released! { in gfx::primitives::transforms;
    fn color_frame(&mut Runtime, gfx::image::Ink, gfx::image::Image) -> gfx::image::Image;
    fn crop(&mut Runtime, gfx::geometry::Scalar, gfx::geometry::Scalar, _, _, gfx::image::Image)
        -> gfx::image::Image;
    fn crop_align(&mut Runtime, _, _, _, _, gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn flip_horizontal(&mut Runtime, gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn flip_vertical(&mut Runtime, gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn frame(&mut Runtime, gfx::image::Image) -> gfx::image::Image;
    fn is_angle(&mut Runtime, Value) -> bool;
    fn rotate(&mut Runtime, _, gfx::image::Image) -> rt::Result<gfx::image::Image>;
    fn scale(&mut Runtime, _, gfx::image::Image) -> gfx::image::Image;
    fn scale_xy(&mut Runtime, _, _, gfx::image::Image) -> gfx::image::Image;
}

released! { in gfx::primitives::triangles;
    fn isosceles_triangle(&mut Runtime, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn right_triangle(&mut Runtime, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn triangle(&mut Runtime, _, gfx::primitives::colors::Mode, _) -> rt::Result<gfx::image::Image>;
    fn triangle_aas(&mut Runtime, _, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn triangle_asa(&mut Runtime, _, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn triangle_ass(&mut Runtime, _, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn triangle_saa(&mut Runtime, _, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn triangle_sas(&mut Runtime, _, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn triangle_ssa(&mut Runtime, _, _, _, gfx::primitives::colors::Mode, _)
        -> rt::Result<gfx::image::Image>;
    fn triangle_sss(&mut Runtime, _, _, _, ForPolygon<gfx::primitives::colors::Mode>, ForPolygon<_>)
        -> rt::Result<gfx::image::Image>;
}

released! { in gfx::render;
    fn Canvas::new(&mut [gfx::color::pixel::Pixel], usize) -> Canvas;
    fn Canvas::of(&mut gfx::bitmap::Bitmap) -> Canvas;
}

released! { in gfx::saved;
    fn in_png(&[u8]) -> Option<&[u8]>;
    fn read(&[u8]) -> rt::Result<gfx::image::Image>;
    fn to_png(&[u8]) -> rt::Result<Vec<u8>>;
}

released! { in gfx::text;
    enum Family { Default, Swiss, Roman, Modern, Symbol };
    impl Family [Clone, Copy, Debug, Eq, PartialEq];
    fn Family::named(&str) -> Option<Family>;
    fields Glyph { stretch: f64, color: gfx::color::Color };
    impl Glyph [Clone, PartialEq];
    fn Glyph::new(Option<char>, &Lettering) -> Glyph;
    fn Glyph::scale(&mut Glyph, gfx::geometry::Point);
    fn Glyph::metrics(&Glyph) -> _;
    fn Glyph::outline(&Glyph) -> gfx::geometry::path::Path;
    fn Glyph::underline(&Glyph) -> Option<gfx::geometry::path::Path>;
    struct Lettering { typeface: Typeface, size: gfx::geometry::Scalar, color: gfx::color::Color,
        underlined: bool };
    fn Typeface::new(Option<&str>, Family, Weight, bool) -> Typeface;
    fn Typeface::font(&Typeface) -> _;
    fn Typeface::find(&Typeface, char) -> (_, _);
    enum Weight { Normal, Bold, Light };
    impl Weight [Clone, Copy, Debug, Eq, PartialEq];
    fn Weight::named(&str) -> Option<Weight>;
}

released! { in gfx::world::names;
    const MOUSE_EVENTS([&str; 6]);
    fn is_key_event(&mut Runtime, Value) -> bool;
    fn is_key_name(&str) -> bool;
    fn is_mouse_event(&mut Runtime, Value) -> bool;
    fn is_pad_event(&mut Runtime, Value) -> bool;
    fn same_key(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn same_mouse_event(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn same_pad_event(&mut Runtime, Value, Value) -> bool;
}

released! { in gfx::world::net;
    fn Client::new(String, u16, String) -> Client;
    fn Client::is_unconnected(&Client) -> bool;
    fn Client::is_registering(&Client) -> bool;
    fn Client::loopback_port(&Client) -> Option<u16>;
    fn Client::link(&Client) -> Option<&Link>;
    fn Client::connect(&mut Client, Option<Link>, &Runtime) -> rt::Result<()>;
    fn Client::send(&mut Client, &str);
    fn Client::finish(&mut Client);
    fn Client::poll(&mut Client, _, &Runtime) -> rt::Result<()>;
    fields Link { is_local: bool, fault: Option<&str> };
    fn Link::over(TcpStream) -> io::Result<Link>;
    fn Link::local_pair() -> io::Result<[Link; 2]>;
    fn Link::socket(&Link) -> _;
    fn Link::is_busy(&Link) -> bool;
    fn Link::send(&mut Link, &str);
    fn Link::exchange(&mut Link) -> Vec<rt::reader::Datum>;
    fn Link::finish(&mut Link);
    fields Server { port: u16 };
    fn Server::new(u16) -> Server;
    fn Server::listen(&mut Server, Option<IpAddr>) -> io::Result<String>;
    fn Server::admit(&mut Server, Link);
    fn Server::links(&Server) -> _;
    fn Server::listener(&Server) -> Option<_>;
    fn Server::send(&mut Server, usize, &str);
    fn Server::dismiss(&mut Server, usize);
    fn Server::finish(&mut Server);
    fn Server::poll(&mut Server, _, &rt::io::OutputPort) -> rt::Result<()>;
    fn take_messages(&mut Vec<u8>) -> (Vec<rt::reader::Datum>, Option<&str>);
}

released! { in gfx::world::primitives;
    fn close(&mut Runtime, rt::primitives::kernel::Count) -> rt::Result<()>;
    fn dismiss(&mut Runtime, rt::primitives::kernel::Count, rt::primitives::kernel::Count)
        -> rt::Result<()>;
    fn log(&mut Runtime, rt::value::Text) -> rt::Result<()>;
    fn next_event(&mut Runtime, Value) -> rt::Result<Value>;
    fn open_universe(&mut Runtime, rt::primitives::kernel::Count) -> rt::Result<usize>;
    fn open_world(&mut Runtime, rt::value::Text, rt::primitives::kernel::Count,
        rt::primitives::kernel::Count, bool, Value) -> rt::Result<usize>;
    fn register(&mut Runtime, rt::primitives::kernel::Count, rt::value::Text,
        rt::primitives::kernel::Count, Value) -> rt::Result<()>;
    fn send(&mut Runtime, rt::primitives::kernel::Count, Value,
        Option<rt::primitives::kernel::Count>) -> rt::Result<()>;
    fn show(&mut Runtime, rt::primitives::kernel::Count, Value) -> rt::Result<()>;
    fn stage_number(&mut Runtime) -> usize;
    fn start_ticking(&mut Runtime, rt::primitives::kernel::Count, f64) -> rt::Result<()>;
    fn stop(&mut Runtime, rt::primitives::kernel::Count, f64) -> rt::Result<()>;
    fn world_size(&mut Runtime, rt::primitives::kernel::Count) -> rt::Result<Value>;
}

released! { in gfx::world::script;
    fn parse(&str) -> Result<Script, String>;
}
