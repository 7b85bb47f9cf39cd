//! Characters.

use super::text::{folded, lower_case, upper_case};
use crate::library::declare::Rest;
use crate::{Runtime, Value, argument, primitives};

/// The character that has a given number.
pub struct Code(char);

argument!(Code, "a character's code, from 0 to 55295 or from 57344 to 1114111", |value| {
    char::from_u32(value.as_count()?.try_into().ok()?).map(Code)
});

primitives!(
    /// Whether the value is a character.
    #[primitive("char?", TEACHING | SCHEME, Pure, IsCharacter)]
    #[example(r"(char? #\a)", "#true")]
    fn is_char(_: &mut Runtime, value: Value) -> bool {
        value.as_character().is_some()
    }

    /// A character's number in Unicode.
    #[primitive("char->integer", TEACHING | SCHEME, Pure, CharacterToInteger)]
    #[example(r"(char->integer #\a)", "97")]
    fn char_to_integer(_: &mut Runtime, character: char) -> usize {
        character as usize
    }

    /// The character with this number in Unicode.
    #[primitive("integer->char", TEACHING | SCHEME, Pure, IntegerToCharacter)]
    #[example("(integer->char 955)", r"#\λ")]
    fn integer_to_char(_: &mut Runtime, code: Code) -> char {
        code.0
    }

    /// Whether the character is a letter.
    #[primitive("char-alphabetic?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-alphabetic? #\λ)", "#true")]
    fn is_alphabetic(_: &mut Runtime, character: char) -> bool {
        character.is_alphabetic()
    }

    /// Whether the character is a digit or another numeral.
    #[primitive("char-numeric?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-numeric? #\7)", "#true")]
    fn is_numeric(_: &mut Runtime, character: char) -> bool {
        character.is_numeric()
    }

    /// Whether the character is a space, a tab, a line break or the like.
    #[primitive("char-whitespace?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-whitespace? #\space)", "#true")]
    fn is_whitespace(_: &mut Runtime, character: char) -> bool {
        character.is_whitespace()
    }

    /// Whether the character is a capital letter.
    #[primitive("char-upper-case?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-upper-case? #\A)", "#true")]
    fn is_upper_case(_: &mut Runtime, character: char) -> bool {
        character.is_uppercase()
    }

    /// Whether the character is a small letter.
    #[primitive("char-lower-case?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-lower-case? #\a)", "#true")]
    fn is_lower_case(_: &mut Runtime, character: char) -> bool {
        character.is_lowercase()
    }

    /// Whether the character is a punctuation mark.
    #[primitive("char-punctuation?", SCHEME, Pure)]
    #[example(r"(char-punctuation? #\!)", "#t")]
    fn is_punctuation(_: &mut Runtime, character: char) -> bool {
        unicode_general_category::get_general_category(character).abbreviation().starts_with('P')
    }

    /// The capital form of a letter. Any other character is returned as it is.
    #[primitive("char-upcase", TEACHING | SCHEME, Pure)]
    #[example(r"(char-upcase #\a)", r"#\A")]
    fn upcase(_: &mut Runtime, character: char) -> char {
        upper_case(character)
    }

    /// The small form of a letter. Any other character is returned as it is.
    #[primitive("char-downcase", TEACHING | SCHEME, Pure)]
    #[example(r"(char-downcase #\A)", r"#\a")]
    fn downcase(_: &mut Runtime, character: char) -> char {
        lower_case(character)
    }

    /// The character that stands for both cases of a letter.
    #[primitive("char-foldcase", SCHEME, Pure)]
    #[example(r"(char-foldcase #\A)", r"#\a")]
    fn foldcase(_: &mut Runtime, character: char) -> char {
        folded(character)
    }

    /// Whether the characters are all the same.
    #[primitive("char=?", TEACHING | SCHEME, Pure, CharacterEqual)]
    #[example(r"(char=? #\a #\a)", "#true")]
    fn equal(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().is_sorted_by(char::eq)
    }

    /// Whether the characters are in increasing order.
    #[primitive("char<?", TEACHING | SCHEME, Pure, CharacterLess)]
    #[example(r"(char<? #\a #\b)", "#true")]
    fn less(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().is_sorted_by(char::lt)
    }

    /// Whether the characters never decrease.
    #[primitive("char<=?", TEACHING | SCHEME, Pure, CharacterLessOrEqual)]
    #[example(r"(char<=? #\a #\a)", "#true")]
    fn less_or_equal(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().is_sorted_by(char::le)
    }

    /// Whether the characters are in decreasing order.
    #[primitive("char>?", TEACHING | SCHEME, Pure, CharacterGreater)]
    #[example(r"(char>? #\b #\a)", "#true")]
    fn greater(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().is_sorted_by(char::gt)
    }

    /// Whether the characters never increase.
    #[primitive("char>=?", TEACHING | SCHEME, Pure, CharacterGreaterOrEqual)]
    #[example(r"(char>=? #\b #\a)", "#true")]
    fn greater_or_equal(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().is_sorted_by(char::ge)
    }

    /// Whether the characters are all the same, ignoring case.
    #[primitive("char-ci=?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-ci=? #\a #\A)", "#true")]
    fn folded_equal(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().map(folded).is_sorted_by(char::eq)
    }

    /// Whether the characters are in increasing order, ignoring case.
    #[primitive("char-ci<?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-ci<? #\a #\B)", "#true")]
    fn folded_less(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().map(folded).is_sorted_by(char::lt)
    }

    /// Whether the characters never decrease, ignoring case.
    #[primitive("char-ci<=?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-ci<=? #\a #\A)", "#true")]
    fn folded_less_or_equal(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().map(folded).is_sorted_by(char::le)
    }

    /// Whether the characters are in decreasing order, ignoring case.
    #[primitive("char-ci>?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-ci>? #\b #\A)", "#true")]
    fn folded_greater(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().map(folded).is_sorted_by(char::gt)
    }

    /// Whether the characters never increase, ignoring case.
    #[primitive("char-ci>=?", TEACHING | SCHEME, Pure)]
    #[example(r"(char-ci>=? #\b #\A)", "#true")]
    fn folded_greater_or_equal(_: &mut Runtime, characters: Rest<char, 1>) -> bool {
        characters.iter().map(folded).is_sorted_by(char::ge)
    }
);
