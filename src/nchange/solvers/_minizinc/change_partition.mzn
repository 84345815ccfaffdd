include "nchange_internal.mzn";

% Holds if and only if exactly nchange pairs of neighbours are not both in one of the partitions.
predicate change_partition(
  var int: nchange, array[int] of var $$E: variables, array[int] of set of $$F: partitions
) = nchange = change_partition(variables, partitions);

function var int: change_partition(
  array[int] of var $$E: variables, array[int] of set of $$F: partitions
) =
  let {
    array[int] of set of int: sets = partitions;
    constraint assert(
      length(sets) > 1 /\ sum(p in sets)(card(p)) = card(array_union(sets)),
      "change_partition needs two or more partitions with no value in common");
    array[int] of var int: a = nchange_firsts(variables);
    array[int] of var int: b = nchange_seconds(variables);
  } in sum(i in index_set(a))(not exists(p in sets)(a[i] in p /\ b[i] in p));
