//! Facts that must be proved without Z3, each beside a near twin that must be refuted.

use crate::formula::{Outcome, Session};

/// Each row is hypotheses, a goal that follows from them, and one that does not.
fn check(rows: &[(&str, &str, &str)]) {
    let mut failures = Vec::new();
    for (hypotheses, valid, invalid) in rows {
        for (goal, expected) in [(valid, Outcome::NoModel), (invalid, Outcome::Model)] {
            let mut session = Session::new(None);
            session.solver.set_effort(200_000);
            let found = session.decide(&format!("{hypotheses} (not {goal})"));
            println!("{:>7} {found:?} {goal:.100}", session.solver.work());
            if found != expected {
                failures.push(format!("{found:?} for {goal:.200} given {hypotheses:.200}"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(" ")
}

#[test]
fn linear() {
    check(&[
        ("(< a b)", "(<= (+ a 1) b)", "(<= (+ a 2) b)"),
        (
            "",
            "(distinct (+ (* 2 a) (* 4 b)) 7)",
            "(distinct (+ (* 2 a) (* 3 b)) 7)",
        ),
        (
            "(= x (* 2 p))",
            "(distinct x (+ (* 2 q) 1))",
            "(distinct x (+ (* 3 q) 1))",
        ),
        (
            "(< n 0)",
            "(<= n (* 2 (quot n 2)))",
            "(<= (* 2 (quot n 2)) n)",
        ),
        ("(<= 0 n)", "(<= 0 (rest n 2) 1)", "(= (rest n 2) 0)"),
        ("", "(< (- 3) (rest n (- 3)) 3)", "(<= 0 (rest n 3))"),
        (
            "(< 0 n) (= (rest (- n 1) 2) 1)",
            "(= (rest n 2) 0)",
            "(= (rest n 4) 0)",
        ),
        (
            "(= (rest n 6) 0) (= (rest n 10) 0)",
            "(= (rest n 30) 0)",
            "(= (rest n 60) 0)",
        ),
        (
            "(<= 9223372036854775807 n)",
            "(< n (+ n 1))",
            "(<= n 1000000000000000000000000000000)",
        ),
        (
            "(= (* 1000003 x) (+ (* 999983 y) 1))",
            "(distinct x y)",
            "(< x 1000000000)",
        ),
        (
            "(<= 0 lo) (< lo hi)",
            "(<= lo (+ lo (quot (- hi lo) 2)) (- hi 1))",
            "(< lo (quot (+ lo hi) 2))",
        ),
        (
            "(<= 0 x 2) (<= 0 y 2) (distinct x y) (distinct x 1) (distinct y 1)",
            "(= (+ x y) 2)",
            "(< x y)",
        ),
        (
            "(<= 27 (+ (* 11 x) (* 13 y)) 45)",
            "(not (<= (- 10) (- (* 7 x) (* 9 y)) 4))",
            "(< 5 (- (* 7 x) (* 9 y)))",
        ),
        (
            "(= (rest (+ (* 1103515245 x) 12345) 2147483648) 1000) (<= 0 x)",
            "(< 1000 x)",
            "(< 2147483648 x)",
        ),
        (
            "(= z 0)",
            "(not (<= 1 (+ (* 3 x) (* 3 y) z) 2))",
            "(not (<= 1 (+ (* 3 x) (* 3 y) z) 3))",
        ),
    ]);
}

#[test]
fn case_splits() {
    let ones = format!("(+ {})", each(100, |i| format!("(ite f{i} 1 0)")));
    let zeros = format!("(+ {})", each(100, |i| format!("(ite f{i} 0 1)")));
    let sizes = format!(
        "(+ {})",
        each(60, |i| format!("(ite (< x{i} 0) (- x{i}) x{i})"))
    );
    let clamped = format!("(+ {})", each(40, |i| format!("(ite f{i} x{i} 1)")));
    let bounded = each(40, |i| format!("(<= 0 x{i} 3)"));
    let congruent = each(25, |i| {
        each(i, |j| format!("(=> (= a{i} a{j}) (= r{i} r{j}))"))
    });
    let chain = each(24, |i| format!("(= a{} r{i})", i + 1));
    let greatest = (1..10).fold("x0".to_owned(), |most, i| {
        format!("(ite (< {most} x{i}) x{i} {most})")
    });
    check(&[
        (
            "",
            &format!("(<= 0 {ones} 100)"),
            &format!("(< {ones} 100)"),
        ),
        (
            "",
            &format!("(= (+ {ones} {zeros}) 100)"),
            &format!("(distinct {ones} {zeros})"),
        ),
        (
            "",
            &format!("(<= 0 {sizes})"),
            &format!("(distinct {sizes} 77)"),
        ),
        (
            &bounded,
            &format!("(<= {clamped} 120)"),
            &format!("(< {clamped} 120)"),
        ),
        (
            &format!("{congruent} {chain} (= a0 a3) (= a0 a5)"),
            "(= a0 a24)",
            "(= a0 0)",
        ),
        (
            &format!("{congruent} {chain} (= a0 a4)"),
            "(= a1 a21)",
            "(= a1 a22)",
        ),
        (
            &format!(
                "{congruent} {}",
                each(24, |i| format!("(< r{i} r{})", i + 1))
            ),
            "(distinct a2 a20)",
            "(< a2 a20)",
        ),
        (
            "",
            &format!("(<= x3 {greatest})"),
            &format!("(< x3 {greatest})"),
        ),
    ]);
}

#[test]
fn nonlinear() {
    check(&[
        ("", "(< 0 (+ (* x x) 1))", "(< 0 (* x x))"),
        ("", "(<= x (* x x))", "(< x (* x x))"),
        (
            "",
            "(<= 0 (* (- x y) (- x y)))",
            "(<= 0 (* (- x y) (+ x y)))",
        ),
        (
            "",
            "(<= (* 2 x y) (+ (* x x) (* y y)))",
            "(<= (* 3 x y) (+ (* x x) (* y y)))",
        ),
        ("(< 0 x) (< 0 y)", "(<= x (* x y))", "(< x (* x y))"),
        (
            "(< x 0) (< y 0) (< z 0)",
            "(< (* x y z) 0)",
            "(< (* x y z) (- 1))",
        ),
        (
            "(distinct x 0) (distinct y 0)",
            "(distinct (* x y) 0)",
            "(distinct (* x y) 1)",
        ),
        (
            "(< x y) (< 0 z)",
            "(< (* x z) (* y z))",
            "(< (* x z) (* y y))",
        ),
        (
            "(<= 0 a b) (<= 0 c d)",
            "(<= (* a c) (* b d))",
            "(<= (* a d) (* b c))",
        ),
        (
            "(<= 0 a) (< a b)",
            "(< (* a a) (* b b))",
            "(< (+ (* a a) 1) (* b b))",
        ),
        (
            "(<= 0 i) (< i h) (<= 0 j) (< j w)",
            "(< (- 1) (+ (* i w) j) (* h w))",
            "(< (+ (* i h) j) (* h w))",
        ),
        (
            "(<= 0 n)",
            "(= (+ n (quot (* (- n 1) n) 2)) (quot (* n (+ n 1)) 2))",
            "(= (quot (* n n) 2) (* n (quot n 2)))",
        ),
        (
            "",
            "(= (+ n (quot (* (- n 1) n) 2)) (quot (* n (+ n 1)) 2))",
            "(= (rest (* n (+ n 2)) 2) 0)",
        ),
        (
            "",
            "(= (rest (* n (+ n 1)) 2) 0)",
            "(= (rest (* n (+ n 1)) 3) 0)",
        ),
        ("(distinct x 0)", "(= (quot x x) 1)", "(= (quot 1 x) 0)"),
        (
            "(= x y) (distinct y 0)",
            "(= (quot x y) 1)",
            "(= (quot (+ x 1) y) 1)",
        ),
        (
            "(distinct y 0)",
            "(= x (+ (* (quot x y) y) (rest x y)))",
            "(= x (* (quot x y) y))",
        ),
        (
            "(distinct y 0) (= p (* x y))",
            "(and (= (quot p y) x) (= (rest p y) 0))",
            "(= (quot p 2) x)",
        ),
        (
            "(<= 0 a) (< 0 b)",
            "(and (<= 0 (rest a b)) (< (rest a b) b))",
            "(< (rest a b) a)",
        ),
        (
            "(<= 0 a) (< 0 b)",
            "(<= 0 (quot a b) a)",
            "(< (quot a b) a)",
        ),
        ("(< 0 a) (< 1 b)", "(< (quot a b) a)", "(< 0 (quot a b))"),
        (
            "(<= 0 a b) (< 0 c)",
            "(<= (quot a c) (quot b c))",
            "(<= (rest a c) (rest b c))",
        ),
        (
            "(<= 0 n) (< 0 g) (<= g m)",
            "(<= n (quot (* n m) g))",
            "(<= m (quot (* n m) g))",
        ),
        (
            "(<= 0 p t) (< 0 t)",
            "(<= 0 (quot (* 100 p) t) 100)",
            "(< (quot (* 100 p) t) 100)",
        ),
        ("(= x 7)", "(= (* x y) (* 7 y))", "(= (* x y) (* 8 y))"),
        (
            "(= (+ x y) 9) (= (- x y) 1)",
            "(= (* x y z) (* 20 z))",
            "(= (* x y z) z)",
        ),
        (
            "(= r (* m m)) (= m (- n 1))",
            "(= (+ r n m) (* n n))",
            "(= (+ r n n) (* n n))",
        ),
        (
            "(= a b) (= c d)",
            "(= (quot a c) (quot b d))",
            "(= (quot a c) (quot d b))",
        ),
        (
            "(<= 0 n) (< 0 r)",
            "(< 0 (* (+ n 1) r))",
            "(< 0 (* (- n 1) r))",
        ),
        (
            "(< 1 x) (< 1 y)",
            "(distinct (* x y) 97)",
            "(distinct (* x y) 91)",
        ),
        (
            "",
            "(distinct (* x x) 1000001)",
            "(distinct (* x x) 1522756)",
        ),
        (
            "(< 0 a) (< 0 b) (< 0 c)",
            "(< (* a a) (+ (* a a) (* b c)))",
            "(distinct (+ (* a a) (* b b)) (* c c))",
        ),
        (
            "(< 10 a b c)",
            "(< 1000 (* a b c))",
            "(distinct (+ (* a a) (* b b)) (* c c))",
        ),
    ]);
}

#[test]
fn bits() {
    let (bytes, words) = (
        "(<= 0 a 255) (<= 0 b 255)",
        "(<= 0 a 4294967295) (<= 0 b 4294967295)",
    );
    check(&[
        (
            "",
            "(<= 0 (bxor (band (* 2 n) 255) 27) 255)",
            "(<= 0 (bxor (* 2 n) 27) 255)",
        ),
        (
            "(<= 0 n 255) (= (band n 128) 0)",
            "(<= (* 2 n) 255)",
            "(<= (* 2 n) 253)",
        ),
        (words, "(< (shr a 28) 16)", "(< (shr a 27) 16)"),
        (
            words,
            "(<= 0 (bxor a b) 4294967295)",
            "(<= (bxor a b) 4294967294)",
        ),
        (words, "(<= (band a b) a (bor a b))", "(<= (bxor a b) a)"),
        (
            "",
            "(= (+ (bxor a b) (* 2 (band a b))) (+ a b))",
            "(= (bor a b) (+ a b))",
        ),
        ("", "(= (bxor (bxor a b) b) a)", "(= (bor (bxor a b) b) a)"),
        (
            "(<= 0 a)",
            "(= (band a 7) (rest a 8))",
            "(= (band (- a) 7) (rest (- a) 8))",
        ),
        ("", "(= (shr (shl a 3) 3) a)", "(= (shl (shr a 3) 3) a)"),
        (
            bytes,
            "(= (shr (bor (shl a 8) b) 8) a)",
            "(= (shr (bor (shl a 7) b) 7) a)",
        ),
        (
            bytes,
            "(=> (= (bxor a b) 0) (= a b))",
            "(=> (= (band a b) 0) (= a 0))",
        ),
        (
            bytes,
            "(= (bor a (band a b)) a)",
            "(= (bxor a (band a b)) a)",
        ),
        (
            "(<= 0 k 7)",
            "(<= 1 (shl 1 k) 128)",
            "(distinct (shl 1 k) 32)",
        ),
        (
            "(<= 0 a) (<= 0 k)",
            "(<= 0 (shr a k) a (shl a k))",
            "(< 0 (shr (+ a 1) k))",
        ),
    ]);
}

#[test]
fn strings() {
    let distinct = each(12, |i| each(i, |j| format!("(distinct s{i} s{j})")));
    check(&[
        ("(= s \"open\")", "(distinct s \"shut\")", "(= (len s) 5)"),
        ("(= s1 s2) (= s2 s3)", "(= s1 s3)", "(= s1 s4)"),
        (
            "",
            "(< (len s) (len (cat \"hé\" s)))",
            "(distinct (cat \"hé\" s) \"héllo\")",
        ),
        ("(= (len s) 0)", "(= s \"\")", "(distinct s s2)"),
        (
            "(= s1 s2)",
            "(= (cat s1 s3) (cat s2 s3))",
            "(= (cat s1 s3) (cat s3 s2))",
        ),
        (
            "(= (cat s1 s2) (cat s3 s4)) (= (len s1) (len s3))",
            "(= s2 s4)",
            "(= s1 s4)",
        ),
        (
            "(= (cat s1 s2) \"abc\")",
            "(distinct s2 \"ab\")",
            "(distinct s2 \"bc\")",
        ),
        (
            "",
            "(= (cat (cat s1 s2) s3) (cat s1 (cat s2 s3)))",
            "(distinct (cat s1 \"-\" s2) \"a-b\")",
        ),
        (
            "(= s (ite f \"yes\" \"no\"))",
            "(< 1 (len s))",
            "(= s \"no\")",
        ),
        ("(has s \"ab\")", "(< 1 (len s))", "(has s \"ba\")"),
        (
            "(= s (cat s1 \"ab\" s2))",
            "(has s \"b\")",
            "(not (has s \"c\"))",
        ),
        (
            "(<= 0 i) (<= 0 n) (<= (+ i n) (len s))",
            "(= (len (part s i n)) n)",
            "(distinct (part s 2 n) \"xy\")",
        ),
        (
            "(= (digits n) (digits m))",
            "(= n m)",
            "(distinct (digits n) \"-42\")",
        ),
        (
            "",
            "(distinct (digits n) (cat \"key\" s))",
            "(distinct (digits n) (cat \"-\" s))",
        ),
        (
            "",
            "(not (has (digits n) \"<\"))",
            "(not (has (digits n) \"7\"))",
        ),
        (
            "(<= 0 n 999)",
            "(<= 1 (len (digits n)) 3)",
            "(distinct (cat s (digits n)) \"a12\")",
        ),
        (
            &format!("{distinct} (= s s3)"),
            "(distinct s s7)",
            "(< (len s) 3)",
        ),
    ]);
}
