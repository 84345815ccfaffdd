include "stretch_path_partition.mzn";

% Holds if and only if, for each row (val, lmin, lmax) of values, each maximal run of val has a
% length in lmin..lmax.
predicate stretch_path(array[int] of var $$E: variables, array[int, int] of $$F: values) =
  let {
    array[int] of int: cells = nchange_cells(values);
    constraint assert(
      length(cells) = 0 \/ card(index_set_2of2(values)) = 3,
      "each row of values must be (val, lmin, lmax)");
  } in forall(row in 1..length(cells) div 3)(
    stretch_path_partition(
      variables, [{cells[3 * row - 2]}], [cells[3 * row - 1]], [cells[3 * row]]));
