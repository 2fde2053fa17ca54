// A counter with an enable and an asynchronous reset.
module counter #(parameter WIDTH = 4) (
  input clk, rst_n, enable,
  output reg [WIDTH-1:0] count,
  output wrap
);
  assign wrap = enable & &count;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) count <= 0;
    else if (enable) count <= count + 1;
endmodule
