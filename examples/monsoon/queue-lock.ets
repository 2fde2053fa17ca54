; A manager counts n requests. A q_gate links those that come while it is busy, and hands them over as one list.
; A request is the address of a cell, in which the gate stores the request before it.

main:   block   keep, start
keep:   store   r1      -> ready
start:  store   r2      -> ready.r
ready:  gate    [6]
        load    #0
        store   r3
        load    #1
        allocate array, r2
        store   r5
        load    #()     -> queue.r, count   ; the manager starts free
count:  load    r2
spawn:  gt      #0, t0=value
        switch  a=t0    -> fork, -
fork:   identity        -> less, ask
less:   sub     #1      -> spawn
ask:    load    r5, t0=value
        index   b=t0

queue:  q_gate  [4]     -> one, list
one:    load    #()     -> serve
list:   i_fetch                             ; the rest of the list
serve:  store   r7
        load    r3
        add     #1
        store   r3
        eq      r2
        switch          -> done, rest
rest:   load    r7
        if_void         -> queue.r, list
done:   load    r3
        write   r1
        release
