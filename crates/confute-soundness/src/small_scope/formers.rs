//! The alphabet of the small scope: every type former, and the values that are worth trying in it.
//!
//! | In a template | Becomes |
//! |---|---|
//! | `$1`, `$2` | A part of the type |
//! | `#1`, `#2` | A value for that part |
//! | `#*` | A value of any kind |
//! | `#x` | The first parameter, or a twin of it |
//! | `#=` | A twin of the value before it |
//!
//! A value need not be in its type. Those that are not test what the type does with strangers.

pub struct Former {
    pub text: &'static str,
    pub values: &'static [&'static str],
}

const fn former(text: &'static str, values: &'static [&'static str]) -> Former {
    Former { text, values }
}

/// Named values and types, each after those that it mentions. A name lets two arguments share one
/// identity.
#[rustfmt::skip]
pub const LIBRARY: &[(&str, &str)] = &[
    ("pos", "let pos = { n : int | n > 0 }"),
    ("make", "let make u = fun z -> z"),
    ("id", "let id = make ()"),
    ("alike", "let alike = make ()"),
    ("id_int", "let id_int : int -> int = id"),
    ("id_pos", "let id_pos : pos -> pos = id"),
    ("id_bool", "let id_bool : bool -> bool = id"),
    ("id_hiding", "let id_hiding : { a : int } -> { a : int } = id"),
    ("pass", "let pass (type a) (v : a) : a = v"),
    ("pass_same", "let pass_same (type a) (dep v : a) : { r : a | r == v } = v"),
    ("pass_sealed", "let pass_sealed (type a) (dep v : a) : singleton v = (v : a)"),
    ("pass_listed", "let pass_listed (type a) (v : a) : a = match ([v] : list a) with | w :: _ -> w end"),
    ("id_passed", "let id_passed = pass (pos -> int) id"),
    ("mod_ab", "let mod_ab = struct let a = 0 let b = 1 end"),
    ("mod_a", "let mod_a : sig val a : int end = mod_ab"),
    ("mod_none", "let mod_none : sig end = mod_ab"),
    ("mod_alike", "let mod_alike = struct let a = 0 let b = 1 end"),
    ("rec_ab", "let rec_ab = { a = 0 ; b = 1 }"),
    ("rec_a", "let rec_a : { a : int } = rec_ab"),
    ("rec_passed", "let rec_passed = pass { a : int } rec_ab"),
    ("ints", "let ints = int"),
    ("ints_too", "let ints_too = int & top"),
    ("pairs", "let pairs = int * bool"),
    ("pairs_too", "let pairs_too = int * bool"),
    ("pairs_data", "let pairs_data = (int, bool)"),
    ("zero", "let zero = 0"),
    ("zero_type", "let zero_type = singleton 0"),
    ("hidden", "let hidden = abstract"),
    ("hidden_too", "let hidden_too = abstract"),
];

/// The names in a row are twins: one value under different seals, or values that some test cannot
/// tell apart.
#[rustfmt::skip]
pub const TWINS: &[&[&str]] = &[
    &["id", "alike", "id_int", "id_pos", "id_bool", "id_hiding", "id_passed"],
    &["mod_ab", "mod_a", "mod_none", "mod_alike"],
    &["rec_ab", "rec_a", "rec_passed"],
    &["ints", "ints_too"],
    &["pairs", "pairs_too", "pairs_data"],
    &["zero", "zero_type"],
    &["hidden", "hidden_too"],
];

const INTEGERS: &[&str] = &["zero", "1", "2", "(-1)"];

#[rustfmt::skip]
const FUNCTIONS: &[&str] = &[
    "id", "id_int", "id_pos", "id_bool", "(fun z -> z)", "(fun z -> 1)", "(fun z -> 1 / z)", "(fun z -> input)",
    "(fun z -> z == id)", "(fun z -> rec_ab)",
];

#[rustfmt::skip]
const TYPES: &[&str] = &[
    "ints", "ints_too", "pairs", "pairs_data", "zero", "zero_type", "hidden", "top", "bottom", "pos", "(list int)",
    "abstract", "{ a : int }", "(pos -> int)",
];

/// What `#*` stands for.
#[rustfmt::skip]
pub const ANY: &[&str] = &[
    "zero", "1", "(-1)", "true", "false", "()", "\"\"", "\"k\"", "[]", "[zero]", "[id]", "(zero, true)", "(id, id)",
    "(`A 0)", "(`B id)", "rec_ab", "rec_a", "{ a = id }", "mod_ab", "mod_a", "mod_none", "(struct end)", "Dict.empty",
    "(Dict.set Dict.empty \"k\" zero)", "(Array.make 1 mod_ab)", "id", "id_int", "id_pos", "(fun z -> z)",
    "(fun z -> input)", "ints", "ints_too", "pairs", "pairs_data", "zero_type", "hidden", "abstract", "(list int)",
];

#[rustfmt::skip]
pub const ATOMS: &[Former] = &[
    former("int", INTEGERS),
    former("top", &["#*"]),
    former("bool", &["true", "false"]),
    former("pos", INTEGERS),
    former("string", &["\"\"", "\"k\""]),
    former("func", FUNCTIONS),
    former("type", TYPES),
    former("bottom", &["()"]),
    former("unit", &["()"]),
    former("0", &["zero", "zero_type", "1"]),
    former("dict", &["Dict.empty", "(Dict.set Dict.empty \"k\" #*)"]),
    former("(int -> int)", FUNCTIONS),
    former("(pos -> pos)", FUNCTIONS),
    former("(sig val a : int end)", &["mod_ab", "mod_a", "mod_none", "mod_alike"]),
    former("(func --> bool)", &["(fun z -> true)", "(fun z -> z == id)", "(fun z -> z is singleton id)"]),
    former("{ a : int }", &["rec_ab", "rec_a", "rec_passed"]),
    // Predicates that fail on some members of their base.
    former("{ v : int | 1 / v > 0 }", INTEGERS),
    former("{ v : top | v > 0 }", &["1", "zero", "true", "\"k\"", "id"]),
];

/// How many atoms at the end of the list are such predicates.
pub const FAILING_ATOMS: usize = 2;

/// Polymorphic functions of the library that give their argument back.
pub const IDENTITIES: &[&str] = &["pass", "pass_same", "pass_sealed", "pass_listed"];

/// Types that mention an earlier parameter `x`.
#[rustfmt::skip]
pub const DEPENDENT_ATOMS: &[Former] = &[
    former("(singleton x)", &["#x"]),
    former("{ v : top | v == x }", &["#x"]),
    former("{ v : top | v is singleton x }", &["#x"]),
    former("{ v : top | [x] == [v] }", &["#x"]),
    former("{ v : top | v <> x }", &["#x", "#*"]),
    former("x", &["#x", "#*"]),
];

/// The complement and the test come first.
#[rustfmt::skip]
pub const UNARY: &[Former] = &[
    former("(~$1)", &["#1", "#*"]),
    former("{ v : top | v is $1 }", &["#1"]),
    former("(list $1)", &["[]", "[#1]", "[#1; #1]"]),
    former("(array $1)", &["(Array.of_list [])", "(Array.of_list [#1])", "(Array.of_list [#1; #1])"]),
    former("(field \"k\" $1)", &["(Dict.set Dict.empty \"k\" #1)", "(Dict.set (Dict.set Dict.empty \"j\" 0) \"k\" #1)"]),
    former("{ a : $1 }", &["{ a = #1 }", "{ a = #1 ; b = 1 }"]),
    former("(sig val a : $1 end)", &["(struct let a = #1 end)", "(struct let a = #1 let b = 1 end)"]),
    former("(sig val b : type val a : b \\/ $1 end)", &["(struct let b = ints let a = #1 end)", "(struct let b = top let a = #* end)"]),
    former("(`A of $1)", &["(`A #1)"]),
    former("[$1]", &["[#1]"]),
    former("(singleton $1)", &["$1", "($1 & top)", "#1"]),
    former("(mu t. $1 \\/ (t * t))", &["#1", "(#1, #1)"]),
    former("(mu t. $1 * (unit -> t))", &["(let rec s u = (#1, s) in s ())"]),
    former("((d : $1) * singleton d)", &["(#1, #=)"]),
    former("((d : $1) -> singleton d)", &["id", "(fun z -> z)", "(fun z -> #1)"]),
    former("((type e) -> e -> (e \\/ $1))", &["pass", "(fun e -> id)", "(fun e z -> #1)"]),
    former("{ v : $1 | v == v }", &["#1"]),
    former("{ v : $1 | input == 0 }", &["#1"]),
];

/// Functions that keep a result, make it anew, choose, or look at their argument.
#[rustfmt::skip]
const MAPPINGS: &[&str] = &[
    "(fun z -> #2)", "(let r = #2 in fun z -> r)", "(fun z -> if input == 0 then #2 else #2)",
    "(fun z -> if z == #1 then #2 else #=)", "(fun z -> match z with | (p, q) -> if p == q then #2 else #2 | _ -> #2 end)",
    "((fun z -> #2) : $1 -> $2)", "id", "id_int", "id_pos",
];

/// The operations on sets come first, and then the arrows.
#[rustfmt::skip]
pub const BINARY: &[Former] = &[
    former("($1 \\/ $2)", &["#1", "#2"]),
    former("($1 & $2)", &["#1", "#2"]),
    former("($1 -> $2)", MAPPINGS),
    former("($1 --> $2)", MAPPINGS),
    former("($1 * $2)", &["(#1, #2)", "(#1, #=)"]),
    former("{ a : $1 ; b : $2 }", &["{ a = #1 ; b = #2 }"]),
    former("(`A of $1 | `B of $2)", &["(`A #1)", "(`B #2)"]),
    former("{ v : $1 | v is $2 }", &["#1", "#2"]),
];

pub const SET_OPERATIONS: usize = 2;
pub const ARROWS: [&Former; 2] = [&BINARY[2], &BINARY[3]];
pub const COMPLEMENT: &Former = &UNARY[0];
/// The same members, told by a predicate.
pub const TESTED: &Former = &UNARY[1];
