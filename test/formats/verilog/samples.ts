import type { Random } from '../../../src/base/random.js';

const INPUTS =
  'input [3:0] a, input signed [2:0] b, input c, input signed [5:0] d, input [0:4] e, input signed [9:6] f';
const UNARY = '~ - + ! & | ^ ~& ~| ~^'.split(' ');
const BINARY = '& | ^ ~^ + - * / % << >> <<< >>> < <= > >= == != && ||'.split(' ');
const LEAVES = [
  ...'a b c d e f a b d f a[2] d[4:1] e[1:3] e[4] f[8:7] d[1+:3] d[4-:2] e[1+:2] e[3-:3] P Q R P[2:1]'.split(' '),
  ..."0 1 3 'd2 4'sb1010 3'b101 2'sd3 8'hF0 'sh7 5'o17 a[{c,a[0]}] d[a[1:0]+:2] e[a[1:0]] f[8+b/4] d[a[1:0]+2-:3]".split(
    ' ',
  ),
];

function expression(random: Random, depth: number): string {
  if (depth === 0 || random.below(8) === 0) return random.pick(LEAVES);
  const inner = () => expression(random, depth - 1);
  const bracketed = () => (random.below(3) ? `(${inner()})` : inner());
  const sized = () =>
    `(${random.pick([...'abcdef'])} ${random.pick(['&', '+', '>', '>>>'])} ${random.pick([...'abcdef'])})`;
  const choice = random.below(14);
  if (choice < 2) return `${random.pick(UNARY)}(${inner()})`;
  if (choice < 3) return `${bracketed()} ? ${bracketed()} : ${bracketed()}`;
  if (choice < 4)
    return random.pick([`{${sized()}, ${sized()}}`, `{2{${sized()}, c}}`, `{${sized()}}`, `(${sized()} ** 3)`]);
  if (choice < 5) return `${random.pick(['$signed', '$unsigned'])}(${inner()})`;
  return `${bracketed()} ${random.pick(BINARY)} ${bracketed()}`;
}

/** A module of 23 input bits whose outputs are random expressions of mixed widths and signs. */
export function randomExpressions(random: Random, count: number) {
  const outputs = Array.from({ length: count }, (_, i) => `output [${random.below(10)}:0] y${i}`);
  const assigns = outputs.map((_, i) => `assign y${i} = ${expression(random, 3)};`);
  const parameters = "parameter P = -3; parameter [3:0] Q = -3; localparam signed [2:0] R = 4'd13;";
  return `module t (${INPUTS}, ${outputs.join(', ')});\n${parameters}\n${assigns.join('\n')}\nendmodule\n`;
}

function statement(random: Random, depth: number, operator: string): string {
  const value = () =>
    `${random.pick(['a', 'b', 'p', 'q', "3'd5"])} ${random.pick(['+', '^', '&', '-'])} ${random.pick(['a', 'b', 'p[1]', 'q'])}`;
  const inner = () => statement(random, depth - 1, operator);
  const choice = depth === 0 ? 0 : random.below(7);
  if (choice === 0) return `${random.pick(['p', 'q', 'p[2:1]', '{p[0], q[1:0]}', 'q[2]'])} ${operator} ${value()};`;
  if (choice <= 2) return `begin ${inner()} ${inner()} ${inner()} end`;
  if (choice <= 4) return `if (${value()} > 3'd2) ${inner()} ${random.pick(['', `else ${inner()}`])}`;
  const [keyword, ...labels] = random.pick([
    ['case', '0', '1, 6', "3'd3"],
    ['casez', "3'b1?0", "3'b??1", "3'b1??"],
    ['casex', "3'bx00", "3'b1xz", "2'b11"],
  ]);
  return `${keyword} (${value()}) ${labels.map((label) => `${label}: ${inner()}`).join(' ')} ${random.pick(['', `default: ${inner()}`])} endcase`;
}

/** A module of random blocks: combinational, clocked with `=`, and clocked with `<=`. */
export function randomBlocks(random: Random) {
  const blocks = [
    `always @* begin p = a; q = b; ${statement(random, 3, '=')} end`,
    `always @(posedge clk) begin ${statement(random, 3, '=')} end`,
    `always @(posedge clk) begin ${statement(random, 3, '<=')} end`,
  ];
  const modules = blocks.map(
    (block, i) =>
      `module m${i} (input clk, input [2:0] a, b, output reg [2:0] p = 1, output reg [2:0] q = 6); ${block} endmodule`,
  );
  const uses = blocks.map((_, i) => `m${i} u${i} (clk, a, b, y[${6 * i}+:3], y[${6 * i + 3}+:3]);`);
  return `${modules.join('\n')}\nmodule t (input clk, input [2:0] a, b, output [17:0] y); ${uses.join(' ')} endmodule`;
}

/** Designs that Gatefold reads without Yosys. The first input is the clock, where there is one. */
export const BEHAVIOURAL: Record<string, string> = {
  'enables and resets': `module t (input clk, rst_n, en, load, input [3:0] d, output reg [3:0] count = 5, output reg flag, output [1:0] late);
    reg [1:0] pipe = 0;
    initial flag = 1;
    assign late = pipe;
    always @(posedge clk or negedge rst_n)
      if (~rst_n) count <= 4'b1001;
      else begin
        if (en) count <= count + 1;
        if (load == 1'b1) count[2:0] <= d;
        flag <= &count;
      end
    always @(negedge clk) if (en) pipe <= {pipe[0], d[0]}; else if (load) pipe <= 0;
  endmodule`,
  'blocking temporaries and loops': `module t (input clk, input [5:0] d, output reg [2:0] ones, output reg [5:0] q = 0);
    integer i; reg [5:0] turned;
    always @* begin ones = 0; for (i = 0; i < 6; i = i + 1) if (d[i]) ones = ones + 1; end
    always @(posedge clk) begin for (int k = 0; k < 6; k++) turned[k] = d[5 - k]; turned = turned ^ q; q <= turned + 1; end
  endmodule`,
  'state machine': `\`define W 2
    module t (input clk, rst, input [2:0] in, output reg [\`W-1:0] state = 0, output reg [1:0] first, output reg y);
    localparam [1:0] IDLE = \`W'd0, RUN = 1, DONE = 3;
    always @(posedge clk) if (rst & in[2]) state <= IDLE; else case (state)
      IDLE: if (in[0]) state <= RUN;
      RUN, 2: state <= in[1] ? DONE : 2;
      default state <= IDLE;
    endcase
    always @(in) casez (in) 3'b1??: first = 3; 3'b01?: first = 2; 3'b001: first = 1; default: first = 0; endcase
    always @(*) case (state) 0: y = in[0]; 1: y = in[1]; 2: y = in[2]; 3: y = 0; endcase
  endmodule`,
  latches: `module t (input g, r, input [1:0] d, output reg [1:0] q = 0, output reg p = 0);
    always @* if (g) q <= d;
    always @* if (r) p = 0; else if (!g) p = d[0];
  endmodule`,
  hierarchy: `module bit_adder (a, b, c, s, k); input a, b, c; output s, k; xor (s, a, b, c); assign k = a & b | c & (a ^ b); endmodule
    module adder #(parameter N = 2, INVERT = 0) (input [N-1:0] a, b, output [N:0] s);
      wire [N:0] c; assign c[0] = 0; assign s[N] = c[N];
      genvar i;
      generate for (i = 0; i < N; i = i + 1) begin : stage
        wire x;
        if (INVERT) not (x, b[i]); else begin buf (x, b[i]); end
        bit_adder u (a[i], x, c[i], s[i], c[i + 1]);
      end endgenerate
    endmodule
    module negate (input signed [3:0] a, output signed [3:0] y); assign y = -a; endmodule
    module t (input [3:0] a, b, output [4:0] s, output [2:0] small_sum, output [3:0] n, m, output [5:0] wide);
      adder #(.N(4), .INVERT(1)) big (.b(b), .a(a), .s(s));
      adder low (a[1:0], {b[0], 1'b1}, small_sum);
      nand gates [3:0] (n, a, b[0]);
      bit_adder row [3:0] (.a(a), .b(b), .c(implicit), .s(m), .k());
      or (implicit, a[0], b[3]);
      wire signed [2:0] narrow = a[2:0];
      negate neg (narrow, wide);
    endmodule`,
  'three states': `module t (input [1:0] s, d, output y, z, w);
    bufif1 (y, d[0], s == 1); notif0 (y, d[1], s[0]);
    assign z = s[0] ? d[0] : s[1] ? d[1] : 1'bz;
    assign w = s[1] ? 'bz : d[0];
  endmodule`,
};

/** Designs that need Yosys. */
export const WITH_MEMORIES: Record<string, string> = {
  ram: `module t (input clk, we, half, input [2:0] a, b, input [3:0] d, output [3:0] now, output reg [3:0] q = 0, output [4:0] fixed);
    reg [3:0] ram [2:7]; reg [4:0] rom [0:7]; integer i;
    function [3:0] mixed (input [3:0] x); mixed = x ^ (x >> 1); endfunction
    initial for (i = 0; i < 8; i = i + 1) begin if (i > 1) ram[i] = i; rom[i] = 3 * i + 1; end
    always @(posedge clk) begin
      if (we && a > 1) ram[a] <= mixed(d);
      if (half && b > 1) ram[b][1:0] <= d[3:2];
      q <= ram[b | 2];
    end
    assign now = ram[a | 2], fixed = rom[a];
  endmodule`,
};
