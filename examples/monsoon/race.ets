; Needs race.rom. One instruction lies on one path and two on the other, so 2n comes before n^2 + 1.

main:   block   result, start
start:  identity        -> square, double
square: power   #2
        add     #1      -> first
double: mul     #2      -> first.r
first:  race    [1]     -> result.r
result: i_store [2]
