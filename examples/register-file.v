// Eight words of four bits. A memory is read through Yosys.
module register_file (input clk, write, input [2:0] address, input [3:0] data, output [3:0] word);
  reg [3:0] words [0:7];
  always @(posedge clk) if (write) words[address] <= data;
  assign word = words[address];
endmodule
