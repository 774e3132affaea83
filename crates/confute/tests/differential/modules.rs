//! Random Elm modules, each with a few claims and inputs to try them on.

use crate::expressions::{Generator, Type};
use crate::interpreter::Interpreter;
use crate::outcome::BROKEN;

const CLAIMS: usize = 4;
const INPUTS: usize = 16;
/// Most random claims are plainly false. So up to this many are drawn, until one holds on the first
/// few inputs. Those that remain false are then the ones that might be proved by mistake.
const DRAWS: usize = 6;
const SCREENED_INPUTS: usize = 3;

const KINDS: &str = "plain;refinement;refinement;property";
const IMPORTS: &str = "import Array\nimport Bitwise\nimport Dict\nimport Set\n";

pub struct Module {
    pub name: String,
    helpers: String,
    pub claims: Vec<Claim>,
}

pub struct Claim {
    pub name: String,
    /// The arguments of each run.
    pub inputs: Vec<String>,
    /// Some value for the second parameter.
    spare: String,
    /// Empty for a property.
    definition: String,
    comment: String,
    /// A function from the arguments to a text that says how the claim fared.
    trial: String,
}

impl Claim {
    pub fn trial_of(name: &str) -> String {
        format!("{name}Trial")
    }

    /// A counterexample has only one argument if the precondition itself crashes on that.
    pub fn completed(&self, arguments: &str) -> String {
        let (mut depth, mut quote, mut count) = (0, None, 0);
        let mut characters = arguments.chars();
        while let Some(next) = characters.next() {
            match (quote, next) {
                (Some(_), '\\') => _ = characters.next(),
                (Some(mark), _) if next == mark => quote = None,
                (None, '"' | '\'') => quote = Some(next),
                (None, '(' | '[') => depth += 1,
                (None, ')' | ']') => depth -= 1,
                (None, ' ') if depth == 0 => count += 1,
                _ => {}
            }
        }
        if count == 1 {
            format!("{arguments} {}", self.spare)
        } else {
            arguments.to_owned()
        }
    }
}

impl Module {
    pub fn generate(seed: u64) -> Module {
        let mut generator = Generator::new(seed);
        let mut module = Module {
            name: format!("M{seed}"),
            helpers: helpers(&mut generator),
            claims: Vec::new(),
        };
        let mut screen = Interpreter::load(&module.plain());
        for index in 0..CLAIMS {
            let name = format!("claim{index}");
            let mut drawn = claim(&mut generator, &name, KINDS);
            for _ in 1..DRAWS {
                if survives(&mut screen, &drawn) {
                    break;
                }
                drawn = claim(&mut generator, &name, KINDS);
            }
            module.claims.push(drawn);
        }
        module
    }

    /// Only claims with no comment, which are those that the range analysis is for. None is screened.
    pub fn generate_plain(seed: u64) -> Module {
        let mut generator = Generator::new(seed);
        let helpers = helpers(&mut generator);
        let plain = |index| claim(&mut generator, &format!("claim{index}"), "plain");
        Module {
            name: format!("M{seed}"),
            helpers,
            claims: (0..CLAIMS).map(plain).collect(),
        }
    }

    /// What Confute checks.
    pub fn annotated(&self) -> String {
        let is_defined = |it: &&Claim| !it.definition.is_empty();
        let exposed = self.claims.iter().filter(is_defined).map(|it| &*it.name);
        let exposed = Vec::from_iter(exposed.chain(["tally"])).join(", ");
        let mut text = self.start(&exposed);
        for claim in &self.claims {
            text += &format!("{}\n{}\n", claim.comment, claim.definition);
        }
        text
    }

    /// What is run: each claim's trial, and no comments.
    pub fn plain(&self) -> String {
        let mut text = self.start("..");
        for claim in &self.claims {
            text += &format!("{} = {}\n", Claim::trial_of(&claim.name), claim.trial);
        }
        text
    }

    fn start(&self, exposed: &str) -> String {
        format!(
            "module {} exposing ({exposed})\n{IMPORTS}{}",
            self.name, self.helpers
        )
    }
}

fn survives(screen: &mut Interpreter, claim: &Claim) -> bool {
    let mut inputs = claim.inputs.iter().take(SCREENED_INPUTS);
    inputs.all(|it| !screen.run(&format!("({}) {it}", claim.trial)).is_failure())
}

/// The functions that expressions may call. Two of them pass closures on, in ways of which some are
/// compiled to a loop.
fn helpers(generator: &mut Generator) -> String {
    let gathers = generator.one_of(
        "gather (n - 1) ((\\() -> n) :: made);\
         gather (n - 1) <| (\\() -> n) :: made;\
         gather (n - 1) (always n :: made);\
         gather (n - 1) (made ++ [ \\() -> n * 3, \\() -> 7 ]);\
         let m = n + 10 in gather (n - 1) ((\\() -> m + n) :: made);\
         let f () = n + List.length [ n ] in gather (n - 1) (if n == 2 then made else f :: made);\
         let seen = List.sum (List.map (\\f -> f ()) made) in gather (n - 1) [ \\() -> n, always seen ];\
         let ( m, _ ) = ( 2 * n, n ) in gather (n - 1) (List.reverse ((\\() -> m) :: made));\
         gather (n - 1) ((\\() -> n) :: List.map (\\f -> f >> (+) n) made)",
    );
    let chains = generator.one_of(
        "chained (n - 1) (\\x -> x + n);\
         chained (n - 1) (k << (\\x -> 2 * x + n));\
         chained (n - 1) (k >> (+) n);\
         chained (n - k 0 * 0 - 1) ((\\x -> x - n) >> k);\
         1 + chained (n - 1) (\\x -> k x + n)",
    );
    format!(
        "tally : List Float -> Dict.Dict Float Int\n\
         tally keys = Dict.fromList (List.indexedMap (\\n key -> ( key, n )) keys)\n\
         later : Int -> List Int\n\
         later n = List.map (\\f -> f ()) (gather n [])\n\
         gather : Int -> List (() -> Int) -> List (() -> Int)\n\
         gather n made = if n <= 0 then made else {gathers}\n\
         chained : Int -> (Int -> Int) -> Int\n\
         chained n k = if n <= 0 then k 1 else {chains}\n\
         type Tree = Leaf | Node Tree Int Tree\n\
         grow : Int -> Int -> Tree\n\
         grow n x = if n <= 0 then Leaf else Node (grow (n - 1) (x - 1)) x (grow (n - 2) (x + n))\n\
         total : (Int -> Int) -> Tree -> Int\n\
         total f tree = case tree of\n  \
           Leaf -> 0\n  \
           Node left x right -> total f left + f x + total f right\n"
    )
}

/// A test of `v`, which has this type.
fn condition(generator: &mut Generator, ty: Type) -> String {
    let templates = match ty {
        Type::Int => "v >= 0;v /= 0;0 <= v && v <= 255;v < 2147483648;v <= @I;abs v <= 1000",
        Type::Float => {
            "v >= 0;v > 0;v /= 0;0 <= v && v <= 1;not (isNaN v);abs v < 1000;v <= @F;v >= 1 && v < 1.0e300"
        }
        _ => "@B",
    };
    let template = generator.one_of(templates);
    generator.scope.push(("v".into(), ty));
    let condition = generator.fill(template, 1);
    generator.scope.pop();
    condition
}

fn claim(generator: &mut Generator, name: &str, kinds: &str) -> Claim {
    use Type::*;
    const TYPES: [Type; 12] = [
        Int, Int, Int, Int, Float, Float, Float, Float, Text, Char, Ints, Floats,
    ];
    let [a, b, result] = [(); 3].map(|()| TYPES[generator.random.usize(..TYPES.len())]);
    let kind = generator.one_of(kinds);
    let mut input = || {
        [a, b]
            .map(|ty| generator.value(ty, kind == "plain"))
            .join(" ")
    };
    let inputs = (0..INPUTS).map(|_| input()).collect();
    let spare = Generator::new(0).value(b, true);
    generator.scope.clear();
    let precondition = match kind {
        "refinement" if generator.random.u8(..4) > 0 => condition(generator, a),
        _ => "True".into(),
    };
    generator.scope = vec![("a".into(), a), ("b".into(), b)];
    let (result, postcondition) = match kind {
        "plain" => (Int, "True".into()),
        "property" => (Bool, "v".into()),
        _ => (result, condition(generator, result)),
    };
    let depth = generator.random.u32(1..=3);
    let body = generator.expression(result, depth);
    let [a, b, result] = [a, b, result].map(Type::name);
    let signature = format!("{a} -> {b} -> {result}");
    let definition = format!("{name} : {signature}\n{name} a b = {body}");
    // A property has no annotation, so a `let` gives its parameters their types.
    let typed = |name: &str, ty: &str, value: &str| {
        format!("\n  let\n    {name} : {ty}\n    {name} = {value}\n  in ")
    };
    let params = format!("\\p q -> {}{}", typed("a", a, "p"), typed("b", b, "q"));
    let (comment, definition) = match kind {
        "plain" => (String::new(), definition),
        "property" => (
            format!("{{-@ property {name} : {params}{body} @-}}"),
            String::new(),
        ),
        _ => (
            format!(
                "{{-@ {name} : a : {{ v : {a} | {precondition} }} -> b : {b} -> \
                 {{ v : {result} | {postcondition} }} @-}}"
            ),
            definition,
        ),
    };
    let trial = format!(
        "{params}if (\\v -> {precondition}) a then {}\
         if {postcondition} then Debug.toString v else \"{BROKEN}\" else \"outside\"",
        typed("v", result, &body)
    );
    Claim {
        name: name.into(),
        inputs,
        spare,
        definition,
        comment,
        trial,
    }
}
