// The timer with two bits.
+incdir+include
+define+TIMER_WIDTH=2
rtl/ticker.v
rtl/timer.v
