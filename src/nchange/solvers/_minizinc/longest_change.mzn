include "nchange_internal.mzn";

% Holds if and only if size is the most values in a run on whose pairs the relation always holds,
% or 0 where it holds on none.
predicate longest_change(var int: size, array[int] of var $$E: variables, string: ctr) =
  size = longest_change(variables, ctr);

% For fixed values, as in a parameter or an output item.
function int: longest_change(array[int] of $$E: variables, string: ctr) =
  let {
    array[int] of int: x = array1d(variables);
    constraint assert(length(x) > 0, "the sequence has no positions");
    string: relation = nchange_relation(ctr);
    array[int] of int: ends =
      [0] ++ [i | i in 1..length(x) - 1 where not nchange_holds(x[i], relation, x[i + 1])] ++
      [length(x)];
    int: longest = max(k in 2..length(ends))(ends[k] - ends[k - 1]);
  } in if longest > 1 then longest else 0 endif;

test nchange_holds(int: a, string: relation, int: b) =
  if a < b then nchange_spelt(relation, ["<", "<=", "!="])
  elseif a > b then nchange_spelt(relation, [">", ">=", "!="])
  else nchange_spelt(relation, ["=", "<=", ">="])
  endif;

function var int: longest_change(array[int] of var $$E: variables, string: ctr) :: promise_total =
  let {
    array[int] of var bool: holds = nchange_signature(variables, ctr);
    array[0..length(holds)] of var 0..length(holds): pairs_in_run;
    constraint pairs_in_run[0] = 0;
    constraint forall(i in index_set(holds))(
      pairs_in_run[i] = holds[i] * (pairs_in_run[i - 1] + 1));
  } in max(pairs_in_run) + exists(holds);
