include "nchange_internal.mzn";

% Holds if and only if the values of every k runs in a row form a row of patterns, which has k
% columns.
predicate pattern(array[int] of var $$E: variables, array[int, int] of $$F: patterns) =
  let {
    int: k = card(index_set_2of2(patterns));
    constraint assert(k > 1, "a pattern needs two or more values");
    array[int] of int: cells = nchange_cells(patterns);
    array[int] of var int: x = nchange_ints(variables);
    array[int] of var bool: starts = [true] ++ nchange_signature(x, "!=");
    array[int, int] of var int: run = nchange_last_runs(x, starts, k);
    array[int, int] of var int: met = nchange_last_runs([1 | v in x], starts, k);
  } in forall(i in index_set(starts))(
    met[i, 1] = 1 -> exists(row in 0..length(cells) div k - 1)(
      forall(j in 1..k)(run[i, j] = cells[row * k + j])));

% For each position, the values of the last k runs, with 0 for those before the first.
function array[int, int] of int: nchange_last_runs(
  array[int] of int: x, array[int] of bool: starts, int: k
) =
  let { array[int] of int: runs = [0 | j in 2..k] ++ [x[i] | i in index_set(x) where starts[i]] } in
  array2d(index_set(x), 1..k, [runs[sum(starts[1..i]) + j - 1] | i in index_set(x), j in 1..k]);

function array[int, int] of var int: nchange_last_runs(
  array[int] of var int: x, array[int] of var bool: starts, int: k
) :: promise_total =
  let {
    array[index_set(x), 1..k] of var int: run;
    constraint forall(i in index_set(x), j in 1..k)(
      run[i, j] = if j = k then x[i]
                  elseif i = 1 then 0
                  elseif starts[i] then run[i - 1, j + 1]
                  else run[i - 1, j]
                  endif);
  } in run;
