include "nchange_internal.mzn";

% Holds if and only if no row (a, b) of pairs occurs as neighbours. It is not in the catalogue.
predicate forbid(array[int] of var $$E: variables, array[int, int] of $$F: pairs) =
  let {
    array[int] of int: cells = nchange_cells(pairs);
    constraint assert(
      length(cells) = 0 \/ card(index_set_2of2(pairs)) = 2, "each row of pairs must be (a, b)");
    array[int] of var int: a = nchange_firsts(variables);
    array[int] of var int: b = nchange_seconds(variables);
  } in forall(i in index_set(a), row in 1..length(cells) div 2)(
    a[i] != cells[2 * row - 1] \/ b[i] != cells[2 * row]);
