include "nchange_internal.mzn";

% Holds if and only if from low to up of the variables take one of the values.
predicate among_low_up(int: low, int: up, array[int] of var $$E: variables, set of $$F: values) =
  sum(x in nchange_ints(variables))(x in nchange_set(values)) in low..up;
