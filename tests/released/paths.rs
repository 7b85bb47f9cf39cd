//! Every released path, by module. Each primitive is a function, and a module with its record.

macro_rules! paths {
    ($($($module:ident)::+ [$($name:ident)*] $(primitives [$($primitive:ident)*])?;)*) => {$(
        const _: () = {
            use ::$($module)::+::{$($name as _,)* $($($primitive::PRIMITIVE as _,)*)?};
        };
    )*};
}

paths! {
    htdpc::codegen [Compiled Listing generate target];
    htdpc::command [main];
    htdpc::core [Call CallMode Expr Global Lambda Listing Name Program Step Variable];
    htdpc::coverage [Coverage Score html lcov terminal];
    htdpc::expand [Category Documentation Expander Loader Options TEACHING_LEVELS documentation
        library_name];
    htdpc::flow [Arithmetic Barrier Block BlockId Call Callee Comparison Field Function Instruction
        Operand Operands Operation Program Representation Slots Terminator Test Var compile];
    htdpc::flow::liveness [Live Liveness];
    htdpc::flow::outlook [Outlook of_blocks];
    htdpc::interpret [Interpreter];
    htdpc::native [Native optimized];
    htdpc::optimize [Sites Unit optimize];
    htdpc::passes [Pass Passes];
    htdpc::reference [entries look_up page preamble similar_names];
    htdpc::source [Header HeaderForm MAX_FILE_SIZE Source is_teaching_file];
    htdpc::types [Type];
    htdpc_graphics [GROUPS];
    htdpc_graphics::bitmap [Bitmap];
    htdpc_graphics::color [Color];
    htdpc_graphics::color::pixel [Pixel fade from_color is_opaque over paint to_color];
    htdpc_graphics::geometry [Affine Bounds Point Rotation Scalar Spot UNITS to_units];
    htdpc_graphics::geometry::path [Path Step TOLERANCE divide];
    htdpc_graphics::image [Body Cap Dashes Ellipse End Figure Image Ink Join Layer Pen Piece Place
        Pull Shape Side Stamp Style Vertex];
    htdpc_graphics::image::curve [bounds control_points];
    htdpc_graphics::image::polygons [isosceles radial_star regular rhombus star];
    htdpc_graphics::primitives::bitmaps [ALL ColorList Region] primitives [color_list_to_bitmap
        freeze image_to_color_list];
    htdpc_graphics::primitives::colors [ALL Byte Mode color_value] primitives [color is_image_color
        is_mode is_pen_cap is_pen_join is_pen_style make_color make_pen pen];
    htdpc_graphics::primitives::files [ALL FileName] primitives [bitmap_file bitmap_url
        embedded_bitmap pasted_bitmap pasted_drawing save_image save_svg_image];
    htdpc_graphics::primitives::lines [ALL] primitives [add_curve add_line add_polygon
        add_solid_curve line scene_with_curve scene_with_line scene_with_polygon];
    htdpc_graphics::primitives::overlays [ALL] primitives [above above_align beside beside_align
        is_x_place is_y_place overlay overlay_align overlay_align_offset overlay_offset
        overlay_pinhole overlay_xy underlay underlay_align underlay_align_offset underlay_offset
        underlay_pinhole underlay_xy];
    htdpc_graphics::primitives::polygons [ALL PointCount SideCount StepCount Vertices] primitives
        [is_real_valued_posn is_side_count is_step_count make_pulled_point polygon pulled_point
        pulled_regular_polygon radial_star regular_polygon rhombus star star_polygon];
    htdpc_graphics::primitives::properties [ALL] primitives [center_pinhole clear_pinhole
        image_baseline image_height image_width is_image pinhole_x pinhole_y put_pinhole];
    htdpc_graphics::primitives::scenes [ALL ImageList Spots] primitives [empty_scene place_image
        place_image_align place_images place_images_align put_image];
    htdpc_graphics::primitives::shapes [ALL Sweep] primitives [circle ellipse rectangle square
        wedge];
    htdpc_graphics::primitives::text [ALL Face FontSize Italic] primitives [text text_font];
    htdpc_graphics::primitives::transforms [ALL] primitives [color_frame crop crop_align
        flip_horizontal flip_vertical frame is_angle rotate scale scale_xy];
    htdpc_graphics::primitives::triangles [ALL ForPolygon] primitives [isosceles_triangle
        right_triangle triangle triangle_aas triangle_asa triangle_ass triangle_saa triangle_sas
        triangle_ssa triangle_sss];
    htdpc_graphics::render [Canvas];
    htdpc_graphics::saved [in_png read to_png];
    htdpc_graphics::text [Family Glyph Lettering Typeface Weight];
    htdpc_graphics::world::names [ALL MOUSE_EVENTS is_key_name] primitives [is_key_event
        is_mouse_event is_pad_event same_key same_mouse_event same_pad_event];
    htdpc_graphics::world::net [Client Link Server take_messages];
    htdpc_graphics::world::primitives [ALL] primitives [close dismiss log next_event open_universe
        open_world register send show stage_number start_ticking stop world_size];
    htdpc_graphics::world::script [Script parse];
    htdpc_runtime [Runtime Settings argument ids outcome primitives];
    htdpc_runtime::coverage [Counter FileCounts];
    htdpc_runtime::diagnostic [Diagnostic Phase Place Renderer Severity];
    htdpc_runtime::driver [Ending Exit Scope Session Sink planned_checks report_panics run
        run_and_tell tell test];
    htdpc_runtime::driver::executable [main];
    htdpc_runtime::driver::isolate [Pool];
    htdpc_runtime::driver::limits [OUTPUT_BYTES RUN_MEMORY_MIB TEST_MEMORY_MIB TimeLimits
        parse_mebibytes parse_seconds settings];
    htdpc_runtime::driver::record [CheckRecord CheckStatus Event Fault Grade Marks Record Status
        Tally Verdict Violation Visibility];
    htdpc_runtime::driver::report [Format Publisher Report publish];
    htdpc_runtime::driver::report::human [Human problems summary];
    htdpc_runtime::engine [Engine Stop];
    htdpc_runtime::equality [Difference Equivalence Step];
    htdpc_runtime::error [Error ErrorKind Limit Result];
    htdpc_runtime::hash_table [Entry Flavor HashTable];
    htdpc_runtime::heap [Calls Heap ListBuilder MAX_ARGUMENTS Pinned Registers Root Statistics
        Tracer];
    htdpc_runtime::interrupt [Deadline catch_ctrl_c check clear];
    htdpc_runtime::io [Files Gallery InputPort OutputPort Ports WriteMode path_of_url];
    htdpc_runtime::io::confinement [Confinement Secrets Shared];
    htdpc_runtime::io::worlds [Audience WorldOptions Worlds parse_recording_path read_script];
    htdpc_runtime::native [Code CodeId Image InlinedSite Machine REGISTER_ARGUMENTS SPREAD Safepoint
        Slot Start];
    htdpc_runtime::native::executable [ADDRESSES_OFFSET Contents Record SYMBOL main record];
    htdpc_runtime::number [Decimals Finite Fraction Integer Natural Number ParseError Random
        Rational Real Rounding Style Tie Whole interruptibly];
    htdpc_runtime::primitive [Argument Arguments Arity Effect Entry Intrinsic Libraries Operands
        Outcome Parameter Position Primitive Reply Rest Returns];
    htdpc_runtime::primitives [GROUPS];
    htdpc_runtime::primitives::arguments [At Received ordinal];
    htdpc_runtime::primitives::booleans [ALL Truth] primitives [boolean_equal boolean_to_string
        is_boolean is_false not scheme_not xor];
    htdpc_runtime::primitives::characters [ALL Code] primitives [char_to_integer downcase equal
        foldcase folded_equal folded_greater folded_greater_or_equal folded_less
        folded_less_or_equal greater greater_or_equal integer_to_char is_alphabetic is_char
        is_lower_case is_numeric is_punctuation is_upper_case is_whitespace less less_or_equal
        upcase];
    htdpc_runtime::primitives::control [ALL] primitives [expect_values fill_item fill_rest
        nth_of_values print_values raise_about single_value spread stamp values values_to_list];
    htdpc_runtime::primitives::coverage [ALL] primitives [cover];
    htdpc_runtime::primitives::errors [ALL] primitives [error fail fail_answer fail_arity
        fail_function fail_list ordinal_text raise raise_argument_error raise_arguments_error
        raise_user_error scheme_error];
    htdpc_runtime::primitives::general [ALL] primitives [arity_includes eq eq_hash_code equal
        equal_hash_code eqv eqv_hash_code identity image_equal is_eof is_image is_procedure
        is_struct is_transparent_struct is_void nearly_equal object_name void];
    htdpc_runtime::primitives::hash_makers [ALL] primitives [hash hasheq hasheqv mutable_eq
        mutable_equal mutable_eqv persistent_eq persistent_equal persistent_eqv scheme_mutable_eq
        scheme_mutable_equal scheme_mutable_eqv scheme_persistent_eq scheme_persistent_equal
        scheme_persistent_eqv];
    htdpc_runtime::primitives::hash_tables [ALL Mutable Persistent] primitives [clear cleared copy
        count delete get has_key has_mutability is_empty is_hash keys put put_all to_list uses_eq
        uses_equal uses_eqv values with with_all without];
    htdpc_runtime::primitives::input [ALL Input to_value] primitives [peek_char port_to_string read
        read_char read_line read_string];
    htdpc_runtime::primitives::kernel [ALL Count] primitives [accepts defined is_list_or_cycle
        is_structure make_structure missing question raise structure_ref structure_set];
    htdpc_runtime::primitives::letters [ALL Code Repetitions] primitives [contains contains_folded
        explode implode int_to_string is_alphabetic is_lower_case is_numeric is_upper_case
        is_whitespace replicate string_ith string_to_int];
    htdpc_runtime::primitives::list_search [ALL] primitives [assoc assq assv is_member is_memq
        member memq memv remove remove_all scheme_member scheme_memq];
    htdpc_runtime::primitives::lists [ALL PAIR_BYTES] primitives [append append_two_or_more length
        list list_onto list_ref list_tail make_list reverse scheme_append scheme_list_onto];
    htdpc_runtime::primitives::numbers [IntegerOperand NumberOperand Numeric RationalOperand
        RealOperand];
    htdpc_runtime::primitives::numbers::arithmetic [ALL] primitives [abs add1 add beginner_add
        beginner_divide beginner_multiply divide multiply sgn sqr sub1 subtract];
    htdpc_runtime::primitives::numbers::bitwise [ALL] primitives [and field is_bit_set length not or
        shift xor];
    htdpc_runtime::primitives::numbers::comparison [ALL] primitives [beginner_equal equal greater
        greater_or_equal is_close less less_or_equal max min scheme_greater scheme_greater_or_equal
        scheme_less scheme_less_or_equal];
    htdpc_runtime::primitives::numbers::complex [ALL Complex] primitives [angle conjugate
        imaginary_part magnitude make_polar make_rectangular real_part];
    htdpc_runtime::primitives::numbers::conversion [ALL] primitives [ceiling degrees_to_radians
        denominator exact_ceiling exact_floor exact_round exact_truncate floor numerator
        radians_to_degrees rationalize round to_double to_exact to_inexact truncate];
    htdpc_runtime::primitives::numbers::elementary [ALL] primitives [acos asin atan cos cosh exp
        expt log order_of_magnitude sin sinh sqrt tan tanh];
    htdpc_runtime::primitives::numbers::integers [ALL] primitives [gcd integer_sqrt
        integer_sqrt_and_remainder lcm modulo quotient quotient_and_remainder remainder];
    htdpc_runtime::primitives::numbers::kinds [ALL] primitives [is_byte is_complex is_double_flonum
        is_even is_exact is_exact_integer is_exact_nonnegative_integer is_exact_positive_integer
        is_fixnum is_flonum is_inexact is_inexact_real is_infinite is_integer is_nan is_natural
        is_negative is_negative_integer is_nonnegative_integer is_nonpositive_integer is_number
        is_odd is_positive is_positive_integer is_rational is_real is_zero];
    htdpc_runtime::primitives::numbers::numerals [ALL Base] primitives [from_string
        to_decimal_string to_digits to_string];
    htdpc_runtime::primitives::numbers::random [ALL Limit Seed] primitives [below random seed];
    htdpc_runtime::primitives::output [ALL Output] primitives [display displayed displayln eprintf
        flush_output format fprintf newline pretty_display pretty_print pretty_write print printed
        printf println teaching_pretty_print write write_char write_string writeln written];
    htdpc_runtime::primitives::pairs [ALL] primitives [cons eighth fifth first fourth is_cons
        is_empty is_finite_list is_list is_null is_pair ninth rest scheme_cons second seventh sixth
        tenth third];
    htdpc_runtime::primitives::ports [ALL FileName] primitives [close_input_port close_output_port
        current_error_port current_input_port current_output_port delete_file file_exists
        get_output_string is_input_port is_output_port is_path_string open_input_file
        open_input_string open_output_file open_output_string redirect_input redirect_output
        restore_input restore_output];
    htdpc_runtime::primitives::promises [ALL Promise] primitives [is_promise keep_promise promise
        promised_value start_promise];
    htdpc_runtime::primitives::selectors [ALL] primitives [caaar caaddr caadr caar cadadr cadar
        caddar cadddr caddr cadr car cdaar cdaddr cdadr cdar cddar cddddr cdddr cddr cdr];
    htdpc_runtime::primitives::signatures [ALL] primitives [draw exactly_equal exchange_mark
        record_violation show_in_counterexample];
    htdpc_runtime::primitives::spine [Spine is_proper_list];
    htdpc_runtime::primitives::string_library [ALL] primitives [append_list contains has_prefix
        has_suffix is_non_empty join normalize_spaces replace split trim];
    htdpc_runtime::primitives::string_order [ALL Chain order] primitives [equal folded_equal
        folded_greater folded_greater_or_equal folded_less folded_less_or_equal greater
        greater_or_equal less less_or_equal two_equal two_folded_equal two_folded_greater
        two_folded_greater_or_equal two_folded_less two_folded_less_or_equal two_greater
        two_greater_or_equal two_less two_less_or_equal];
    htdpc_runtime::primitives::strings [ALL] primitives [append append_two_or_more copy downcase
        foldcase from_list is_string length make_string string string_ref substring titlecase
        to_immutable to_list upcase];
    htdpc_runtime::primitives::support [ALL Items Link Record] primitives [cell cell_ref cell_set
        first is_same link link_field list push rest reverse safepoint];
    htdpc_runtime::primitives::symbols [ALL] primitives [gensym is_symbol keyword string_to_symbol
        symbol_equal symbol_less symbol_to_string];
    htdpc_runtime::primitives::system [ALL] primitives [current_inexact_milliseconds
        current_milliseconds current_seconds exit scheme_exit sleep];
    htdpc_runtime::primitives::text [NewString folded folded_text lower_case upper_case];
    htdpc_runtime::primitives::timing [ALL] primitives [clocks report_time];
    htdpc_runtime::primitives::vectors [ALL AnyBox MutableBox MutableVector Vector] primitives
        [append copy copy_into fill from_list is_box is_immutable is_vector length make_box
        make_vector set_box to_list unbox vector vector_immutable vector_ref vector_set];
    htdpc_runtime::print [ERROR_WIDTH Style write_string write_symbol];
    htdpc_runtime::reader [Datum DatumKind Embedded MAX_EXPANSION MAX_NESTING Options Picture
        ReadError Reader name_curly_quotes read_all];
    htdpc_runtime::signatures [Trial Violation Violations];
    htdpc_runtime::source [SourceFile Span column_after];
    htdpc_runtime::symbols [Symbol Symbols];
    htdpc_runtime::system [Child exit_at_once leave_ctrl_c_to_other_threads limit_file_size
        local_time processor_time run_only_when_idle silence steady_time survive_closed_pipes
        terminal_width wait_for_input];
    htdpc_runtime::tables [Check CheckForm Constant ConstantId EntryId FileId FunctionId
        FunctionInfo Id Language Site SiteId StructureId StructureType Table Tables];
    htdpc_runtime::teachpacks::batch_io [ALL] primitives [file_exists read_1strings read_csv_file
        read_csv_rows read_file read_lines read_plain_xexpr read_words
        read_words_and_numbers_by_line read_words_by_line read_xexpr simulate_file write_file];
    htdpc_runtime::teachpacks::checks [ALL bad_argument] primitives [check_argument check_handler
        function_name];
    htdpc_runtime::teachpacks::dir [ALL] primitives [folder_entries folder_name];
    htdpc_runtime::teachpacks::itunes [ALL] primitives [read_itunes];
    htdpc_runtime::teachpacks::web [ALL] primitives [escape_markup read_plain_xexpr_from_web
        read_xexpr_from_web show_file show_page url_exists url_html_neighbors];
    htdpc_runtime::terminal [Color Style counted printable printable_line shorten width];
    htdpc_runtime::trace [Cycle Run Trace];
    htdpc_runtime::value [Callee Characters Closure Digits Foreign Keyword List Object Pair Shape
        Text Value];
    htdpc_runtime::value::layout [CHARACTER_TAG CLOSURE_CAPTURES CLOSURE_CODE EXTERNAL FIXNUM_MAX
        FIXNUM_MIN FLONUM_BIAS FLONUM_ROTATION FLONUM_TAG Header Kind MAX_LIMBS NEGATIVE OBJECT_TAG
        PAIR_TAG PAYLOAD_SHIFT POINTER_MASK POSITIVE SYMBOL_TAG TAG_MASK TRUTH_BIT VARIADIC WORD];
}
