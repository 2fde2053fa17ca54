; n threads each add one to r3. A cs_gate lets them in one at a time; those that find it locked try again later.

main:   block   keep, start
keep:   store   r1      -> ready
start:  store   r2      -> ready.r
ready:  gate    [5]
        load    #0
        store   r3      -> lock.r, count    ; the lock starts open
count:  load    r2
spawn:  gt      #0, t0=value
        switch  a=t0    -> fork, -
fork:   sub     #1      -> spawn, lock

lock:   cs_gate [4]
        load    r3
        add     #1
        store   r3
        eq      r2
        switch          -> done, lock.r
done:   load    r3
        write   r1
        release
