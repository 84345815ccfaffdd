include "nchange_internal.mzn";

% Holds if and only if there are exactly dist places where the relation holds on the neighbours in
% one sequence but not on those in the other.
predicate distance_change(
  var int: dist, array[int] of var $$E: variables1, array[int] of var $$F: variables2, string: ctr
) = dist = distance_change(variables1, variables2, ctr);

function var int: distance_change(
  array[int] of var $$E: variables1, array[int] of var $$F: variables2, string: ctr
) =
  let {
    constraint assert(length(variables1) = length(variables2), "the sequences differ in length");
    array[int] of var bool: one = nchange_signature(variables1, ctr);
    array[int] of var bool: other = nchange_signature(variables2, ctr);
  } in sum(i in index_set(one))(one[i] xor other[i]);
