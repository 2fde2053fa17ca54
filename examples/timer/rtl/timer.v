`include "timer.vh"

// Raises `alarm` in the cycle in which the count reaches `limit`, and starts again.
module timer #(parameter WIDTH = `TIMER_WIDTH) (
  input clk, run, test_mode,
  input [WIDTH-1:0] limit,
  output alarm
);
  wire [WIDTH-1:0] count;
  ticker #(WIDTH) ticks (.clk(clk), .clear(alarm), .step(run | test_mode), .count(count));
  assign alarm = count == limit;
endmodule
