const SET_TEST = '(*0 -> *0 -> bool) -> list *0 -> list *0 -> bool';
const SET_OPERATION = '(*0 -> *0 -> bool) -> list *0 -> list *0 -> list *0';

/** Lists, and lists as sets: §A.6 and §A.7 of the manual. */
export const LISTS: string = `
typeof nil = list *0;
typeof cons = *0 -> list *0 -> list *0;
typeof nil? = list *0 -> bool;
typeof cons? = list *0 -> bool;
typeof hd = list *0 -> *0;
typeof tl = list *0 -> list *0;
typeof ~list? = *0 -> bool;

typeof length~list = list *0 -> int;
def length~list xs = { n = 0 in {for _ <- xs do next n = n + 1 finally n} };
typeof sum = list *number -> *number;
def sum xs = { s = 0 in {for x <- xs do next s = s + x finally s} };
typeof product = list *number -> *number;
def product xs = { p = 1 in {for x <- xs do next p = p * x finally p} };
typeof reverse = list *0 -> list *0;
def reverse xs = { ys = Nil in {for x <- xs do next ys = x : ys finally ys} };
typeof append = list *0 -> list *0 -> list *0;
def append Nil ys = ys | append (x : xs) ys = x : append xs ys;
typeof concat = list (list *0) -> list *0;
def concat xss = {: x || xs <- xss; x <- xs};
typeof take = int -> list *0 -> list *0;
def take n xs = if n <= 0 or nil? xs then Nil else hd xs : take (n - 1) (tl xs);
typeof drop = int -> list *0 -> list *0;
def drop n xs = if n <= 0 or nil? xs then xs else drop (n - 1) (tl xs);
typeof nth~list = int -> list *0 -> *0;
def nth~list n xs = hd (drop n xs);
typeof last = list *0 -> *0;
def last xs = if nil? (tl xs) then hd xs else last (tl xs);
typeof zip = list *0 -> list *1 -> list (*0, *1);
def zip (x : xs) (y : ys) = (x, y) : zip xs ys |.. zip _ _ = Nil;
typeof eq~list = ${SET_TEST};
def eq~list equal? (x : xs) (y : ys) = equal? x y and eq~list equal? xs ys |.. eq~list _ xs ys = nil? xs and nil? ys;

typeof map~list = (*0 -> *1) -> list *0 -> list *1;
def map~list f xs = {: f x || x <- xs};
typeof filter = (*0 -> bool) -> list *0 -> list *0;
def filter keep? xs = {: x || x <- xs when keep? x};
typeof takewhile = (*0 -> bool) -> list *0 -> list *0;
def takewhile keep? xs = if cons? xs and keep? (hd xs) then hd xs : takewhile keep? (tl xs) else Nil;
typeof dropwhile = (*0 -> bool) -> list *0 -> list *0;
def dropwhile skip? xs = if cons? xs and skip? (hd xs) then dropwhile skip? (tl xs) else xs;
typeof foldl~list = (*0 -> *1 -> *0) -> *0 -> list *1 -> *0;
def foldl~list f z xs = {for x <- xs do next z = f z x finally z};
typeof foldr~list = (*0 -> *1 -> *1) -> *1 -> list *0 -> *1;
def foldr~list f z Nil = z | foldr~list f z (x : xs) = f x (foldr~list f z xs);
typeof iterate = (*0 -> bool) -> (*0 -> *0) -> *0 -> list *0;
def iterate more? f x = if more? x then x : iterate more? f (f x) else Nil;
typeof map_foldl~list = (*0 -> *1 -> (*0, *2)) -> *0 -> list *1 -> (*0, list *2);
def map_foldl~list f z Nil = z, Nil
  | map_foldl~list f z (x : xs) = { w, y = f z x; total, ys = map_foldl~list f w xs in total, y : ys };
typeof map_foldr~list = (*1 -> *0 -> (*2, *0)) -> *0 -> list *1 -> (list *2, *0);
def map_foldr~list f z Nil = Nil, z
  | map_foldr~list f z (x : xs) = { ys, w = map_foldr~list f z xs; y, total = f x w in y : ys, total };

typeof member? = (*0 -> *0 -> bool) -> *0 -> list *0 -> bool;
def member? equal? x xs = cons? xs and (equal? x (hd xs) or member? equal? x (tl xs));
typeof settify = (*0 -> *0 -> bool) -> list *0 -> list *0;
def settify _ Nil = Nil | settify equal? (x : xs) = x : settify equal? {: y || y <- xs unless equal? x y};
typeof difference = ${SET_OPERATION};
def difference equal? xs ys = {: x || x <- xs unless member? equal? x ys};
typeof intersection = ${SET_OPERATION};
def intersection equal? xs ys = {: x || x <- xs when member? equal? x ys};
typeof union = ${SET_OPERATION};
def union equal? xs ys = xs ++ difference equal? ys xs;
typeof subset? = ${SET_TEST};
def subset? equal? xs ys = nil? (difference equal? xs ys);
typeof set_equal? = ${SET_TEST};
def set_equal? equal? xs ys = subset? equal? xs ys and subset? equal? ys xs;
`;

/** `zipN` and `unzipN`. */
export function zipFamily(key: string, largest: number): string | undefined {
  const [, un, digits] = /^(un)?zip([1-9]\d*)$/.exec(key) ?? [];
  const count = Number(digits);
  if (!(count >= 2 && count <= largest)) return undefined;
  const all = (part: (i: number) => string, between: string = ', '): string =>
    Array.from({ length: count }, (_, i) => part(i)).join(between);
  const tuples = `list (${all((i) => `*${i}`)})`;
  if (un) {
    return `typeof ${key} = ${tuples} -> (${all((i) => `list *${i}`)});
      def ${key} rows = ${all((i) => `{: x || (${all((j) => (i === j ? 'x' : '_'))}) <- rows}`)}`;
  }
  return `typeof ${key} = ${all((i) => `list *${i}`, ' -> ')} -> ${tuples};
    def ${key} ${all((i) => `xs${i}`, ' ')} =
      if ${all((i) => `nil? xs${i}`, ' and ')} then Nil
      else if ${all((i) => `nil? xs${i}`, ' or ')} then error "the lists of ${key} differ in length"
      else (${all((i) => `hd xs${i}`)}) : ${key} ${all((i) => `(tl xs${i})`, ' ')}`;
}
