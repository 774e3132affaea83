//! The grammar of random programs, as tables of templates. A letter names a sort:
//!
//! `i` integer, `b` boolean, `s` string, `l` list of integers, `p` pair, `r` record, `o` option,
//! `t` tree, `u` value of an untagged union, `d` dictionary, `y` array, `f` function on integers,
//! `g` test of integers, `h` function of such a function, `a` member of a type variable, `A` list
//! of those. `_` is the sort that is being made.
//!
//! | In a template | Becomes |
//! |---|---|
//! | `#i` | An expression |
//! | `$i` | A variable in scope, the same one all through the template. With none, the template is not used |
//! | `%i` | A new variable, which later `$i` mean |
//! | `@`, `!` | Nothing. The new variables come into scope, or go out of it |
//! | `#T` then a sort | A type |
//! | `?i` | A predicate of `$i` |
//! | `#K`, `#C`, `#N`, `#Q` | A constant, a comparison, and a number or a condition that a type may hold |

pub struct Sort {
    pub letter: char,
    /// How often it is the sort of a parameter, and of a result.
    pub as_parameter: u32,
    pub as_result: u32,
    /// Expressions with no parts. One that needs no variable is always last.
    pub leaves: &'static [&'static str],
    pub expressions: &'static [&'static str],
    /// The first holds every value of the sort.
    pub types: &'static [&'static str],
    pub predicates: &'static [&'static str],
}

pub const CONSTANTS: &[&str] = &["0", "0", "0", "1", "1", "1", "2", "2", "3", "(-1)", "5"];
pub const COMPARISONS: &[&str] = &["==", "<>", "<", "<=", "<=", ">", ">=", ">="];

#[rustfmt::skip]
pub const NUMBERS: &[&str] = &[
    "#K", "#K", "0", "$i", "$i", "$i", "$i", "($i + #N)", "($i - 1)", "(2 * $i)", "(List.length $l)", "(len $l)",
    "(len $l + #N)", "(sum $l)", "(sum $l + #N)", "(count #N $l)", "(List.length $A)", "(len $A + #N)", "(size $t)",
    "(size $t + #N)", "(depth $t)", "(total $t)", "(Array.length $y)", "(Array.length $y)", "(String.length $s)",
    "(first $p)", "(second $p)", "$r.a", "($f #N)", "(double $i)", "1",
];

#[rustfmt::skip]
pub const CONDITIONS: &[&str] = &[
    "(#N #C #N)", "($i #C #N)", "($i #C #N)", "$b", "(not $b)", "(sorted $l)", "(positive $l)", "($l == [])",
    "(List.mem #N $l)", "($u is int)", "($u is string)", "(Dict.has $d \"a\")", "(Dict.has $d $s)", "($g #N)",
    "(even $i)", "($s == \"a\")", "($o == `None ())", "true",
];

/// Expressions of every sort.
#[rustfmt::skip]
pub const CONTROL: &[&str] = &[
    "(if #b then #_ else #_)",
    "(if #b then #_ else #_)",
    "(if $i #C #N then #_ else #_)",
    "(let %i = #i in @#_)",
    "(let %_ = #_ in @#_)",
    "(let %_ : #T_ = #_ in @#_)",
    "(match $l with | [] -> #_ | %i :: %l -> @#_ end)",
    "(match $l with | %i :: %i :: _ -> @#_! | _ -> #_ end)",
    "(match $A with | [] -> #_ | %a :: %A -> @#_ end)",
    "(match $o with | `None _ -> #_ | `Some %i -> @#_ end)",
    "(match $t with | `Leaf _ -> #_ | `Node (%t, %i, %t) -> @#_ end)",
    "(let (%i, %i) = $p in @#_)",
    "(if $u is int then (let %i = $u in @#_!) else #_)",
    "(if $u is (int \\/ unit) then #_ else if $u is bool then #_ else (let %s = $u in @#_))",
    "(if $i is #Ti then #_ else #_)",
    "(match ($l, $i) with | ([], _) -> #_ | (_, 0) -> #_ | (%i :: %l, _) -> @#_ end)",
    "(match (#i, #l) with | (0, []) -> #_ | (%i, %i :: _) -> @#_! | _ -> #_ end)",
    "(if $a is int then (let %i = $a in @#_!) else #_)",
    "(if $d is field \"a\" int then (let %i = Dict.get $d \"a\" in @#_!) else #_)",
    "(if Dict.has $d $s then (let %u = Dict.get $d $s in @#_!) else #_)",
    "(if 0 #C $i && $i < Array.length $y then (let %i = Array.get $y $i in @#_!) else #_)",
    "(List.fold_left (fun %_ %i -> @#_!) #_ $l)",
    "(fold (fun %_ %i -> @#_!) #_ $l)",
];

/// Expressions of every sort that may fail, choose or never return.
#[rustfmt::skip]
pub const HAZARDS: &[&str] = &[
    "(let _ = assert #Q in #_)",
    "(let _ = assume #Q in #_)",
    "(if #Q then spin #N else #_)",
    "(if #Q then error \"no\" else #_)",
    "(if #Q then #_ else #u)",
    "(if input == 0 then #_ else #_)",
    "(let %i = input in @#_)",
    "(let %i = pick #Ti in @#_)",
    "(let %f : #Tf = #f in @#_)",
    "(match $l with | %i :: %l -> @#_ end)",
    "(match $o with | `Some %i -> @#_ end)",
];

#[rustfmt::skip]
pub const SORTS: &[Sort] = &[
    Sort {
        letter: 'i', as_parameter: 30, as_result: 34,
        leaves: &["$r.a", "(List.length $l)", "(Array.length $y)", "#K"],
        expressions: &[
            "(#i + #i)", "(#i + #i)", "(#i + 1)", "(#i + 1)", "(#i - #i)", "(#i - 1)", "(#K * #i)", "(#i * #i)",
            "(#i / 2)", "(#i % 3)", "(#i / #i)", "($f #i)", "($f #i)", "($f $i - $f $i)", "($h #f)", "($h #f)", "#N",
            "(Array.get $y #N)", "(Array.get $y $i)", "(Dict.get $d #s)", "(String.length #s)", "(List.nth $l #N)",
            "(Bits.band #i 3)", "(Bits.bxor #i #i)", "(Bits.bor #i #K)", "(Bits.shr #i 1)", "(Bits.shl #i #K)",
        ],
        types: &[
            "int", "nat", "nat", "{ %i : int | @?i }", "{ %i : int | @?i }", "{ %i : int | @?i }", "{ %i : int | @?i }",
            "{ %i : int | @?i }", "{ %i : nat | @?i }", "{ %i : int | @?i && ?i }", "{ %i : int | @#Q ==> ?i }",
            "(int & ~#K)", "(#Ti & #Ti)", "(#Ti \\/ #K)", "(0 \\/ 1 \\/ 2)", "(singleton #N)", "(if #Q then #Ti else #Ti)",
            "(int & ~#Ti)",
        ],
        predicates: &[
            "$i #C #N", "$i #C #N", "$i #C #N", "$i >= #N", "$i <= #N", "$i == #N", "$i == #N + #N", "$i % 2 == 0",
            "($i == #N || $i == #N)", "even $i", "List.mem $i $l", "$g $i", "(#Q || 6 / $i #C #N)",
            "($i #C #N || spin $i)",
        ],
    },
    Sort {
        letter: 'b', as_parameter: 3, as_result: 8,
        leaves: &["#Q", "true", "false"],
        expressions: &[
            "(#i #C #i)", "(#i #C #i)", "($i #C #i)", "($i #C #i)", "(#b && #b)", "(#b || #b)", "(not #b)", "($g #i)",
            "($l == #l)", "($s == #s)", "($a == #a)", "($u == #u)", "($d == #d)", "($y == #y)", "($t == #t)",
            "($f == #f)", "($r == #r)", "($r is { c : int })", "($i is #Ti)", "($l is #Tl)", "($u is #Tu)", "($u is a)", "(String.contains $s #s)",
            "(List.for_all #g $l)", "(List.exists #g $l)",
        ],
        types: &["bool", "true", "false", "{ %b : bool | @?b }", "{ %b : bool | @?b }", "{ %b : bool | @?b }"],
        predicates: &["$b == #Q", "($b ==> #Q)", "(#Q ==> $b)"],
    },
    Sort {
        letter: 'l', as_parameter: 22, as_result: 20,
        leaves: &["$r.b", "[$i]", "[]"],
        expressions: &[
            "(#i :: #l)", "(#i :: #l)", "($i :: #l)", "($i :: #l)", "[#i; #i]", "(List.append #l #l)", "(List.rev #l)",
            "(List.map #f #l)", "(List.filter #g #l)",
        ],
        types: &[
            "(list int)", "(list #Ti)", "(list #Ti)", "{ %l : list int | @?l }", "{ %l : list int | @?l }",
            "{ %l : list int | @?l }", "{ %l : list #Ti | @?l }", "{ %l : list int | @?l && ?l }", "(list int & ~[])",
            "(list #Ti \\/ list #Ti)", "(list int & ~(list #Ti))",
        ],
        predicates: &[
            "len $l #C #N", "len $l == #N", "List.length $l #C #N", "List.length $l == #N", "sum $l #C #N", "sorted $l",
            "sorted $l", "positive $l", "List.mem #N $l", "not (List.mem #N $l)", "$l <> []", "$l == #l",
            "List.for_all (fun %i -> @?i) $l", "count #N $l #C #N",
        ],
    },
    Sort {
        letter: 't', as_parameter: 6, as_result: 5,
        leaves: &["(`Leaf ())"],
        expressions: &["(`Node (#t, #i, #t))"],
        types: &[
            "(tree int)", "(tree #Ti)", "{ %t : tree int | @?t }", "{ %t : tree int | @?t }", "(ordered #N #N)",
            "(tree int & ~(`Leaf of unit))",
        ],
        predicates: &["size $t #C #N", "size $t == #N", "depth $t #C #N", "total $t #C #N"],
    },
    Sort {
        letter: 'p', as_parameter: 3, as_result: 5,
        leaves: &["($i, #K)", "(0, 0)"],
        expressions: &["(#i, #i)"],
        types: &["(int * int)", "(#Ti * #Ti)", "((%i : #Ti) * @#Ti)", "{ %p : int * int | @?p }", "((int * int) & ~(#K, int))", "(#Tp & #Tp)"],
        predicates: &["first $p #C second $p", "first $p + second $p #C #N"],
    },
    Sort {
        letter: 'r', as_parameter: 3, as_result: 3,
        leaves: &["{ a = 0 ; b = [] }"],
        expressions: &["{ a = #i ; b = #l }", "{ a = #i ; b = #l ; c = #i }"],
        types: &[
            "{ a : int ; b : list int }", "{ a : #Ti ; b : #Tl }", "({ a : #Ti } & { b : #Tl })", "{ a : #Ti }",
            "{ %r : { a : int ; b : list int } | @?r }", "({ a : #Ti ; b : list int } \\/ { a : int ; b : #Tl })",
        ],
        predicates: &["$r.a #C len $r.b", "$r.a #C #N", "$r == #r"],
    },
    Sort {
        letter: 'o', as_parameter: 2, as_result: 4,
        leaves: &["(`Some $i)", "(`None ())"],
        expressions: &["(`Some #i)"],
        types: &["(option int)", "(option #Ti)", "(option #Ti)", "(`Some of #Ti)", "{ %o : option int | @?o }"],
        predicates: &["($o == `None ()) == #Q"],
    },
    Sort {
        letter: 'u', as_parameter: 5, as_result: 3,
        leaves: &["$i", "()", "\"a\"", "true", "#K"],
        expressions: &["#i", "#s", "#b"],
        types: &[
            "(int \\/ string \\/ bool \\/ unit)", "(#Ti \\/ #Ts)", "(#Ti \\/ unit)", "(#Ti \\/ #Tb)", "top", "(~#Ti)",
            "(~string)", "(#Tu & ~#Tu)", "{ %u : top | @?u }", "(if #Q then int else string)", "(a \\/ int)",
        ],
        predicates: &["($u is int) == #Q", "($u is int ==> $u #C #N)", "$u <> #u", "($u is string || $u is #Ti)"],
    },
    Sort {
        letter: 's', as_parameter: 4, as_result: 4,
        leaves: &["\"\"", "\"b\"", "\"a\""],
        expressions: &["(#s ^ #s)", "(#s ^ #s)", "(String.of_int #i)", "(String.sub $s #N #N)"],
        types: &["string", "{ %s : string | @?s }", "{ %s : string | @?s }", "(\"a\" \\/ \"b\")", "(string & ~\"\")"],
        predicates: &["String.length $s #C #N", "$s <> #s", "String.contains $s #s", "Dict.has $d $s"],
    },
    Sort {
        letter: 'd', as_parameter: 4, as_result: 3,
        leaves: &["Dict.empty"],
        expressions: &["(Dict.set #d #s #i)", "(Dict.set #d #s #u)", "(Dict.remove #d #s)"],
        types: &[
            "dict", "(field \"a\" #Ti)", "(field $s #Ti)", "(field \"a\" int & field \"b\" #Tu)", "{ %d : dict | @?d }",
            "(dict & ~(field \"a\" int))",
        ],
        predicates: &["Dict.has $d #s", "not (Dict.has $d #s)", "$d == #d", "List.length (Dict.keys $d) #C #N"],
    },
    Sort {
        letter: 'y', as_parameter: 5, as_result: 3,
        leaves: &["(Array.of_list $l)", "(Array.make 1 0)"],
        expressions: &["(Array.set $y #N #i)", "(Array.set #y $i #i)", "(Array.make #i #i)", "(Array.of_list #l)"],
        types: &["(array int)", "(array #Ti)", "{ %y : array int | @?y }", "{ %y : array #Ti | @?y }"],
        predicates: &["Array.length $y #C #N", "Array.length $y > #N", "Array.length $y == #N", "$y == #y"],
    },
    Sort {
        letter: 'f', as_parameter: 7, as_result: 3,
        leaves: &["(fun %i -> $i)", "(fun %i -> $i + 1)"],
        expressions: &["(fun %i -> @#i)"],
        types: &[
            "(int -> int)", "(int --> int)", "(int --> int)", "(#Ti -> #Ti)", "(int --> #Ti)", "((%i : #Ti) -> @#Ti)",
            "((%i : int) --> @#Ti)", "((int -> #Ti) & (#Ti -> #Ti))", "((#Ti -> #Ti) \\/ (#Ti -> #Ti))",
            "{ %f : int --> int | @?f }", "{ %f : top | $f is (#Ti -> #Ti) }",
        ],
        predicates: &["$f #N #C #N"],
    },
    Sort {
        letter: 'g', as_parameter: 3, as_result: 0,
        leaves: &["(fun %i -> $i > 0)"],
        expressions: &["(fun %i -> @#b)"],
        types: &["(int -> bool)", "(int --> bool)", "(int --> bool)", "((%i : int) -> @#Tb)"],
        predicates: &[],
    },
    Sort {
        letter: 'h', as_parameter: 1, as_result: 0,
        leaves: &["(fun %f -> $f 0)"],
        expressions: &["(fun %f -> @#i)"],
        types: &["((int -> int) -> int)", "(#Tf -> #Ti)", "((int --> int) --> int)"],
        predicates: &[],
    },
    Sort {
        letter: 'a', as_parameter: 2, as_result: 1,
        leaves: &["(spin 0)"],
        expressions: &["$a", "(if $u is a then $u else #a)", "(if $i is a then $i else #a)"],
        types: &["a", "a", "{ %a : a | @?a }", "(a & int)"],
        predicates: &["$a == #a", "List.mem $a $A"],
    },
    Sort {
        letter: 'A', as_parameter: 5, as_result: 4,
        leaves: &["[$a]", "[]"],
        expressions: &["($a :: #A)", "($a :: #A)", "(List.append #A #A)", "(List.rev #A)"],
        types: &["(list a)", "{ %A : list a | @?A }", "{ %A : list a | @?A }"],
        predicates: &["len $A #C #N", "List.length $A == #N", "len $A == #N", "List.mem $a $A", "$A == #A"],
    },
];

/// Definitions that templates mention, each after those that it needs, with the variants to choose
/// from.
#[rustfmt::skip]
pub const LIBRARY: &[(&str, &[&str])] = &[
    ("nat", &["let nat = { n : int | n >= 0 }"]),
    ("option", &["let option e = `None of unit | `Some of e"]),
    ("tree", &["let tree e = mu t. `Leaf of unit | `Node of t * e * t"]),
    ("ordered", &["let ordered = mu t lo hi. `Leaf of unit | `Node of t lo hi * { k : int | lo <= k && k <= hi } * t (lo + 1) hi"]),
    ("first", &["let first (x, _) = x"]),
    ("second", &["let second (_, y) = y"]),
    ("spin", &["let rec spin n = spin n", "let rec spin n = 1 + spin n", "let rec spin (n : int) : bottom = spin (n + 1)"]),
    ("even", &["let even n = n % 2 == 0", "let rec even n = if n < 2 then n == 0 else even (n - 2)"]),
    ("double", &[
        "let rec double n = if n <= 0 then 0 else 2 + double (n - 1)",
        "let rec double n = if n == 0 then 0 else 2 + double (n - 1)",
    ]),
    ("len", &[
        "let rec len xs = match xs with | [] -> 0 | _ :: rest -> 1 + len rest end",
        "let rec len (xs : list top) : nat = match xs with | [] -> 0 | _ :: rest -> 1 + len rest end",
    ]),
    ("sum", &[
        "let rec sum xs = match xs with | [] -> 0 | x :: rest -> x + sum rest end",
        "let rec sum (xs : list int) : int = match xs with | [] -> 0 | x :: rest -> x + sum rest end",
    ]),
    ("count", &["let rec count y xs = match xs with | [] -> 0 | x :: rest -> (if x == y then 1 else 0) + count y rest end"]),
    ("sorted", &["let rec sorted xs = match xs with | x :: y :: rest -> x <= y && sorted (y :: rest) | _ -> true end"]),
    ("positive", &["let rec positive xs = match xs with | [] -> true | x :: rest -> x > 0 && positive rest end"]),
    ("fold", &["let rec fold f acc xs = match xs with | [] -> acc | x :: rest -> fold f (f acc x) rest end"]),
    ("size", &[
        "let rec size t = match t with | `Leaf _ -> 0 | `Node (l, _, r) -> size l + 1 + size r end",
        "let rec size (t : tree int) : nat = match t with | `Leaf _ -> 0 | `Node (l, _, r) -> size l + 1 + size r end",
    ]),
    ("total", &["let rec total t = match t with | `Leaf _ -> 0 | `Node (l, x, r) -> total l + x + total r end"]),
    ("depth", &[
        "let rec depth t = match t with | `Leaf _ -> 0 | `Node (l, _, r) -> let (x, y) = (depth l, depth r) in 1 + (if x < y then y else x) end",
    ]),
];

pub fn sort(letter: char) -> &'static Sort {
    SORTS
        .iter()
        .find(|sort| sort.letter == letter)
        .expect("every template names a known sort")
}
