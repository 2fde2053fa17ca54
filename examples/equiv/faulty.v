// The detector with a fault: it misses a pattern that overlaps the last.
module detector (input clk, input bit_in, output found);
  reg [1:0] state = 0;
  always @(posedge clk)
    case (state)
      0: state <= bit_in ? 1 : 0;
      1: state <= bit_in ? 1 : 2;
      2: state <= bit_in ? 3 : 0;
      3: state <= bit_in ? 1 : 0;
    endcase
  assign found = state == 3;
endmodule
