/** A module of two 4-bit inputs and an 8-bit output, with what it computes. Icarus 11 does not take those marked. */
export interface Program {
  body: string;
  value: (a: number, b: number) => number;
  before?: string;
  beyondIcarus?: boolean;
}

export const textOf = ({ body, before = '' }: Program) =>
  `${before}\nmodule t (input [3:0] a, b, output [7:0] y);\n${body}\nendmodule\n`;

const signed = (x: number) => (x & 8 ? x - 16 : x);
const ones = (x: number) => [...x.toString(2)].filter((digit) => digit === '1').length;
const lowest = (x: number) => 31 - Math.clz32(x & -x);
const gcd = (x: number, y: number): number => (y ? gcd(y, x % y) : x);
const procedural = (statements: string, declarations = '') =>
  `reg [7:0] r; integer i, j; ${declarations} assign y = r; always @* begin ${statements} end`;
const SQUARES = Array.from({ length: 16 }, (_, i) => `${i}: r = ${(i * i * 7 + 3) % 256};`).join(' ');

export const PROGRAMS: Record<string, Program> = {
  'a function, in both styles': {
    body: `function [4:0] sum; input [3:0] p, q; sum = p + q; endfunction
      function signed [3:0] minus(input [3:0] p); minus = -p; endfunction
      wire [7:0] wide = minus(b); assign y = sum(a, b) ^ wide;`,
    value: (a, b) => (a + b) ^ signed(-b & 15),
  },
  'a recursive constant function sizes a wire': {
    body: `localparam W = factorial(3) - 1; wire [W-1:0] w = a * b; assign y = w;
      function automatic integer factorial(input integer n); factorial = n <= 1 ? 1 : n * factorial(n - 1); endfunction`,
    value: (a, b) => (a * b) % 32,
  },
  'a recursion on signals, to a constant depth': {
    body: `function automatic [3:0] count(input [7:0] v, input integer n);
      if (n == 0) count = 0; else count = v[0] + count(v >> 1, n - 1); endfunction assign y = count({a, b}, 8);`,
    value: (a, b) => ones(a) + ones(b),
  },
  'a task with outputs, an inout and a side effect': {
    body: procedural(
      'r = 0; s = b; swap(a, s, r[3:0]); r[7:4] = s ^ seen;',
      'reg [3:0] s, seen; task swap(input [3:0] p, inout [3:0] q, output [3:0] o); begin o = q; q = p; seen = 1; end endtask',
    ),
    value: (a, b) => ((a ^ 1) << 4) | b,
  },
  'disable as break and as continue': {
    body: procedural(`r = 0; begin : outer for (i = 0; i < 4; i = i + 1) begin : inner
      if (a[i]) disable inner; if (b[i]) disable outer; r = r + (1 << i); end r = r + 16; end`),
    value(a, b) {
      let r = 0;
      for (let i = 0; i < 4; i++) {
        if ((a >> i) & 1) continue;
        if ((b >> i) & 1) return r;
        r += 1 << i;
      }
      return r + 16;
    },
  },
  'return from nested loops': {
    body: `function automatic [7:0] find(input [3:0] p, q); for (int i = 0; i < 4; i++) for (int j = 0; j < 4; j++)
      if (p[i] && q[j]) return 16 * i + j; return 255; endfunction assign y = find(a, b);`,
    value: (a, b) => (a && b ? 16 * lowest(a) + lowest(b) : 255),
    beyondIcarus: true,
  },
  'loops whose ends are signals': {
    body: procedural(
      'r = 0; if (a < 16) repeat (a) r = r + 3; v = b; while (v != 0) begin r = r + 64; v = v >> 1; end',
      'reg [3:0] v;',
    ),
    value: (a, b) => 3 * a + 64 * (32 - Math.clz32(b)),
  },
  'a loop that ends early by setting its counter': {
    body: procedural('r = 9; for (i = 3; i >= 0; i = i - 1) if (a[i]) begin r = i; i = 0; end'),
    value: (a) => (a ? 31 - Math.clz32(a) : 9),
  },
  'break, continue, do and foreach': {
    body: procedural(`r = 0; foreach (a[k]) begin if (!b[k]) continue; if (a[k]) break; r += 1 << k; end
      i = 0; do begin r += 16; i++; end while (i < 0);`),
    value: (a, b) => 16 + (b & ~(2 ** (32 - Math.clz32(a & b)) - 1)),
    beyondIcarus: true,
  },
  'a constant function with a while loop': {
    body: `function integer gcd(input integer p, q); integer rest; begin while (q != 0) begin rest = p % q; p = q; q = rest; end gcd = p; end endfunction
      wire [7:0] row [0:15]; genvar g; for (g = 0; g < 16; g = g + 1) begin : rows localparam G = gcd(g, 12); assign row[g] = G; end
      assign y = row[a] + b;`,
    value: (a, b) => gcd(a, 12) + b,
  },
  'assignment at a variable index, partly out of range': {
    body: procedural("r = 0; r[a] = 1; r[b -: 3] = 3'b101;"),
    value: (a, b) => ((1 << a) & ~((7 << b) >> 2)) | ((5 << b) >> 2),
  },
  'an ascending range with an offset': {
    body: 'reg [3:10] r; always @* begin r = 0; r[a +: 2] = b; end assign y = r;',
    value: (a, b) => ((b & 3) << 15) >> (a + 6),
  },
  'an array of two dimensions': {
    body: procedural(
      'for (i = 0; i < 3; i = i + 1) for (j = 4; j > 0; j = j - 1) m[i][j] = 10 * i + j; m[1][b[1:0] + 1][7] = 1; r = m[0 + a[3] + a[2]][a[1:0] + 1];',
      'reg [7:0] m [0:2][4:1];',
    ),
    value: (a, b) => 10 * ones(a >> 2) + (a & 3) + 1 + (ones(a >> 2) === 1 && (a & 3) === (b & 3) ? 128 : 0),
  },
  'a ROM of two dimensions, filled by a loop': {
    body: `reg [7:0] m [2:4][0:4]; integer i, j; initial for (i = 2; i < 5; i = i + 1) for (j = 0; j < 5; j = j + 1) m[i][j] = i * 16 + j;
      assign y = a >= 2 && a < 5 && b < 5 ? m[a][b] : 0;`,
    value: (a, b) => (a >= 2 && a < 5 && b < 5 ? a * 16 + b : 0),
  },
  'a table of constants': { body: procedural(`case (a) ${SQUARES} endcase`), value: (a) => (a * a * 7 + 3) % 256 },
  'a wide multiplexer': {
    body: procedural('case (a[1:0]) 0: r = b; 1: r = a + b; 2: r = {b, a}; 3: r = ~b; endcase'),
    value: (a, b) => [b, a + b, b * 16 + a, ~b][a & 3],
  },
  'overlapping wild cards in parameters': {
    body: procedural(
      "r = 9; casez (a) P, Q: r = 1; 4'b1???: ; 4'b???1: r = b; 4'b0?1?: r = 3; endcase",
      "parameter P = 4'b01??, Q = 4'b10?1;",
    ),
    value: (a, b) => (a >> 2 === 1 || (a & 13) === 9 ? 1 : a & 8 ? 9 : a & 1 ? b : a & 2 ? 3 : 9),
  },
  'a signed product, quotient and power': {
    body: 'wire signed [3:0] p = a, q = b; wire signed [7:0] m = p * q, d = q == 0 ? 0 : p / q, e = p ** b[1:0], f = 2 ** b; assign y = m + d + e + f;',
    value: (a, b) =>
      signed(a) * signed(b) + (b ? Math.trunc(signed(a) / signed(b)) : 0) + signed(a) ** (b & 3) + 2 ** b,
  },
  'real parameters': {
    body: `parameter real F = 50.0e6; parameter T = 1.5e-6; localparam integer N = F * T, H = -2.5; localparam C = $rtoi($ceil($ln(N) / $ln(2)));
      assign y = a + N + H + C + (T < 1e-3);`,
    value: (a) => a + 75 - 3 + 7 + 1,
  },
  'defparam, through two levels and over an override': {
    before: `module leaf (input [3:0] x, output [7:0] z); parameter K = 1, L = 2; assign z = x * K + L; endmodule
      module middle (input [3:0] x, output [7:0] z); leaf #(.K(2), .L(5)) inner (x, z); endmodule`,
    body: 'wire [7:0] p, q; middle u (a, p), v (b, q); defparam u.inner.K = 3; assign y = p + q;',
    value: (a, b) => 3 * a + 5 + 2 * b + 5,
  },
  'hierarchical names': {
    before: `module leaf (input [3:0] x); parameter K = 7; reg [3:0] hidden; always @* hidden = ~x; endmodule
      module middle (input [3:0] x); if (1) begin : block leaf inner (x); end endmodule`,
    body: `genvar g; for (g = 0; g < 4; g = g + 1) begin : stage wire p; if (g == 0) assign p = b[0]; else assign p = stage[g - 1].p ^ b[g]; end
      middle u (a); assign y = {stage[3].p, u.block.inner.hidden} + u.block.inner.K;`,
    value: (a, b) => (ones(b) & 1) * 16 + (15 - a) + 7,
  },
  'a path from the module, and through an unnamed block': {
    body: 'wire [3:0] w = ~a; if (1) begin wire [3:0] w = b; end assign y = {t.w, genblk1.w};',
    value: (a, b) => (15 - a) * 16 + b,
    beyondIcarus: true,
  },
  'a register that a parameter keeps from ever loading': {
    body: 'parameter ON = 0; reg [3:0] r; always @(posedge a[0]) if (ON) r <= b; assign y = {b, r};',
    value: (_, b) => 16 * b,
    beyondIcarus: true,
  },
  'generate case': {
    body: 'parameter M = "sub"; generate case (M) "add": assign y = a + b; "sub", "minus": assign y = a - b; default: assign y = 0; endcase endgenerate',
    value: (a, b) => a - b,
  },
  'a primitive': {
    before:
      'primitive pick (o, s, p, q); output o; input s, p, q; table 0 1 ? : 1; 00? : 0; 1?1:1; 1 b 0 : 0; x 1 1 : 1; endtable endprimitive',
    body: 'genvar g; for (g = 0; g < 4; g = g + 1) pick #0 u (y[g], a[0], a[g], b[g]); pick (y[4], b[0], a[1], a[2]); assign y[7:5] = 0;',
    value: (a, b) => (a & 1 ? b : a) + 16 * ((a >> (1 + (b & 1))) & 1),
  },
  'wired nets and pulls': {
    body: `wand p; wor q; tri1 s; wire u, v; tri0 w; assign p = a[0], p = a[1] ? a[2] : 1'bz, q = b[0], q = b[1];
      bufif1 (s, a[3], b[3]); pullup (u); assign u = b[2] ? 1'b0 : 1'bz, v = a[1] ? 1'b1 : 1'bz; assign y = {v === 1'bz, w, u, s, q, p};`,
    value: (a, b) =>
      Number(a & 1 && (a & 6) !== 2) +
      (b & 3 ? 2 : 0) +
      (b & 8 && !(a & 8) ? 0 : 4) +
      (b & 4 ? 0 : 8) +
      (a & 2 ? 0 : 32),
  },
  'tests for x': {
    body: "assign y = {a === 4'bx, a !== 4'b000x, (^b === 1'bx) ? 1'b0 : b[0], a ==? 4'b1x0z};",
    value: (a, b) => 4 + 2 * (b & 1) + Number((a & 10) === 8),
  },
  'escapes in strings': {
    body: 'wire [39:0] s = "\\n\\t\\\\\\"\\101"; assign y = s[8 * (a % 5) +: 8];',
    value: (a) => [65, 34, 92, 9, 10][a % 5],
  },
  'typed parameters, and overrides in their context': {
    before:
      'module k #(parameter [3:0] V = 0, parameter logic I = 3) (output [5:0] o); assign o = {{2{I}}, V}; endmodule',
    body: "wire [5:0] p, q; k #(.V('1), .I(0)) u (p); k #(1'b1 << 2) v (q); assign y = a[0] ? p : q;",
    value: (a) => (a & 1 ? 15 : 52),
    beyondIcarus: true,
  },
  'dead operands': {
    body: 'parameter WIDE = 0; assign y = WIDE ? {a[7], a[WIDE-1:0], {WIDE-1{b}}} : a[3] + (WIDE && b[9]);',
    value: (a) => a >> 3,
    beyondIcarus: true,
  },
  'a package, an enum, a struct and casts': {
    before: `package p; typedef enum logic [1:0] {ADD, SUB, MIX = 3} op_t; typedef struct packed { op_t op; logic signed [1:0] k; } word_t;
      localparam int W = $bits(word_t); function automatic int twice(int x); return 2 * x; endfunction endpackage`,
    body: `import p::*; word_t w, v; assign w = word_t'(a); assign v = '{op: MIX, default: '1}; logic [7:0] r; assign y = r;
      always_comb unique case (w.op) ADD: r = 8'(w.k) + b; SUB: r = p::twice(b) - W; default: r = v + int'(signed'(b)); endcase`,
    value: (a, b) => [((a & 3) << 30) / 2 ** 30 + b, 2 * b - 4, 15 + signed(b), 15 + signed(b)][a >> 2],
    beyondIcarus: true,
  },
  'packed arrays, patterns and array ports': {
    before:
      'module sum #(parameter type T = logic) (input T x [2], output logic [7:0] y); assign y = x[0] + 2 * x[1]; endmodule',
    body: `localparam logic [3:0] K [0:3] = '{1, 2, 4, 8}; logic [1:0][1:0] halves; assign halves = b; logic [3:0] x [2];
      assign x = '{K[a[1:0]], halves[a[3]]}; sum #(.T(logic [3:0])) u (.*);`,
    value: (a, b) => (1 << (a & 3)) + 2 * ((b >> (a & 8 ? 2 : 0)) & 3),
    beyondIcarus: true,
  },
  'inside, and counting': {
    body: procedural(
      "case (a) inside [2:5], 4'b11??: r = $countones(b); 0: r = {$onehot(b), $onehot0(b)}; default: r = b inside {1, [9:11]}; endcase",
    ),
    value: (a, b) =>
      (a >= 2 && a <= 5) || a >= 12 ? ones(b) : a === 0 ? [1, 3, 0, 0, 0][ones(b)] : Number([1, 9, 10, 11].includes(b)),
    beyondIcarus: true,
  },
  "SystemVerilog's words as names": {
    body: 'wire [3:0] byte = a, int = b; reg [3:0] bit, do, return; always @* begin bit = byte; bit[0] = 0; do = int; return = do; end assign y = {bit, return};',
    value: (a, b) => (a & 14) * 16 + b,
    beyondIcarus: true,
  },
  'both = and <= to one variable': {
    body: 'reg [7:0] r; always @(a or b) begin if (a[0]) r <= b; r = a; end assign y = r;',
    value: (a, b) => (a & 1 ? b : a),
  },
  'a false loop': {
    body: "wire [7:0] f, g; assign f = (a[3] ? g : b) + a, g = (a[3] ? b : f) ^ 8'h5a; assign y = a[3] ? f : g;",
    value: (a, b) => (a & 8 ? (b ^ 0x5a) + a : (b + a) ^ 0x5a),
  },
};

/** Sequential designs of a clock and one 12-bit input, for comparison with a simulator. */
export const MACHINES: Record<string, string> = Object.fromEntries(
  Object.entries({
    'a RAM with byte enables and an offset': `reg [7:0] m [3:9]; integer i; initial for (i = 3; i < 10; i = i + 1) m[i] = i;
      always @(posedge c) for (i = 0; i < 2; i = i + 1) if (d[8 + i]) m[d[3:0]][4 * i +: 4] <= d[7:4] + i;
      assign y = m[3 + d[11:10] + d[5:4]];`,
    'a RAM that is read after a blocking write': `reg [7:0] m [0:3], r = 0; initial begin m[0] = 1; m[1] = m[0] + 1; m[2] = 3; m[3] = 4; end
      always @(posedge c) begin if (d[11]) m[d[1:0]] = d[9:2]; r <= m[d[3:2]]; if (d[10]) m[d[5:4]] <= ~r; end assign y = r;`,
    'a RAM beside an asynchronous reset, and an exit': `reg [7:0] m [0:1], r = 0; initial begin m[0] = 0; m[1] = 0; end wire rst = &d[11:9];
      always @(posedge c or posedge rst) if (rst) r <= 5; else begin : work r <= r + 1; if (d[8]) disable work; m[d[0]] <= r; end assign y = m[d[1]] ^ r;`,
    'an array that is reset and shifted': `reg [7:0] m [0:3]; integer i; initial for (i = 0; i < 4; i = i + 1) m[i] = 0;
      always @(posedge c) if (&d[11:9]) for (i = 0; i < 4; i = i + 1) m[i] <= i; else begin m[0] <= d; for (i = 1; i < 4; i = i + 1) m[i] <= m[i - 1]; end assign y = m[d[1:0]];`,
    'a reset that comes last, and two in one condition': `reg [3:0] p = 0, q = 0;
      always @(posedge c or negedge d[11]) begin p <= p + d; if (!d[11]) p <= 9; end
      always @(posedge c or posedge d[10] or posedge d[9]) if (d[10] | d[9]) q <= 6; else q <= q ^ d; assign y = {p, q};`,
    'a variable of a named block that holds state': `reg [7:0] r = 0;
      always @(posedge c) begin : b reg [7:0] kept; if (d[11]) kept = d; r <= kept; kept = kept + 1; end assign y = r;`,
    'a latch written as feedback': 'reg [7:0] r = 0; always @(d or r) r = d[11] ? d[7:0] : r; assign y = r;',
  }).map(([name, body]) => [name, `module t (input c, input [11:0] d, output [7:0] y);\n${body}\nendmodule\n`]),
);
