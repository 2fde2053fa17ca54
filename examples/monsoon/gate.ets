; A gate with three triggers (thesis, section 4.6). It passes n once three chains of different lengths have ended.
main:   block   result, n
n:      identity        -> fork, all
fork:   identity        -> all.r, two
two:    identity        -> all.r, three
three:  identity        -> all.r
all:    gate3   [2]     -> result.r
result: i_store [1]
        release
