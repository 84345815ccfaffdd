include "nchange_internal.mzn";

% Holds if and only if exactly nchange pairs of neighbours differ by more than the tolerance.
predicate smooth(var int: nchange, int: tolerance, array[int] of var $$E: variables) =
  nchange = smooth(tolerance, variables);

function var int: smooth(int: tolerance, array[int] of var $$E: variables) =
  let {
    constraint assert(tolerance >= 0, "tolerance must be at least 0");
    array[int] of var int: a = nchange_firsts(variables);
    array[int] of var int: b = nchange_seconds(variables);
  } in sum(i in index_set(a))(abs(a[i] - b[i]) > tolerance);
