module bench;
  reg clk = 0;
  wire alarm;
  timer dut (.clk(clk), .run(1'b1), .test_mode(1'b0), .limit(4'd5), .alarm(alarm));
  always #5 clk = ~clk;
  initial begin
    @(posedge alarm) $display("alarm at %0t", $time);
    $finish;
  end
endmodule
