//! Random well-typed Elm expressions.
//!
//! They keep clear of what the manual lists as assumed or different: integers stay far below 2^53,
//! strings hold no surrogates, and `+ 0` clears the sign of an integer zero before `toFloat`.
//!
//! The compiled trials hide `round` behind a version that crashes on what is not finite. Right under
//! `min`, `max` or `clamp` that is no failure, so there they use `Basics.round`, and check the result.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Int,
    Float,
    Bool,
    Text,
    Char,
    Ints,
    Floats,
}

use Type::*;

/// In a template, `@` and a letter stand for an expression of that type. `#` and the same letter
/// in lower case is a variable that the template binds, for the expression right after it.
const LETTERS: [(char, Type); 7] = [
    ('I', Int),
    ('F', Float),
    ('B', Bool),
    ('S', Text),
    ('C', Char),
    ('L', Ints),
    ('M', Floats),
];

impl Type {
    pub fn name(self) -> &'static str {
        match self {
            Int => "Int",
            Float => "Float",
            Bool => "Bool",
            Text => "String",
            Char => "Char",
            Ints => "List Int",
            Floats => "List Float",
        }
    }

    /// Values that any caller may pass. Here and below, `;` separates the choices.
    fn ordinary_values(self) -> &'static str {
        match self {
            Int => {
                "0;1;-1;2;3;-3;7;31;32;100;255;1000;65536;2147483647;2147483648;-2147483648;\
                 -2147483649;4294967295;4294967296;2147483648000"
            }
            Float => "0.0;-0.0;1.0;-1.0;0.5;-0.5;2.5;0.1;255.0;-100.0;1.0e-15;9.0e15;2147483648.5",
            Bool => "True;False",
            Text => r#""";"a";"ß";"aB";" 1";"-7";"0X1F";"1e3";"ﬃ é";"a,b";"\n""#,
            Char => "'a';'Z';'0';'ß';'é';'ﬃ';'İ';' ';Char.toUpper 'ß'",
            Ints => "[];[ 0 ];[ 1, 2 ];[ 3, -1, 2 ];[ 2147483647, 1 ];[ 5, 5, 0, 9 ]",
            Floats => "[];[ 0.5 ];[ 2.5, 1.0 ];[ 0.0, -0.0, 1.0 ];[ 3.0, -1.0, 2.5, 0.1 ]",
        }
    }

    fn extreme_values(self) -> &'static str {
        match self {
            Float => "0 / 0;1 / 0;-1 / 0;1.0e308;-1.0e308;5.0e-324;1.0e-200",
            Floats => "[ 0 / 0 ];[ 3.0, 2.5, 0 / 0 ];[ 1.0, 0 / 0, 0.5, 2.5 ];[ 1 / 0, -1 / 0 ]",
            _ => self.ordinary_values(),
        }
    }

    fn templates(self) -> &'static str {
        match self {
            Int => {
                "@I + @I;@I - @I;@I * 3;@I * -2;@I // @I;@I // 2;@I // 1000;modBy @I @I;modBy 10 @I;\
                 remainderBy @I @I;abs @I;negate @I;min (@I + 0) (@I + 0);max (@I + 0) (@I + 0);\
                 clamp 0 100 (@I + 0);\
                 modBy 7 @I ^ 3;Bitwise.and @I @I;Bitwise.and 255 @I;Bitwise.or @I @I;\
                 Bitwise.xor @I @I;Bitwise.complement @I;Bitwise.shiftLeftBy @I @I;\
                 Bitwise.shiftLeftBy 24 @I;Bitwise.shiftRightBy @I @I;Bitwise.shiftRightZfBy @I @I;\
                 round @F;floor @F;ceiling @F;truncate @F;round (@F * 255);round (@F / @F);\
                 truncate (1000 * sin @F);truncate (1000 * atan2 @F @F);\
                 truncate (1000 * logBase 10 @F);List.length @L;List.length @L // 2;List.sum @L;\
                 String.length @S;Char.toCode @C;Maybe.withDefault @I (List.head @L);\
                 modBy 1000 (Maybe.withDefault 0 (String.toInt @S));Set.size (Set.fromList @M);\
                 Dict.size (Dict.remove @F (tally @M));\
                 Maybe.withDefault 0 (Dict.get @F (Dict.map (\\_ n -> n + 1) (tally @M)));\
                 Maybe.withDefault @I (Array.get @I (Array.fromList @L));\
                 (\\#i -> @I) 5;if @B then @I else @I;List.sum (later (modBy 4 @I));\
                 chained (modBy 4 @I) identity;\
                 round (toFloat (clamp 0 (@I + 0) (Basics.round @F) + 0));\
                 floor (toFloat (max (@I + 0) (min (Basics.floor @F) 9) + 0));\
                 ceiling (toFloat ((Basics.ceiling @F |> max 0) + 0));\
                 List.foldl (\\#i -> (+) @I) 1 @L;modBy (abs @I + 1) @I;\
                 (if @B then (+) @I else \\#i -> @I) @I;(\\r -> if r.n > 0 then modBy r.n r.m else r.m) { n = @I, m = @I };\
                 Maybe.withDefault 1 (Maybe.map (\\#i -> @I) (List.maximum @L));\
                 total (\\#i -> @I) (grow (modBy 4 @I) @I)"
            }
            Float => {
                "@F + @F;@F - @F;@F * @F;@F / @F;@F * 0.5;@F / 3;1 / @F;@F ^ 2;negate @F;abs @F;\
                 sqrt @F;min @F @F;max @F @F;clamp 0 1 @F;clamp @F @F @F;toFloat (@I + 0);\
                 toFloat (@I + 0) / 2;List.sum @M;Maybe.withDefault @F (List.maximum @M);\
                 Maybe.withDefault @F (String.toFloat @S);if @B then @F else @F;\
                 if isNaN @F then 0 else @F"
            }
            Bool => {
                "@I < @I;@I <= @I;@I == @I;@I >= 0;@I /= 0;@I < 2147483648;@F < @F;@F <= @F;\
                 @F > @F;@F >= @F;@F == @F;@F == 0;@F /= 0;@F >= 0;@F >= -1;@F <= 1;@F > 0.5;\
                 abs @F < 1000;isNaN @F;isInfinite @F;compare @F @F == LT;@B && @B;@B || @B;\
                 (&&) @B @B;(||) @B @B;not @B;@S == @S;@S < @S;String.contains @S @S;@C < @C;\
                 @C <= 'z';@C == @C;Char.isUpper @C;Char.isHexDigit @C;@L == @L;@M == @M;@M < @M;\
                 ( @F, @I ) <= ( @F, @I );List.isEmpty @L;List.member @F @M;\
                 Set.member @F (Set.fromList @M);Set.member @I (Set.insert @I (Set.fromList @L));\
                 List.all (\\#i -> @B) @L;@I == 2 ^ (modBy 5 @I - 2);\
                 (modBy 5 @I - 2) ^ (modBy 5 @I - 3) >= @I;2 ^ -1 > 0 && @B;(\\n -> n ^ -2 < 1) 3 == @B"
            }
            Text => {
                "@S ++ @S;String.fromInt @I;String.fromFloat @F;String.fromChar @C;\
                 String.toUpper @S;String.toLower @S;String.trim @S;String.reverse @S;\
                 String.left @I @S;String.slice @I @I @S;String.padLeft (modBy 5 @I) @C @S;\
                 String.map Char.toUpper @S;String.filter Char.isAlpha @S;Debug.toString @C;\
                 Debug.toString ( @S, @F )"
            }
            Char => {
                "Char.toUpper @C;Char.toLower @C;Char.fromCode (modBy 1000 @I);\
                 Maybe.withDefault @C (List.head (String.toList @S));if @B then @C else @C"
            }
            Ints => {
                "@I :: @L;@L ++ @L;[ @I, @I ];List.reverse @L;List.sort @L;List.take @I @L;\
                 List.drop @I @L;List.map (\\#i -> @I) @L;List.filter (\\#i -> @B) @L;\
                 List.sortWith (\\l r -> compare (modBy 3 (l - r)) 1) @L;later (modBy 4 @I)"
            }
            Floats => {
                "@F :: @M;[ @F, @F, @F ];List.sort @M;List.sortBy negate @M;\
                 List.map (\\#f -> @F) @M;Set.toList (Set.fromList @M);\
                 Dict.keys (Dict.union (tally @M) (tally @M));\
                 Set.toList (Set.diff (Set.fromList @M) (Set.fromList @M))"
            }
        }
    }
}

pub struct Generator {
    pub random: Rng,
    pub scope: Vec<(String, Type)>,
    variables: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator {
            random: Rng::with_seed(seed),
            scope: Vec::new(),
            variables: 0,
        }
    }

    pub fn one_of<'a>(&mut self, choices: &'a str) -> &'a str {
        let choices: Vec<&str> = choices.split(';').collect();
        choices[self.random.usize(..choices.len())]
    }

    pub fn value(&mut self, ty: Type, is_ordinary: bool) -> String {
        let is_extreme = !is_ordinary && self.random.u8(..3) == 0;
        let values = if is_extreme {
            ty.extreme_values()
        } else {
            ty.ordinary_values()
        };
        format!("({})", self.one_of(values))
    }

    pub fn expression(&mut self, ty: Type, depth: u32) -> String {
        if depth > 0 && self.random.u8(..6) > 0 {
            let template = self.one_of(ty.templates());
            return self.fill(template, depth - 1);
        }
        let fitting: Vec<_> = self.scope.iter().filter(|it| it.1 == ty).collect();
        let variable = self.random.choice(fitting).map(|it| it.0.clone());
        match variable {
            Some(name) if self.random.u8(..5) > 0 => name,
            _ => {
                let is_ordinary = self.random.u8(..4) > 0;
                self.value(ty, is_ordinary)
            }
        }
    }

    pub fn fill(&mut self, template: &str, depth: u32) -> String {
        let outer = self.scope.len();
        let mut text = "(".to_owned();
        let mut rest = template.chars();
        while let Some(next) = rest.next() {
            if !matches!(next, '@' | '#') {
                text.push(next);
                continue;
            }
            let letter = rest.next().unwrap().to_ascii_uppercase();
            let (_, ty) = LETTERS.into_iter().find(|it| it.0 == letter).unwrap();
            if next == '@' {
                text += &self.expression(ty, depth);
                self.scope.truncate(outer);
            } else {
                self.variables += 1;
                let name = format!("x{}", self.variables);
                text += &name;
                self.scope.push((name, ty));
            }
        }
        text + ")"
    }
}
