/** The standard functions that are written in Id. A program may define any of these names for itself. */
export const PRELUDE = `
def fst (a, _) = a;
def snd (_, b) = b;
def even? n = mod n 2 == 0;
def odd? n = mod n 2 == 1;
def zero? n = n == 0;
def sqr x = x * x;
def rem a b = if a < 0 then -(mod (-a) (abs b)) else mod a (abs b);
def gcd a b = if b == 0 then abs a else gcd b (mod a b);
def lcm a b = if a == 0 then 0 else abs (div a (gcd a b) * b);
def compose f g x = f (g x);

def length xs = { n = 0 in {for _ <- xs do next n = n + 1 finally n} };
def sum xs = { s = 0 in {for x <- xs do next s = s + x finally s} };
def product xs = { p = 1 in {for x <- xs do next p = p * x finally p} };
def reverse xs = { ys = Nil in {for x <- xs do next ys = x : ys finally ys} };
def append Nil ys = ys | append (x : xs) ys = x : append xs ys;
def concat xss = {: x || xs <- xss; x <- xs};
def map f xs = {: f x || x <- xs};
def filter keep? xs = {: x || x <- xs when keep? x};
def foldl f z xs = {for x <- xs do next z = f z x finally z};
def foldr f z Nil = z | foldr f z (x : xs) = f x (foldr f z xs);
def take n xs = if n <= 0 or nil? xs then Nil else hd xs : take (n - 1) (tl xs);
def drop n xs = if n <= 0 or nil? xs then xs else drop (n - 1) (tl xs);
def nth n xs = hd (drop n xs);
def zip (x : xs) (y : ys) = (x, y) : zip xs ys | zip _ _ = Nil;

def make_array (l, u) f = {array (l, u) of [i] = f i || i <- l to u};
def make_matrix ((l, u), (m, v)) f = {matrix (l, u), (m, v) of [i, j] = f (i, j) || i <- l to u; j <- m to v};
`;

/** Other spellings of standard names. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['++', 'append'],
  ['cons', ':'],
  ['unary -', 'negate'],
  ['ceil', 'ceiling'],
  ['fix', 'truncate'],
  ['trunc', 'truncate'],
  ['ln', 'log'],
  ['null?', 'nil?'],
  ['i_vector', 'i_array'],
  ['vector', 'i_array'],
  ['mk_i_array', 'i_array'],
  ['mk_i_matrix', 'i_matrix'],
  ['m_array', 'mk_m_array'],
  ['m_matrix', 'mk_m_matrix'],
  ['map_list', 'map'],
  ['foldl_list', 'foldl'],
  ['foldr_list', 'foldr'],
]);
