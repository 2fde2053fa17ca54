// A two-bit adder, mapped to the cells of cells.lib.
module adder2 (input [1:0] a, b, input cin, output [1:0] sum, output cout);
  wire carry;
  FA low  (.A(a[0]), .B(b[0]), .CI(cin),   .S(sum[0]), .CO(carry));
  FA high (.A(a[1]), .B(b[1]), .CI(carry), .S(sum[1]), .CO(cout));
endmodule
