; 1 + 2 + … + n, as one imperative thread. The token's value is the accumulator, and frame words are the registers.

main:   block   keep, start
keep:   store   r1      -> both         ; where the result goes
start:  store   r2      -> both.r       ; n
both:   gate    [4]                     ; two threads join, and one goes on
        load    #0
        store   r3
loop:   load    r2
        gt      #0
        switch          -> body, done
body:   load    r3
        add     r2
        store   r3
        load    r2
        sub     #1
        store   r2      -> loop
done:   load    r3
        write   r1
        release
