; (x + y) * (x - y), with one match. The thread keeps x and y in temporaries instead of matching them twice.
; Either operand may come last, so t0 and t1 hold them in either order, which suits the sum.

main:   block   result, both, both.r
both:   sub     [1], t0=value, t1=operand
        add     t2=value, a=t0, b=t1
        mul     b=t2    -> result.r
result: i_store [2]
        release
