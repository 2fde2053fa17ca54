// The detector, with one flip-flop for each state.
module detector (input clk, input bit_in, output found);
  reg idle = 1, got1 = 0, got10 = 0, got101 = 0;
  always @(posedge clk) begin
    idle <= (idle | got10) & ~bit_in;
    got1 <= (idle | got1 | got101) & bit_in;
    got10 <= (got1 | got101) & ~bit_in;
    got101 <= got10 & bit_in;
  end
  assign found = got101;
endmodule
