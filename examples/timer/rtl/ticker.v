module ticker #(parameter WIDTH = 8) (input clk, clear, step, output reg [WIDTH-1:0] count = 0);
  always @(posedge clk) count <= clear ? {WIDTH{1'b0}} : count + step;
endmodule
