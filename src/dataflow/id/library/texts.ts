const CASELESS = Object.entries({ eq: '==', ne: '<>', lt: '<', le: '<=', gt: '>', ge: '>=' }).map(
  ([name, operator]) => `typeof ${name}_ci_string = string -> string -> bool;
def ${name}_ci_string s t = to_lc~string s ${operator} to_lc~string t;`,
);

/** The version of a function on a string `s` that takes a list too, for where the types do not hold. */
function orList(call: string): string {
  const instance = (suffix: string): string => call.replace(' ', `~${suffix} `);
  const head = `~${instance('string_or_list')}`;
  return `typeof ${head.split(' ')[0]} = *0; def ${head} = if ~list? s then ${instance('list')} else ${instance('string')};`;
}

/** Characters, strings and symbols: §A.3 to §A.5 of the manual. */
export const TEXTS: string = `
typeof char_to_int = char -> int;
typeof int_to_char = int -> char;
typeof digit? = char -> bool; def digit? c = c >= '0' and c <= '9';
typeof uc? = char -> bool; def uc? c = c >= 'A' and c <= 'Z';
typeof lc? = char -> bool; def lc? c = c >= 'a' and c <= 'z';
typeof to_uc~char = char -> char; def to_uc~char c = if lc? c then int_to_char (char_to_int c - 32) else c;
typeof to_lc~char = char -> char; def to_lc~char c = if uc? c then int_to_char (char_to_int c + 32) else c;

typeof length~string = string -> int;
typeof nth~string = int -> string -> char;
typeof symbol_to_string = symbol -> string;
typeof ~symbol = string -> symbol;
% The array must be full.
typeof ~string = ~readable_1 char -> string;
% The first argument, once the second has come.
typeof ~after = *0 -> *1 -> *0;

typeof array_to_string = ~readable_1 char -> string;
def array_to_string a =
  { l, u = bounds a; full = a in {for i <- l to u do next full = ~after full a[i] finally ~string full} };
typeof ~make_string = int -> (int -> char) -> string;
def ~make_string n f = array_to_string {array (0, n - 1) of [i] = f i || i <- 0 to n - 1};
typeof string_to_array = string -> array char;
def string_to_array s = { n = length~string s in {array (0, n - 1) of [i] = nth~string i s || i <- 0 to n - 1} };
typeof string_to_list = string -> list char;
def string_to_list s = {: nth~string i s || i <- 0 to length~string s - 1};
typeof list_to_string = list char -> string;
def list_to_string cs =
  { a = I_array (0, length~list cs - 1); i = 0; {for c <- cs do a[i] = c; next i = i + 1} in array_to_string a };
typeof substring = string -> int -> int -> string;
def substring s first n =
  if first < 0 or n < 0 or first + n > length~string s then error "this substring does not lie within its string"
  else ~make_string n {fun i = nth~string (first + i) s};
typeof conc~string = string -> string -> string;
def conc~string s t =
  { n = length~string s
  in ~make_string (n + length~string t) {fun i = if i < n then nth~string i s else nth~string (i - n) t} };
typeof map~string = (char -> char) -> string -> string;
def map~string f s = ~make_string (length~string s) {fun i = f (nth~string i s)};
${['length s', 'nth i s', 'map f s'].map(orList).join('\n')}
typeof to_uc~string = string -> string; def to_uc~string s = map~string to_uc~char s;
typeof to_lc~string = string -> string; def to_lc~string s = map~string to_lc~char s;
${CASELESS.join('\n')}
typeof int_to_string = int -> string;
def int_to_string n =
  { def digits k rest = { d = int_to_char (48 + mod k 10) : rest in if k < 10 then d else digits (div k 10) d }
  in list_to_string (if n < 0 then '-' : digits (-n) Nil else digits n Nil) };
typeof hash~string = int -> string -> int;
def hash~string n s =
  { h = 0
  in if n < 1 then error "a hash needs a range of at least 1"
     else {for i <- 0 to length~string s - 1 do next h = mod (31 * h + char_to_int (nth~string i s)) 2147483647
           finally mod h n} };

typeof string_to_symbol = string -> symbol; def string_to_symbol s = ~symbol (to_lc~string s);
typeof hash~symbol = int -> symbol -> int; def hash~symbol n s = hash~string n (symbol_to_string s);
`;
