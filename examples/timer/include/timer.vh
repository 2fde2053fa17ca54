`ifndef TIMER_WIDTH
`define TIMER_WIDTH 4
`endif
