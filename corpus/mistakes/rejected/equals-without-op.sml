val same = ListPair.all (=) ([1], [1]) (* <- here *)
val zeros = List.filter (= 0) [0, 1]
val twice = = 2
val compared = 1 = = 1
