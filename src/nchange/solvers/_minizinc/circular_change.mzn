include "change.mzn";

% As change, and the pair (last, first) is counted too.
predicate circular_change(var int: nchange, array[int] of var $$E: variables, string: ctr) =
  nchange = circular_change(variables, ctr);

function var int: circular_change(array[int] of var $$E: variables, string: ctr) =
  let { array[int] of var int: x = nchange_ints(variables) } in
  change(x ++ [x[i] | i in index_set(x) where i = 1], ctr);
