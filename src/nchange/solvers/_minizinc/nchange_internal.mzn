% What the constraints share. Not for use in models.

test nchange_spelt(string: ctr, array[int] of string: spellings) =
  exists(spelling in spellings)(ctr = spelling);

function string: nchange_relation(string: ctr) =
  if nchange_spelt(ctr, ["=", "==", "eq"]) then "="
  elseif nchange_spelt(ctr, ["!=", "≠", "<>", "ne"]) then "!="
  elseif nchange_spelt(ctr, ["<", "lt"]) then "<"
  elseif nchange_spelt(ctr, ["<=", "≤", "le"]) then "<="
  elseif nchange_spelt(ctr, [">", "gt"]) then ">"
  else assert(nchange_spelt(ctr, [">=", "≥", "ge"]),
    "unknown relation \(ctr): use one of = != < <= > >=", ">=")
  endif;

% Enums as integers, numbered from 1. MiniZinc warns where an enum is passed for an integer, and
% 2.6 has no enum2int. Adding 0 converts in every version, as does a declaration, which takes {}.
function array[int] of var int: nchange_ints(array[int] of var $$E: x) =
  [v + 0 | v in x];

function array[int] of int: nchange_cells(array[int, int] of $$E: rows) =
  let { array[int, int] of int: ints = rows } in [v | v in ints];

function set of int: nchange_set(set of $$E: values) = let { set of int: ints = values } in ints;

% For each place, whether `a ctr b` holds.
function array[int] of var bool: nchange_compare(
  array[int] of var int: a, string: ctr, array[int] of var int: b
) =
  let { string: relation = nchange_relation(ctr) } in
  [ if relation = "=" then a[i] = b[i]
    elseif relation = "!=" then a[i] != b[i]
    elseif relation = "<" then a[i] < b[i]
    elseif relation = "<=" then a[i] <= b[i]
    elseif relation = ">" then a[i] > b[i]
    else a[i] >= b[i]
    endif
  | i in index_set(a) ];

% The first and the second of each pair of neighbours, numbered from 1.
function array[int] of var int: nchange_firsts(array[int] of var $$E: x) =
  let {
    array[int] of var int: ints = nchange_ints(x);
    constraint assert(length(ints) > 0, "the sequence has no positions");
  } in [ints[i] | i in 1..length(ints) - 1];

function array[int] of var int: nchange_seconds(array[int] of var $$E: x) =
  let { array[int] of var int: ints = nchange_ints(x) } in [ints[i] | i in 2..length(ints)];

% For each pair of neighbours, whether the relation holds on it.
function array[int] of var bool: nchange_signature(array[int] of var $$E: x, string: ctr) =
  nchange_compare(nchange_firsts(x), ctr, nchange_seconds(x));

% As nchange_firsts. With "carry", an idle value gives way to the last one that is not idle.
function array[int] of var int: nchange_befores(
  array[int] of var $$E: x, set of int: idle, string: on_idle
) =
  let {
    constraint assert(
      on_idle = "carry" \/ on_idle = "reset", "on_idle must be \"carry\" or \"reset\"");
    array[int] of var int: firsts = nchange_firsts(x);
  } in if on_idle = "carry" /\ card(idle) > 0 /\ length(firsts) > 1
       then nchange_carried(firsts, idle)
       else firsts
       endif;

function set of int: nchange_range(array[int] of var int: x) =
  if forall(v in x)(has_bounds(v)) then lb_array(x)..ub_array(x) else -infinity..infinity endif;

function array[int] of int: nchange_carried(array[int] of int: x, set of int: idle) =
  [x[max([1] ++ [j | j in 1..i where not (x[j] in idle)])] | i in index_set(x)];

function array[int] of var int: nchange_carried(array[int] of var int: x, set of int: idle)
  :: promise_total =
  let {
    array[index_set(x)] of var nchange_range(x): last;
    constraint last[1] = x[1];
    constraint forall(i in 2..length(x))(
      last[i] = if x[i] in idle then last[i - 1] else x[i] endif);
  } in last;
