include "nchange_internal.mzn";

% Holds if and only if no value is negative, and `(a + 1) mod cycle_length ctr b` holds on exactly
% nchange pairs of neighbours a, b that are both below cycle_length.
predicate cyclic_change_joker(
  var int: nchange, int: cycle_length, array[int] of var $$E: variables, string: ctr
) = nchange = cyclic_change_joker(cycle_length, variables, ctr);

function var int: cyclic_change_joker(
  int: cycle_length, array[int] of var $$E: variables, string: ctr
) =
  let {
    constraint assert(cycle_length > 0, "cycle_length must be at least 1");
    constraint forall(x in nchange_ints(variables))(x >= 0);
    array[int] of var int: a = nchange_firsts(variables);
    array[int] of var int: b = nchange_seconds(variables);
    array[int] of var bool: holds = nchange_compare([(x + 1) mod cycle_length | x in a], ctr, b);
  } in sum(i in index_set(a))(a[i] < cycle_length /\ b[i] < cycle_length /\ holds[i]);
