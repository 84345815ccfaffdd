include "seq_bin.mzn";

% Holds if and only if the values never fall, and nval of them are distinct.
predicate increasing_nvalue(var int: nval, array[int] of var $$E: variables) =
  nval = increasing_nvalue(variables);

function var int: increasing_nvalue(array[int] of var $$E: variables) =
  seq_bin(variables, "=", "<=");
