include "nchange_internal.mzn";

% Bounds on what lands on each position: a signature, or any other amounts from 0. They are not in
% the catalogue. Each has a function for its miss: how far its windows lie outside the bounds, in
% all, which a soft limit adds to the objective.

% Holds if and only if any `window` consecutive amounts add up to at most at_most, and, where the
% sequence has so many, to at least at_least.
predicate limit_window(array[int] of var int: amounts, int: window, int: at_least, int: at_most) =
  nchange_within(nchange_window_sums(amounts, window), window..length(amounts), at_least, at_most);

function var int: limit_window_miss(
  array[int] of var int: amounts, int: window, int: at_least, int: at_most
) = nchange_miss(nchange_window_sums(amounts, window), window..length(amounts), at_least, at_most);

% The same for each block of `period` amounts, from the first on. at_least spares a short last one.
predicate limit_period(array[int] of var int: amounts, int: period, int: at_least, int: at_most) =
  let { array[int] of var int: sums = nchange_period_sums(amounts, period) } in
  nchange_within(sums, 1..length(amounts) div period, at_least, at_most);

function var int: limit_period_miss(
  array[int] of var int: amounts, int: period, int: at_least, int: at_most
) =
  let { array[int] of var int: sums = nchange_period_sums(amounts, period) } in
  nchange_miss(sums, 1..length(amounts) div period, at_least, at_most);

% The sum of the window that ends on each position.
function array[int] of var int: nchange_window_sums(array[int] of var int: amounts, int: window) =
  let {
    constraint assert(window > 0, "window must be at least 1");
    array[int] of var int: x = nchange_ints(amounts);
  } in [sum(j in max(1, i - window + 1)..i)(x[j]) | i in index_set(x)];

function array[int] of var int: nchange_period_sums(array[int] of var int: amounts, int: period) =
  let {
    constraint assert(period > 0, "period must be at least 1");
    array[int] of var int: x = nchange_ints(amounts);
  } in [ sum(j in i..min(length(x), i + period - 1))(x[j])
       | i in index_set(x) where (i - 1) mod period = 0 ];

% at_least holds only for the sums that are of a whole window.
predicate nchange_within(
  array[int] of var int: sums, set of int: whole, int: at_least, int: at_most
) =
  nchange_are_bounds(at_least, at_most) /\
  forall(k in whole where at_least > 0)(sums[k] >= at_least) /\
  forall(total in sums where at_most < infinity)(total <= at_most);

function var int: nchange_miss(
  array[int] of var int: sums, set of int: whole, int: at_least, int: at_most
) =
  let { constraint nchange_are_bounds(at_least, at_most) } in
  sum(k in whole where at_least > 0)(max(0, at_least - sums[k])) +
  sum(total in sums where at_most < infinity)(max(0, total - at_most));

test nchange_are_bounds(int: at_least, int: at_most) =
  assert(0 <= at_least /\ at_least <= at_most, "a limit must have 0 <= at_least <= at_most");
