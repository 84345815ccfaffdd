include "nchange_internal.mzn";

% Holds if and only if `a ctr b` holds on exactly nchange pairs of neighbours a, b.
% ctr is one of "=", "!=", "<", "<=", ">" and ">=".
predicate change(var int: nchange, array[int] of var $$E: variables, string: ctr) =
  nchange = change(variables, ctr);

function var int: change(array[int] of var $$E: variables, string: ctr) =
  sum(nchange_signature(variables, ctr));

% The same with idle values, which are in no pair. With on_idle = "carry", the default, the values
% on either side of an idle run are a pair. With "reset", they are not.
predicate change(
  var int: nchange, array[int] of var $$E: variables, string: ctr, set of $$F: idle, string: on_idle
) = nchange = change(variables, ctr, idle, on_idle);

predicate change(
  var int: nchange, array[int] of var $$E: variables, string: ctr, set of $$F: idle
) = nchange = change(variables, ctr, idle, "carry");

function var int: change(
  array[int] of var $$E: variables, string: ctr, set of $$F: idle, string: on_idle
) = sum(change_signature(variables, ctr, idle, on_idle));

function var int: change(array[int] of var $$E: variables, string: ctr, set of $$F: idle) =
  change(variables, ctr, idle, "carry");

% For each position, numbered from 1, whether a change lands on it: on the later of its pair.
function array[int] of var bool: change_signature(
  array[int] of var $$E: variables, string: ctr, set of $$F: idle, string: on_idle
) =
  let {
    set of int: skipped = nchange_set(idle);
    array[int] of var int: a = nchange_befores(variables, skipped, on_idle);
    array[int] of var int: b = nchange_seconds(variables);
    array[int] of var bool: holds = nchange_compare(a, ctr, b);
  } in [false] ++
    [holds[i] /\ not (a[i] in skipped) /\ not (b[i] in skipped) | i in index_set(a)];

function array[int] of var bool: change_signature(
  array[int] of var $$E: variables, string: ctr, set of $$F: idle
) = change_signature(variables, ctr, idle, "carry");

function array[int] of var bool: change_signature(array[int] of var $$E: variables, string: ctr) =
  [false] ++ nchange_signature(variables, ctr);
