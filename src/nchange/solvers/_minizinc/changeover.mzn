include "nchange_internal.mzn";

% Holds if and only if cost is the sum of amounts[a, b] over the pairs a, b that change would look
% at. A pair outside the table costs 0. It is not in the catalogue.
predicate changeover(
  var int: cost, array[int] of var $$E: variables, array[int, int] of int: amounts,
  set of $$F: idle, string: on_idle
) = cost = changeover(variables, amounts, idle, on_idle);

predicate changeover(
  var int: cost, array[int] of var $$E: variables, array[int, int] of int: amounts, set of $$F: idle
) = cost = changeover(variables, amounts, idle);

predicate changeover(
  var int: cost, array[int] of var $$E: variables, array[int, int] of int: amounts
) = cost = changeover(variables, amounts);

function var int: changeover(
  array[int] of var $$E: variables, array[int, int] of int: amounts,
  set of $$F: idle, string: on_idle
) = sum(changeover_signature(variables, amounts, idle, on_idle));

function var int: changeover(
  array[int] of var $$E: variables, array[int, int] of int: amounts, set of $$F: idle
) = sum(changeover_signature(variables, amounts, idle));

function var int: changeover(array[int] of var $$E: variables, array[int, int] of int: amounts) =
  sum(changeover_signature(variables, amounts));

% For each position, numbered from 1, the amount that lands on it: that of the pair which it ends.
function array[int] of var int: changeover_signature(
  array[int] of var $$E: variables, array[int, int] of int: amounts,
  set of $$F: idle, string: on_idle
) =
  let {
    array[int] of int: cells = nchange_cells(amounts);
    array[int] of int: rows = [v | v in nchange_set(index_set_1of2(amounts))];
    array[int] of int: columns = [v | v in nchange_set(index_set_2of2(amounts))];
    constraint assert(forall(amount in cells)(amount >= 0), "amounts must be at least 0");
    set of int: skipped = nchange_set(idle);
    % Row and column 0 stand for every value that is outside the table.
    array[int] of int: padded = [
      if r = 0 \/ c = 0 then 0
      elseif rows[r] in skipped \/ columns[c] in skipped then 0
      else cells[(r - 1) * length(columns) + c]
      endif
    | r in 0..length(rows), c in 0..length(columns) ];
    array[int] of var int: a = nchange_befores(variables, skipped, on_idle);
    array[int] of var int: b = nchange_seconds(variables);
  } in [0] ++ [
    padded[nchange_rank(a[i], rows) * (length(columns) + 1) + nchange_rank(b[i], columns) + 1]
  | i in index_set(a) ];

function array[int] of var int: changeover_signature(
  array[int] of var $$E: variables, array[int, int] of int: amounts, set of $$F: idle
) = changeover_signature(variables, amounts, idle, "carry");

function array[int] of var int: changeover_signature(
  array[int] of var $$E: variables, array[int, int] of int: amounts
) = changeover_signature(variables, amounts, 1..0, "reset");

% The place of x among the values, or 0. A look-up keeps the holes in a domain, which a sum loses.
function int: nchange_rank(int: x, array[int] of int: values) =
  sum(k in index_set(values) where values[k] = x)(k);

function var int: nchange_rank(var int: x, array[int] of int: values) :: promise_total =
  let {
    int: low = if length(values) > 0 then min(values) - 1 else 0 endif;
    int: high = max([low] ++ values) + 1;
    array[int] of int: ranks = array1d(low..high, [nchange_rank(v, values) | v in low..high]);
    bool: inside = if has_bounds(x) then low <= lb(x) /\ ub(x) <= high else false endif;
  } in ranks[if inside then x else max(low, min(high, x)) endif];
