// Its eight symmetries exchange the operands of either product, and the two products.
module multiply_add(input [11:0] a, b, c, d, output [24:0] y);
  assign y = a * b + c * d;
endmodule
