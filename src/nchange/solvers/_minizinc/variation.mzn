include "nchange_internal.mzn";

% Holds if and only if total is the sum of the absolute differences between neighbours. It is not in
% the catalogue.
predicate variation(var int: total, array[int] of var $$E: variables) =
  total = variation(variables);

function var int: variation(array[int] of var $$E: variables) = sum(variation_signature(variables));

% For each position, numbered from 1, the size of the step that it ends.
function array[int] of var int: variation_signature(array[int] of var $$E: variables) =
  let {
    array[int] of var int: a = nchange_firsts(variables);
    array[int] of var int: b = nchange_seconds(variables);
  } in [0] ++ [abs(a[i] - b[i]) | i in index_set(a)];
