include "cyclic_change_joker.mzn";

% Holds if and only if the values lie in 0..cycle_length - 1, and `(a + 1) mod cycle_length ctr b`
% holds on exactly nchange pairs of neighbours a, b.
predicate cyclic_change(
  var int: nchange, int: cycle_length, array[int] of var $$E: variables, string: ctr
) = nchange = cyclic_change(cycle_length, variables, ctr);

function var int: cyclic_change(int: cycle_length, array[int] of var $$E: variables, string: ctr) =
  let { constraint forall(x in nchange_ints(variables))(x < cycle_length) } in
  cyclic_change_joker(cycle_length, variables, ctr);
